//! What the `field!` macro writes down about a field.

use crate::algorithms::kernels::ElementSpec;
use crate::layouts::{BytePlanes, Limbs};
use core::hash::Hash;
use gf2_core::plan::{
    BatchOperation, FactorTable, InnerProduct, Lazy, Operation, PlanePlan, SlicedPlan, with_stack,
};
use gf2_core::{Block, Dense};

/// One field's table of plans and kernels. Implemented by `field!` alone.
///
/// All of it is constants and types. The compiler makes code and data for those only where they are used, which it would
/// not do for statics.
#[allow(missing_docs, private_bounds)]
pub trait Spec: 'static {
    const NAME: &'static str;
    const DEGREE: usize;
    const GENERATOR: &'static [u64];
    const SCALAR_GENERATOR: Self::Words;
    const BATCH_OF_ONES: Self::PlaneArray;
    type Words: WordArray;
    /// Room for a product of scalars before it is reduced.
    type UnreducedWords: WordArray;
    type PlaneArray: PlaneArray + Scratch;
    /// Room for any operation on a batch.
    type Scratch: Scratch;
    /// The product of batches. It is named apart from [`PLANES`](Self::PLANES), as the square and the sum are, so that
    /// using it links no other operation.
    type BatchProduct: BatchOperation<Planes = Self::PlaneArray>;
    type BatchSquare: BatchOperation<Planes = Self::PlaneArray>;
    type BatchSum: BatchOperation<Planes = Self::PlaneArray>;
    type Elements: ElementSpec;
    /// The form in which scalars wait between operations, if that is not as the packed values of their basis.
    const LAZY: Option<&'static Lazy>;
    /// The product of scalars in that form, or `Absent` if there is none.
    type LazyProduct: Operation;
    type LazySquare: Operation;
    type UnreducedProduct: Operation;
    type Remainder: Operation;

    /// Every operation on the field's own bit planes.
    const PLANES: &'static PlanePlan;
    /// Up to degree 32, the table that takes a factor to the matrices of the product by that factor.
    const FACTORS: Option<&'static FactorTable>;
    const SLICE_LIMBS: Option<&'static Limbs>;
    const SLICE_BYTES: Option<&'static BytePlanes>;
    /// The maps into the hub and back, up to the degree at which the hub is quickly found.
    const HUB_MAPS: Option<&'static [Dense; 2]>;
    /// The programs for inner products of containers in [`PLANES`](Self::PLANES), if they beat a sum of products.
    const INNER_PRODUCT: Option<&'static InnerProduct> = None;
    /// The other layouts of a vector. With `std`, a long field has none here, and plans them at run time.
    const VECTORS: Option<&'static VectorPlans> = None;

    #[cfg(feature = "std")]
    fn twin() -> &'static crate::field::named::Twin;

    /// The plan in [`PLANES`](Self::PLANES). It is never inlined, since each caller might get its own copy of the plan.
    #[inline(never)]
    fn sliced() -> &'static SlicedPlan {
        &Self::PLANES.sliced
    }
}

/// The layouts that a field's vectors can take, besides its own planes.
#[allow(missing_docs)]
pub struct VectorPlans {
    pub hub_planes: Option<&'static PlanePlan>,
    pub bytes: Option<&'static BytePlanes>,
    pub limbs: Option<&'static Limbs>,
}

/// Leads from a type that `field!` declared to its [`Spec`].
pub trait HasSpec {
    type Spec: Spec;
}

/// An array of words.
pub trait WordArray: Copy + Send + Sync + Hash + AsRef<[u64]> + AsMut<[u64]> {
    const ZERO: Self;
    /// The polynomial 1.
    const ONE: Self;
}

impl<const N: usize> WordArray for [u64; N] {
    const ZERO: Self = [0; N];
    const ONE: Self = {
        let mut one = [0; N];
        one[0] = 1;
        one
    };
}

/// The planes with these public coordinates in every lane.
pub const fn splat_planes<const N: usize>(coordinates: &[u64]) -> [Block; N] {
    let (mut planes, mut i) = ([Block::ZERO; N], 0);
    while i < N {
        if coordinates[i / 64] >> (i % 64) & 1 == 1 {
            planes[i] = Block::ONES;
        }
        i += 1;
    }
    planes
}

/// An array of planes.
pub trait PlaneArray: Copy + Send + Sync + AsRef<[Block]> + AsMut<[Block]> {
    const ZERO: Self;
}

impl<const N: usize> PlaneArray for [Block; N] {
    const ZERO: Self = [Block::ZERO; N];
}

/// Stack memory of the size of an array. It holds stale values, so this trait must stay private:
///
/// ```compile_fail
/// fn peek<F: ext_basis::BinaryField>() {
///     fn through<S: ext_basis::__private::prelude::Spec>() {
///         S::Scratch::with(&mut |stale| println!("{stale:?}"));
///     }
///     through::<F::Spec>();
/// }
/// ```
pub(crate) trait Scratch {
    fn with(work: &mut dyn FnMut(&mut [Block]));
    /// The blocks that `fill` writes. It must write them all.
    fn filled(fill: impl FnOnce(&mut [Block])) -> Self;
}

impl<const N: usize> Scratch for [Block; N] {
    #[inline(never)]
    fn with(work: &mut dyn FnMut(&mut [Block])) {
        with_stack::<N, _>(|blocks| work(blocks));
    }

    #[inline]
    fn filled(fill: impl FnOnce(&mut [Block])) -> Self {
        with_stack(|blocks| {
            fill(blocks);
            *blocks
        })
    }
}
