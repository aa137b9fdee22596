//! The methods of compile-time elements: inherent, so that they need no import, and in a trait.

use super::{Gf, Spec};
use crate::algorithms::{elements, mask, stepwise::Unary};
use crate::levels::is_level_of;
use crate::value::FieldElement;
use crate::{Error, Order};
use core::iter::{Product, Sum};
use core::ops::{Add, AddAssign, Div, Mul, MulAssign, Neg, Sub, SubAssign};
use core::{fmt, hash::Hash, str::FromStr};
use subtle::{Choice, ConditionallySelectable, ConstantTimeEq, CtOption};

pub trait HasSpec {
    type Spec: Spec;
}

impl<S: Spec, const WORDS: usize> HasSpec for Gf<S, WORDS> {
    type Spec = S;
}

macro_rules! methods {
    ($($(#[$attribute:meta])* fn $name:ident$(<$generic:ident: $bound:path>)?($(&$this:ident $(,)?)? $($argument:ident: $type:ty),*) -> $result:ty $body:block)*) => {
        impl<S: Spec, const WORDS: usize> Gf<S, WORDS> {$(
            $(#[$attribute])*
            #[inline]
            pub fn $name$(<$generic: $bound>)?($(&$this,)? $($argument: $type),*) -> $result $body
        )*}

        /// Any type declared with [`field!`](crate::field), for generic code.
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
            /// α, x, or the root adjoined last.
            const GENERATOR: Self;

            /// The coordinates, as little-endian words.
            fn as_words(&self) -> &[u64];

            /// See [`Gf::from_words`]. The slice must have ⌈m/64⌉ words.
            fn from_words(words: &[u64]) -> Result<Self, Error>;

            /// See [`Gf::from_hex`].
            fn from_hex(text: &str, order: Order) -> Result<Self, Error>;

            $($(#[$attribute])* fn $name$(<$generic: $bound>)?($(&$this,)? $($argument: $type),*) -> $result;)*
        }

        #[allow(unused_attributes)]
        impl<S: Spec, const WORDS: usize> BinaryField for Gf<S, WORDS> {
            const NAME: &'static str = Self::NAME;
            const DEGREE: usize = Self::DEGREE;
            const ZERO: Self = Self::ZERO;
            const ONE: Self = Self::ONE;
            const GENERATOR: Self = Self::GENERATOR;

            fn as_words(&self) -> &[u64] {
                &self.words
            }

            fn from_words(words: &[u64]) -> Result<Self, Error> {
                let wrong_length = Error::LengthMismatch { expected: WORDS, found: words.len() };
                Self::from_words(words.try_into().map_err(|_| wrong_length)?)
            }

            fn from_hex(text: &str, order: Order) -> Result<Self, Error> {
                Self::from_hex(text, order)
            }

            $($(#[$attribute])* #[inline] fn $name$(<$generic: $bound>)?($(&$this,)? $($argument: $type),*) -> $result {
                Self::$name($($this,)? $($argument),*)
            })*
        }
    };
}

methods! {
    /// The square. In a normal basis it is a rotation in registers.
    fn square(&self) -> Self {
        Self::computed(|out| match S::IS_NORMAL {
            true => gf2_core::plan::rotate_left_once(S::DEGREE, &self.words, out),
            false => Self::elements().square(&self.words, out),
        })
    }

    /// The square root, which is unique.
    fn sqrt(&self) -> Self {
        self.frobenius(S::DEGREE - 1)
    }

    /// The power 2ᵏ. The count `k` is public.
    fn frobenius(&self, k: usize) -> Self {
        self.unary(Unary::Frobenius(k))
    }

    /// The power by an exponent of little-endian words, of which only the number is public.
    /// 0⁰ is 1.
    fn pow(&self, exponent: &[u64]) -> Self {
        self.unary(Unary::Pow(exponent))
    }

    /// The inverse, or none for zero.
    fn invert(&self) -> CtOption<Self> {
        CtOption::new(self.invert_or_zero(), !self.is_zero())
    }

    /// The inverse, or zero for zero.
    fn invert_or_zero(&self) -> Self {
        self.unary(Unary::Invert)
    }

    /// The quotient, or none if `divisor` is zero.
    fn divide(&self, divisor: &Self) -> CtOption<Self> {
        CtOption::new(*self * divisor.invert_or_zero(), !divisor.is_zero())
    }

    /// The trace over GF(2).
    fn trace(&self) -> Choice {
        Self::elements().trace(&self.words)
    }

    /// The z with z² + z = `self` and coordinate 0 clear, or none if the trace is 1.
    /// The other solution is z + 1.
    fn solve(&self) -> CtOption<Self> {
        CtOption::new(self.solve_or_zero(), !self.trace())
    }

    /// Like [`solve`](Self::solve), but zero if the trace is 1.
    fn solve_or_zero(&self) -> Self {
        Self::computed(|out| Self::elements().solve_or_zero(&self.words, out))
    }

    /// Whether this is zero.
    fn is_zero(&self) -> Choice {
        elements::is_zero(&self.words)
    }

    /// `other` if `choice` is set, and otherwise `self`.
    fn select(&self, other: &Self, choice: Choice) -> Self {
        let mut result = *self;
        gf2_core::plan::select_assign(&mut result.words, &other.words, mask(choice));
        result
    }

    /// The same element, from a lower level of this tower. Any other field is a compile error.
    fn embed<Lower: BinaryField>(value: &Lower) -> Self {
        const { assert_level::<Lower, Self>() };
        Self::computed(|out| out[..value.as_words().len()].copy_from_slice(value.as_words()))
    }

    /// The product by an element of a lower level of this tower, block by block.
    fn mul_subfield<Lower: BinaryField>(&self, factor: &Lower) -> Self {
        const { assert_level::<Lower, Self>() };
        Self::computed(|out| Self::elements().mul_subfield(&self.words, Lower::DEGREE, factor.as_words(), out))
    }

    /// Reads ⌈m/8⌉ bytes.
    ///
    /// # Errors
    /// If there are more or fewer, or a bit at or above the degree is set.
    fn from_bytes(bytes: &[u8], order: Order) -> Result<Self, Error> {
        let mut value = Self::ZERO;
        Self::CODEC.read_bytes(order, bytes, &mut value.words).map(|()| value)
    }

    /// Writes ⌈m/8⌉ bytes.
    ///
    /// # Errors
    /// If `out` has another length.
    fn write_bytes(&self, order: Order, out: &mut [u8]) -> Result<(), Error> {
        Self::CODEC.write_bytes(order, &self.words, out)
    }

    /// The ⌈m/8⌉ bytes.
    #[cfg(feature = "std")]
    fn to_bytes(&self, order: Order) -> Vec<u8> {
        Self::CODEC.to_bytes(order, &self.words)
    }

    /// All the hexadecimal digits, leading zeros too, with no prefix.
    #[cfg(feature = "std")]
    fn to_hex(&self, order: Order) -> String {
        Self::CODEC.hex(order, &self.words).to_string()
    }

    /// The same field at run time, for containers and isomorphisms. It is built on first use.
    #[cfg(feature = "std")]
    fn field() -> crate::Field {
        crate::Field::declared(S::NAME)
    }
}

impl<S: Spec, const WORDS: usize> Gf<S, WORDS> {
    #[inline]
    fn unary(&self, operation: Unary) -> Self {
        Self::computed(|out| Self::elements().apply(operation, &self.words, out))
    }
}

pub(super) const fn assert_level<Lower: BinaryField, Upper: BinaryField>() {
    assert!(
        is_level_of(Lower::NAME, Upper::NAME),
        "the operand's field is not a level of this tower"
    );
}
