//! Seeded operands, and arithmetic on single bits.

/// A stream of words, cheaper than a strategy for each.
pub struct Noise(pub u64);

impl Noise {
    pub fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 31).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        mixed ^ mixed >> 29
    }

    pub fn vector(&mut self, bits: usize) -> Vec<u64> {
        pack(bits, |_| self.word() & 1 == 1)
    }
}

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
