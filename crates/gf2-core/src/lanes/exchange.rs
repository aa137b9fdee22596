//! All of a layer of an additive FFT on two chunks of bit planes, apart from its products.
//!
//! A butterfly pairs the same lane of `low` and `high`. The next layer needs other pairs, which differ in one bit of
//! their lane's number. An *exchange* swaps that bit with the choice of chunk, in a quarter of the instructions that
//! interleaving the chunks takes.
//!
//! ```text
//! forward:  low += products;  high += low;  exchange
//! inverse:  low += products;  exchange;  high += low
//!
//! exchange of bit 1:   low   a b c d      becomes   a b A B
//!                      high  A B C D                c d C D
//! ```

use crate::packed::words::opaque;
use crate::simd::{Simd, Tier, repeat::each};
use crate::{Backend, Block, backend::dispatch};

/// What one pass does after it has added the products.
#[derive(Clone, Copy, Debug)]
pub struct Exchange {
    /// Whether to add `low` to `high` first.
    pub adds_before: bool,
    /// The bit of a lane's number to exchange, below 9, if any.
    pub bit: Option<usize>,
    /// Whether to add `low` to `high` last.
    pub adds_after: bool,
}

/// For each bit of a lane's number, the lanes that have it clear.
const BIT_IS_CLEAR: [Block; 9] = {
    let (mut masks, mut i) = ([Block::ZERO; 9], 0);
    while i < 9 * Block::BITS {
        let (bit, lane) = (i / Block::BITS, i % Block::BITS);
        masks[bit].0[lane / 64] |= (!lane as u64 >> bit & 1) << (lane % 64);
        i += 1;
    }
    masks
};

impl Exchange {
    /// Makes the pass over three equally long runs of planes.
    #[cfg_attr(not(feature = "prebuilt"), inline)]
    pub fn run(self, backend: Backend, low: &mut [Block], high: &mut [Block], products: &[Block]) {
        fn kernel<S: Tier>(
            s: S,
            pass: Exchange,
            low: &mut [Block],
            high: &mut [Block],
            products: &[Block],
        ) {
            s.enable(
                #[inline(always)]
                move || match pass.bit {
                    Some(6) => pass.on::<S, 1>(s, low, high, products),
                    Some(7) => pass.on::<S, 2>(s, low, high, products),
                    Some(8) => pass.on::<S, 4>(s, low, high, products),
                    _ => pass.on::<S, 0>(s, low, high, products),
                },
            );
        }
        debug_assert!(low.len() == high.len() && low.len() == products.len() && self.bit < Some(9));
        dispatch!(backend, logic kernel(self, low, high, products));
    }

    /// `WORDS` is the distance between the lanes that change places, or zero if that is less than a word.
    #[inline(always)]
    fn on<S: Simd, const WORDS: usize>(
        self,
        s: S,
        low: &mut [Block],
        high: &mut [Block],
        products: &[Block],
    ) {
        let [before, after] =
            [self.adds_before, self.adds_after].map(|adds| 0_u64.wrapping_sub(adds.into()));
        let (before, after) = (s.splat(before), s.splat(after));
        let (shift, mask) = self.bit.map_or(
            (0, s.zero()),
            #[inline(always)]
            |bit| ((1 << bit) % 64, s.parts(&BIT_IS_CLEAR[bit])[0]),
        );
        for ((low, high), products) in low.iter_mut().zip(high).zip(products) {
            let mut blocks = [*low, *high];
            let [a, b] = blocks.each_mut().map(
                #[inline(always)]
                |block| s.parts_mut(block),
            );
            each!(part < S::PARTS, at most S::PARTS, {
                a[part] = s.xor(a[part], s.parts(products)[part]);
                b[part] = s.xor_and(b[part], a[part], before);
            });
            each!(part < S::PARTS, at most S::PARTS, if const { WORDS < S::LANES } {
                let lowered = if WORDS == 0 { s.shr(a[part], shift) } else { s.fixed_window(a[part], a[part], WORDS) };
                let moved = s.and(s.xor(b[part], lowered), mask);
                let raised = if WORDS == 0 { s.shl(moved, shift) } else { s.fixed_window(moved, moved, S::LANES - WORDS) };
                (a[part], b[part]) = (s.xor(a[part], raised), s.xor(b[part], moved));
            } else if part & (WORDS / S::LANES) == 0 {
                core::mem::swap(&mut a[part + WORDS / S::LANES], &mut b[part]);
            });
            each!(part < S::PARTS, at most S::PARTS, {
                s.parts_mut(low)[part] = a[part];
                s.parts_mut(high)[part] = s.xor_and(b[part], a[part], after);
            });
        }
    }
}

/// Sets the chunk `out` to the chunk `planes`, plus the packed `value` in every lane.
#[cfg_attr(not(feature = "prebuilt"), inline)]
pub fn add_to_lanes(backend: Backend, planes: &[Block], value: &[u64], out: &mut [Block]) {
    fn kernel<S: Tier>(s: S, planes: &[Block], value: &[u64], out: &mut [Block]) {
        s.enable(
            #[inline(always)]
            move || {
                for ((out, planes), word) in out.chunks_mut(64).zip(planes.chunks(64)).zip(value) {
                    for (bit, (out, plane)) in out.iter_mut().zip(planes).enumerate() {
                        // Seeing that this mask has only two values, the optimiser might branch on it.
                        let mask = s.splat(opaque((word >> bit & 1).wrapping_neg()));
                        each!(part < S::PARTS, at most S::PARTS, s.parts_mut(out)[part] = s.xor(s.parts(plane)[part], mask));
                    }
                }
            },
        );
    }
    debug_assert!(planes.len() == out.len() && value.len() == out.len().div_ceil(64));
    dispatch!(backend, logic kernel(planes, value, out));
}
