//! Scalars of the step y² = y + 1 over a polynomial basis of two words, such as the field of the curve GLS254.
//!
//! Each half of a₀ + a₁y is a [lazy](super::lazy) polynomial in two words of its own, and so fills one pair of lanes.
//! Reduction never leaves a pair, so a register of four lanes reduces both halves at once.
//!
//! ```text
//! words:      [ a₀ | a₁ ]        unreduced:  [ low of c₀ | low of c₁ ] [ high of c₀ | high of c₁ ]
//!
//! product:    c₀ = a₀b₀ + a₁b₁,  c₁ = a₀b₁ + a₁(b₀ + b₁)
//! square:     c₀ = (a₀ + a₁)²,   c₁ = a₁²
//! ```

use super::kernel::{Kernel, Needs};
use super::pairs::{pair_terms, reduce_pairs, sum_of_products};
use crate::simd::{Carryless, Tier, bit_string};
use crate::{Backend, Store};

/// The product of such scalars, or with `IS_SQUARE` the square.
///
/// If the result of a product has eight words, it is left unreduced. If an operand has eight, it is a sum of such
/// products, and the kernel only reduces it.
#[derive(Clone, Debug)]
pub struct TwoHalves<const IS_SQUARE: bool> {
    /// The exponents of the terms of the lazy modulus below x¹²⁸. None is above 64.
    pub terms: Store<u32>,
}

/// Both halves: in one register of four lanes, or in two of two.
type Both<M> = [<M as crate::simd::Simd>::Reg; 2];

#[cfg_attr(optimised, inline(always))]
fn load<M: Carryless>(m: M, words: &[u64]) -> Both<M> {
    let mut regs = [m.zero(); 2];
    bit_string::load(m, &words[..4], &mut regs);
    regs
}

/// The low words of both halves of a product, and their high words.
#[cfg_attr(optimised, inline(always))]
fn product<M: Carryless>(m: M, a: Both<M>, b: Both<M>) -> [Both<M>; 2] {
    if const { M::LANES == 2 } {
        let (first, second) = (pair_terms(m, a[0], b[0]), pair_terms(m, a[1], b[1]));
        let both = pair_terms(m, m.xor(a[0], a[1]), m.xor(b[0], b[1]));
        let (c0, c1) = (
            sum_of_products(m, first, second),
            sum_of_products(m, first, both),
        );
        return [[c0[0], c1[0]], [c0[1], c1[1]]];
    }
    // The product is [a₀ | a₁] * [b₀ | b₀ + b₁] + [a₁ | a₀] * [b₁ | b₁].
    let (a, b) = (a[0], b[0]);
    let straight = pair_terms(m, a, m.xor(b, m.fixed_window(m.zero(), b, 2)));
    let crossed = pair_terms(
        m,
        m.fixed_window(a, a, 2),
        m.select(m.low_bits(128), m.fixed_window(b, b, 2), b),
    );
    let [low, high] = sum_of_products(m, straight, crossed);
    [[low; 2], [high; 2]]
}

/// [`product`] for a square.
#[cfg_attr(optimised, inline(always))]
fn square<M: Carryless>(m: M, [mut first, second]: Both<M>) -> [Both<M>; 2] {
    first = m.xor(
        first,
        if const { M::LANES == 2 } {
            second
        } else {
            m.fixed_window(first, m.zero(), 2)
        },
    );
    [
        [m.mul_even(first, first), m.mul_even(second, second)],
        [m.mul_odd(first, first), m.mul_odd(second, second)],
    ]
}

impl<const IS_SQUARE: bool> TwoHalves<IS_SQUARE> {
    #[cfg_attr(optimised, inline(always))]
    fn compute<M: Carryless>(&self, m: M, a: &[u64], b: &[u64], out: &mut [u64]) {
        let [low, high] = match a.len() {
            8 => [load(m, a), load(m, &a[4..])],
            _ if IS_SQUARE => square(m, load(m, a)),
            _ => product(m, load(m, a), load(m, b)),
        };
        if out.len() == 8 {
            bit_string::store(m, &low, &mut out[..4]);
            return bit_string::store(m, &high, &mut out[4..]);
        }
        let first = reduce_pairs(m, &self.terms, [low[0], high[0]], IS_SQUARE);
        bit_string::store(
            m,
            &[
                first,
                reduce_pairs(m, &self.terms, [low[1], high[1]], IS_SQUARE),
            ],
            &mut out[..4],
        );
    }
}

/// `WORDS` is zero, which picks the tier of the widest multiplier.
impl<const IS_SQUARE: bool> Kernel for TwoHalves<IS_SQUARE> {
    const NEEDS: Needs = Needs::Multiplier;
    const INLINE_WORDS: usize = 8;

    #[cfg_attr(optimised, inline(always))]
    fn run<S: Tier, const WORDS: usize>(
        &self,
        s: S,
        _: Backend,
        a: &[u64],
        b: &[u64],
        out: &mut [u64],
    ) {
        self.compute(s.multiplier().halved(), a, b, out);
    }
}
