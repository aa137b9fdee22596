//! The operands of the tests.

use rand_core::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// A source of values.
pub enum Secrets {
    /// Random values, whose copies show in freed memory.
    Random(Xoshiro256PlusPlus),
    /// Zeros, which set the bits of the masks that random values leave clear.
    Zeros,
}

impl Secrets {
    /// The same random values in every run.
    pub fn random() -> Self {
        Self::Random(Xoshiro256PlusPlus::seed_from_u64(1))
    }

    /// `count` values of `bits` bits, each in whole words.
    pub fn words(&mut self, bits: usize, count: usize) -> Vec<u64> {
        let size = bits.div_ceil(64);
        let mut words = vec![0; size * count];
        if let Self::Random(rng) = self {
            for value in words.chunks_mut(size) {
                value.fill_with(|| rng.next_u64());
                value[size - 1] >>= bits.wrapping_neg() % 64;
            }
        }
        words
    }
}
