//! The rounds below [`Rounds::SPAN`], for coefficients of any length.

use super::network::{Network, sixteen};
use super::{Rounds, Shifted, terms::add_sixteen};
use crate::repeat::each;
use crate::simd::Simd;
use crate::stack::align_frame;
use crate::view::{In, Out};

/// Up to fifteen planes of a view, on which the rounds within sixteen planes act.
#[derive(Clone, Copy)]
struct Fifteen<'a>(Out<'a>);

impl<'a> Fifteen<'a> {
    /// The planes after plane `first` of the network, where `planes` starts at plane 1.
    #[inline(always)]
    fn after(planes: Out<'a>, first: usize) -> Self {
        let first = first.min(planes.0.len());
        Self(planes.range(first, (planes.0.len() - first).min(15)))
    }

    /// Calls `work` with each number from 1 to 15 that has a plane.
    #[inline(always)]
    fn each(self, mut work: impl FnMut(usize, Out)) {
        if self.0.0.len() == 15 {
            each!(i < 15, at most 15, work(i + 1, self.0.range(0, 15).range(i, 1)));
        } else {
            each!(i < 14, at most 14, if i < self.0.0.len() {
                work(i + 1, self.0.range(i, 1));
            });
        }
    }

    /// Adds the planes in reverse: round 16, if they are the upper half of a span.
    #[inline(always)]
    fn mirror_onto<S: Simd>(self, s: S, planes: &mut Network<S>, part: usize) {
        self.each(
            #[inline(always)]
            |i, plane| planes[16 - i] = s.xor(planes[16 - i], plane.0.get(s, 0, part)),
        );
    }

    #[inline(always)]
    fn store<S: Simd>(self, s: S, planes: &Network<S>, part: usize) {
        self.each(
            #[inline(always)]
            |i, plane| plane.set(s, 0, part, planes[i]),
        );
    }
}

/// Sixteen planes at a time, which every register file holds.
#[inline(always)]
pub(super) fn into<S: Simd>(s: S, values: Out) {
    align_frame();
    for first in (0..values.0.len()).step_by(16) {
        let own = Fifteen::after(values, first);
        for part in 0..S::PARTS {
            let mut planes = [s.zero(); 64];
            own.each(
                #[inline(always)]
                |i, plane| planes[i] = plane.0.get(s, 0, part),
            );
            if first.is_multiple_of(Rounds::SPAN) {
                Fifteen::after(values, first + 16).mirror_onto(s, &mut planes, part);
            }
            sixteen::<S, false>(s, &mut planes, 0);
            own.store(s, &planes, part);
        }
    }
}

/// From the top down, so that the result may start where a term does.
#[inline(always)]
pub(super) fn back<S: Simd>(s: S, terms: &[Shifted], scratch: In, to: Out) {
    align_frame();
    for first in (0..=to.0.len() / 16).rev().map(|group| 16 * group) {
        for part in 0..S::PARTS {
            let mut sum = [s.zero(); 16];
            for term in terms {
                let (term, start) = term.resolve(scratch);
                if start <= first && first + 16 <= start + term.len() {
                    add_sixteen(s, &mut sum, first, (term, start), [0..16, 0..16], part);
                } else {
                    add_sixteen(s, &mut sum, first, (term, start), [0..16, 0..0], part);
                }
            }
            if first > 0 {
                to.set(s, first - 1, part, sum[0]);
            }
            let mut planes = [s.zero(); 64];
            each!(i < 16, at most 16, planes[i] = sum[i]);
            sixteen::<S, true>(s, &mut planes, 0);
            if first.is_multiple_of(Rounds::SPAN) {
                Fifteen::after(to, first + 16).mirror_onto(s, &mut planes, part);
            }
            Fifteen::after(to, first).store(s, &planes, part);
        }
    }
}
