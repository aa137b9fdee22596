//! What containers and isomorphisms need of their elements.

#[cfg(feature = "std")]
use crate::{Element, Error, Field};

/// An element of any field: an [`Element`](crate::Element), or a value of a type declared with
/// [`field!`](crate::field). No other type can implement it.
pub trait FieldElement: Clone + Send + Sync + Sealed {}

pub trait Sealed: Sized {
    fn words(&self) -> &[u64];
    /// The caller keeps the bits at and above the degree clear.
    fn words_mut(&mut self) -> &mut [u64];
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
