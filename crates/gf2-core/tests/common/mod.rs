//! Seeded operands, and arithmetic on single bits.

pub mod bits;

/// A stream of words, cheaper than a strategy for each.
pub struct Noise(pub u64);

impl Noise {
    pub fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 31).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        mixed ^ mixed >> 29
    }

    pub fn vector(&mut self, bits: usize) -> Vec<u64> {
        bits::pack(bits, |_| self.word() & 1 == 1)
    }
}
