//! The kernels of a polynomial basis: its product, its square, and the reduction of a sum of products.
//!
//! A value is a polynomial in little-endian words: bit i is the coefficient of xⁱ. Short values stay in registers, and
//! long ones go through scratch on the stack. `modulus.rs` explains the reduction.
//!
//! ```text
//! product:    reduce(carry-less product of a and b)
//! square:     reduce(carry-less square of each word of a)
//! remainder:  reduce(a), where a has twice the words of a value
//! ```

use super::kernel::{Kernel, Needs, is_widest, regs, take, with_multiplier};
use super::modulus::Modulus;
use super::polynomial::{Unreduced, load};
use crate::packed::clmul::multiply;
use crate::packed::tiles::{poly_mul_in_small_tiles, suits_field};
use crate::simd::{Carryless, Simd, Tier};
use crate::{Backend, Block, memory::stack::Stack, simd::bit_string};

impl Modulus {
    /// The looped form of all three kernels, for any degree. `fill(factor, product)` writes the unreduced product, and
    /// may use `factor` as room for one operand. `out` gets the remainder, or the unreduced product if it is twice as
    /// long as an operand.
    #[cfg_attr(optimised, inline(always))]
    fn run_long<M: Carryless>(
        &self,
        m: M,
        out: &mut [u64],
        fill: impl FnOnce(&mut [M::Reg], &mut [Block]),
    ) {
        let words = self.degree.div_ceil(64);
        debug_assert!(self.degree <= 4096 && (out.len() == words || out.len() == 2 * words));
        let mut stack = Stack::<40>::new();
        let mut scratch = &mut stack.blocks()[..];
        let product = take(&mut scratch, 2 * words);
        fill(regs(m, scratch, words), product);
        let product = regs(m, product, 2 * words);
        if out.len() == words {
            self.reduce_long(m, product, scratch);
        }
        bit_string::store(m, product, out);
    }
}

/// Whether polynomials of `words` words take the looped kernel rather than the unrolled one. Long polynomials gain
/// nothing from unrolling where each product of words is a call. In an unoptimised build, their arrays would be copied
/// all over the stack.
const fn is_looped<S: Tier>(words: usize) -> bool {
    words == 0 || words > 4 && (!S::Multiplier::IN_HARDWARE || cfg!(not(optimised)))
}

/// The product modulo the polynomial. If `out` is twice as long as an operand, it gets the product unreduced.
impl Kernel for Modulus {
    const NEEDS: Needs = Needs::Multiplier;
    const INLINE_WORDS: usize = 4;

    #[cfg_attr(optimised, inline(always))]
    fn run<S: Tier, const WORDS: usize>(
        &self,
        s: S,
        backend: Backend,
        a: &[u64],
        b: &[u64],
        out: &mut [u64],
    ) {
        debug_assert!(WORDS == 0 || WORDS == self.degree.div_ceil(64));
        if const { S::HAS_GFNI && WORDS == 1 }
            && let (Some(maps), [out]) = (self.aes, &mut *out)
        {
            return *out = maps.product(s, a[0], b[0]);
        }
        with_multiplier!(s: S, WORDS, |m| if const { is_looped::<S>(WORDS) } {
            self.run_long(m, out, #[inline(always)] |factor, product| {
                if const { WORDS == 0 } && suits_field(backend, b.len()) {
                    return poly_mul_in_small_tiles(backend, a, b, Block::as_words_mut(product));
                }
                bit_string::load(m, a, factor);
                multiply::<_, 0>(m, factor, b, regs(m, product, 2 * b.len()));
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

/// The unreduced product of `a` and `b`. With long factors and wide registers, one factor is read word by word from
/// memory rather than loaded whole.
#[cfg_attr(optimised, inline(always))]
fn product_of<M: Carryless, const WORDS: usize>(m: M, a: &[u64], b: &[u64]) -> Unreduced<M, WORDS> {
    if const { M::LANES > 2 && WORDS > 4 && WORDS % M::LANES == 1 } {
        // The top word of `a` would have a register to itself. It is cheaper to multiply `b` by that word separately.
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
        debug_assert!(WORDS == 0 || WORDS == self.0.degree.div_ceil(64));
        if const { is_widest::<S>() && matches!(WORDS, 3 | 4) } {
            // On registers of half the width, the square's low and high halves land in separate ones with no shuffle.
            let m = s.multiplier().halved();
            let square = self.0.square::<_, WORDS>(m, &load(m, &a[..WORDS]));
            return bit_string::store(m, &square, &mut out[..WORDS]);
        }
        with_multiplier!(s: S, WORDS, |m| if const { is_looped::<S>(WORDS) } {
            self.0.run_long(m, out, #[inline(always)] |factor, square| {
                bit_string::load(m, a, factor);
                for (i, square) in regs(m, square, 2 * a.len()).iter_mut().enumerate() {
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
        debug_assert!(WORDS == 0 || WORDS == self.0.degree.div_ceil(64));
        with_multiplier!(s: S, WORDS, |m| if const { is_looped::<S>(WORDS) } {
            self.0.run_long(m, out, #[inline(always)] |_, sum| bit_string::load(m, a, m.regs_mut(sum)));
        } else {
            let sum = Unreduced::<_, WORDS>::new(m, load(m, &a[..2 * WORDS]));
            bit_string::store(m, &self.0.reduce(m, &sum), &mut out[..WORDS]);
        })
    }
}
