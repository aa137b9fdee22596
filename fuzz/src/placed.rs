//! Buffers whose edges the sanitizer and the fuzzer can see.

use arbitrary::{Result, Unstructured};
use gf2_core::Backend;
use std::ops::{Deref, DerefMut};

/// Words at an offset in an allocation that ends with them, so the sanitizer sees an over-read.
pub struct Placed(Box<[u64]>, usize);

impl Placed {
    const GUARD: u64 = 0x5a5a_a5a5_5a5a_a5a5;

    pub fn new(input: &mut Unstructured, words: &[u64]) -> Result<Self> {
        let offset = input.choose_index(8)?;
        Ok(Self(
            [&vec![Self::GUARD; offset], words].concat().into(),
            offset,
        ))
    }

    /// Checks what `kernel` writes over stale words, on every back end.
    pub fn expect(
        input: &mut Unstructured,
        expected: &[u64],
        mut kernel: impl FnMut(Backend, &mut [u64]),
    ) -> Result<()> {
        let mut out = Self::new(input, expected)?;
        for backend in Backend::variants() {
            out.fill(Self::GUARD);
            kernel(backend, &mut out);
            assert_eq!(*out, *expected, "{backend:?}");
            assert!(
                out.0[..out.1].iter().all(|&word| word == Self::GUARD),
                "{backend:?}"
            );
        }
        Ok(())
    }
}

impl Deref for Placed {
    type Target = [u64];

    fn deref(&self) -> &[u64] {
        &self.0[self.1..]
    }
}

impl DerefMut for Placed {
    fn deref_mut(&mut self) -> &mut [u64] {
        &mut self.0[self.1..]
    }
}

fn expect_planes(expected: &[Block], mut kernel: impl FnMut(Backend, &mut [Block])) {
    for backend in Backend::variants() {
        let mut out = vec![Block::ONES; expected.len()];
        kernel(backend, &mut out);
        assert!(
            Block::as_words(&out) == Block::as_words(expected),
            "{backend:?}"
        );
    }
}

fn planes(input: &mut Unstructured, count: usize) -> Result<Vec<Block>> {
    let mut planes = vec![Block::ZERO; count];
    Block::as_words_mut(&mut planes).copy_from_slice(&words(input, count * Block::BITS)?);
    Ok(planes)
}

fn add_plane(sum: &mut Block, term: impl Fn(usize) -> u64) {
    (0..8).for_each(|i| sum.0[i] ^= term(i));
}
