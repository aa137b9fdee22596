//! Bilinear maps of the shape: linear map in, polynomial product, linear map out.

use super::{blocks::Blocks, clmul::multiply, modulus::Modulus, wide};
use crate::simd::{Simd, Tier};
use crate::{Backend, Block, Dense, Sparse, backend::dispatch, stack::Stack};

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
    Blocks(Blocks),
}

/// A product by cyclic convolution.
#[derive(Clone, Debug)]
pub struct Cyclic {
    /// The length of the convolution, at most [`Cyclic::MAX_PERIOD`].
    pub period: usize,
    /// From the first operand to a polynomial of at most `period` coefficients.
    pub short: Sparse,
    /// From the second operand to one of `period` coefficients. Padded to twice the operand's
    /// words, it gets a kernel of fixed size.
    pub long: Sparse,
    /// From the convolution to the result.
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

/// Blocks of scratch for operands of at most four words, and for any.
const SMALL: usize = 8;
const LARGE: usize = 80;

impl Product {
    /// `out = a * b`. All three have the number of words that the plan was made for.
    pub fn apply(&self, backend: Backend, a: &[u64], b: &[u64], out: &mut [u64]) {
        // Constant lengths keep small operands in registers.
        macro_rules! fixed {
            ($words:literal, |$s:ident, $a:ident, $b:ident, $out:ident| $kernel:expr) => {{
                let ($a, $b): (&[u64; $words], &[u64; $words]) = (array(a), array(b));
                let $out: &mut [u64; $words] =
                    out.try_into().unwrap_or_else(|_| crate::view::malformed());
                dispatch!(backend, |$s| $kernel)
            }};
        }
        macro_rules! by_length {
            ($plan:ident.$kernel:ident, $($words:literal)*) => {
                match out.len() {
                    $($words => fixed!($words, |s, a, b, out| {
                        $plan.$kernel::<_, $words>(s, a, b, out, Stack::<SMALL>::new().blocks())
                    }),)*
                    _ => dispatch!(backend, |s| $plan.$kernel::<_, 0>(s, a, b, out, Stack::<LARGE>::new().blocks())),
                }
            };
        }
        match self {
            Self::Modular(plan) => by_length!(plan.product, 1 2 3 4),
            Self::Blocks(plan) => match plan.base.short.inputs.div_ceil(64) {
                1 => dispatch!(backend, |s| plan.product::<_, 1>(s, a, b, out)),
                2 => dispatch!(backend, |s| plan.product::<_, 2>(s, a, b, out)),
                3 => dispatch!(backend, |s| plan.product::<_, 3>(s, a, b, out)),
                _ => dispatch!(backend, |s| plan.product::<_, 4>(s, a, b, out)),
            },
            Self::Mapped(plan) => by_length!(plan.product, 1 2 3 4),
            Self::Cyclic(plan)
                if plan.short.outputs <= 64 * out.len() && plan.long.outputs == 128 * out.len() =>
            {
                by_length!(plan.product, 2 3 4)
            }
            Self::Cyclic(plan) => {
                dispatch!(backend, |s| plan.product::<_, 0>(
                    s,
                    a,
                    b,
                    out,
                    Stack::<LARGE>::new().blocks()
                ))
            }
        }
    }
}

#[inline(always)]
fn array<const N: usize>(words: &[u64]) -> &[u64; N] {
    words
        .try_into()
        .unwrap_or_else(|_| crate::view::malformed())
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

// In each kernel `WORDS` is the operands' length, or zero if it is not a constant.

impl Modulus {
    #[inline(always)]
    fn product<S: Tier, const WORDS: usize>(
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
        wide::load(m, a, factor);
        multiply(m, factor, b, product);
        self.reduce(m, words, product, scratch);
        wide::store(m, product, out);
    }
}

impl Mapped {
    #[inline(always)]
    fn product<S: Tier, const WORDS: usize>(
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
        multiply(
            m,
            regs(m, left, words),
            &Block::as_words(right)[..words],
            regs(m, product, 2 * words),
        );
        if let (true, Some(modulus)) = (words > 1, &self.modulus) {
            modulus.reduce(m, words, regs(m, product, 2 * words), scratch);
        }
        self.back
            .apply_blocks::<S, WORDS, 1>(s, [Block::as_words(product)], [left]);
        wide::store(s, s.regs(left), out);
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
                wide::bits_from(s, product, wide::start::<S>(i) + self.period as isize),
            );
        }
    }

    #[inline(always)]
    fn product<S: Tier, const WORDS: usize>(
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
            _ => (WORDS, 2 * WORDS),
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
        wide::load(s, a, s.regs_mut(operand));
        self.short
            .apply_blocks::<S, 1>(s, operand, short_words, short);
        wide::load(s, b, s.regs_mut(operand));
        self.long.apply_blocks::<S, 1>(s, operand, long_words, long);
        multiply(
            m,
            regs(m, long, long_words),
            &Block::as_words(short)[..short_words],
            product,
        );
        self.fold(m, product, regs(m, long, long_words));
        self.back.apply_blocks::<S, 2>(s, long, words, operand);
        wide::store(s, s.regs(operand), out);
    }
}
