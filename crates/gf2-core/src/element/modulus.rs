//! Products and squares of polynomials modulo f = xᵐ + tail.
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
use super::clmul::multiply;
use super::kernel::{Kernel, Needs, is_widest, regs, take, with_multiplier};
use super::polynomial::{Polynomial, Unreduced, add, load, shifted};
use crate::bit_string::{self, bits_from, start};
use crate::repeat::each;
use crate::simd::{Carryless, Tier};
use crate::{Backend, Block, Store, stack::Stack};

/// A polynomial of degree at most 4096, prepared for reduction. As a kernel, it multiplies.
#[derive(Clone, Debug)]
pub struct Modulus {
    /// Its degree, m.
    pub degree: usize,
    /// Its terms below the leading one.
    pub tail: Factor,
    /// μ.
    pub reciprocal: Factor,
    /// Whether to reduce by two products with the tail, which is then one word and its own μ. That
    /// beats shifts where their amounts are not constants.
    pub folds_twice: bool,
    /// For a field of degree 8, the way to the instructions of GFNI.
    pub aes: Option<AesMaps>,
}

/// A public polynomial to multiply by.
#[derive(Clone, Debug)]
pub struct Factor {
    /// Its coefficients, up to the last word that is not zero.
    pub words: Store<u64>,
    /// The degrees of its terms if there are at most [`Factor::MOST_TERMS`], and otherwise nothing.
    pub terms: Store<u32>,
}

impl Factor {
    /// The most terms for which shifts can beat a carry-less product.
    pub const MOST_TERMS: usize = 4;

    /// Its product with `a`, of which only the first `WORDS` words mean anything unless `WHOLE`.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn times<M: Carryless, const WORDS: usize, const WHOLE: bool>(
        &self,
        m: M,
        a: &Polynomial<M, WORDS>,
    ) -> Polynomial<M, WORDS> {
        let count = ((1 + usize::from(WHOLE)) * WORDS).div_ceil(M::LANES);
        // A shift across several registers takes three or four instructions for each.
        let is_spread = M::IN_HARDWARE && !M::HAS_AVX512 && WORDS > 1;
        match (&*self.terms, &*self.words) {
            (terms @ [_, ..], whole) if !(is_spread && terms.len() > 2 && whole.len() == 1) => {
                let (a, mut sum) = (&a[..WORDS.div_ceil(M::LANES)], [m.zero(); WORDS]);
                for &term in terms {
                    if const { WORDS == 1 && !WHOLE } {
                        sum[0] = m.xor(sum[0], m.shl(a[0], term % 64));
                    } else {
                        sum = add(
                            m,
                            sum,
                            &shifted::<M, WORDS, WHOLE>(m, a, -(term as isize), count),
                        );
                    }
                }
                sum
            }
            (_, &[word]) => Unreduced::by_words(m, a, &[word]).even,
            (_, whole) => Unreduced::product(m, a, &load(m, whole)).joined(m),
        }
    }

    /// [`times`](Self::times) for any length, into all of `out`.
    #[cfg_attr(optimised, inline(always))]
    fn times_long<M: Carryless>(&self, m: M, a: &[M::Reg], out: &mut [M::Reg]) {
        if self.terms.is_empty() || M::IN_HARDWARE && self.words.len() == 1 {
            return multiply::<M, 0>(m, a, &self.words, out);
        }
        for (i, out) in out.iter_mut().enumerate() {
            *out = m.zero();
            for &term in self.terms.iter() {
                *out = m.xor(*out, bits_from(m, a, start::<M>(i) - term as isize));
            }
        }
    }
}

impl Modulus {
    /// The degree, in a form that shows the optimiser which word it ends in.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn degree_within<const WORDS: usize>(&self) -> usize {
        64 * WORDS - self.degree.wrapping_neg() % 64
    }

    /// The remainder of a product of two remainders.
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

    #[cfg_attr(optimised, inline(always))]
    pub(super) fn square<M: Carryless, const WORDS: usize>(
        &self,
        m: M,
        a: &Polynomial<M, WORDS>,
    ) -> Polynomial<M, WORDS> {
        let square = Unreduced::<M, WORDS>::square(m, a);
        // A square is all carry-less products, so cheap shifts are better for the rest.
        if const { M::HAS_AVX512 && WORDS > 1 } {
            self.reduce_joined(m, &square.even[..Unreduced::<M, WORDS>::REGS], 0)
        } else {
            self.reduce(m, &square)
        }
    }

    /// Barrett's reduction. The degree of `product` may exceed 2m - 2 by `excess`, if μ has few
    /// terms, the modulus does not fold twice, and `excess` plus twice its degree is at most m + 1.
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

    /// q, from the product and H.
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

    /// Where m is a multiple of 64, word `WORDS + i` is congruent to the tail times word i. Folding
    /// from the top down, each word takes one product, and the parts need not be joined first.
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

    /// Reduces `product` into its own first `words` words. `scratch` has room for three values.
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
        for i in 0..regs {
            product[i] = m.xor(product[i], partial[i]);
        }
        product[regs - 1] = m.and(
            product[regs - 1],
            bit_string::ones_below(m, self.degree, regs - 1),
        );
    }

    /// Sets `out` to the remainder of what `fill` writes into room for a product, or to the whole of
    /// it if `out` is as long. `fill` also gets room for one factor.
    #[cfg_attr(optimised, inline(always))]
    fn run_long<M: Carryless>(
        &self,
        m: M,
        out: &mut [u64],
        fill: impl FnOnce(&mut [M::Reg], &mut [M::Reg]),
    ) {
        let words = self.degree.div_ceil(64);
        let mut stack = Stack::<40>::new();
        let mut scratch = &mut stack.blocks()[..];
        let product = regs(m, take(&mut scratch, 2 * words), 2 * words);
        fill(regs(m, scratch, words), product);
        if out.len() == words {
            self.reduce_long(m, product, scratch);
        }
        bit_string::store(m, product, out);
    }
}

/// Unoptimised, the arrays of a long polynomial would be copied all over the stack.
const fn is_looped(words: usize) -> bool {
    words == 0 || words > 4 && cfg!(not(optimised))
}

/// If `out` is twice as long as an operand, it gets the product unreduced.
impl Kernel for Modulus {
    const NEEDS: Needs = Needs::Multiplier;
    const INLINE_WORDS: usize = 4;

    #[cfg_attr(optimised, inline(always))]
    fn run<S: Tier, const WORDS: usize>(
        &self,
        s: S,
        _: Backend,
        a: &[u64],
        b: &[u64],
        out: &mut [u64],
    ) {
        if const { S::HAS_GFNI && WORDS == 1 }
            && let (Some(maps), [out]) = (self.aes, &mut *out)
        {
            return *out = maps.product(s, a[0], b[0]);
        }
        with_multiplier!(s: S, WORDS, |m| if const { is_looped(WORDS) } {
            self.run_long(m, out, #[inline(always)] |factor, product| {
                bit_string::load(m, a, factor);
                multiply::<_, 0>(m, factor, b, product);
            });
        } else {
            let product = product_of::<_, WORDS>(m, &a[..WORDS], &b[..WORDS]);
            if out.len() > WORDS {
                bit_string::store(m, &product.joined(m), &mut out[..2 * WORDS]);
            } else {
                bit_string::store(m, &self.reduce(m, &product), &mut out[..WORDS]);
            }
        })
    }
}

/// Long factors are read word by word from where they are.
#[cfg_attr(optimised, inline(always))]
pub(super) fn product_of<M: Carryless, const WORDS: usize>(
    m: M,
    a: &[u64],
    b: &[u64],
) -> Unreduced<M, WORDS> {
    if const { M::LANES > 2 && WORDS > 4 && WORDS % M::LANES == 1 } {
        // A last word with a register to itself does better as one of those that multiply.
        let (whole_regs, mut product) = (WORDS / M::LANES, [m.zero(); WORDS]);
        let low = load::<M, WORDS>(m, &a[..WORDS - 1]);
        multiply::<M, WORDS>(
            m,
            &low[..whole_regs],
            b,
            &mut product[..Unreduced::<M, WORDS>::REGS],
        );
        let top = Unreduced::<M, WORDS>::by_words(m, &load(m, b), &a[WORDS - 1..]).even;
        for i in 0..=whole_regs {
            product[whole_regs + i] = m.xor(product[whole_regs + i], top[i]);
        }
        Unreduced::new(m, product)
    } else if const { M::LANES > 2 && WORDS > 4 } {
        Unreduced::by_words(m, &load(m, a), b)
    } else {
        Unreduced::product(m, &load(m, a), &load(m, b))
    }
}

/// Squaring modulo a polynomial.
#[derive(Clone, Debug)]
pub struct ModularSquare(pub Modulus);

impl Kernel for ModularSquare {
    const NEEDS: Needs = Needs::Multiplier;
    const INLINE_WORDS: usize = 4;

    #[cfg_attr(optimised, inline(always))]
    fn run<S: Tier, const WORDS: usize>(
        &self,
        s: S,
        _: Backend,
        a: &[u64],
        _: &[u64],
        out: &mut [u64],
    ) {
        if const { is_widest::<S>() && matches!(WORDS, 3 | 4) } {
            // In two registers of half the width, the square's halves need no shuffle to part.
            let m = s.multiplier().halved();
            let square = self.0.square::<_, WORDS>(m, &load(m, &a[..WORDS]));
            return bit_string::store(m, &square, &mut out[..WORDS]);
        }
        with_multiplier!(s: S, WORDS, |m| if const { is_looped(WORDS) } {
            self.0.run_long(m, out, #[inline(always)] |factor, square| {
                bit_string::load(m, a, factor);
                for (i, square) in square.iter_mut().enumerate() {
                    *square = m.square_half(factor[i / 2], i % 2 == 1);
                }
            });
        } else {
            let square = self.0.square::<_, WORDS>(m, &load(m, &a[..WORDS]));
            bit_string::store(m, &square, &mut out[..WORDS]);
        })
    }
}

/// The remainder of a sum of unreduced products.
#[derive(Clone, Debug)]
pub struct Remainder(pub Modulus);

impl Kernel for Remainder {
    const NEEDS: Needs = Needs::Multiplier;
    const INLINE_WORDS: usize = 8;

    #[cfg_attr(optimised, inline(always))]
    fn run<S: Tier, const WORDS: usize>(
        &self,
        s: S,
        _: Backend,
        a: &[u64],
        _: &[u64],
        out: &mut [u64],
    ) {
        with_multiplier!(s: S, WORDS, |m| if const { is_looped(WORDS) } {
            self.0.run_long(m, out, #[inline(always)] |_, sum| bit_string::load(m, a, sum));
        } else {
            let sum = Unreduced::<_, WORDS>::new(m, load(m, &a[..2 * WORDS]));
            bit_string::store(m, &self.0.reduce(m, &sum), &mut out[..WORDS]);
        })
    }
}
