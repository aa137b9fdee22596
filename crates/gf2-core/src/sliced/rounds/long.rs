//! The long rounds of the network, from round 32 on.
//!
//! Each of them takes plane x to a plane that is -x modulo 64. So for each r below 32, the planes
//! r, 64 - r, 64 + r, 128 - r, … form a *strand* that stays among itself, and that fits the registers.

use super::Rounds;
use crate::repeat::each;
use crate::simd::{Simd, Tier};
use crate::stack::align_frame;
use crate::view::{In, Out, malformed};

const SPAN: usize = Rounds::SPAN;

/// Round `SPAN * half` on the strand, which mirrors `half` planes onto the `half` before them.
#[inline(always)]
fn round<S: Simd, const PAIRS: usize>(s: S, strand: &mut [[S::Reg; 2]; PAIRS], half: usize) {
    let strand = strand.as_flattened_mut();
    each!(pair < PAIRS, at most PAIRS, {
        for i in [2 * pair, 2 * pair + 1] {
            if i & half != 0 {
                let mirror = i ^ (2 * half - 1);
                strand[mirror] = s.xor(strand[mirror], strand[i]);
            }
        }
    });
}

/// Runs the rounds on every strand of planes 1 to `to.len()`. Plane i + 1 comes from `order[i]` of
/// `from`, or on the way back from plane i. The first `SURE` pairs of a strand exist, and need no test.
#[inline(always)]
fn strands<S: Simd, const PAIRS: usize, const SURE: usize, const BACK: bool>(
    s: S,
    order: &[u32],
    from: In,
    to: Out,
) {
    let len = to.0.len();
    let (order, from) = (if BACK { order } else { &order[..len] }, from.range(0, len));
    assert!(len >= 2 * SPAN * SURE);
    align_frame();
    for r in 1..SPAN {
        let index = |pair: usize, side: usize| 2 * SPAN * pair + [r, 2 * SPAN - r][side] - 1;
        let exists = |pair: usize, side: usize| pair < SURE || index(pair, side) < len;
        for part in 0..S::PARTS {
            let mut strand = [[s.zero(); 2]; PAIRS];
            each!(pair < PAIRS, at most PAIRS, {
                for side in 0..2 {
                    if exists(pair, side) {
                        let i = index(pair, side);
                        strand[pair][side] = from.get(s, if BACK { i } else { order[i] as usize }, part);
                    }
                }
            });
            each!(step < 5, at most 5, round(s, &mut strand, if BACK { 1 << step } else { 16 >> step }));
            each!(pair < PAIRS, at most PAIRS, {
                for side in 0..2 {
                    if exists(pair, side) {
                        to.set(s, index(pair, side), part, strand[pair][side]);
                    }
                }
            });
        }
    }
}

#[inline(always)]
fn by_length<S: Tier, const BACK: bool>(s: S, order: &[u32], from: In, to: Out) {
    macro_rules! pairs {
        ($($sure:literal..$pairs:literal)*) => {
            match to.0.len() / (2 * SPAN) {
                $($sure..$pairs => s.enable(#[inline(always)] move || strands::<S, $pairs, $sure, BACK>(s, order, from, to)),)*
                _ => malformed(),
            }
        };
    }
    pairs!(1..2 2..3 3..4 4..5 5..8 8..16)
}

#[inline(always)]
pub(super) fn into<S: Tier>(s: S, order: &[u32], from: In, to: Out) {
    by_length::<S, false>(s, order, from, to);
}

#[inline(always)]
pub(super) fn back<S: Tier>(s: S, planes: Out) {
    by_length::<S, true>(s, &[], planes.0, planes);
}
