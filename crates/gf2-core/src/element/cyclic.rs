//! Products by cyclic convolution, for Gaussian normal bases, which are a bit shuffle away from the powers of a root
//! of unity γ.
//!
//! Operands and the result are packed coordinates. In between, a value is a packed polynomial in γ, modulo
//! γ^period = 1. Sparse tables convert both ways.
//!
//! ```text
//! spread each operand's bits into a polynomial
//! multiply the two modulo x^period + 1
//! collect the result's bits, each the sum of two coefficients
//! ```

use super::kernel::{Kernel, Needs, regs, take};
use crate::packed::clmul::multiply;
use crate::packed::tiles::{poly_mul_in_small_tiles, suits_field};
use crate::simd::{Simd, Tier};
use crate::{Backend, Block, Sparse, memory::stack::Stack, simd::bit_string};

/// The plan of a product by cyclic convolution.
#[derive(Clone, Debug)]
pub struct Cyclic {
    /// The length of the convolution, at most [`Cyclic::MAX_PERIOD`].
    pub period: usize,
    /// Maps the first operand to the short factor: a polynomial of at most `period` coefficients.
    pub short: Sparse,
    /// Maps the second operand to the long factor: a polynomial of `period` coefficients. If those fill about twice or
    /// four times the operand's words, a run-time field gets a kernel of fixed size.
    pub long: Sparse,
    /// Maps the convolution to the result's coordinates. The table has two passes, one for each coefficient summed.
    pub back: Sparse,
}

impl Cyclic {
    /// The longest convolution that the stack buffers hold.
    pub const MAX_PERIOD: usize = 8192;

    /// Reduces `product`, of at most `2 * period` bits, modulo x^period + 1. The bits of `folded` from `period` on are
    /// garbage.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn fold<S: Simd>(&self, s: S, product: &[S::Reg], folded: &mut [S::Reg]) {
        for (i, folded) in folded.iter_mut().enumerate() {
            let first = bit_string::start::<S>(i) + self.period as isize;
            *folded = s.xor(product[i], bit_string::bits_from(s, product, first));
        }
    }

    /// `out = a * b`, where the short and the long factor take `short_words` and `long_words` words. With
    /// `long_products`, a convolution for which they are faster takes those of that back end.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn convolve<S: Tier>(
        &self,
        s: S,
        long_products: Option<Backend>,
        [short_words, long_words]: [usize; 2],
        [a, b]: [&[u64]; 2],
        out: &mut [u64],
        mut scratch: &mut [Block],
    ) {
        debug_assert!(self.short.outputs <= self.period && self.period <= Self::MAX_PERIOD);
        debug_assert!(self.short.outputs <= 64 * short_words && self.period <= 64 * long_words);
        let (m, words, both) = (s.multiplier(), out.len(), short_words + long_words);
        let operand = take(&mut scratch, words);
        let (short, long) = (
            take(&mut scratch, short_words),
            take(&mut scratch, long_words),
        );
        let product = take(&mut scratch, both);
        bit_string::load(s, a, s.regs_mut(operand));
        self.short
            .apply_blocks::<S, 1>(s, operand, short_words, short);
        bit_string::load(s, b, s.regs_mut(operand));
        self.long.apply_blocks::<S, 1>(s, operand, long_words, long);
        let short = &Block::as_words(short)[..short_words];
        if let Some(backend) = long_products
            && suits_field(backend, short_words)
        {
            poly_mul_in_small_tiles(
                backend,
                short,
                &Block::as_words(long)[..long_words],
                Block::as_words_mut(product),
            );
        } else {
            multiply::<_, 0>(m, regs(m, long, long_words), short, regs(m, product, both));
        }
        self.fold(m, regs(m, product, both), regs(m, long, long_words));
        self.back.apply_blocks::<S, 2>(s, long, words, operand);
        bit_string::store(s, s.regs(operand), out);
    }
}

impl Kernel for Cyclic {
    const NEEDS: Needs = Needs::Everything;
    const INLINE_WORDS: usize = 0;

    #[cfg_attr(optimised, inline(always))]
    fn run<S: Tier, const WORDS: usize>(
        &self,
        s: S,
        backend: Backend,
        a: &[u64],
        b: &[u64],
        out: &mut [u64],
    ) {
        let words = [self.short.outputs.div_ceil(64), self.period.div_ceil(64)];
        self.convolve(
            s,
            (WORDS == 0).then_some(backend),
            words,
            [a, b],
            out,
            Stack::<80>::new().blocks(),
        );
    }
}
