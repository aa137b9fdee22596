//! The order of the butterflies: depth first, so that each part is finished while it is in a cache. Layers go two
//! at a time, which halves the passes over memory.
//!
//! ```text
//! forward(values):  low += t * high;  high += low;  forward(low);  forward(high)
//! ```

use super::twiddles::Twiddles;
use crate::algorithms::Direction;
use crate::layouts::MOST_WORDS;
use gf2_core::plan::TWO_LAYERS;
#[cfg(feature = "rayon")]
use rayon::prelude::*;

/// How the butterflies run on one kind of memory.
pub(super) trait Butterflies: Sync {
    type Unit: Send;

    /// The number of lowest layers that [`leaf`](Self::leaf) does in one call.
    fn leaf_layers(&self) -> usize;
    /// Does the lowest [`leaf_layers`](Self::leaf_layers), on the values from index `first` on.
    fn leaf(&self, values: &mut [Self::Unit], first: usize, room: &mut Room);
    /// The butterflies of two runs, with one factor.
    fn butterflies(&self, low: &mut [Self::Unit], high: &mut [Self::Unit], factor: &[u64]);
    /// The units of a run that stay in the cache for several passes. A run may be cut at their multiples.
    fn piece(&self) -> usize;

    /// Does the top two of `layers` layers on four runs in one pass and returns true, if there is a kernel for that.
    fn try_two_layers(
        &self,
        _quarters: &mut [&mut [Self::Unit]; 4],
        _factors: &[&[u64]; 3],
        _layers: usize,
    ) -> bool {
        false
    }
}

/// Room for the factors of two layers. It is passed down, since clearing new room for each pair of layers
/// would take longer than the shortest butterflies.
pub(super) type Room = [[u64; MOST_WORDS]; 3];

pub(super) struct Network<'a, B> {
    pub(super) butterflies: &'a B,
    pub(super) twiddles: &'a Twiddles<'a>,
    pub(super) direction: Direction,
}

/// The least bytes in one thread's share of a run.
#[cfg(feature = "rayon")]
const SHARE: usize = 1 << 18;

impl<B: Butterflies> Network<'_, B> {
    /// Transforms the 2^`layers` values from index `first` on.
    pub(super) fn run(&self, values: &mut [B::Unit], layers: usize, first: usize, room: &mut Room) {
        if layers <= self.butterflies.leaf_layers() {
            return self.butterflies.leaf(values, first, room);
        }
        let step = 2 - (layers - self.butterflies.leaf_layers()) % 2;
        if self.direction == Direction::Forward {
            self.top(values, layers, step, first, room);
        }
        self.parts(values, layers - step, step, first, room);
        if self.direction == Direction::Inverse {
            self.top(values, layers, step, first, room);
        }
    }

    /// Transforms each of the 2^`step` parts of 2^`layers` values.
    #[inline]
    fn parts(
        &self,
        values: &mut [B::Unit],
        layers: usize,
        step: usize,
        first: usize,
        room: &mut Room,
    ) {
        let len = values.len() >> step;
        #[cfg(feature = "rayon")]
        if size_of_val(values) >= 2 * SHARE {
            return values
                .par_chunks_mut(len)
                .enumerate()
                .for_each(|(index, part)| {
                    self.run(
                        part,
                        layers,
                        first + (index << layers),
                        &mut [[0; MOST_WORDS]; 3],
                    );
                });
        }
        if layers > 0 {
            for index in 0..1 << step {
                self.run(
                    &mut values[index * len..][..len],
                    layers,
                    first + (index << layers),
                    room,
                );
            }
        }
    }

    /// Does the top `step` layers, one or two, of a transform of `layers` layers.
    #[inline]
    fn top(
        &self,
        values: &mut [B::Unit],
        layers: usize,
        step: usize,
        first: usize,
        [top, left, right]: &mut Room,
    ) {
        let ((low, high), layer) = (values.split_at_mut(values.len() / 2), layers - 1);
        let top = self.twiddles.get(layer, first, top);
        if step == 1 {
            return self.in_shares([low, high], |[low, high]| {
                self.butterflies.butterflies(low, high, top)
            });
        }
        let left = self.twiddles.get(layer - 1, first, left);
        let factors = [top, left, self.twiddles.next(layer - 1, left, right)];
        let ((a, b), (c, d)) = (
            low.split_at_mut(low.len() / 2),
            high.split_at_mut(high.len() / 2),
        );
        self.in_shares([a, b, c, d], |quarters| {
            self.two_layers(quarters, &factors, layers)
        });
    }

    #[inline]
    fn two_layers(&self, mut quarters: [&mut [B::Unit]; 4], factors: &[&[u64]; 3], layers: usize) {
        if self
            .butterflies
            .try_two_layers(&mut quarters, factors, layers)
        {
            return;
        }
        let (mut done, len) = (0, quarters[0].len());
        while done < len {
            let end = len.min(done + self.butterflies.piece());
            for i in 0..4 {
                let [low, high, factor] = TWO_LAYERS[if self.direction == Direction::Inverse {
                    3 - i
                } else {
                    i
                }];
                let (before, after) = quarters.split_at_mut(high);
                self.butterflies.butterflies(
                    &mut before[low][done..end],
                    &mut after[0][done..end],
                    factors[factor],
                );
            }
            done = end;
        }
    }

    /// Calls `work` on matching parts of equally long runs.
    #[inline]
    fn in_shares<const N: usize>(
        &self,
        runs: [&mut [B::Unit]; N],
        work: impl Fn([&mut [B::Unit]; N]) + Sync,
    ) {
        #[cfg(feature = "rayon")]
        if N * size_of_val(runs[0]) >= 4 * SHARE {
            return self.split(runs, &work);
        }
        work(runs);
    }

    #[cfg(feature = "rayon")]
    fn split<const N: usize>(
        &self,
        mut runs: [&mut [B::Unit]; N],
        work: &(impl Fn([&mut [B::Unit]; N]) + Sync),
    ) {
        let half = (runs[0].len() / 2).next_multiple_of(self.butterflies.piece());
        if N * size_of_val(runs[0]) < 4 * SHARE || half >= runs[0].len() {
            return work(runs);
        }
        let starts = runs.each_mut().map(|run| {
            run.split_off_mut(..half)
                .expect("the runs are equally long")
        });
        rayon::join(|| self.split(starts, work), || self.split(runs, work));
    }
}
