//! One value of a compile-time field, in the basis that computes fastest.

use super::binary_field::embedded;
use super::element::elements_of;
use super::single::single_value;
use super::spec::{HasSpec, Spec, WordArray};
use super::{BinaryField, Gf};
use crate::Error;
use crate::algorithms::elements::Elements;
use crate::algorithms::kernels::{Declared, ElementSpec};
use crate::field::levels::assert_level;
use core::{fmt, str::FromStr};
use gf2_core::plan::Operation;

type WordsOf<F> = <<F as HasSpec>::Spec as Spec>::Words;
type ScalarsOf<F> = <<<F as HasSpec>::Spec as Spec>::Elements as ElementSpec>::Scalars;

/// An element of a [`field!`](crate::field) type, converted to a private representation in which arithmetic on one
/// value is as fast as in the best polynomial basis, whatever the basis of `F`. It plays the part that the Montgomery
/// form plays for integers.
///
/// Convert at the start and at the end of a computation: each way costs one dense linear map, or
/// a few shifts if `F` has a sparse polynomial basis. Every operation takes constant time, and agrees with the same
/// operation on elements. Text and serde show the element, not the private representation.
///
/// ```
/// use ext_basis::Scalar;
///
/// ext_basis::field!(F = "gnb:233:2");
/// let (a, b) = (F::GENERATOR, F::from(0x2a_u8));
/// let (x, y) = (Scalar::new(&a), Scalar::new(&b));
/// assert_eq!((x * y + x.square()).to_element(), a * b + a.square());
/// ```
#[derive(Clone, Copy)]
pub struct Scalar<F: BinaryField>(WordsOf<F>);

impl<F: BinaryField> Scalar<F> {
    /// Zero.
    pub const ZERO: Self = Self(WordArray::ZERO);
    /// One.
    pub const ONE: Self = Self(WordArray::ONE);
    /// The scalar of [`F::GENERATOR`](BinaryField::GENERATOR).
    pub const GENERATOR: Self = Self(F::Spec::SCALAR_GENERATOR);

    #[inline(always)]
    fn elements(&self) -> Elements<Declared<ScalarsOf<F>>> {
        Elements(Declared::NEW)
    }

    #[inline(always)]
    pub(super) fn stored(&self) -> &[u64] {
        self.0.as_ref()
    }

    #[inline(always)]
    pub(super) fn stored_mut(&mut self) -> &mut [u64] {
        self.0.as_mut()
    }

    /// The fully reduced coordinates in the scalars' basis. Several stored values may have the same.
    #[inline(always)]
    fn packed(&self) -> WordsOf<F> {
        let mut packed = self.0;
        if let Some(lazy) = F::Spec::LAZY {
            lazy.pack(self.stored(), packed.as_mut());
        }
        packed
    }

    /// The new scalar whose [`packed`](Self::packed) coordinates `compute` writes.
    #[inline(always)]
    fn computed(&self, compute: impl FnOnce(&mut [u64])) -> Self {
        let mut packed = Self::ZERO;
        compute(packed.stored_mut());
        let mut result = packed;
        if let Some(lazy) = F::Spec::LAZY {
            lazy.unpack(packed.stored(), result.stored_mut());
        }
        result
    }

    #[inline(always)]
    pub(super) fn times(&self, other: &Self) -> Self {
        let mut product = Self::ZERO;
        if const { F::Spec::LAZY.is_some() } {
            <F::Spec as Spec>::LazyProduct::run(
                self.stored(),
                other.stored(),
                product.stored_mut(),
            );
        } else {
            self.elements()
                .product(self.stored(), other.stored(), product.stored_mut());
        }
        product
    }

    #[inline(always)]
    fn squared(&self) -> Self {
        let mut square = Self::ZERO;
        if const { F::Spec::LAZY.is_some() } {
            <F::Spec as Spec>::LazySquare::run(self.stored(), self.stored(), square.stored_mut());
        } else {
            self.elements().square(self.stored(), square.stored_mut());
        }
        square
    }

    /// Converts an element to its scalar.
    #[inline]
    pub fn new(element: &F) -> Self {
        Self::ZERO.computed(|out| elements_of::<F>().map_into_scalars(element.words(), out))
    }

    /// Converts back to the element that this scalar stands for.
    #[inline]
    pub fn to_element(&self) -> F {
        let mut element = F::ZERO;
        elements_of::<F>().map_from_scalars(self.packed().as_ref(), element.words_mut());
        element
    }

    /// Embeds `value`, whose field is a lower level of this tower. Any other field is a compile error.
    #[inline]
    pub fn embed<Lower: BinaryField>(value: &Scalar<Lower>) -> Self {
        const { assert_level(Lower::NAME, F::NAME) };
        Self::new(&embedded(value.to_element().words()))
    }

    /// The product by `factor`, a value of a lower level of this tower, which is [embedded](Self::embed) first.
    /// Any other field is a compile error.
    #[inline]
    #[must_use]
    pub fn mul_subfield<Lower: BinaryField>(&self, factor: &Scalar<Lower>) -> Self {
        const { assert_level(Lower::NAME, F::NAME) };
        self.times(&Self::new(&embedded(factor.to_element().words())))
    }

    /// The endless sequence of the powers of `self`: 1, a, a², and so on.
    #[inline]
    pub fn powers(&self) -> impl Iterator<Item = Self> + use<F> {
        crate::algorithms::methods::powers(Self::ONE, *self)
    }
}

single_value!([F: BinaryField] Scalar<F>);

impl<F: BinaryField> From<F> for Scalar<F> {
    #[inline]
    fn from(element: F) -> Self {
        Self::new(&element)
    }
}

impl<S: Spec, const WORDS: usize> From<Scalar<Self>> for Gf<S, WORDS> {
    #[inline]
    fn from(scalar: Scalar<Self>) -> Self {
        scalar.to_element()
    }
}

/// Formats the element that the scalar stands for.
impl<F: BinaryField> fmt::Display for Scalar<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.to_element(), f)
    }
}

/// Parses an element, and converts it to its scalar.
impl<F: BinaryField> FromStr for Scalar<F> {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        text.parse().map(|element| Self::new(&element))
    }
}
