//! One element of a run-time field.

use super::words::Words;
use crate::algorithms::elements::{self, Elements};
use crate::algorithms::methods::{derived_methods, single_methods};
use crate::algorithms::{kernels::Planned, mask};
use crate::{Error, Field, Order};
use gf2_core::plan::Kind;
use std::{fmt, hash};
use subtle::{Choice, ConstantTimeEq, CtOption};

/// An element of a [`Field`], which makes it.
///
/// Mixing fields is an error, so `+`, `-` and `*` give a `Result`. They also take one on one
/// side, so that `&a * &b + &c` needs one `?`. Rust allows no operator between two, so a sum of
/// products is `(&a * &b)? + &c * &d`. Operations take constant time unless their name ends
/// in `_vartime`.
///
/// ```
/// use ext_basis::{Error, Field};
///
/// let (field, other): (Field, Field) = ("poly:0x11b".parse()?, "poly:0x11d".parse()?);
/// let (a, b) = (field.from_words(&[0x57])?, field.from_words(&[0x83])?);
/// assert_eq!((&a * &b + field.one())?.to_string(), "0xc0");
/// assert_eq!(&a * other.one(), Err(Error::FieldMismatch));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Element {
    field: Field,
    words: Words,
}

impl Element {
    pub(super) fn zero(field: &Field) -> Self {
        // Build the tables now, so that no operation has to.
        field.elements();
        Self {
            field: field.clone(),
            words: Words::zeros(field.words()),
        }
    }

    pub(super) fn padded(field: &Field, words: &[u64]) -> Self {
        let mut element = Self::zero(field);
        element.words[..words.len()].copy_from_slice(words);
        element
    }

    pub(super) fn read<E>(
        field: &Field,
        read: impl FnOnce(&mut [u64]) -> Result<(), E>,
    ) -> Result<Self, E> {
        let mut element = Self::zero(field);
        read(&mut element.words).map(|()| element)
    }

    #[inline]
    fn computed(&self, compute: impl FnOnce(&mut [u64])) -> Self {
        let mut result = Self::zero(&self.field);
        compute(&mut result.words);
        result
    }

    #[inline]
    fn elements(&self) -> Elements<Planned<'_>> {
        self.field.elements()
    }

    #[inline]
    fn packed(&self) -> &[u64] {
        &self.words
    }

    /// The field that this belongs to.
    #[inline]
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The coordinates, as little-endian words.
    #[inline]
    pub fn as_words(&self) -> &[u64] {
        &self.words
    }

    /// The caller keeps the bits at and above the degree clear.
    #[inline]
    pub(crate) fn as_words_mut(&mut self) -> &mut [u64] {
        &mut self.words
    }

    /// Writes ⌈m/8⌉ bytes.
    ///
    /// # Errors
    /// If `out` has another length.
    pub fn write_bytes(&self, order: Order, out: &mut [u8]) -> Result<(), Error> {
        self.field.codec().write_bytes(order, &self.words, out)
    }

    /// The ⌈m/8⌉ bytes.
    pub fn to_bytes(&self, order: Order) -> Vec<u8> {
        self.field.codec().to_bytes(order, &self.words)
    }

    /// All the hexadecimal digits, leading zeros too, with no prefix.
    pub fn to_hex(&self, order: Order) -> String {
        self.field.codec().hex(order, &self.words).to_string()
    }

    /// Adds `other` in place.
    ///
    /// # Errors
    /// If the fields differ, as for every operation of two operands.
    pub fn add_assign(&mut self, other: &Self) -> Result<(), Error> {
        self.field.check_same(&other.field)?;
        gf2_core::xor_assign(&mut self.words, &other.words);
        Ok(())
    }

    /// Multiplies by `other` in place.
    pub fn mul_assign(&mut self, other: &Self) -> Result<(), Error> {
        self.field.check_same(&other.field)?;
        self.field
            .elements()
            .product(&Words::copy_of(&self.words), &other.words, &mut self.words);
        Ok(())
    }

    /// Sets `self` to `a * b`.
    pub fn assign_product(&mut self, a: &Self, b: &Self) -> Result<(), Error> {
        self.field
            .check_same(&a.field)
            .and(self.field.check_same(&b.field))?;
        self.field
            .elements()
            .product(&a.words, &b.words, &mut self.words);
        Ok(())
    }

    /// Sets `self` to the square of `a`.
    pub fn assign_square(&mut self, a: &Self) -> Result<(), Error> {
        self.field.check_same(&a.field)?;
        self.field.elements().square(&a.words, &mut self.words);
        Ok(())
    }

    /// Sets `self` to the inverse of `a`, or zero for zero.
    pub fn assign_inverse_or_zero(&mut self, a: &Self) -> Result<(), Error> {
        self.field.check_same(&a.field)?;
        self.field
            .elements()
            .invert_or_zero(&a.words, &mut self.words);
        Ok(())
    }

    /// The same as [`assign_inverse_or_zero`](Self::assign_inverse_or_zero), whose name says what becomes of zero.
    pub fn assign_inverse(&mut self, a: &Self) -> Result<(), Error> {
        self.assign_inverse_or_zero(a)
    }

    #[inline]
    fn squared(&self) -> Self {
        self.computed(|out| self.elements().square(&self.words, out))
    }

    pub(super) fn plus(&self, other: &Self) -> Result<Self, Error> {
        let mut sum = self.clone();
        sum.add_assign(other).map(|()| sum)
    }

    pub(super) fn times(&self, other: &Self) -> Result<Self, Error> {
        self.field.check_same(&other.field)?;
        Ok(self.computed(|out| self.elements().product(&self.words, &other.words, out)))
    }

    single_methods!();
    derived_methods!(
        zero: "this is zero",
        trace: "the trace is 1",
        divide -> Result<CtOption<Self>, Error>, ? Ok
    );

    /// The endless sequence of its powers: 1, a, a², and so on.
    pub fn powers(&self) -> impl Iterator<Item = Self> + use<> {
        let base = self.clone();
        std::iter::successors(Some(self.field.one()), move |power| power.times(&base).ok())
    }

    /// The inverse. Its time reveals only whether it fails.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`] for zero.
    pub fn invert_vartime(&self) -> Result<Self, Error> {
        self.invert().into_option().ok_or(Error::DivisionByZero)
    }

    /// The quotient. Its time reveals only whether it fails.
    ///
    /// # Errors
    /// If the fields differ, or `divisor` is zero.
    pub fn divide_vartime(&self, divisor: &Self) -> Result<Self, Error> {
        self.divide(divisor)?
            .into_option()
            .ok_or(Error::DivisionByZero)
    }

    /// Like [`solve`](Self::solve). Its time reveals only whether it fails.
    ///
    /// # Errors
    /// [`Error::NoSolution`] if the trace is 1.
    pub fn solve_vartime(&self) -> Result<Self, Error> {
        self.solve().into_option().ok_or(Error::NoSolution)
    }

    /// `other` if `choice` is set, and otherwise `self`.
    pub fn select(&self, other: &Self, choice: Choice) -> Result<Self, Error> {
        self.field.check_same(&other.field)?;
        let mut result = self.clone();
        gf2_core::plan::select_assign(&mut result.words, &other.words, mask(choice));
        Ok(result)
    }

    /// The product by the field's [generator](Field::generator). In a polynomial basis it costs only a shift.
    #[doc(alias("xtime", "mul_x", "mul_by_x", "dbl"))]
    #[must_use]
    pub fn mul_generator(&self) -> Self {
        let elements = self.elements();
        self.computed(|out| match elements.0.plan.kind {
            Kind::Polynomial => elements.mul_by_x(&self.words, out),
            _ => elements.product(&self.words, &self.field.generator().words, out),
        })
    }

    /// The coefficients over `level`, a lower level of this tower, as for [`Gf::coefficients`](crate::Gf::coefficients).
    ///
    /// # Errors
    /// If `level` is not such a level.
    #[doc(alias("components", "split", "unpack"))]
    pub fn coefficients(&self, level: &Field) -> Result<Vec<Self>, Error> {
        self.field.check_level(level)?;
        let (zero, degree) = (Self::zero(level), level.degree());
        let coefficient = |index| {
            zero.computed(|out| gf2_core::plan::extract(&self.words, index * degree, degree, out))
        };
        Ok((0..self.field.degree() / degree).map(coefficient).collect())
    }

    /// The product by an element of a lower level of this tower.
    ///
    /// # Errors
    /// If the factor's field is not such a level.
    pub fn mul_subfield(&self, factor: &Self) -> Result<Self, Error> {
        self.field.check_level(&factor.field)?;
        let subfield = factor.field.elements_on(self.field.backend());
        Ok(self.computed(|out| {
            self.elements()
                .mul_subfield(&self.words, subfield, &factor.words, out)
        }))
    }
}

/// Elements of different fields are unequal.
impl ConstantTimeEq for Element {
    fn ct_eq(&self, other: &Self) -> Choice {
        Choice::from(u8::from(self.field == other.field))
            & elements::equal(&self.words, &other.words)
    }
}

impl PartialEq for Element {
    fn eq(&self, other: &Self) -> bool {
        self.ct_eq(other).into()
    }
}

impl Eq for Element {}

impl hash::Hash for Element {
    fn hash<H: hash::Hasher>(&self, state: &mut H) {
        self.words.hash(state);
    }
}

/// `0x` and all ⌈m/4⌉ digits, in native order. A width pads it as it does an integer.
impl fmt::Display for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.field.codec().display(&self.words, f)
    }
}

impl fmt::Debug for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} in {}", self.field)
    }
}
