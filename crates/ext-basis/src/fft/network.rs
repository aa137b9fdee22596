//! The order of the butterflies: depth first, so that each half is finished while it is in a cache.
//!
//! ```text
//! forward(values):  low += t * high;  high += low;  forward(low);  forward(high)
//! ```

use super::twiddles::Twiddles;
use crate::layouts::MOST_WORDS;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Forward,
    Inverse,
}

/// How the butterflies run on one kind of memory.
pub(super) trait Butterflies: Sync {
    type Unit: Send;

    /// The layers that [`leaf`](Self::leaf) does.
    fn leaf_layers(&self) -> usize;
    /// Does those layers, on the values from index `first` on.
    fn leaf(&self, values: &mut [Self::Unit], first: usize, room: &mut Room);
    /// The butterflies of two runs, with one factor.
    fn butterflies(&self, low: &mut [Self::Unit], high: &mut [Self::Unit], factor: &[u64]);
    /// The units at whose multiples a run may be cut.
    #[cfg(feature = "rayon")]
    fn granule(&self) -> usize;
}

/// Room for a factor. Clearing it for each would take longer than the shortest butterflies.
pub(super) type Room = [u64; MOST_WORDS];

pub(super) struct Network<'a, B> {
    pub(super) butterflies: &'a B,
    pub(super) twiddles: &'a Twiddles<'a>,
    pub(super) direction: Direction,
}

/// The bytes from which a run is shared among threads.
#[cfg(feature = "rayon")]
const SHARE: usize = 1 << 18;

impl<B: Butterflies> Network<'_, B> {
    /// Transforms the 2^`layers` values from index `first` on.
    pub(super) fn run(&self, values: &mut [B::Unit], layers: usize, first: usize, room: &mut Room) {
        if layers <= self.butterflies.leaf_layers() {
            return self.butterflies.leaf(values, first, room);
        }
        let (layer, (low, high)) = (layers - 1, values.split_at_mut(values.len() / 2));
        if self.direction == Direction::Forward {
            self.layer(low, high, self.twiddles.get(layer, first, room));
        }
        self.halves(low, high, layer, first, room);
        if self.direction == Direction::Inverse {
            self.layer(low, high, self.twiddles.get(layer, first, room));
        }
    }

    #[inline]
    fn halves(
        &self,
        low: &mut [B::Unit],
        high: &mut [B::Unit],
        layers: usize,
        first: usize,
        room: &mut Room,
    ) {
        #[cfg(feature = "rayon")]
        if size_of_val(low) >= SHARE {
            rayon::join(
                || self.run(low, layers, first, room),
                || self.run(high, layers, first + (1 << layers), &mut [0; MOST_WORDS]),
            );
            return;
        }
        self.run(low, layers, first, room);
        self.run(high, layers, first + (1 << layers), room);
    }

    #[inline]
    fn layer(&self, low: &mut [B::Unit], high: &mut [B::Unit], factor: &[u64]) {
        #[cfg(feature = "rayon")]
        if size_of_val(low) >= 2 * SHARE {
            use rayon::prelude::*;
            let share = (SHARE / size_of::<B::Unit>()).next_multiple_of(self.butterflies.granule());
            let pairs = low.par_chunks_mut(share).zip(high.par_chunks_mut(share));
            return pairs.for_each(|(low, high)| self.butterflies.butterflies(low, high, factor));
        }
        self.butterflies.butterflies(low, high, factor);
    }
}
