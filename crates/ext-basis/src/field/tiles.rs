//! The layouts in which one field's slices can multiply, a tile at a time.

use crate::layouts::{BytePlanes, Layout, Limbs};
use gf2_core::Backend;
use gf2_core::plan::PackedKernel;

/// A field's table of layouts for slices. With none of them, slices multiply element by element.
#[derive(Clone, Copy)]
pub(crate) struct TileLayouts<'a> {
    pub(crate) limbs: Option<&'a dyn Layout>,
    bytes: Option<&'a dyn Layout>,
    packed: Option<PackedKernel>,
}

impl<'a> TileLayouts<'a> {
    /// A `field!` type calls this in a constant, so that its program links only the layouts that are present.
    #[inline]
    pub(crate) const fn new(limbs: Option<&'a Limbs>, bytes: Option<&'a BytePlanes>) -> Self {
        let mut layouts = Self {
            limbs: None,
            bytes: None,
            packed: None,
        };
        if let Some(limbs) = limbs {
            layouts.limbs = Some(limbs);
            layouts.packed = limbs.packed_kernel();
        }
        if let Some(bytes) = bytes {
            layouts.bytes = Some(bytes);
        }
        layouts
    }

    /// A table with only these limbs.
    #[inline]
    pub(crate) fn only(limbs: &'a Limbs, packed: Option<PackedKernel>) -> Self {
        Self {
            limbs: Some(limbs),
            bytes: None,
            packed,
        }
    }

    /// The kernel that multiplies elements of this degree where they lie, unless a layout is faster on `backend`.
    #[inline]
    pub(crate) fn packed(&self, backend: Backend, degree: usize) -> Option<PackedKernel> {
        let bytes_are_faster =
            || degree <= 32 && self.bytes.is_some_and(|bytes| bytes.suits_slices(backend));
        self.packed
            .filter(|_| backend.carryless_width() > 0 && !bytes_are_faster())
    }

    /// The fastest layout on `backend`, unless single elements are faster.
    #[inline]
    pub(crate) fn fastest(&self, backend: Backend) -> Option<&'a dyn Layout> {
        let suits = |layout: &&dyn Layout| layout.suits_slices(backend);
        self.bytes
            .filter(suits)
            .or_else(|| self.limbs.filter(suits))
    }
}
