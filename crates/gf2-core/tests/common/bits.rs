//! Arithmetic on single bits, which the tests and the fuzzers compare the kernels with. Each uses a part.
#![allow(dead_code)]

pub fn bit(words: &[u64], index: usize) -> bool {
    words[index / 64] >> (index % 64) & 1 == 1
}

pub fn pack(bits: usize, mut value: impl FnMut(usize) -> bool) -> Vec<u64> {
    let mut words = vec![0; bits.div_ceil(64)];
    (0..bits).for_each(|i| words[i / 64] |= u64::from(value(i)) << (i % 64));
    words
}

/// The whole product of two polynomials: `b`, shifted to each bit of `a`.
pub fn naive_product(a: &[u64], b: &[u64]) -> Vec<u64> {
    let mut product = vec![0; a.len() + b.len()];
    for i in (0..64 * a.len()).filter(|&i| bit(a, i)) {
        for (j, &word) in b.iter().enumerate() {
            let shifted = u128::from(word) << (i % 64);
            product[i / 64 + j] ^= shifted as u64;
            product[i / 64 + j + 1] ^= (shifted >> 64) as u64;
        }
    }
    product
}

/// The remainder modulo x^r − 1.
pub fn folded(r: usize, polynomial: &[u64]) -> Vec<u64> {
    monomials(
        r,
        (0..64 * polynomial.len()).filter(|&i| bit(polynomial, i)),
    )
}

/// The sum of x to each of these powers, modulo x^r − 1.
pub fn monomials(r: usize, powers: impl IntoIterator<Item = usize>) -> Vec<u64> {
    let mut sum = vec![0; r.div_ceil(64)];
    for power in powers {
        sum[power % r / 64] ^= 1 << (power % r % 64);
    }
    sum
}

/// a·b modulo x^r − 1.
pub fn naive(r: usize, a: &[u64], b: &[u64]) -> Vec<u64> {
    folded(r, &naive_product(a, b))
}
