//! The network that converts between the bases γⁱ + γ⁻ⁱ and (γ + γ⁻¹)ⁱ, as steps of a program.

mod long;
pub(super) mod network;
mod short;
mod terms;
mod whole;

pub use terms::Shifted;

use super::regions::{Place, Regions};
use crate::{Store, simd::Tier, view::malformed};

/// Some rounds of the network. Plain numbers of planes refer to the scratch.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub enum Rounds {
    /// All the way to the powers, from the `n` coordinates of each of `count` coefficients. The
    /// results start `stride` planes apart.
    Into {
        n: u32,
        count: u32,
        from: Place,
        to: u32,
        stride: u32,
    },
    /// All the way back to `n` coordinates, from a sum of products, which starts at plane 2.
    Back {
        n: u32,
        terms: Store<Shifted>,
        to: Place,
    },
    /// The rounds below [`Rounds::SPAN`] towards the powers, in place on planes 1 to `len`.
    ShortInto { len: u32, first: u32 },
    /// The same rounds back, from a sum that starts at plane 2, to planes 1 to `len`.
    ShortBack {
        len: u32,
        terms: Store<Shifted>,
        to: u32,
    },
    /// The other rounds towards the powers, but not for multiples of [`Rounds::SPAN`]. Plane i comes
    /// from `order[i - 1]`, and the last must be below [`Rounds::LONG_SPAN`].
    LongInto {
        order: Store<u32>,
        from: Place,
        to: u32,
    },
    /// The same rounds back, in place on planes 1 to `len`.
    LongBack { len: u32, first: u32 },
}

macro_rules! sizes {
    ($($n:literal)*) => {
        impl Rounds {
            /// The planes that the short rounds hold at once.
            pub const SPAN: usize = 32;
            /// The planes that the long rounds reach.
            pub const LONG_SPAN: usize = 32 * Self::SPAN;
            /// The largest shift of a term of [`Rounds::Back`], and the most planes that it may have
            /// beyond those of one product, its shift included.
            pub const SLACK: usize = 3;

            /// Whether [`Rounds::Into`] and [`Rounds::Back`] have kernels for `n` coordinates.
            pub fn fit_registers(n: usize) -> bool {
                matches!(n, $($n)|*)
            }

            #[inline(always)]
            pub(super) fn run<S: Tier>(&self, s: S, regions: &Regions) {
                let scratch = regions.scratch;
                match *self {
                    $(Self::Into { n: $n, count, from, to, stride } => {
                        let count = count as usize;
                        let from = regions.source(from).runs(count, $n, $n);
                        let to = scratch.skip(to as usize).runs(count, $n, stride as usize);
                        s.enable(#[inline(always)] move || for i in 0..count {
                            whole::into::<S, $n, { $n + 1 }>(s, from.at(i).range(0, $n), to.at(i).range(0, $n));
                        })
                    })*
                    $(Self::Back { n: $n, ref terms, to } => whole::back::<S, $n, { 2 * $n + 4 }>(s, terms, regions, to),)*
                    Self::Into { .. } | Self::Back { .. } => malformed(),
                    Self::LongInto { ref order, from, to } => {
                        let to = scratch.range(to as usize, order.len());
                        long::into(s, order, regions.source(from), to)
                    }
                    Self::LongBack { len, first } => long::back(s, scratch.range(first as usize, len as usize)),
                    Self::ShortInto { len, first } => {
                        let planes = scratch.range(first as usize, len as usize);
                        s.enable(#[inline(always)] move || short::into(s, planes))
                    }
                    Self::ShortBack { len, ref terms, to } => {
                        let to = scratch.range(to as usize, len as usize);
                        s.enable(#[inline(always)] move || short::back(s, terms, scratch.0, to))
                    }
                }
            }
        }
    };
}

// Each n from 3 to 30 for which the folded planes are a basis.
sizes!(3 5 6 9 11 14 18 23 26 29 30);
