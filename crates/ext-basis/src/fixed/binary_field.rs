//! The trait of compile-time elements, and the methods that take another such type.

use super::element::elements_of;
use super::spec::HasSpec;
use super::{Gf, Spec};
use crate::algorithms::kernels::ElementSpec;
use crate::field::element::FieldElement;
use crate::field::levels::assert_level;
use crate::{Error, Order};
#[cfg(feature = "alloc")]
use alloc::{string::String, vec::Vec};
use core::iter::{Product, Sum};
use core::ops::{Add, AddAssign, Div, Mul, MulAssign, Neg, Sub, SubAssign};
use core::{fmt, hash::Hash, str::FromStr};
use subtle::{Choice, ConditionallySelectable, ConstantTimeEq, CtOption};

/// Defines [`BinaryField`] and its one implementation. Each listed method calls the inherent one of [`Gf`].
///
/// A new method belongs in `Arithmetic`. Here it would make calls ambiguous in released programs that
/// also bound their type by another trait with that method, such as `ff::Field`.
macro_rules! binary_field {
    ($($(#[$attribute:meta])* fn $name:ident($(&$this:ident $(,)?)? $($argument:ident: $type:ty),*) -> $result:ty;)*) => {
        /// Any type declared with [`field!`](crate::field), for generic code.
        ///
        /// Import [`Arithmetic`](crate::Arithmetic) too for `random`, `powers` and `pow_vartime`.
        ///
        /// ```
        /// use ext_basis::BinaryField;
        ///
        /// fn cube<F: BinaryField>(a: F) -> F {
        ///     a.square() * a
        /// }
        /// ext_basis::field!(Gf4 = "gnb:2:1");
        /// assert_eq!(cube(Gf4::GENERATOR), Gf4::ONE);
        /// ```
        pub trait BinaryField:
            FieldElement + HasSpec + Copy + Default + Eq + Hash + fmt::Debug + fmt::Display + FromStr<Err = Error> + 'static
            + ConstantTimeEq + ConditionallySelectable + Neg<Output = Self> + Div<Output = CtOption<Self>>
            + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + AddAssign + SubAssign + MulAssign + Sum + Product
            + for<'a> Add<&'a Self, Output = Self> + for<'a> Sub<&'a Self, Output = Self> + for<'a> Mul<&'a Self, Output = Self>
            + for<'a> AddAssign<&'a Self> + for<'a> SubAssign<&'a Self> + for<'a> MulAssign<&'a Self>
            + for<'a> Sum<&'a Self> + for<'a> Product<&'a Self>
        {
            /// The field's resolved name.
            const NAME: &'static str;
            /// The degree m over GF(2).
            const DEGREE: usize;
            /// Zero.
            const ZERO: Self;
            /// One.
            const ONE: Self;
            /// α, x, or the root adjoined last. It generates the basis, but is often not primitive: in the field of AES
            /// its order is 51, not 255. For codes, see `Gf::primitive_vartime`.
            const GENERATOR: Self;

            /// The coordinates, as little-endian words.
            fn as_words(&self) -> &[u64];

            /// See [`Gf::from_words`]. The slice must have ⌈m/64⌉ words.
            fn from_words(words: &[u64]) -> Result<Self, Error>;

            /// See [`Gf::from_hex`].
            fn from_hex(text: &str, order: Order) -> Result<Self, Error>;

            /// See [`Gf::embed`].
            fn embed<Lower: BinaryField>(value: &Lower) -> Self;

            /// See [`Gf::mul_subfield`].
            fn mul_subfield<Lower: BinaryField>(&self, factor: &Lower) -> Self;

            $($(#[$attribute])*
            #[doc = concat!("See [`Gf::", stringify!($name), "`].")]
            fn $name($(&$this,)? $($argument: $type),*) -> $result;)*
        }

        impl<S: Spec, const WORDS: usize> BinaryField for Gf<S, WORDS> {
            const NAME: &'static str = Self::NAME;
            const DEGREE: usize = Self::DEGREE;
            const ZERO: Self = Self::ZERO;
            const ONE: Self = Self::ONE;
            const GENERATOR: Self = Self::GENERATOR;

            #[inline]
            fn as_words(&self) -> &[u64] {
                Self::as_words(self)
            }

            #[inline]
            fn from_words(words: &[u64]) -> Result<Self, Error> {
                let wrong_length = Error::LengthMismatch { expected: WORDS, found: words.len() };
                Self::from_words(words.try_into().map_err(|_| wrong_length)?)
            }

            fn from_hex(text: &str, order: Order) -> Result<Self, Error> {
                Self::from_hex(text, order)
            }

            #[inline]
            fn embed<Lower: BinaryField>(value: &Lower) -> Self {
                const { assert_level(Lower::NAME, S::NAME) };
                embedded(value.words())
            }

            #[inline]
            fn mul_subfield<Lower: BinaryField>(&self, factor: &Lower) -> Self {
                const { assert_level(Lower::NAME, S::NAME) };
                times_subfield(self, factor)
            }

            $($(#[$attribute])* #[inline(always)] fn $name($(&$this,)? $($argument: $type),*) -> $result {
                Self::$name($($this,)? $($argument),*)
            })*
        }
    };
}

binary_field! {
    fn square(&self) -> Self;
    fn sqrt(&self) -> Self;
    fn frobenius(&self, k: usize) -> Self;
    fn pow(&self, exponent: &[u64]) -> Self;
    fn invert(&self) -> CtOption<Self>;
    fn invert_or_zero(&self) -> Self;
    fn divide(&self, divisor: &Self) -> CtOption<Self>;
    fn trace(&self) -> Choice;
    fn solve(&self) -> CtOption<Self>;
    fn solve_or_zero(&self) -> Self;
    fn is_zero(&self) -> Choice;
    fn select(&self, other: &Self, choice: Choice) -> Self;
    fn from_bytes(bytes: &[u8], order: Order) -> Result<Self, Error>;
    fn write_bytes(&self, order: Order, out: &mut [u8]) -> Result<(), Error>;
    #[cfg(feature = "alloc")]
    fn to_bytes(&self, order: Order) -> Vec<u8>;
    #[cfg(feature = "alloc")]
    fn to_hex(&self, order: Order) -> String;
    #[cfg(feature = "alloc")]
    fn field() -> crate::Field;
}

impl<S: Spec, const WORDS: usize> Gf<S, WORDS> {
    /// `value` as an element of this tower, of which its field is a lower level. Any other field is a compile error.
    #[inline]
    pub fn embed<Lower: BinaryField>(value: &Lower) -> Self {
        const { assert_level(Lower::NAME, S::NAME) };
        embedded(value.words())
    }

    /// The product by an element of a lower level of this tower. Any other field is a compile error.
    #[inline]
    #[must_use]
    pub fn mul_subfield<Lower: BinaryField>(&self, factor: &Lower) -> Self {
        const { assert_level(Lower::NAME, S::NAME) };
        times_subfield(self, factor)
    }
}

#[inline]
pub(super) fn embedded<F: BinaryField>(value: &[u64]) -> F {
    let mut result = F::ZERO;
    result.words_mut()[..value.len()].copy_from_slice(value);
    result
}

#[inline]
fn times_subfield<F: BinaryField, Lower: BinaryField>(value: &F, factor: &Lower) -> F {
    if const { !<F::Spec as Spec>::Elements::FACTS.multiplies_coefficients(Lower::DEGREE) } {
        return *value * embedded::<F>(factor.words());
    }
    let mut result = F::ZERO;
    elements_of::<F>().mul_subfield(
        value.words(),
        elements_of::<Lower>(),
        factor.words(),
        result.words_mut(),
    );
    result
}
