//! What the `field!` macro writes down about a field.

use gf2_core::plan::{ElementPlan, SlicedPlan};
use gf2_core::{Block, plan::Stack};

/// Implemented by `field!` alone.
#[allow(missing_docs)]
pub trait Spec: 'static {
    const NAME: &'static str;
    const DEGREE: usize;
    /// Whether the whole field, not just its base, is in a normal basis.
    const IS_NORMAL: bool;
    const ONE: &'static [u64];
    const GENERATOR: &'static [u64];
    type PlaneArray: PlaneArray;
    type Scratch: Scratch;
    fn elements() -> &'static ElementPlan;
    fn sliced() -> &'static SlicedPlan;
}

/// An array of planes.
pub trait PlaneArray: Copy + Send + Sync + AsRef<[Block]> + AsMut<[Block]> {
    const ZERO: Self;

    /// The planes that `fill` writes. It must write them all.
    fn filled(fill: impl FnOnce(&mut [Block])) -> Self;
}

impl<const N: usize> PlaneArray for [Block; N] {
    const ZERO: Self = [Block::ZERO; N];

    #[inline]
    fn filled(fill: impl FnOnce(&mut [Block])) -> Self {
        let mut stack = Stack::<N>::new();
        let planes = stack.blocks();
        fill(planes);
        *planes
    }
}

/// Stack memory of the size that a field's batches need.
pub trait Scratch {
    fn with(work: &mut dyn FnMut(&mut [Block]));
}

impl<const N: usize> Scratch for Stack<N> {
    #[inline(never)]
    fn with(work: &mut dyn FnMut(&mut [Block])) {
        work(Self::new().blocks());
    }
}
