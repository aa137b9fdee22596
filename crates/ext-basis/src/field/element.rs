//! What slices, containers and maps need of their elements.

use super::tiles::TileLayouts;
use crate::{Backend, Error, encoding::Codec, layouts::Limbs};
#[cfg(feature = "alloc")]
use crate::{
    Field, algorithms::elements::Elements, algorithms::kernels::Kernels, layouts::LayoutKind,
};
use gf2_core::plan::{FactorTable, PackedKernel};
#[cfg(feature = "alloc")]
use gf2_core::plan::{InnerProduct, SlicedPlan};

/// An element of any field: an [`Element`](crate::Element), or a value of a type declared with
/// [`field!`](crate::field). No other type can implement it, and nothing can set an element's bits through it:
///
/// ```compile_fail
/// fn spoil<E: ext_basis::FieldElement>(e: &mut E) {
///     e.words_mut()[0] |= 1 << 63;
/// }
/// ```
#[allow(private_bounds)]
pub trait FieldElement: Clone + Send + Sync + Sealed {}

/// Private to the crate, since a public supertrait's methods could be called through any bound.
///
/// Most methods are about the element's field, and not its value. They are how code that is compiled once reaches one
/// field's kernels: a `field!` type answers with constants, and an `Element` with plans that it makes on first use.
pub(crate) trait Sealed: Sized {
    /// The degree of a `field!` type. It is zero for an `Element`, whose field is not known until it runs.
    const DECLARED_DEGREE: usize;

    fn words(&self) -> &[u64];

    /// The caller keeps the bits at and above the degree clear.
    fn words_mut(&mut self) -> &mut [u64];

    fn check_same_field(&self, other: &Self) -> Result<(), Error>;

    fn codec(&self) -> Codec;
    fn backend_of(&self) -> Backend;

    // These three compute in the field, on coordinates.
    fn write_one(&self, out: &mut [u64]);
    fn write_product(&self, a: &[u64], b: &[u64], out: &mut [u64]);
    fn write_inverse(&self, a: &[u64], out: &mut [u64]);

    #[cfg(feature = "alloc")]
    fn single_products(&self) -> impl SingleProducts;

    /// Up to degree 32, the table that takes a factor to the matrices of the product by that factor.
    fn factor_table(&self) -> Option<&FactorTable>;

    /// The layouts in which the field's slices multiply.
    fn tile_layouts(&self) -> TileLayouts<'_>;

    /// The limbs of [`tile_layouts`](Self::tile_layouts), for slices that have been converted to their basis. With them
    /// comes the kernel that multiplies such elements where they lie.
    fn limbs_without_maps(&self) -> Option<(Limbs, Option<PackedKernel>)>;

    #[cfg(feature = "alloc")]
    fn field_of(&self) -> Field;

    /// Zero, or an error if this type cannot hold elements of `field`.
    #[cfg(feature = "alloc")]
    fn zero_in(field: &Field) -> Result<Self, Error>;

    /// Checks that this element is in `field`, which [`zero_in`](Self::zero_in) has accepted for its type.
    #[cfg(feature = "alloc")]
    fn check_in(&self, field: &Field) -> Result<(), Error>;

    /// A handle on `field` that has the layout of a `Sliced`. [`zero_in`](Self::zero_in) has accepted the field.
    #[cfg(feature = "alloc")]
    fn with_planes(field: &Field) -> Field;

    /// A handle on `field` that has the layout of a `Vector` on the field's back end, and that layout.
    #[cfg(feature = "alloc")]
    fn with_vectors(field: &Field) -> (Field, LayoutKind);

    /// The programs for inner products in the field's own planes, whose other operations are `plan`. `None` if a sum of
    /// whole products is as fast.
    #[cfg(feature = "alloc")]
    fn sliced_inner_product(&self, plan: &SlicedPlan) -> Option<&InnerProduct>;
}

/// Products of single values, on coordinates. The code of containers is compiled once, so it takes this trait as `dyn`.
#[cfg(feature = "alloc")]
pub(crate) trait SingleProducts {
    fn product(&self, a: &[u64], b: &[u64], out: &mut [u64]);
    fn square(&self, a: &[u64], out: &mut [u64]);
}

#[cfg(feature = "alloc")]
impl<K: Kernels> SingleProducts for Elements<K> {
    fn product(&self, a: &[u64], b: &[u64], out: &mut [u64]) {
        Elements::product(*self, a, b, out);
    }

    fn square(&self, a: &[u64], out: &mut [u64]) {
        Elements::square(*self, a, out);
    }
}

/// The kernel that the `const fn` `$pick` gives for the degree of `$element`'s field, or `None` above degree 32. For a
/// `field!` type it is picked at compile time, so that the program links no other.
macro_rules! kernel_on_bytes {
    ($pick:path, $element:expr, $type:ty) => {{
        #[inline]
        const fn is_mapped(degree: usize) -> bool {
            degree > 0
                && degree <= 8 * gf2_core::plan::MOST_MAPPED_BYTES
                && cfg!(target_endian = "little")
        }
        if const { <$type>::DECLARED_DEGREE > 0 } {
            const {
                if is_mapped(<$type>::DECLARED_DEGREE) {
                    Some($pick(<$type>::DECLARED_DEGREE))
                } else {
                    None
                }
            }
        } else {
            Some($element.codec().degree)
                .filter(|&degree| is_mapped(degree))
                .map($pick)
        }
    }};
}
pub(crate) use kernel_on_bytes;
