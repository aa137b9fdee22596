//! Quotients and remainders, by a monic divisor.
//!
//! A short quotient takes a scaled row for each coefficient. A long one comes in blocks, each from a product by the
//! divisor's reciprocal, which Newton's iteration finds.

use super::coefficients::Coefficients;
use crate::algorithms::take;

/// The least degree and the least length of a quotient for which the reciprocal pays, if it is found for one division.
const LEAST_FOR_ONE: usize = 160;
/// The same if many divisions share the reciprocal.
const LEAST_FOR_MANY: usize = 40;

/// A monic polynomial, ready to divide by.
pub(super) struct Divisor<'a> {
    field: &'a Coefficients<'a>,
    /// All coefficients but the leading one.
    tail: &'a [u64],
    /// The leading coefficients of a high power of t divided by the divisor, as many as a block of the quotient has. It is
    /// empty if blocks do not pay.
    reciprocal: &'a [u64],
}

impl Coefficients<'_> {
    /// Divides `polynomial` by its leading coefficient, and returns the inverse of that, with the rest of the scratch.
    /// If the coefficient is zero, all become zero.
    #[cfg_attr(not(feature = "std"), inline)]
    pub(super) fn make_monic<'s>(
        &self,
        polynomial: &mut [u64],
        scratch: &'s mut [u64],
    ) -> (&'s [u64], &'s mut [u64]) {
        let ([inverse], scratch) = take(scratch, self.words);
        inverse.copy_from_slice(&polynomial[polynomial.len() - self.words..]);
        self.invert_one(inverse);
        self.scale(polynomial, inverse);
        (inverse, scratch)
    }

    /// [`Divisor::divide`] by the monic polynomial with this `tail`, once.
    #[cfg_attr(not(feature = "std"), inline)]
    pub(super) fn divide(&self, values: &mut [u64], tail: &[u64], scratch: &mut [u64]) {
        let quotient = self.count(values).saturating_sub(self.count(tail));
        let (divisor, scratch) = Divisor::new(self, tail, [quotient, LEAST_FOR_ONE], scratch);
        divisor.divide(values, scratch);
    }
}

impl<'a> Divisor<'a> {
    /// Prepares for many divisions of products of two remainders, and returns the rest of the scratch.
    #[inline]
    pub(super) fn for_products(
        field: &'a Coefficients<'a>,
        tail: &'a [u64],
        scratch: &'a mut [u64],
    ) -> (Self, &'a mut [u64]) {
        Self::new(field, tail, [field.count(tail), LEAST_FOR_MANY], scratch)
    }

    /// Prepares for quotients of `quotient` coefficients, with a reciprocal if blocks would have at least `least`.
    #[cfg_attr(not(feature = "std"), inline)]
    fn new(
        field: &'a Coefficients<'a>,
        tail: &'a [u64],
        [quotient, least]: [usize; 2],
        scratch: &'a mut [u64],
    ) -> (Self, &'a mut [u64]) {
        // Without Kronecker's substitution, products are no faster than rows until they are much longer.
        let least = least * field.overflow.map_or(8, |_| 1);
        let block = Some(quotient.min(field.count(tail))).filter(|&block| block >= least);
        let (reciprocal, scratch) = field.zeros(block.unwrap_or(0), scratch);
        if block.is_some() {
            write_reciprocal(field, tail, reciprocal, scratch);
        }
        let divisor = Self {
            field,
            tail,
            reciprocal,
        };
        (divisor, scratch)
    }

    /// Replaces a polynomial by its remainder, with the quotient in the coefficients above that.
    #[cfg_attr(not(feature = "std"), inline)]
    pub(super) fn divide(&self, mut values: &mut [u64], scratch: &mut [u64]) {
        let (field, tail, words) = (self.field, self.tail, self.field.words);
        if tail.is_empty() {
            return;
        }
        while values.len() > tail.len() {
            let block = self.reciprocal.len().min(values.len() - tail.len());
            let (rest, top) = values.split_at_mut(values.len() - block.max(words));
            let below = rest.len() - tail.len();
            if block == 0 {
                field.add_scaled(&mut rest[below..], top, tail);
            } else {
                // The reciprocal's leading coefficient is one, so `top` is already its own first term.
                let lower = &self.reciprocal[self.reciprocal.len() - block..][..block - words];
                let ([leading], scratch) = take(scratch, block);
                leading.copy_from_slice(top);
                field.add_part_of_product(top, [leading, lower], block - words, scratch);
                field.add_part_of_product(&mut rest[below..], [top, tail], 0, scratch);
            }
            values = rest;
        }
    }
}

/// Fills `reciprocal`, which is zero and no longer than `tail`. As a series in 1/t, its product by the divisor is 1 and
/// then zeros. Each step finds the terms where that fails, and doubles the terms that are right.
#[cfg_attr(not(feature = "std"), inline)]
fn write_reciprocal(
    field: &Coefficients,
    tail: &[u64],
    reciprocal: &mut [u64],
    scratch: &mut [u64],
) {
    let (words, len) = (field.words, reciprocal.len());
    if len == words {
        return reciprocal.copy_from_slice(field.one);
    }
    let (new, known) = reciprocal.split_at_mut(field.count(reciprocal) / 2 * words);
    write_reciprocal(field, tail, known, scratch);
    // The divisor's leading one adds only to terms that are right already.
    let ((error, scratch), leading) = (
        field.zeros(field.count(new), scratch),
        &tail[tail.len() - (len - words)..],
    );
    field.add_part_of_product(error, [known, leading], known.len() - words, scratch);
    let known = &known[known.len() - new.len()..];
    field.add_part_of_product(new, [error, known], new.len() - words, scratch);
}
