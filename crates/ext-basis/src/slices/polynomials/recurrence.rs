//! Berlekamp and Massey's shortest recurrence, and minimal polynomials from it, in constant time.

use super::coefficients::Coefficients;
use super::division::Divisor;
use crate::algorithms::{elements::is_zero, mask, take};
use gf2_core::plan;
use subtle::{Choice, ConditionallySelectable, ConstantTimeGreater};

impl Coefficients<'_> {
    /// Writes the connection polynomial of `sequence` to `connection`, which is zero and has one more coefficient, and
    /// returns the recurrence's length.
    ///
    /// Each step scales the polynomial where the textbook divides its correction, so there is one inversion in all.
    #[cfg_attr(not(feature = "std"), inline)]
    pub(super) fn shortest_recurrence(
        &self,
        sequence: &[u64],
        connection: &mut [u64],
        scratch: &mut [u64],
    ) -> u64 {
        let (words, len) = (self.words, sequence.len());
        let ([reversed, earlier, before_step], scratch) = take(scratch, len + words);
        let ([discrepancy, earlier_discrepancy], _) = take(scratch, words);
        plan::copy_reversed(words, sequence, reversed);
        // The polynomial from before the length last grew. Its start moves down, which multiplies it by t.
        earlier.fill(0);
        for one in [
            &mut earlier[len..],
            &mut connection[..words],
            &mut *earlier_discrepancy,
        ] {
            one.copy_from_slice(self.one);
        }
        let mut length = 0u64;
        for step in 0..self.count(sequence) {
            let used = (step + 1) * words;
            self.inner_product(discrepancy, &connection[..used], &reversed[len - used..len]);
            let earlier = &mut earlier[len - used..];
            before_step[..earlier.len()].copy_from_slice(&connection[..earlier.len()]);
            self.scale(&mut connection[..used], earlier_discrepancy);
            self.add_scaled(connection, discrepancy, earlier);

            let grows = !is_zero(discrepancy) & !(length << 1).ct_gt(&(step as u64));
            length.conditional_assign(&(step as u64 + 1).wrapping_sub(length), grows);
            plan::select_assign(earlier, before_step, mask(grows));
            plan::select_assign(earlier_discrepancy, discrepancy, mask(grows));
        }
        discrepancy.copy_from_slice(&connection[..words]);
        self.invert_one(discrepancy);
        self.scale(connection, discrepancy);
        length
    }

    /// Writes the minimal polynomial of `value` modulo the monic polynomial with this `tail` to `minimal`. `value` is as
    /// long as the tail, which is not empty, and `minimal` has one more coefficient. Returns whether the result is right.
    ///
    /// The constant terms of the powers of `value` obey the minimal polynomial, so their shortest recurrence divides it. If
    /// the modulus is irreducible, so is the minimal polynomial, and the two are equal.
    #[cfg_attr(not(feature = "std"), inline)]
    pub(super) fn minimal_polynomial(
        &self,
        value: &[u64],
        tail: &[u64],
        minimal: &mut [u64],
        scratch: &mut [u64],
    ) -> Choice {
        let (words, degree) = (self.words, self.count(tail));
        let (modulus, scratch) = Divisor::for_products(self, tail, scratch);
        let times_value = |power: &mut [u64], scratch: &mut [u64]| {
            let (product, scratch) = self.zeros(2 * degree - 1, scratch);
            self.add_product(product, power, value, scratch);
            modulus.divide(product, scratch);
            power.copy_from_slice(&product[..tail.len()]);
        };
        let (power, scratch) = self.zeros(degree, scratch);
        let ([sequence], scratch) = take(scratch, 2 * tail.len());
        power[..words].copy_from_slice(self.one);
        for term in sequence.chunks_mut(words) {
            term.copy_from_slice(&power[..words]);
            times_value(power, scratch);
        }
        let (connection, rest) = self.zeros(2 * degree + 1, scratch);
        let length = self.shortest_recurrence(sequence, connection, rest);

        // The minimal polynomial is the reverse of the first `length + 1` coefficients. Those end up at the top, and move
        // down by one bit of their secret distance at a time.
        plan::copy_reversed(words, &connection[..minimal.len()], minimal);
        let distance = (degree as u64).wrapping_sub(length);
        for bit in 0..=degree.ilog2() {
            let (moved, _) = self.zeros(degree + 1, scratch);
            self.add(moved, &minimal[words << bit..]);
            plan::select_assign(
                minimal,
                moved,
                mask(Choice::from((distance >> bit) as u8 & 1)),
            );
        }

        power.fill(0);
        for coefficient in minimal.rchunks(words) {
            times_value(power, scratch);
            self.add(power, coefficient);
        }
        is_zero(power)
    }
}
