//! An element of a tower as its coefficients over a lower level.

use super::{BinaryField, Gf, Spec};
use crate::field::levels::assert_level;
use gf2_core::plan;

impl<S: Spec, const WORDS: usize> Gf<S, WORDS> {
    /// The `N` coefficients over `Lower`, a lower level of this tower. Over the level just below they are those of 1, y,
    /// y², …, where y is the root adjoined last. Over a level further down, each of those gives its own in turn.
    ///
    /// It is a compile error if `Lower` is no level, or if `N` is not the ratio of the degrees.
    ///
    /// ```
    /// ext_basis::field!(Base = "poly:12,3,0");
    /// ext_basis::field!(F = "poly:12,3,0/kummer");
    /// let [a, b, c] = [1, 2, 3].map(Base::from);
    /// let value = F::from_coefficients(&[a, b, c]);
    /// assert_eq!(value, F::embed(&a) + (F::embed(&b) + F::embed(&c) * F::GENERATOR) * F::GENERATOR);
    /// assert_eq!(value.coefficients::<Base, 3>(), [a, b, c]);
    /// ```
    #[doc(alias("components", "split", "unpack"))]
    #[inline]
    pub fn coefficients<Lower: BinaryField, const N: usize>(&self) -> [Lower; N] {
        const { assert_coefficients::<Lower, N>(S::NAME, S::DEGREE) };
        let mut coefficients = [Lower::ZERO; N];
        for (index, coefficient) in coefficients.iter_mut().enumerate() {
            plan::extract(
                self.packed(),
                index * Lower::DEGREE,
                Lower::DEGREE,
                coefficient.words_mut(),
            );
        }
        coefficients
    }

    /// The element with these [`coefficients`](Self::coefficients).
    #[doc(alias("from_components", "join", "pack"))]
    #[inline]
    pub fn from_coefficients<Lower: BinaryField, const N: usize>(
        coefficients: &[Lower; N],
    ) -> Self {
        const { assert_coefficients::<Lower, N>(S::NAME, S::DEGREE) };
        let mut value = Self::ZERO;
        for (index, coefficient) in coefficients.iter().enumerate() {
            plan::append(
                value.stored_mut(),
                index * Lower::DEGREE,
                coefficient.words(),
            );
        }
        value
    }
}

/// Panics unless `N` values of `Lower` are the coefficients of the tower with this name and degree. It runs in a
/// constant, where a panic is a compile error.
const fn assert_coefficients<Lower: BinaryField, const N: usize>(tower: &str, degree: usize) {
    assert_level(Lower::NAME, tower);
    assert!(
        N == degree / Lower::DEGREE,
        "the number of coefficients must be the tower's degree divided by the level's"
    );
}
