//! Fields fixed at compile time.

mod batch;
mod ecosystem;
mod methods;
mod operators;
mod spec;

pub use batch::Batch;
pub use methods::BinaryField;
pub use spec::Spec;

use crate::algorithms::elements::{Elements, equal};
use crate::encoding::Codec;
use crate::value::{FieldElement, Sealed};
use crate::{Backend, Error, Order};
use core::{fmt, marker::PhantomData, str::FromStr};
use subtle::{Choice, ConditionallySelectable, ConstantTimeEq};

/// Declares a type for the field with the given name: an alias of [`Gf`].
///
/// The type is `Copy` and holds just its words. It needs no `std`, no heap and no start-up, and
/// runs the same kernels as a field parsed at run time.
///
/// ```
/// ext_basis::field!(pub Gf42 = "gnb:14:2/kummer");
///
/// let a = Gf42::from_words([0x30b7ed4d57d])?;
/// let b = ext_basis::constant!(Gf42, "0x1e37311d8a5");
/// assert_eq!((a * b).to_string(), "0x12d07ee4c3e");
/// # Ok::<(), ext_basis::Error>(())
/// ```
///
/// A name that is no field is a compile error that says why:
///
/// ```compile_fail
/// ext_basis::field!(NoField = "gnb:163:2");
/// ```
#[macro_export]
macro_rules! field {
    ($(#[$attribute:meta])* $visibility:vis $name:ident = $field:literal $(;)?) => {
        $crate::__private::declare! { ($crate) ($(#[$attribute])*) ($visibility) ($name) ($field) }
    };
}

/// An element of a [`field!`] type from hexadecimal text, checked at compile time.
///
/// ```
/// use ext_basis::{Order, constant, field};
///
/// field!(Gf10 = "gnb:10:1");
/// const ALPHA: Gf10 = constant!(Gf10, "0x1");
/// assert_eq!(ALPHA, constant!(Gf10, "200", Order::Fips));
/// ```
///
/// ```compile_fail
/// ext_basis::field!(Gf10 = "gnb:10:1");
/// let too_wide = ext_basis::constant!(Gf10, "0x400");
/// ```
#[macro_export]
macro_rules! constant {
    ($type:ty, $hex:expr) => {
        $crate::constant!($type, $hex, $crate::Order::Native)
    };
    ($type:ty, $hex:expr, $order:expr) => {
        const { $crate::__private::expect_constant(<$type>::from_hex($hex, $order)) }
    };
}

/// An element of a field that was declared with [`field!`], in `WORDS` words.
///
/// Its operations take constant time, comparison too. `/` is [`divide`](Self::divide), and so
/// gives a [`CtOption`](subtle::CtOption). Generic code can use [`BinaryField`].
#[repr(transparent)]
pub struct Gf<S, const WORDS: usize> {
    words: [u64; WORDS],
    spec: PhantomData<fn() -> S>,
}

impl<S: Spec, const WORDS: usize> Gf<S, WORDS> {
    /// The field's resolved name.
    pub const NAME: &'static str = S::NAME;
    /// The degree m over GF(2).
    pub const DEGREE: usize = S::DEGREE;
    /// Zero.
    pub const ZERO: Self = {
        assert!(WORDS == S::DEGREE.div_ceil(64));
        Self {
            words: [0; WORDS],
            spec: PhantomData,
        }
    };
    /// One.
    pub const ONE: Self = Self::copied(S::ONE);
    /// α, x, or the root adjoined last.
    pub const GENERATOR: Self = Self::copied(S::GENERATOR);

    const CODEC: Codec = Codec {
        degree: S::DEGREE,
        is_normal: S::IS_NORMAL,
    };

    const fn copied(words: &[u64]) -> Self {
        let mut value = Self::ZERO;
        value.words.copy_from_slice(words);
        value
    }

    #[inline]
    fn elements() -> Elements<'static> {
        Elements::new(Backend::active(), S::elements())
    }

    #[inline]
    fn computed(compute: impl FnOnce(&mut [u64])) -> Self {
        let mut result = Self::ZERO;
        compute(&mut result.words);
        result
    }

    /// The element whose coordinate i is bit i of these little-endian words.
    ///
    /// # Errors
    /// If a bit at or above the degree is set.
    pub const fn from_words(words: [u64; WORDS]) -> Result<Self, Error> {
        match Self::CODEC.check(&words) {
            Ok(()) => Ok(Self::copied(&words)),
            Err(error) => Err(error),
        }
    }

    /// The coordinates, as little-endian words.
    pub const fn as_words(&self) -> &[u64; WORDS] {
        &self.words
    }

    /// Reads hexadecimal text, which may have `0x`, underscores and spaces.
    ///
    /// # Errors
    /// If the text is not hexadecimal, or has bits at or above the degree.
    pub const fn from_hex(text: &str, order: Order) -> Result<Self, Error> {
        let mut value = Self::ZERO;
        match Self::CODEC.read_hex(order, text, &mut value.words) {
            Ok(()) => Ok(value),
            Err(error) => Err(error),
        }
    }
}

impl<S, const WORDS: usize> Clone for Gf<S, WORDS> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S, const WORDS: usize> Copy for Gf<S, WORDS> {}

impl<S: Spec, const WORDS: usize> Default for Gf<S, WORDS> {
    fn default() -> Self {
        Self::ZERO
    }
}

impl<S: Spec, const WORDS: usize> ConstantTimeEq for Gf<S, WORDS> {
    #[inline]
    fn ct_eq(&self, other: &Self) -> Choice {
        equal(&self.words, &other.words)
    }
}

impl<S: Spec, const WORDS: usize> ConditionallySelectable for Gf<S, WORDS> {
    #[inline]
    fn conditional_select(a: &Self, b: &Self, choice: Choice) -> Self {
        a.select(b, choice)
    }
}

impl<S: Spec, const WORDS: usize> PartialEq for Gf<S, WORDS> {
    fn eq(&self, other: &Self) -> bool {
        self.ct_eq(other).into()
    }
}

impl<S: Spec, const WORDS: usize> Eq for Gf<S, WORDS> {}

impl<S: Spec, const WORDS: usize> core::hash::Hash for Gf<S, WORDS> {
    fn hash<H: core::hash::Hasher>(&self, state: &mut H) {
        self.words.hash(state);
    }
}

/// `0x` and all ⌈m/4⌉ digits, in native order.
impl<S: Spec, const WORDS: usize> fmt::Display for Gf<S, WORDS> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "0x{}", Self::CODEC.hex(Order::Native, &self.words))
    }
}

impl<S: Spec, const WORDS: usize> fmt::Debug for Gf<S, WORDS> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Hexadecimal coordinates, in native order.
impl<S: Spec, const WORDS: usize> FromStr for Gf<S, WORDS> {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::from_hex(text, Order::Native)
    }
}

impl<S: Spec, const WORDS: usize> FieldElement for Gf<S, WORDS> {}

impl<S: Spec, const WORDS: usize> Sealed for Gf<S, WORDS> {
    #[inline]
    fn words(&self) -> &[u64] {
        &self.words
    }

    #[inline]
    fn words_mut(&mut self) -> &mut [u64] {
        &mut self.words
    }

    #[cfg(feature = "std")]
    fn field_of(&self) -> crate::Field {
        Self::field()
    }

    #[cfg(feature = "std")]
    fn zero_in(field: &crate::Field) -> Result<Self, Error> {
        if field.name() == S::NAME {
            Ok(Self::ZERO)
        } else {
            Err(Error::FieldMismatch)
        }
    }

    #[cfg(feature = "std")]
    #[inline]
    fn check_in(&self, _: &crate::Field) -> Result<(), Error> {
        Ok(())
    }
}
