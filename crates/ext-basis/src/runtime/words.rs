//! The memory of a run-time element.

use smallvec::SmallVec;
use std::ops::{Deref, DerefMut};

/// Coordinates, inline up to degree 576, which covers the fields of the standards. Longer ones lie on the heap,
/// and with the feature `zeroize` they are cleared when they are dropped.
#[derive(Clone)]
pub(super) struct Words(SmallVec<[u64; 9]>);

impl Words {
    #[inline]
    pub(super) fn zeros(len: usize) -> Self {
        Self(SmallVec::from_elem(0, len))
    }

    #[inline]
    pub(super) fn copy_of(words: &[u64]) -> Self {
        Self(SmallVec::from_slice(words))
    }
}

impl Deref for Words {
    type Target = [u64];

    #[inline]
    fn deref(&self) -> &[u64] {
        &self.0
    }
}

impl DerefMut for Words {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u64] {
        &mut self.0
    }
}

#[cfg(feature = "zeroize")]
impl Drop for Words {
    #[inline]
    fn drop(&mut self) {
        if self.0.spilled() {
            zeroize::Zeroize::zeroize(&mut self.0[..]);
        }
    }
}
