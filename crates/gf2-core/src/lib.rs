//! Constant-time kernels on vectors, matrices and polynomials over GF(2).
#![no_std]

pub mod normal_scan;

/// `dst ^= src`, over the words that both have.
pub fn xor_assign(dst: &mut [u64], src: &[u64]) {
    dst.iter_mut().zip(src).for_each(|(d, s)| *d ^= s);
}

/// The carry-less product of `a` and `b`, in `out` of `a.len() + b.len()` words.
pub fn poly_mul(a: &[u64], b: &[u64], out: &mut [u64]) {
    out.fill(0);
    for (i, &x) in a.iter().enumerate() {
        for (j, &y) in b.iter().enumerate() {
            let product = clmul(x, y);
            out[i + j] ^= product as u64;
            out[i + j + 1] ^= (product >> 64) as u64;
        }
    }
}

fn clmul(x: u64, y: u64) -> u128 {
    const HOLES: u128 = 0x2108_4210_8421_0842_1084_2108_4210_8421;
    let part = |v: u64, i: usize| u128::from(v) & (HOLES << i);
    (0..5).fold(0, |sum, k| {
        let class = (0..5).fold(0, |c, i| c ^ (part(x, i) * part(y, (k + 5 - i) % 5)));
        sum | (class & (HOLES << k))
    })
}
