//! Common divisors and irreducibility. All of this takes time that depends on the coefficients.

use super::coefficients::Coefficients;
use super::division::Divisor;
use crate::algorithms::take;
use gf2_core::plan;

/// The coefficients of a divisor up to which scaling the dividend costs less than an inversion.
const MOST_WITHOUT_INVERSE: usize = 96;

impl Coefficients<'_> {
    /// `polynomial` without the zeros at its end.
    #[cfg_attr(not(feature = "std"), inline)]
    pub(super) fn trimmed_vartime<'p>(&self, polynomial: &'p mut [u64]) -> &'p mut [u64] {
        let used = polynomial.iter().rposition(|&word| word != 0);
        let len = used.map_or(0, |last| match self.words {
            1 => last + 1,
            words => (last + 1).next_multiple_of(words),
        });
        &mut polynomial[..len]
    }

    /// The monic greatest common divisor, by Euclid's algorithm, in the place of either operand. It is empty if both are zero.
    #[cfg_attr(not(feature = "std"), inline)]
    pub(super) fn gcd_vartime<'p>(
        &self,
        a: &'p mut [u64],
        b: &'p mut [u64],
        scratch: &mut [u64],
    ) -> &'p mut [u64] {
        let (words, mut a, mut b) = (self.words, self.trimmed_vartime(a), self.trimmed_vartime(b));
        loop {
            if a.len() < b.len() {
                (a, b) = (b, a);
            }
            if b.is_empty() {
                break;
            }
            let (len, degree) = (a.len() - words, b.len() - words);
            let remainder = if self.count(b) > MOST_WITHOUT_INVERSE || len > degree + 2 * words {
                self.make_monic(b, scratch);
                self.divide(a, &b[..degree], scratch);
                &mut a[..degree]
            } else {
                let ((rest, leading), (b_tail, b_leading)) =
                    (a.split_at_mut(len), b.split_at(degree));
                self.scale(rest, b_leading);
                self.add_scaled(&mut rest[len - degree..], leading, b_tail);
                rest
            };
            a = self.trimmed_vartime(remainder);
        }
        if !a.is_empty() {
            self.make_monic(a, scratch);
        }
        a
    }

    /// The monic greatest common divisor of `polynomial` and the monic one with this `tail`, which is no shorter. It lies at
    /// the start of the scratch, whose rest comes second.
    #[cfg_attr(not(feature = "std"), inline)]
    pub(super) fn gcd_with_monic_vartime<'s>(
        &self,
        polynomial: &[u64],
        tail: &[u64],
        scratch: &'s mut [u64],
    ) -> (&'s [u64], &'s mut [u64]) {
        let ([a, b], scratch) = take(scratch, tail.len() + self.words);
        a[..tail.len()].copy_from_slice(tail);
        a[tail.len()..].copy_from_slice(self.one);
        let b = &mut b[..polynomial.len()];
        b.copy_from_slice(polynomial);
        (self.gcd_vartime(a, b, scratch), scratch)
    }

    /// Replaces `remainder` by its square modulo `modulus`.
    #[cfg_attr(not(feature = "std"), inline)]
    pub(super) fn square_modulo(
        &self,
        remainder: &mut [u64],
        modulus: &Divisor,
        scratch: &mut [u64],
    ) {
        let ([square], scratch) = take(scratch, 2 * remainder.len());
        let squares = &mut scratch[..remainder.len()];
        self.square_each(squares, remainder);
        plan::spread_out(self.words, squares, square);
        modulus.divide(&mut square[..2 * remainder.len() - self.words], scratch);
        remainder.copy_from_slice(&square[..remainder.len()]);
    }

    /// Ben-Or's test, for the monic polynomial with this `tail`. With q elements in the field, t^(qⁱ) + t is the product of
    /// the irreducible polynomials whose degrees divide i, and most reducible polynomials have a factor of low degree.
    #[cfg_attr(not(feature = "std"), inline)]
    pub(super) fn is_irreducible_vartime(&self, tail: &[u64], scratch: &mut [u64]) -> bool {
        let (words, degree) = (self.words, self.count(tail));
        if degree < 2 {
            return degree == 1;
        }
        let (modulus, scratch) = Divisor::for_products(self, tail, scratch);
        let (power, scratch) = self.zeros(degree, scratch);
        self.add(&mut power[words..], self.one);
        (0..degree / 2).all(|_| {
            (0..self.bits()).for_each(|_| self.square_modulo(power, &modulus, scratch));
            self.add(&mut power[words..], self.one);
            let is_coprime = self.gcd_with_monic_vartime(power, tail, scratch).0.len() == words;
            self.add(&mut power[words..], self.one);
            is_coprime
        })
    }
}
