//! The network that converts between the bases γⁱ + γ⁻ⁱ and (γ + γ⁻¹)ⁱ, in registers.
//!
//! Round k, a power of two, adds plane c + i to plane c - i for 0 < i < k, around every odd
//! multiple c of k. Descending rounds lead to the powers, and ascending ones back. Plane 0 takes no
//! part and is never stored.

use crate::Store;
use crate::simd::{Simd, Tier};
use crate::view::{In, Out, malformed};

/// Some rounds of the network, from one run of planes to another.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub enum Rounds {
    /// All the way to the powers, for fewer than 32 planes. Plane i is source `order[i - 1]`.
    Into { order: Store<u32> },
    /// All the way back from `len` planes that start at plane 2. Planes i and 2n + 1 - i then add
    /// up to target `order[i - 1]`, for the n entries of `order`.
    Back { order: Store<u32>, len: u32 },
    /// The rounds below [`Rounds::SPAN`] on planes 1 to `len`. Going `back`, the source starts at
    /// plane 2; otherwise it may be the target.
    Low { len: u32, back: bool },
}

/// Room for the longest network that a kernel holds.
type Network<S> = [<S as Simd>::Reg; 64];

/// Runs `$body` for each index below the constant `$count`, with no loop left to unroll.
macro_rules! unrolled {
    ($index:ident < $count:expr, $body:expr) => {
        unrolled!(@ $index, $count, $body, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31
            32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63)
    };
    (@ $index:ident, $count:expr, $body:expr, $($value:literal)*) => {
        $(if const { $value < $count } {
            let $index: usize = core::convert::identity($value);
            $body
        })*
    };
}

macro_rules! sizes {
    ($($n:literal)*) => {
        impl Rounds {
            /// The planes that [`Rounds::Low`] holds at once.
            pub const SPAN: usize = 32;

            /// Whether there is a kernel for [`Rounds::Back`] with these sizes.
            pub fn can_go_back(n: usize, len: usize) -> bool {
                matches!(n, $($n)|*) && len <= 2 * n + 2
            }

            #[inline(always)]
            pub(super) fn run<S: Tier>(&self, s: S, from: In, to: Out) {
                match self {
                    Self::Into { order } if order.len() < 16 => s.enable(#[inline(always)] move || into::<S, 16>(s, order, from, to)),
                    Self::Into { order } => s.enable(#[inline(always)] move || into::<S, 32>(s, order, from, to)),
                    Self::Back { order, len } => match (order.len(), from.range(0, *len as usize)) {
                        $(($n, from) => s.enable(#[inline(always)] move || back::<S, $n, { 2 * $n + 4 }>(s, order, from, to)),)*
                        _ => malformed(),
                    },
                    &Self::Low { len, back: false } => s.enable(#[inline(always)] move || low::<S, false>(s, len as usize, from, to)),
                    &Self::Low { len, back: true } => s.enable(#[inline(always)] move || low::<S, true>(s, len as usize, from, to)),
                }
            }
        }
    };
}

// Each n from 3 to 30 for which the folded planes are a basis.
sizes!(3 5 6 9 11 14 18 23 26 29 30);

/// Round `K` on the `LEN` planes from `first` on.
#[inline(always)]
fn round<S: Simd, const K: usize, const LEN: usize>(s: S, planes: &mut Network<S>, first: usize) {
    unrolled!(
        i < LEN,
        if i & K != 0 && !i.is_multiple_of(K) {
            let mirror = first + i - 2 * (i % K);
            planes[mirror] = s.xor(planes[mirror], planes[first + i]);
        }
    );
}

/// The rounds within sixteen planes, which even the smallest register file holds.
#[inline(always)]
fn sixteen<S: Simd, const BACK: bool>(s: S, planes: &mut Network<S>, first: usize) {
    if const { BACK } {
        round::<S, 2, 16>(s, planes, first);
        round::<S, 4, 16>(s, planes, first);
        round::<S, 8, 16>(s, planes, first);
    } else {
        round::<S, 8, 16>(s, planes, first);
        round::<S, 4, 16>(s, planes, first);
        round::<S, 2, 16>(s, planes, first);
    }
}

/// All the rounds of `LEN` planes, after which there are zeros.
#[inline(always)]
fn network<S: Simd, const LEN: usize, const BACK: bool>(s: S, planes: &mut Network<S>) {
    if const { !BACK } {
        round::<S, 16, LEN>(s, planes, 0);
    }
    unrolled!(
        block < LEN.div_ceil(16),
        sixteen::<S, BACK>(s, planes, 16 * block)
    );
    if const { BACK } {
        round::<S, 16, LEN>(s, planes, 0);
        round::<S, 32, LEN>(s, planes, 0);
    }
}

#[inline(always)]
fn into<S: Simd, const LEN: usize>(s: S, order: &[u32], from: In, to: Out) {
    let to = to.range(0, order.len());
    for part in 0..S::PARTS {
        let mut planes = [s.zero(); 64];
        'loads: {
            unrolled!(
                i < LEN - 1,
                match order.get(i) {
                    Some(&source) => planes[i + 1] = from.get(s, source as usize, part),
                    None => break 'loads,
                }
            );
        }
        network::<S, LEN, false>(s, &mut planes);
        'stores: {
            unrolled!(
                i < LEN - 1,
                if i < order.len() {
                    to.set(s, i, part, planes[i + 1])
                } else {
                    break 'stores;
                }
            );
        }
    }
}

#[inline(always)]
fn back<S: Simd, const N: usize, const LEN: usize>(s: S, order: &[u32], from: In, to: Out) {
    let (order, always) = (&order[..N], from.range(0, 2 * N - 1));
    for part in 0..S::PARTS {
        let mut planes = [s.zero(); 64];
        unrolled!(
            i < LEN - 2,
            if i < always.len() {
                planes[i + 2] = always.get(s, i, part);
            } else if i < from.len() {
                planes[i + 2] = from.get(s, i, part);
            }
        );
        network::<S, LEN, true>(s, &mut planes);
        // Planes from 2n + 2 on wrap around; 2n + 1 is zero.
        planes[1] = s.xor(planes[1], planes[2 * N + 2]);
        planes[2] = s.xor(planes[2], planes[2 * N + 3]);
        unrolled!(
            i < N,
            to.set(
                s,
                order[i] as usize,
                part,
                s.xor(planes[i + 1], planes[2 * N - i])
            )
        );
    }
}

#[inline(always)]
fn low<S: Simd, const BACK: bool>(s: S, len: usize, from: In, to: Out) {
    let skipped = 1 + usize::from(BACK);
    let (from, to) = (
        from.range(0, (len + 1).wrapping_sub(skipped)),
        to.range(0, len),
    );
    for first in (0..=len).step_by(Rounds::SPAN) {
        for part in 0..S::PARTS {
            let mut planes = [s.zero(); 64];
            unrolled!(i < Rounds::SPAN, {
                let source = (first + i).wrapping_sub(skipped);
                if source < from.len() {
                    planes[i] = from.get(s, source, part);
                }
            });
            network::<S, { Rounds::SPAN }, BACK>(s, &mut planes);
            unrolled!(i < Rounds::SPAN, {
                let target = (first + i).wrapping_sub(1);
                if target < len {
                    to.set(s, target, part, planes[i]);
                }
            });
        }
    }
}
