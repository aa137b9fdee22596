//! Carry-less products of packed polynomials, by the schoolbook method, which is the fastest while one factor is short.
//!
//! Bit i of the little-endian words is the coefficient of xⁱ. Long factors are multiplied in pieces of 64 words.
//!
//! ```text
//! for each register k of the product:
//!     for each word j of b that reaches it:
//!         sums[j % LANES] += word j of b × register k - j / LANES of a
//!     out[k] = the sums, each moved up by its index in words, with what register k - 1 carries over
//! ```

use crate::packed::words::xor_assign;
use crate::simd::bit_string;
use crate::simd::repeat::each;
use crate::simd::{Carryless, Tier};
use crate::{Backend, Block, backend::dispatch, memory::stack::Stack};

/// `out = a * b`, truncated to `out`. If `WORDS` is not zero, neither factor has more than `WORDS` words.
///
/// Each word of `b` multiplies a whole register of `a`. Products are summed by the word offset
/// within a register at which they belong, so each register of `out` costs one shift for each offset.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn multiply<M: Carryless, const WORDS: usize>(
    m: M,
    a: &[M::Reg],
    b: &[u64],
    out: &mut [M::Reg],
) {
    debug_assert!(WORDS == 0 || b.len() <= WORDS);
    let mut previous = [m.zero(); 9];
    each!(index < out.len(), at most (2 * WORDS).div_ceil(M::LANES), {
        let mut sums = [m.zero(); 9];
        let (whole_groups, first) = (b.len() / M::LANES, (index + 1).saturating_sub(a.len()));
        let has_odd_words = |reg: usize| WORDS == 0 || reg * M::LANES + 1 < WORDS;
        for group in first..whole_groups.min(index + 1) {
            let words = &b[group * M::LANES..][..M::LANES];
            add_products(m, a[index - group], has_odd_words(index - group), words, &mut sums);
        }
        if first <= whole_groups && whole_groups <= index {
            let (reg, words) = (index - whole_groups, &b[whole_groups * M::LANES..]);
            add_products(m, a[reg], has_odd_words(reg), words, &mut sums);
        }
        let mut sum = m.xor(sums[0], previous[M::LANES]);
        for offset in 1..M::LANES {
            sum = m.xor(sum, m.fixed_window(previous[offset], sums[offset], M::LANES - offset));
        }
        (out[index], previous) = (sum, sums);
    });
}

/// Adds the products of the register `a` and up to a register's worth of `words` to `sums`, by their word offset.
/// Without `has_odd_words`, the odd lanes of `a` are known to be zero and are skipped.
#[cfg_attr(optimised, inline(always))]
fn add_products<M: Carryless>(
    m: M,
    a: M::Reg,
    has_odd_words: bool,
    words: &[u64],
    sums: &mut [M::Reg; 9],
) {
    for offset in 0..M::LANES {
        let Some(&word) = words.get(offset) else {
            return;
        };
        sums[offset] = m.xor(sums[offset], m.mul_even(a, m.splat(word)));
        if has_odd_words {
            sums[offset + 1] = m.xor(sums[offset + 1], m.mul_odd(a, m.splat(word)));
        }
    }
}

/// `sum += a * b`, truncated to `sum`.
#[cfg_attr(not(feature = "prebuilt"), inline)]
pub(super) fn add_product(backend: Backend, a: &[u64], b: &[u64], sum: &mut [u64]) {
    fn kernel<M: Carryless + Tier>(m: M, a: &[u64], b: &[u64], sum: &mut [u64]) {
        m.enable(
            #[inline(always)]
            move || add_by_pieces(m, a, b, sum),
        );
    }
    dispatch!(backend, multiplier kernel(a, b, sum));
}

/// [`add_product`] in pieces of both factors, so that any length needs only a fixed scratch on the stack.
#[cfg_attr(optimised, inline(always))]
fn add_by_pieces<M: Carryless>(m: M, a: &[u64], b: &[u64], out: &mut [u64]) {
    const PIECE: usize = 64;
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    let mut stack = Stack::<{ 3 * PIECE / 8 }>::new();
    let (factor, product) = stack.blocks().split_at_mut(PIECE / 8);
    for (i, long) in long.chunks(PIECE).enumerate() {
        let factor = &mut m.regs_mut(factor)[..long.len().div_ceil(M::LANES)];
        bit_string::load(m, long, factor);
        for (j, short) in short.chunks(PIECE).enumerate() {
            let Some(out) = out.get_mut((i + j) * PIECE..) else {
                break;
            };
            let words = long.len() + short.len();
            multiply::<M, 0>(
                m,
                factor,
                short,
                &mut m.regs_mut(product)[..words.div_ceil(M::LANES)],
            );
            xor_assign(out, &Block::as_words(product)[..words]);
        }
    }
}
