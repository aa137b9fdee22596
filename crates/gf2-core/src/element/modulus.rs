//! Reduction modulo f = xᵐ + tail.
//!
//! Barrett's reduction is exact over GF(2). Write xᵐ + μ for ⌊x²ᵐ / f⌋. Then, for a product P:
//!
//! ```text
//! H = ⌊P / xᵐ⌋
//! q = H + ⌊H·μ / xᵐ⌋
//! P mod f = (P + q·tail) mod xᵐ
//! ```
//!
//! A tail of degree at most (m + 1) / 2 is its own μ. Where μ and the tail have few terms, the two
//! products are a few shifts.

use super::aes::AesMaps;
use super::factor::Factor;
use super::pairs::reduce_pairs;
use super::polynomial::{Polynomial, Unreduced, add, shifted};
use crate::Block;
use crate::packed::clmul::multiply;
use crate::simd::Carryless;
use crate::simd::bit_string::{self, bits_from, start};
use crate::simd::repeat::each;

/// A polynomial of degree at most 4096, prepared for reduction. As a kernel, it multiplies.
#[derive(Clone, Debug)]
pub struct Modulus {
    /// The degree m of the modulus.
    pub degree: usize,
    /// The terms of the modulus below xᵐ.
    pub tail: Factor,
    /// Barrett's constant μ: the terms of ⌊x²ᵐ / f⌋ below xᵐ.
    pub reciprocal: Factor,
    /// Whether to reduce by two carry-less products with the tail, which must then be one word and equal μ. Two
    /// products beat shifts whose amounts are not constants.
    pub folds_twice: bool,
    /// For a field of degree 8, the isomorphism with the field of AES, in which GFNI multiplies.
    pub aes: Option<AesMaps>,
}

impl Modulus {
    /// The degree, in a form that shows the optimiser which word it ends in.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn degree_within<const WORDS: usize>(&self) -> usize {
        64 * WORDS - self.degree.wrapping_neg() % 64
    }

    /// Reduces a product of two reduced polynomials, by the fastest method for this modulus and multiplier.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn reduce<M: Carryless, const WORDS: usize>(
        &self,
        m: M,
        product: &Unreduced<M, WORDS>,
    ) -> Polynomial<M, WORDS> {
        if const { M::LANES == 2 && M::IN_HARDWARE && WORDS > 1 }
            && self.degree.is_multiple_of(64)
            && let &[tail] = &*self.tail.words
        {
            return self.fold_words(m, *product, tail);
        }
        if const { M::IN_HARDWARE && WORDS == 1 }
            && self.degree == 64
            && !self.folds_twice
            && let terms @ [_, ..] = &*self.reciprocal.terms
        {
            // The quotient stays in the high lane, where the multiplier can read it.
            let mut quotient = product.even[0];
            each!(i < terms.len(), at most Factor::MOST_TERMS, if terms[i] > 1 {
                quotient = m.xor(quotient, m.shr(product.even[0], 64 - terms[i]));
            });
            let mut remainder = product.even;
            remainder[0] = m.xor(
                remainder[0],
                m.mul_odd(quotient, m.splat(self.tail.words[0])),
            );
            remainder[0] = m.and(remainder[0], m.low_bits(64));
            return remainder;
        }
        self.reduce_joined(m, &product.joined(m)[..Unreduced::<M, WORDS>::REGS], 0)
    }

    /// a² modulo this polynomial.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn square<M: Carryless, const WORDS: usize>(
        &self,
        m: M,
        a: &Polynomial<M, WORDS>,
    ) -> Polynomial<M, WORDS> {
        let square = Unreduced::<M, WORDS>::square(m, a);
        if const { M::LANES == 2 && WORDS == 2 && !M::HAS_AVX512 }
            && let (128, terms @ [_, .., 64]) = (self.degree, &*self.tail.terms)
        {
            // The general reduction does not know that a square has no odd powers, which saves a third here.
            let mut remainder = [m.zero(); WORDS];
            remainder[0] = reduce_pairs(m, terms, [square.even[0], square.even[WORDS - 1]], true);
            return remainder;
        }
        // Squaring keeps the multiplier busy, so with AVX-512's cheap shifts it is faster to reduce by those.
        if const { M::HAS_AVX512 && WORDS > 1 } {
            self.reduce_joined(m, &square.even[..Unreduced::<M, WORDS>::REGS], 0)
        } else {
            self.reduce(m, &square)
        }
    }

    /// Barrett's reduction of a product whose two parts are already [joined](Unreduced::joined).
    ///
    /// The degree of `product` may exceed 2m - 2 by `excess`, if μ has few terms, `folds_twice` is false, and `excess`
    /// plus twice the degree of μ is at most m + 1.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn reduce_joined<M: Carryless, const WORDS: usize>(
        &self,
        m: M,
        product: &[M::Reg],
        excess: usize,
    ) -> Polynomial<M, WORDS> {
        let (degree, regs) = (self.degree_within::<WORDS>(), WORDS.div_ceil(M::LANES));
        let high = shifted::<M, WORDS, false>(m, product, degree as isize, regs);
        let multiple = if M::IN_HARDWARE && self.folds_twice {
            let tail = self.tail.words[0];
            let mut first = Unreduced::by_words(m, &high, &[tail]).even;
            let overflow = bits_from(m, &first[..(WORDS + 1).div_ceil(M::LANES)], degree as isize);
            first[0] = m.xor(first[0], m.mul_even(overflow, m.splat(tail)));
            first
        } else {
            self.tail
                .times::<M, WORDS, false>(m, &self.quotient(m, product, high, excess))
        };
        let mut remainder = [m.zero(); WORDS];
        for i in 0..regs {
            remainder[i] = m.xor(product[i], multiple[i]);
        }
        remainder[regs - 1] = m.and(
            remainder[regs - 1],
            bit_string::ones_below(m, degree, regs - 1),
        );
        if const { WORDS == 1 } {
            // Seeing that one lane is wanted, the optimiser would reduce in integer registers.
            remainder[0] = m.opaque(remainder[0]);
        }
        remainder
    }

    /// Barrett's quotient q = H + ⌊H·μ / xᵐ⌋. The argument `quotient` is H, the part of `product` from xᵐ up.
    #[cfg_attr(optimised, inline(always))]
    fn quotient<M: Carryless, const WORDS: usize>(
        &self,
        m: M,
        product: &[M::Reg],
        mut quotient: Polynomial<M, WORDS>,
        excess: usize,
    ) -> Polynomial<M, WORDS> {
        let (degree, regs) = (self.degree_within::<WORDS>(), WORDS.div_ceil(M::LANES));
        if let terms @ [_, ..] = &*self.reciprocal.terms {
            // Each term of μ takes a few bits from the top of the product, not waiting for H.
            for &term in terms {
                let (term, first) = (term as usize, 2 * degree as isize - term as isize);
                let count = (term + excess)
                    .saturating_sub(1)
                    .div_ceil(64 * M::LANES)
                    .min(regs);
                quotient = add(
                    m,
                    quotient,
                    &shifted::<M, WORDS, false>(m, product, first, count),
                );
            }
        } else {
            let all = Unreduced::<M, WORDS>::REGS;
            let scaled = self.reciprocal.times::<M, WORDS, true>(m, &quotient);
            quotient = add(
                m,
                quotient,
                &shifted::<M, WORDS, false>(m, &scaled[..all], degree as isize, regs),
            );
        }
        quotient
    }

    /// Reduces by a tail of one word, where m is a multiple of 64. Word `WORDS + i` is then congruent to the tail
    /// times word i. Folding from the top down, each word takes one product, and the even and the odd part of
    /// `product` need not be joined first.
    #[cfg_attr(optimised, inline(always))]
    fn fold_words<M: Carryless, const WORDS: usize>(
        &self,
        m: M,
        product: Unreduced<M, WORDS>,
        tail: u64,
    ) -> Polynomial<M, WORDS> {
        // Piece i is the register that starts at word i.
        let mut pieces = [product.even, product.odd];
        each!(done < WORDS, at most WORDS, {
            let (top, target) = (2 * WORDS - 2 - done, WORDS - 1 - done);
            let piece = pieces[top % 2][top / 2];
            let folded = m.mul_odd(piece, m.splat(tail));
            pieces[target % 2][target / 2] = m.xor(pieces[target % 2][target / 2], folded);
            // The piece's low word is the high word of the next.
            let next = &mut pieces[(top - 1) % 2][(top - 1) / 2];
            *next = m.xor(*next, m.zip_even(m.zero(), piece));
            pieces[top % 2][top / 2] = m.zero();
        });
        let [even, odd] = pieces;
        Unreduced { even, odd }.joined(m)
    }

    /// Reduces `product` in place, at any degree, into its first ⌈m/64⌉ words. `scratch` has room for three values.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn reduce_long<M: Carryless>(
        &self,
        m: M,
        product: &mut [M::Reg],
        scratch: &mut [Block],
    ) {
        let (degree, regs) = (self.degree as isize, self.degree.div_ceil(64 * M::LANES));
        let (quotient, partial) = m.regs_mut(scratch).split_at_mut(regs);
        for (i, quotient) in quotient.iter_mut().enumerate() {
            *quotient = bits_from(m, product, start::<M>(i) + degree);
        }
        if M::IN_HARDWARE && self.folds_twice {
            let partial = &mut partial[..(self.degree.div_ceil(64) + 1).div_ceil(M::LANES)];
            multiply::<M, 0>(m, quotient, &[self.tail.words[0]], partial);
            partial[0] = m.xor(
                partial[0],
                m.mul_even(bits_from(m, partial, degree), m.splat(self.tail.words[0])),
            );
        } else {
            for &term in self.reciprocal.terms.iter() {
                let count = (term as usize).saturating_sub(1).div_ceil(64 * M::LANES);
                for (i, quotient) in quotient[..count].iter_mut().enumerate() {
                    let first = start::<M>(i) + 2 * degree - term as isize;
                    *quotient = m.xor(*quotient, bits_from(m, product, first));
                }
            }
            if self.reciprocal.terms.is_empty() {
                let partial = &mut partial[..product.len()];
                multiply::<M, 0>(m, quotient, &self.reciprocal.words, partial);
                for (i, quotient) in quotient.iter_mut().enumerate() {
                    *quotient = m.xor(*quotient, bits_from(m, partial, start::<M>(i) + degree));
                }
            }
            self.tail.times_long(m, quotient, &mut partial[..regs]);
        }
        for i in 0..regs {
            product[i] = m.xor(product[i], partial[i]);
        }
        product[regs - 1] = m.and(
            product[regs - 1],
            bit_string::ones_below(m, self.degree, regs - 1),
        );
    }
}
