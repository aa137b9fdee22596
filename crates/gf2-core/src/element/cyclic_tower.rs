//! Products in a tower whose base multiplies by cyclic convolution.
//!
//! A value is a few elements of the base, its *coefficients*, packed end to end with no padding. Sets of coefficients
//! and of convolutions are bit masks.
//!
//! ```text
//! spread each coefficient of both operands into a polynomial, once
//! for each Karatsuba product: add up its coefficients on both sides, and convolve the sums
//! for each coefficient of the result: add up shifted convolutions, and collect its bits, once
//! ```

use super::cyclic::Cyclic;
use super::kernel::{Kernel, Needs};
use crate::packed::clmul::multiply;
use crate::simd::bit_string;
use crate::simd::{Simd, Tier};
use crate::{Backend, Block, Store, memory::stack::Stack};

/// The plan of a product of values that consist of equally long coefficients, of at most 256 bits each.
#[derive(Clone, Debug)]
pub struct CyclicTower {
    /// The plan of a product of two coefficients.
    pub base: Cyclic,
    /// For each convolution, the set of coefficients whose sum it takes from each operand.
    pub factors: Store<u32>,
    /// For each coefficient of the result, the terms that sum to it.
    pub results: Store<Store<Term>>,
}

/// A set of convolutions as a bit mask, and the number of bits by which to shift their sum up.
pub type Term = (u32, u32);

impl CyclicTower {
    /// The most coefficients in a value.
    pub const MAX_COEFFICIENTS: usize = 6;
    /// The most convolutions in a product.
    pub const MAX_FACTORS: usize = 18;
    /// The longest shift in a [`Term`], in bits.
    pub const MAX_SHIFT: usize = 63;
}

/// `WORDS` is the number of words in a coefficient.
impl Kernel for CyclicTower {
    const NEEDS: Needs = Needs::Everything;
    const INLINE_WORDS: usize = 0;

    #[cfg_attr(optimised, inline(always))]
    fn run<S: Tier, const WORDS: usize>(
        &self,
        s: S,
        _: Backend,
        a: &[u64],
        b: &[u64],
        out: &mut [u64],
    ) {
        debug_assert!(WORDS <= 4 && WORDS == self.base.short.inputs.div_ceil(64));
        debug_assert!(self.results.len() <= Self::MAX_COEFFICIENTS);
        debug_assert!(self.factors.len() <= Self::MAX_FACTORS);
        let (m, base, bits) = (s.multiplier(), &self.base, self.base.short.inputs as isize);
        let regs = |words: usize| words.div_ceil(S::Multiplier::LANES);
        let (long_regs, wide_regs) = (regs(2 * WORDS), regs(3 * WORDS + 1));
        let mut stack = Stack::<
            { 3 + 2 * CyclicTower::MAX_COEFFICIENTS + 2 * CyclicTower::MAX_FACTORS },
        >::new();
        let (whole, rest) = stack.blocks().split_at_mut(3);
        let (spread, products) = rest.split_at_mut(2 * CyclicTower::MAX_COEFFICIENTS);
        let (spread, products) = (
            spread.as_chunks_mut::<2>().0,
            products.as_chunks_mut::<2>().0,
        );
        let whole = &mut s.regs_mut(whole)[..out.len().div_ceil(S::LANES)];

        // Cuts an operand into its coefficients, and stores the polynomial of coefficient i in `spread[i][side]`.
        macro_rules! spread {
            ($operand:ident, $table:expr, $side:literal, $words:expr) => {
                bit_string::load(s, $operand, whole);
                for (index, spread) in (0..).zip(&mut spread[..self.results.len()]) {
                    let mut block = [Block::ZERO];
                    for i in 0..WORDS.div_ceil(S::LANES) {
                        s.regs_mut(&mut block)[i] = bit_string::bits_from(
                            s,
                            whole,
                            index * bits + bit_string::start::<S>(i),
                        );
                    }
                    $table.apply_blocks::<S, 1>(s, &block, $words, &mut spread[$side..=$side]);
                }
            };
        }
        spread!(a, base.short, 0, WORDS);
        spread!(b, base.long, 1, 2 * WORDS);

        for (&set, product) in self.factors.iter().zip(products.iter_mut()) {
            let sums = sum_of(s, spread, set, 2 * S::PARTS);
            let (short, long) = (&sums[0].0[..WORDS], &m.parts(&sums[1])[..long_regs]);
            multiply::<_, 0>(m, long, short, &mut m.regs_mut(product)[..wide_regs]);
        }

        whole.fill(s.zero());
        for (index, terms) in (0..).zip(self.results.iter()) {
            let mut total = [Block::ZERO; 2];
            let total = &mut m.regs_mut(&mut total)[..wide_regs];
            for &(convolutions, shift) in terms.iter() {
                let sum = sum_of(m, products, convolutions, wide_regs);
                let mut below = m.zero();
                for (total, &reg) in total.iter_mut().zip(m.regs(&sum)) {
                    *total = m.xor(
                        *total,
                        m.funnel(
                            reg,
                            m.fixed_window(below, reg, S::Multiplier::LANES - 1),
                            shift % 64,
                        ),
                    );
                    below = reg;
                }
            }
            let (mut folded, mut block) = ([Block::ZERO], [Block::ZERO]);
            base.fold(m, total, &mut m.regs_mut(&mut folded)[..long_regs]);
            base.back
                .apply_blocks::<S, 2>(s, &folded, WORDS, &mut block);
            for (i, whole) in whole.iter_mut().enumerate() {
                *whole = s.xor(
                    *whole,
                    bit_string::bits_from(
                        s,
                        s.regs(&block),
                        bit_string::start::<S>(i) - index * bits,
                    ),
                );
            }
        }
        bit_string::store(s, whole, out);
    }
}

/// Sums the `values` whose bits are set in `set`, which is public. Only the first `regs` registers are computed.
#[cfg_attr(optimised, inline(always))]
fn sum_of<S: Simd>(s: S, values: &[[Block; 2]], mut set: u32, regs: usize) -> [Block; 2] {
    let mut sum = [Block::ZERO; 2];
    while set != 0 {
        let value = s.regs(&values[set.trailing_zeros() as usize]);
        for i in 0..regs {
            s.regs_mut(&mut sum)[i] = s.xor(s.regs(&sum)[i], value[i]);
        }
        set &= set - 1;
    }
    sum
}
