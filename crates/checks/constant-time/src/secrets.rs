//! The values that nothing may depend on.

use crate::{valgrind, watcher};
use rand_core::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::hint::black_box;

/// Random bits that valgrind takes for undefined. In the tracer's first three processes they are zero, the integer
/// one, and all ones.
pub struct Secrets(Xoshiro256PlusPlus);

impl Secrets {
    /// The same secrets in every run.
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(1))
    }

    /// `count` values of `bits` bits, in whole words. The bits above them are public zeros.
    pub fn words(&mut self, bits: usize, count: usize) -> Vec<u64> {
        let size = bits.div_ceil(64);
        let word = |index: usize| match watcher::traced_process() {
            Some(0) => 0,
            Some(1) => index.is_multiple_of(size).into(),
            Some(2) => !0,
            _ => self.0.next_u64(),
        };
        let mut words: Vec<u64> = (0..size * count).map(word).collect();
        valgrind::mark_secret(&mut words);
        for value in words.chunks_mut(size) {
            value[size - 1] &= !0 >> (bits.wrapping_neg() % 64);
        }
        black_box(words)
    }

    /// One secret bit.
    pub fn choice(&mut self) -> ext_basis::subtle::Choice {
        (self.words(1, 1)[0] as u8).into()
    }
}
