//! What containers and isomorphisms need of their elements.

/// An element of any field: an [`Element`](crate::Element), or a value of a type declared with
/// [`field!`](crate::field). No other type can implement it.
pub trait FieldElement: Clone + Send + Sync + Sealed {}

pub trait Sealed: Sized {
    fn words(&self) -> &[u64];
    /// The caller keeps the bits at and above the degree clear.
    fn words_mut(&mut self) -> &mut [u64];
    #[cfg(feature = "std")]
    fn field_of(&self) -> crate::Field;
    /// Zero, or an error if this type cannot hold elements of `field`.
    #[cfg(feature = "std")]
    fn zero_in(field: &crate::Field) -> Result<Self, crate::Error>;
    /// Checks an element of a type that `zero_in` has accepted.
    #[cfg(feature = "std")]
    fn check_in(&self, field: &crate::Field) -> Result<(), crate::Error>;
}

/// Whether the field named `lower` is a level of the one named `upper`. Both names are resolved.
pub(crate) const fn is_level_of(lower: &str, upper: &str) -> bool {
    let (lower, upper) = (lower.as_bytes(), upper.as_bytes());
    let mut same = 0;
    while same < lower.len() && same < upper.len() && lower[same] == upper[same] {
        same += 1;
    }
    same == lower.len() && (same == upper.len() || upper[same] == b'/')
}
