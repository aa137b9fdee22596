//! Polynomials on their way through the caller's scratch: loaded, given to an algorithm, and stored again.

use super::coefficients::Coefficients;
use super::points::levels;
use super::roots::traces_in_round;
use super::transform::Transform;
use crate::Error;
use crate::algorithms::Direction;
use crate::algorithms::elements::is_zero;
use crate::layouts::Format;
use gf2_core::plan;
use subtle::Choice;

/// The words of scratch that are enough for the `polynomial_` methods of [`Slices`](crate::Slices), in a field of this
/// degree, if no input has more than `len` elements.
///
/// That is about 30 + log₂ `len` times such an input, with whole words for each element. A later release may need another
/// amount, so do not copy the number. It is `usize::MAX` if no memory is enough.
pub const fn polynomial_scratch_words(degree: usize, len: usize) -> usize {
    // A division takes up to 15 arrays, of which its products take 11. The search for roots holds the most beside it:
    // its traces, and seven more. A tree of points has fewer levels than there are traces.
    let len = len.saturating_add(4);
    debug_assert!(levels(len) <= traces_in_round(len));
    len.saturating_mul(24 + traces_in_round(len))
        .saturating_mul(degree.div_ceil(64))
}

/// One operation's view of the caller's format, the field's kernels and the scratch. Its operands have been checked, and
/// its outputs have room.
pub(super) struct Work<'a> {
    pub(super) format: Format,
    pub(super) field: &'a Coefficients<'a>,
    pub(super) scratch: &'a mut [u64],
}

impl<'a> Work<'a> {
    /// Loads the first `count` elements of `values`, with zeros after their end.
    #[cfg_attr(not(feature = "std"), inline)]
    #[cfg_attr(feature = "std", inline(never))]
    fn load_first(&mut self, values: &[u8], count: usize) -> &'a mut [u64] {
        let scratch = core::mem::take(&mut self.scratch);
        let (loaded, rest) = self.field.load((self.format, values), count, scratch);
        self.scratch = rest;
        loaded
    }

    #[inline]
    fn load(&mut self, values: &[u8]) -> &'a mut [u64] {
        self.load_first(values, self.format.count(values.len()))
    }

    #[inline]
    fn zeros(&mut self, count: usize) -> &'a mut [u64] {
        let (zeros, rest) = self.field.zeros(count, core::mem::take(&mut self.scratch));
        self.scratch = rest;
        zeros
    }

    /// Loads a polynomial of this degree, and divides it by its leading coefficient. Returns the other coefficients, and
    /// the inverse of the leading one.
    #[cfg_attr(not(feature = "std"), inline)]
    fn load_monic(&mut self, polynomial: &[u8], degree: usize) -> [&'a [u64]; 2] {
        let polynomial = self.load_first(polynomial, degree + 1);
        let scratch = core::mem::take(&mut self.scratch);
        let (inverse, rest) = self.field.make_monic(polynomial, scratch);
        self.scratch = rest;
        [&polynomial[..degree * self.field.words], inverse]
    }

    /// Loads a polynomial, and returns the tail of its monic multiple, unless it is zero.
    #[cfg_attr(not(feature = "std"), inline)]
    fn load_monic_vartime(&mut self, polynomial: &[u8]) -> Option<&'a mut [u64]> {
        let polynomial = self.field.trimmed_vartime(self.load(polynomial));
        let tail = polynomial.len().checked_sub(self.field.words)?;
        self.field.make_monic(polynomial, self.scratch);
        Some(&mut polynomial[..tail])
    }

    #[inline]
    fn store(&self, coefficients: &mut [u64], out: &mut [u8]) {
        self.field.store(coefficients, (self.format, out));
    }

    /// Stores the coefficients if `is_right`, and otherwise zeros.
    #[cfg_attr(not(feature = "std"), inline)]
    fn store_if(&self, is_right: Choice, coefficients: &mut [u64], out: &mut [u8]) {
        self.store(coefficients, out);
        plan::keep_if(is_right.unwrap_u8(), out);
    }

    #[cfg_attr(not(feature = "std"), inline)]
    pub(super) fn multiply(mut self, out: &mut [u8], a: &[u8], b: &[u8]) {
        if a.is_empty() || b.is_empty() {
            return out.fill(0);
        }
        let (field, a, b) = (self.field, self.load(a), self.load(b));
        let product = self.zeros(field.count(a) + field.count(b) - 1);
        field.add_product(product, a, b, self.scratch);
        self.store(product, out);
    }

    #[cfg_attr(not(feature = "std"), inline)]
    pub(super) fn divide(
        mut self,
        (quotient, remainder): (Option<&mut [u8]>, &mut [u8]),
        a: &[u8],
        (divisor, degree): (&[u8], usize),
    ) -> Choice {
        let [tail, inverse] = self.load_monic(divisor, degree);
        let values = self.load_first(a, self.format.count(a.len()).max(degree));
        self.field.divide(values, tail, self.scratch);
        let (has_degree, (low, high)) = (!is_zero(inverse), values.split_at_mut(tail.len()));
        self.store_if(has_degree, low, remainder);
        if let Some(quotient) = quotient {
            self.field.scale(high, inverse);
            self.store(high, quotient);
        }
        has_degree
    }

    #[cfg_attr(not(feature = "std"), inline)]
    pub(super) fn multiply_out(mut self, out: &mut [u8], roots: &[u8], count: usize) {
        let (roots, polynomial) = (self.load_first(roots, count), self.zeros(count + 1));
        self.field.write_from_roots(roots, polynomial, self.scratch);
        self.store(polynomial, out);
    }

    #[cfg_attr(not(feature = "std"), inline)]
    pub(super) fn evaluate(mut self, out: &mut [u8], polynomial: &[u8], points: &[u8]) {
        let (polynomial, points) = (self.load(polynomial), self.load(points));
        let values = self.zeros(self.field.count(points));
        self.field
            .evaluate(polynomial, points, values, self.scratch);
        self.store(values, out);
    }

    #[cfg_attr(not(feature = "std"), inline)]
    pub(super) fn interpolate(
        mut self,
        out: &mut [u8],
        [points, values]: [&[u8]; 2],
        count: usize,
    ) -> Choice {
        let (points, values) = (
            self.load_first(points, count),
            self.load_first(values, count),
        );
        let are_distinct = match count {
            0 => Choice::from(1),
            _ => !is_zero(self.field.interpolate(points, values, self.scratch)),
        };
        self.store(values, out);
        are_distinct
    }

    #[cfg_attr(not(feature = "std"), inline)]
    pub(super) fn change_basis(mut self, values: &mut [u8], direction: Direction) {
        let count = self.format.count(values.len());
        let size = count.next_power_of_two();
        let padded = self.load_first(values, size);
        let (transform, scratch) = Transform::new(self.field, size, self.scratch);
        transform.change_basis(padded, direction, scratch);
        self.store(&mut padded[..count * self.field.words], values);
    }

    #[cfg_attr(not(feature = "std"), inline)]
    pub(super) fn shortest_recurrence(
        mut self,
        out: &mut [u8],
        sequence: &[u8],
        count: usize,
    ) -> usize {
        let (sequence, connection) = (self.load_first(sequence, count), self.zeros(count + 1));
        let length = self
            .field
            .shortest_recurrence(sequence, connection, self.scratch);
        self.store(connection, out);
        length as usize
    }

    #[cfg_attr(not(feature = "std"), inline)]
    pub(super) fn minimal(
        mut self,
        out: &mut [u8],
        a: &[u8],
        (modulus, degree): (&[u8], usize),
    ) -> Choice {
        let (field, [tail, inverse]) = (self.field, self.load_monic(modulus, degree));
        let value = self.load_first(a, self.format.count(a.len()).max(degree));
        field.divide(value, tail, self.scratch);
        let minimal = self.zeros(degree + 1);
        let is_right = match degree {
            0 => Choice::from(0),
            _ => field.minimal_polynomial(&value[..tail.len()], tail, minimal, self.scratch),
        } & !is_zero(inverse);
        self.store_if(is_right, minimal, out);
        is_right
    }

    #[cfg_attr(not(feature = "std"), inline)]
    pub(super) fn gcd_vartime(
        mut self,
        out: &mut [u8],
        a: &[u8],
        b: &[u8],
    ) -> Result<usize, Error> {
        let (a, b) = (self.load(a), self.load(b));
        let common = self.field.gcd_vartime(a, b, self.scratch);
        let count = self.fitting(common, out)?;
        self.store(common, out);
        Ok(count)
    }

    #[cfg_attr(not(feature = "std"), inline)]
    pub(super) fn test_irreducibility_vartime(mut self, polynomial: &[u8]) -> bool {
        self.load_monic_vartime(polynomial)
            .is_some_and(|tail| self.field.is_irreducible_vartime(tail, self.scratch))
    }

    #[cfg_attr(not(feature = "std"), inline)]
    pub(super) fn roots_vartime(
        mut self,
        out: &mut [u8],
        polynomial: &[u8],
    ) -> Result<usize, Error> {
        let tail = self
            .load_monic_vartime(polynomial)
            .ok_or(Error::ZeroPolynomial)?;
        let (field, roots) = (self.field, self.field.roots_vartime(tail, self.scratch));
        let count = self.fitting(roots, out)?;
        // They are sorted in the field's own basis, so that every CPU gives one order.
        field.leave(roots);
        plan::sort_vartime(field.words, roots);
        field.store_coordinates(roots, (self.format, out));
        Ok(count)
    }

    /// The number of `coefficients`, if `out` has room for them.
    #[inline]
    fn fitting(&self, coefficients: &[u64], out: &[u8]) -> Result<usize, Error> {
        let needed = self.field.count(coefficients);
        Error::check_room(needed, self.format.count(out.len())).map(|()| needed)
    }
}
