//! What the caller's slices are made of.

use crate::BinaryField;
use gf2_core::plan;

/// What [`Slices`](crate::Slices) works on: `u8`, `u64`, or a [`field!`](crate::field) type. No other type can
/// implement it.
#[allow(private_bounds)]
pub trait Unit: Sealed {}

pub(crate) trait Sealed: Copy + Send + Sync {
    /// Whether the caller may have set bits at or above the degree.
    const MAY_HAVE_EXCESS: bool = true;

    fn bytes(values: &[Self]) -> &[u8];
    /// The bytes, for writing. The caller must leave only valid elements in them.
    fn bytes_mut(values: &mut [Self]) -> &mut [u8];
}

impl Unit for u8 {}
impl Unit for u64 {}
impl<F: BinaryField> Unit for F {}

impl Sealed for u8 {
    #[inline]
    fn bytes(values: &[u8]) -> &[u8] {
        values
    }

    #[inline]
    fn bytes_mut(values: &mut [u8]) -> &mut [u8] {
        values
    }
}

impl Sealed for u64 {
    #[inline]
    fn bytes(values: &[u64]) -> &[u8] {
        plan::as_bytes(values)
    }

    #[inline]
    fn bytes_mut(values: &mut [u64]) -> &mut [u8] {
        plan::as_bytes_mut(values)
    }
}

const PACKED: &str = "an element is its words alone";

impl<F: BinaryField> Sealed for F {
    const MAY_HAVE_EXCESS: bool = false;

    #[inline]
    fn bytes(values: &[F]) -> &[u8] {
        plan::as_bytes(plan::as_words(values, F::words).expect(PACKED))
    }

    #[inline]
    fn bytes_mut(values: &mut [F]) -> &mut [u8] {
        plan::as_bytes_mut(plan::as_words_mut(values, F::words_mut).expect(PACKED))
    }
}
