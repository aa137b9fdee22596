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
