//! What the caller's slices are made of.

use crate::BinaryField;
use crate::layouts::Packing;
use gf2_core::plan;

/// What [`Slices`](crate::Slices) works on: `u8`, `u16`, `u32`, `u64`, or a [`field!`](crate::field) type. No other type can
/// implement it.
#[allow(private_bounds)]
pub trait Unit: Sealed {}

pub(crate) trait Sealed: Copy + Send + Sync {
    /// Whether the caller may have set bits at or above the degree.
    const MAY_HAVE_EXCESS: bool = true;
    /// The packing, if this unit has only one. As a constant, it spares each call the code for the others.
    const PACKING: Option<Packing>;

    fn bytes(values: &[Self]) -> &[u8];
    /// The bytes, for writing. The caller must leave only valid elements in them.
    fn bytes_mut(values: &mut [Self]) -> &mut [u8];
}

macro_rules! integers {
    ($($integer:ty: $packing:expr;)*) => {$(
        impl Unit for $integer {}

        impl Sealed for $integer {
            const PACKING: Option<Packing> = $packing;

            #[inline]
            fn bytes(values: &[Self]) -> &[u8] {
                plan::as_bytes(values)
            }

            #[inline]
            fn bytes_mut(values: &mut [Self]) -> &mut [u8] {
                plan::as_bytes_mut(values)
            }
        }
    )*};
}

integers! {
    u8: None;
    u16: Some(Packing::U16);
    u32: Some(Packing::U32);
    u64: Some(Packing::Words);
}

impl<F: BinaryField> Unit for F {}

const PACKED: &str = "an element is its words alone";

impl<F: BinaryField> Sealed for F {
    const MAY_HAVE_EXCESS: bool = false;
    const PACKING: Option<Packing> = Some(Packing::Words);

    #[inline]
    fn bytes(values: &[F]) -> &[u8] {
        plan::as_bytes(plan::as_words(values, F::words).expect(PACKED))
    }

    #[inline]
    fn bytes_mut(values: &mut [F]) -> &mut [u8] {
        plan::as_bytes_mut(plan::as_words_mut(values, F::words_mut).expect(PACKED))
    }
}
