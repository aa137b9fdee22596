//! One element of a run-time field.

use crate::algorithms::{elements, mask, stepwise::Unary};
use crate::{Error, Field, Order};
use smallvec::SmallVec;
use std::{fmt, hash};
use subtle::{Choice, ConstantTimeEq, CtOption};

/// Inline up to degree 576, which covers the fields of the standards.
type Words = SmallVec<[u64; 9]>;

/// An element of a [`Field`], which makes it.
///
/// Mixing fields is an error, so `+`, `-` and `*` give a `Result`. They also take one on either
/// side, so that an expression needs one `?`. Operations take constant time unless their name ends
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
            words: SmallVec::from_elem(0, field.words()),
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

    fn computed(&self, compute: impl FnOnce(elements::Elements, &mut [u64])) -> Self {
        let mut result = Self::zero(&self.field);
        compute(self.field.elements(), &mut result.words);
        result
    }

    fn unary(&self, operation: Unary) -> Self {
        self.computed(|field, out| field.apply(operation, &self.words, out))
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
        self.field.elements().mul(
            &Words::from_slice(&self.words),
            &other.words,
            &mut self.words,
        );
        Ok(())
    }

    /// Sets `self` to `a * b`.
    pub fn assign_product(&mut self, a: &Self, b: &Self) -> Result<(), Error> {
        self.field
            .check_same(&a.field)
            .and(self.field.check_same(&b.field))?;
        self.field
            .elements()
            .mul(&a.words, &b.words, &mut self.words);
        Ok(())
    }

    /// Sets `self` to the square of `a`.
    pub fn assign_square(&mut self, a: &Self) -> Result<(), Error> {
        self.field.check_same(&a.field)?;
        self.field.elements().square(&a.words, &mut self.words);
        Ok(())
    }

    /// Sets `self` to the inverse of `a`, or zero for zero.
    pub fn assign_inverse(&mut self, a: &Self) -> Result<(), Error> {
        self.field.check_same(&a.field)?;
        self.field
            .elements()
            .apply(Unary::Invert, &a.words, &mut self.words);
        Ok(())
    }

    pub(super) fn plus(&self, other: &Self) -> Result<Self, Error> {
        let mut sum = self.clone();
        sum.add_assign(other).map(|()| sum)
    }

    pub(super) fn times(&self, other: &Self) -> Result<Self, Error> {
        self.field.check_same(&other.field)?;
        Ok(self.computed(|field, out| field.mul(&self.words, &other.words, out)))
    }

    /// The square.
    #[must_use]
    pub fn square(&self) -> Self {
        self.computed(|field, out| field.square(&self.words, out))
    }

    /// The square root, which is unique.
    #[must_use]
    pub fn sqrt(&self) -> Self {
        self.frobenius(self.field.degree() - 1)
    }

    /// The power 2ᵏ. The count `k` is public.
    #[must_use]
    pub fn frobenius(&self, k: usize) -> Self {
        self.unary(Unary::Frobenius(k))
    }

    /// The power by an exponent of little-endian words, of which only the number is public.
    /// 0⁰ is 1.
    #[must_use]
    pub fn pow(&self, exponent: &[u64]) -> Self {
        self.unary(Unary::Pow(exponent))
    }

    /// The inverse, or none for zero.
    pub fn invert(&self) -> CtOption<Self> {
        CtOption::new(self.invert_or_zero(), !self.is_zero())
    }

    /// The inverse, or zero for zero.
    #[must_use]
    pub fn invert_or_zero(&self) -> Self {
        self.unary(Unary::Invert)
    }

    /// The inverse. Its time reveals only whether it fails.
    ///
    /// # Errors
    /// [`Error::DivisionByZero`] for zero.
    pub fn invert_vartime(&self) -> Result<Self, Error> {
        self.invert().into_option().ok_or(Error::DivisionByZero)
    }

    /// The quotient, or none if `divisor` is zero.
    pub fn divide(&self, divisor: &Self) -> Result<CtOption<Self>, Error> {
        Ok(CtOption::new(
            self.times(&divisor.invert_or_zero())?,
            !divisor.is_zero(),
        ))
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

    /// The trace over GF(2).
    pub fn trace(&self) -> Choice {
        self.field.elements().trace(&self.words)
    }

    /// The z with z² + z = `self` and coordinate 0 clear, or none if the trace is 1.
    /// The other solution is z + 1.
    pub fn solve(&self) -> CtOption<Self> {
        CtOption::new(self.solve_or_zero(), !self.trace())
    }

    /// Like [`solve`](Self::solve), but zero if the trace is 1.
    #[must_use]
    pub fn solve_or_zero(&self) -> Self {
        self.computed(|field, out| field.solve_or_zero(&self.words, out))
    }

    /// Like [`solve`](Self::solve). Its time reveals only whether it fails.
    ///
    /// # Errors
    /// [`Error::NoSolution`] if the trace is 1.
    pub fn solve_vartime(&self) -> Result<Self, Error> {
        self.solve().into_option().ok_or(Error::NoSolution)
    }

    /// Whether this is zero.
    pub fn is_zero(&self) -> Choice {
        elements::is_zero(&self.words)
    }

    /// `other` if `choice` is set, and otherwise `self`.
    pub fn select(&self, other: &Self, choice: Choice) -> Result<Self, Error> {
        self.field.check_same(&other.field)?;
        let mut result = self.clone();
        gf2_core::plan::select_assign(&mut result.words, &other.words, mask(choice));
        Ok(result)
    }

    /// The product by an element of a lower level of this tower, block by block.
    ///
    /// # Errors
    /// If the factor's field is not such a level.
    pub fn mul_subfield(&self, factor: &Self) -> Result<Self, Error> {
        self.field.check_level(&factor.field)?;
        Ok(self.computed(|field, out| {
            field.mul_subfield(&self.words, factor.field.degree(), &factor.words, out)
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

/// `0x` and all ⌈m/4⌉ digits, in native order.
impl fmt::Display for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "0x{}",
            self.field.codec().hex(Order::Native, &self.words)
        )
    }
}

impl fmt::Debug for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} in {}", self.field)
    }
}
