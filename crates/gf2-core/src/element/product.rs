//! Bilinear maps of the shape: linear map in, polynomial product, linear map out.

use super::{clmul::multiply, cyclic_tower::CyclicTower, modulus::Modulus};
use crate::bit_string;
use crate::simd::{Carryless, Simd, Tier};
use crate::{Block, Dense, Sparse};

/// How to multiply two packed vectors of at most 4096 bits.
#[derive(Clone, Debug)]
pub enum Product {
    /// They are polynomials already.
    Modular(Modulus),
    /// They spread out into polynomials modulo x^period + 1.
    Cyclic(Cyclic),
    /// A dense map makes polynomials of them.
    Mapped(Mapped),
    /// They are runs of blocks that each spread out.
    CyclicTower(CyclicTower),
}

/// A product by cyclic convolution.
#[derive(Clone, Debug)]
pub struct Cyclic {
    /// The length of the convolution, at most [`Cyclic::MAX_PERIOD`].
    pub period: usize,
    /// From the first operand to a polynomial of at most `period` coefficients.
    pub short: Sparse,
    /// From the second operand to one of `period` coefficients. If they fill about twice or four
    /// times the operand's words, the product gets a kernel of fixed size.
    pub long: Sparse,
    /// From the convolution to the result, in two passes.
    pub back: Sparse,
}

/// A product in another basis.
#[derive(Clone, Debug)]
pub struct Mapped {
    /// From an operand to a polynomial.
    pub into: Dense,
    /// Reduces the product. Operands of one word have none: `back` takes their whole product.
    pub modulus: Option<Modulus>,
    /// From the product to the result.
    pub back: Dense,
}

/// A plan's kernel. `WORDS` is the operands' length, or zero if it is not a constant. `SPREAD` is
/// how many times longer the shorter factor of a convolution is.
pub(super) trait Multiply: Sized {
    fn product<S: Tier, const WORDS: usize, const SPREAD: usize>(
        &self,
        s: S,
        a: &[u64],
        b: &[u64],
        out: &mut [u64],
        scratch: &mut [Block],
    );
}

/// Cuts room for `words` words off the front of `scratch`.
#[inline(always)]
fn take<'a>(scratch: &mut &'a mut [Block], words: usize) -> &'a mut [Block] {
    let (taken, rest) = core::mem::take(scratch).split_at_mut(words.div_ceil(8));
    *scratch = rest;
    taken
}

/// The registers of `blocks` that hold `words` words.
#[inline(always)]
fn regs<S: Simd>(s: S, blocks: &mut [Block], words: usize) -> &mut [S::Reg] {
    &mut s.regs_mut(blocks)[..words.div_ceil(S::LANES)]
}

impl Multiply for Modulus {
    #[inline(always)]
    fn product<S: Tier, const WORDS: usize, const SPREAD: usize>(
        &self,
        s: S,
        a: &[u64],
        b: &[u64],
        out: &mut [u64],
        mut scratch: &mut [Block],
    ) {
        let (m, words) = (s.multiplier(), out.len());
        let factor = regs(m, take(&mut scratch, words), words);
        let product = regs(m, take(&mut scratch, 2 * words), 2 * words);
        bit_string::load(m, a, factor);
        multiply(m, factor, b, product);
        self.reduce(m, words, product, scratch);
        bit_string::store(m, product, out);
    }
}

impl Multiply for Mapped {
    #[inline(always)]
    fn product<S: Tier, const WORDS: usize, const SPREAD: usize>(
        &self,
        s: S,
        a: &[u64],
        b: &[u64],
        out: &mut [u64],
        mut scratch: &mut [Block],
    ) {
        let (m, words) = (s.multiplier(), out.len());
        let (left, right) = (take(&mut scratch, words), take(&mut scratch, words));
        let product = take(&mut scratch, 2 * words);
        self.into
            .apply_blocks::<S, WORDS, 2>(s, [a, b], [left, right]);
        if WORDS == 1 {
            m.parts_mut(&mut product[0])[0] =
                m.mul_even(m.parts(&left[0])[0], m.parts(&right[0])[0]);
        } else {
            multiply(
                m,
                regs(m, left, words),
                &Block::as_words(right)[..words],
                regs(m, product, 2 * words),
            );
        }
        if let (true, Some(modulus)) = (words > 1, &self.modulus) {
            modulus.reduce(m, words, regs(m, product, 2 * words), scratch);
        }
        self.back
            .apply_blocks::<S, WORDS, 1>(s, [Block::as_words(product)], [left]);
        bit_string::store(s, s.regs(left), out);
    }
}

impl Cyclic {
    /// The longest convolution that the stack buffers hold.
    pub const MAX_PERIOD: usize = 8192;

    /// Wraps a product of at most twice the period. Bits from the period on mean nothing.
    #[inline(always)]
    pub(super) fn fold<S: Simd>(&self, s: S, product: &[S::Reg], folded: &mut [S::Reg]) {
        for (i, folded) in folded.iter_mut().enumerate() {
            *folded = s.xor(
                product[i],
                bit_string::bits_from(s, product, bit_string::start::<S>(i) + self.period as isize),
            );
        }
    }
}

impl Multiply for Cyclic {
    #[inline(always)]
    fn product<S: Tier, const WORDS: usize, const SPREAD: usize>(
        &self,
        s: S,
        a: &[u64],
        b: &[u64],
        out: &mut [u64],
        mut scratch: &mut [Block],
    ) {
        let (m, words) = (s.multiplier(), out.len());
        let (short_words, long_words) = match WORDS {
            0 => (self.short.outputs.div_ceil(64), self.period.div_ceil(64)),
            _ => (SPREAD * WORDS, 2 * SPREAD * WORDS),
        };
        let operand = take(&mut scratch, words);
        let (short, long) = (
            take(&mut scratch, short_words),
            take(&mut scratch, long_words),
        );
        let product = regs(
            m,
            take(&mut scratch, short_words + long_words),
            short_words + long_words,
        );
        bit_string::load(s, a, s.regs_mut(operand));
        self.short
            .apply_blocks::<S, 1>(s, operand, short_words, short);
        bit_string::load(s, b, s.regs_mut(operand));
        self.long.apply_blocks::<S, 1>(s, operand, long_words, long);
        multiply(
            m,
            regs(m, long, long_words),
            &Block::as_words(short)[..short_words],
            product,
        );
        self.fold(m, product, regs(m, long, long_words));
        self.back.apply_blocks::<S, 2>(s, long, words, operand);
        bit_string::store(s, s.regs(operand), out);
    }
}
