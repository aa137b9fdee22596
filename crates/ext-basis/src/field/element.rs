//! What containers and isomorphisms need of their elements.

use crate::{Backend, Error, encoding::Codec};
#[cfg(feature = "std")]
use crate::{Element, Field, algorithms::kernels::Kernels};
use gf2_core::plan::SlicePlan;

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
pub(crate) trait Sealed: Sized {
    fn words(&self) -> &[u64];
    /// The caller keeps the bits at and above the degree clear.
    fn words_mut(&mut self) -> &mut [u64];
    fn check_same_field(&self, other: &Self) -> Result<(), Error>;
    // These describe its field, and compute there on coordinates.
    fn codec(&self) -> Codec;
    fn backend_of(&self) -> Backend;
    fn slice_plan(&self) -> &SlicePlan;
    fn write_one(&self, out: &mut [u64]);
    fn write_product(&self, a: &[u64], b: &[u64], out: &mut [u64]);
    fn write_inverse(&self, a: &[u64], out: &mut [u64]);
    #[cfg(feature = "std")]
    fn field_of(&self) -> Field;
    /// Zero, or an error if this type cannot hold elements of `field`.
    #[cfg(feature = "std")]
    fn zero_in(field: &Field) -> Result<Self, Error>;
    /// Checks an element of a type that `zero_in` has accepted.
    #[cfg(feature = "std")]
    fn check_in(&self, field: &Field) -> Result<(), Error>;
}

#[cfg(feature = "std")]
impl FieldElement for Element {}

#[cfg(feature = "std")]
impl Sealed for Element {
    #[inline]
    fn words(&self) -> &[u64] {
        self.as_words()
    }

    #[inline]
    fn words_mut(&mut self) -> &mut [u64] {
        self.as_words_mut()
    }

    #[inline]
    fn check_same_field(&self, other: &Self) -> Result<(), Error> {
        self.field().check_same(other.field())
    }

    #[inline]
    fn codec(&self) -> Codec {
        self.field().codec()
    }

    #[inline]
    fn backend_of(&self) -> Backend {
        self.field().backend()
    }

    #[inline]
    fn slice_plan(&self) -> &SlicePlan {
        self.field().slice_plan()
    }

    fn write_one(&self, out: &mut [u64]) {
        out.copy_from_slice(self.field().elements().0.facts().one);
    }

    #[inline]
    fn write_product(&self, a: &[u64], b: &[u64], out: &mut [u64]) {
        self.field().elements().product(a, b, out);
    }

    fn write_inverse(&self, a: &[u64], out: &mut [u64]) {
        self.field().elements().invert_or_zero(a, out);
    }

    fn field_of(&self) -> Field {
        self.field().clone()
    }

    fn zero_in(field: &Field) -> Result<Self, Error> {
        Ok(field.zero())
    }

    #[inline]
    fn check_in(&self, field: &Field) -> Result<(), Error> {
        field.check_same(self.field())
    }
}
