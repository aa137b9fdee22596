//! All the rounds at once, for coefficients that fit the registers.

use super::network::{Network, descend, palindromic_order, round, sixteen, unrolled};
use super::{Rounds, Shifted, terms::add_sixteen};
use crate::repeat::each;
use crate::simd::{Simd, Tier};
use crate::sliced::regions::{Place, Regions};
use crate::stack::align_frame;
use crate::view::{In, Out};

#[inline(always)]
pub(super) fn into<S: Simd, const N: usize, const LEN: usize>(s: S, from: In, to: Out) {
    let order = const { palindromic_order::<N>() };
    align_frame();
    for part in 0..S::PARTS {
        let mut planes = [s.zero(); 64];
        unrolled!(i < N, planes[i + 1] = from.get(s, order[i], part));
        descend::<S, LEN>(s, &mut planes);
        unrolled!(i < N, to.set(s, i, part, planes[i + 1]));
    }
}

/// Sets sixteen planes of the network, from `first` on, to a sum of products of `N` coefficients.
#[inline(always)]
fn sum_terms<S: Simd, const N: usize>(
    s: S,
    terms: &[Shifted],
    scratch: In,
    first: usize,
    part: usize,
    planes: &mut Network<S>,
) {
    let (mut sum, within) = ([s.zero(); 16], |plane: usize| {
        plane.saturating_sub(first).min(16)
    });
    for term in terms {
        let ranges = [
            within(2)..within(2 * N + 1 + Rounds::SLACK),
            within(2 + Rounds::SLACK)..within(2 * N + 1),
        ];
        add_sixteen(s, &mut sum, first, term.resolve(scratch), ranges, part);
    }
    each!(i < 16, at most 16, planes[first + i] = sum[i]);
}

/// Most sums are one product, or one and α times another. Those need no loop over the terms and no
/// test at their ends, which would double the time.
#[inline(always)]
pub(super) fn back<S: Tier, const N: usize, const LEN: usize>(
    s: S,
    terms: &[Shifted],
    regions: &Regions,
    to: Place,
) {
    let (scratch, (to, addend)) = (regions.scratch.0, regions.target(to));
    let product = |term: Shifted, shift| {
        (term.len as usize == 2 * N - 1 && term.shift == shift).then_some(term.first as usize)
    };
    let simple = match *terms {
        [only] => product(only, 0).map(|plain| (plain, None)),
        [one, other] => product(one, 0)
            .zip(product(other, 1))
            .or(product(other, 0).zip(product(one, 1)))
            .map(|(plain, scaled)| (plain, Some(scaled))),
        _ => None,
    };
    macro_rules! from_sums {
        (|$first:ident, $part:ident, $planes:ident| $sum:expr) => {
            s.enable(
                #[inline(always)]
                move || {
                    back_from::<S, N, LEN>(
                        s,
                        #[inline(always)]
                        |$first, $part, $planes| $sum,
                        addend,
                        to,
                    )
                },
            )
        };
    }
    match simple {
        Some((plain, None)) => from_sums!(|first, part, planes| add_product::<S, N>(
            s, scratch, plain, 0, first, part, planes
        )),
        Some((plain, Some(scaled))) => from_sums!(|first, part, planes| {
            add_product::<S, N>(s, scratch, plain, 0, first, part, planes);
            add_product::<S, N>(s, scratch, scaled, 1, first, part, planes);
        }),
        None => from_sums!(|first, part, planes| sum_terms::<S, N>(
            s, terms, scratch, first, part, planes
        )),
    }
}

/// Adds a product at `start` in the scratch, times α^`shift`, to sixteen planes from `first` on.
#[inline(always)]
fn add_product<S: Simd, const N: usize>(
    s: S,
    scratch: In,
    start: usize,
    shift: usize,
    first: usize,
    part: usize,
    planes: &mut Network<S>,
) {
    let product = scratch.range(start, 2 * N - 1);
    each!(i < 16, at most 16, {
        let index = (first + i).wrapping_sub(2 + shift);
        if index < product.len() {
            planes[first + i] = s.xor(planes[first + i], product.get(s, index, part));
        }
    });
}

/// `sum(first, part, planes)` fills sixteen planes of the network from `first` on.
#[inline(always)]
fn back_from<S: Simd, const N: usize, const LEN: usize>(
    s: S,
    sum: impl Fn(usize, usize, &mut Network<S>),
    addend: Option<In>,
    to: Out,
) {
    let (order, to) = (const { palindromic_order::<N>() }, to.range(0, N));
    align_frame();
    for part in 0..S::PARTS {
        let mut planes = [s.zero(); 64];
        each!(group < LEN.div_ceil(16), at most LEN.div_ceil(16), {
            sum(16 * group, part, &mut planes);
            sixteen::<S, true>(s, &mut planes, 16 * group);
        });
        round::<S, 16, LEN>(s, &mut planes, 0);
        round::<S, 32, LEN>(s, &mut planes, 0);
        // Planes from 2n + 2 on wrap around; 2n + 1 is zero.
        planes[1] = s.xor(planes[1], planes[2 * N + 2]);
        planes[2] = s.xor(planes[2], planes[2 * N + 3]);
        match addend {
            None => unrolled!(
                i < N,
                to.set(s, order[i], part, s.xor(planes[i + 1], planes[2 * N - i]))
            ),
            Some(addend) => {
                let addend = addend.range(0, N);
                unrolled!(i < N, {
                    let sum = s.xor3(
                        planes[i + 1],
                        planes[2 * N - i],
                        addend.get(s, order[i], part),
                    );
                    to.set(s, order[i], part, sum)
                })
            }
        }
    }
}
