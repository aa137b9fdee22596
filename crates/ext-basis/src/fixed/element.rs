//! An element of a compile-time field.

use super::single::single_value;
use super::spec::{HasSpec, Spec};
use crate::algorithms::elements::Elements;
use crate::algorithms::kernels::{Declared, ElementSpec};
use crate::encoding::Codec;
use crate::{BinaryField, Error, Order};
#[cfg(feature = "alloc")]
use alloc::{string::String, string::ToString, vec::Vec};
use core::{fmt, marker::PhantomData, str::FromStr};
use gf2_core::plan::Kind;

/// An element of a field that was declared with [`field!`](crate::field), in `WORDS` words.
///
/// All operations take constant time, comparison too. `/` is [`divide`](Self::divide), and so
/// gives a [`CtOption`](subtle::CtOption). Generic code can use [`BinaryField`], or
/// [`Arithmetic`](crate::Arithmetic) to run on every form.
///
/// The type converts from each of `u8` to `u128` that has at most m bits, and into each that has at least
/// m. Bit i of the integer is coordinate i, so in a normal basis 1 becomes α.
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
    pub const ONE: Self = Self::copied(S::Elements::FACTS.one);
    /// α, x, or the root adjoined last. It generates the basis, but is often not primitive: in the field of AES
    /// its order is 51, not 255. For codes, see `primitive_vartime`.
    pub const GENERATOR: Self = Self::copied(S::GENERATOR);

    pub(super) const CODEC: Codec = codec_of::<Self>();

    #[inline]
    pub(super) const fn copied(words: &[u64]) -> Self {
        let mut value = Self::ZERO;
        value.words.copy_from_slice(words);
        value
    }

    #[inline(always)]
    pub(super) fn elements(&self) -> Elements<Declared<S::Elements>> {
        elements_of::<Self>()
    }

    #[inline(always)]
    pub(super) fn packed(&self) -> &[u64; WORDS] {
        &self.words
    }

    #[inline(always)]
    pub(super) fn stored(&self) -> &[u64] {
        &self.words
    }

    #[inline(always)]
    pub(super) fn stored_mut(&mut self) -> &mut [u64] {
        &mut self.words
    }

    /// The new value whose words `compute` writes.
    #[inline(always)]
    fn computed(&self, compute: impl FnOnce(&mut [u64])) -> Self {
        let mut result = Self::ZERO;
        compute(&mut result.words);
        result
    }

    #[inline(always)]
    pub(super) fn times(&self, other: &Self) -> Self {
        self.computed(
            #[inline(always)]
            |out| self.elements().product(&self.words, &other.words, out),
        )
    }

    #[inline(always)]
    fn squared(&self) -> Self {
        self.computed(
            #[inline(always)]
            |out| self.elements().square(&self.words, out),
        )
    }

    /// The element whose coordinate i is bit i of these little-endian words.
    ///
    /// # Errors
    /// If a bit at or above the degree is set.
    #[inline]
    pub const fn from_words(words: [u64; WORDS]) -> Result<Self, Error> {
        match Self::CODEC.check(&words) {
            Ok(()) => Ok(Self::copied(&words)),
            Err(error) => Err(error),
        }
    }

    /// The coordinates, as little-endian words.
    #[inline]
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

    /// Reads ⌈m/8⌉ bytes.
    ///
    /// # Errors
    /// If there are more or fewer, or a bit at or above the degree is set.
    #[inline(always)]
    pub fn from_bytes(bytes: &[u8], order: Order) -> Result<Self, Error> {
        let mut value = Self::ZERO;
        Self::CODEC
            .read_bytes(order, bytes, &mut value.words)
            .map(|()| value)
    }

    /// Writes ⌈m/8⌉ bytes.
    ///
    /// # Errors
    /// If `out` has another length.
    #[inline(always)]
    pub fn write_bytes(&self, order: Order, out: &mut [u8]) -> Result<(), Error> {
        Self::CODEC.write_bytes_of_copy(order, &mut { self.words }, out)
    }

    /// The ⌈m/8⌉ bytes.
    #[cfg(feature = "alloc")]
    pub fn to_bytes(&self, order: Order) -> Vec<u8> {
        Self::CODEC.to_bytes(order, &self.words)
    }

    /// All the hexadecimal digits, leading zeros too, with no prefix.
    #[cfg(feature = "alloc")]
    pub fn to_hex(&self, order: Order) -> String {
        Self::CODEC.hex(order, &self.words).to_string()
    }

    /// The product by [`GENERATOR`](Self::GENERATOR). In a polynomial basis it costs only a shift.
    ///
    /// ```
    /// ext_basis::field!(Xts = "poly:128,7,2,1,0");
    /// assert_eq!(Xts::from(1_u128 << 127).mul_generator(), Xts::from(0x87_u8));
    /// ```
    #[doc(alias("xtime", "mul_x", "mul_by_x", "dbl"))]
    #[inline(always)]
    #[must_use]
    pub fn mul_generator(&self) -> Self {
        mul_generator(self)
    }

    /// The endless sequence of its powers: 1, a, a², and so on.
    #[inline]
    pub fn powers(&self) -> impl Iterator<Item = Self> + use<S, WORDS> {
        crate::algorithms::methods::powers(Self::ONE, *self)
    }
}

impl<S, const WORDS: usize> Clone for Gf<S, WORDS> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S, const WORDS: usize> Copy for Gf<S, WORDS> {}

single_value!([S: Spec, const WORDS: usize] Gf<S, WORDS>);

/// `0x` and all ⌈m/4⌉ digits, in native order. A width pads it as it does an integer.
impl<S: Spec, const WORDS: usize> fmt::Display for Gf<S, WORDS> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Self::CODEC.display(&self.words, f)
    }
}

/// Hexadecimal coordinates, in native order.
impl<S: Spec, const WORDS: usize> FromStr for Gf<S, WORDS> {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::from_hex(text, Order::Native)
    }
}

impl<S: Spec, const WORDS: usize> HasSpec for Gf<S, WORDS> {
    type Spec = S;
}

pub(super) const fn codec_of<F: HasSpec>() -> Codec {
    let facts = <F::Spec as Spec>::Elements::FACTS;
    Codec {
        degree: facts.degree,
        is_normal: matches!(facts.kind, Kind::Normal),
    }
}

/// The operations on the elements of `F`.
#[inline(always)]
pub(super) fn elements_of<F: HasSpec>() -> Elements<Declared<<F::Spec as Spec>::Elements>> {
    Elements(Declared::NEW)
}

/// [`Gf::mul_generator`], for code that knows its type only as a [`BinaryField`].
#[inline(always)]
pub(super) fn mul_generator<F: BinaryField>(value: &F) -> F {
    if const { !matches!(<F::Spec as Spec>::Elements::FACTS.kind, Kind::Polynomial) } {
        return *value * F::GENERATOR;
    }
    let mut product = F::ZERO;
    elements_of::<F>().mul_by_x(value.words(), product.words_mut());
    product
}
