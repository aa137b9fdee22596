//! What all layouts of many values share. Values lie side by side in the *lanes* of a *chunk* of blocks,
//! and each block holds the same few bits of all of them.

mod butterflies;
mod exchange;
mod logic;
mod masks;
mod moves;
mod task;
mod zip;

pub use butterflies::{InTile, Layer};
pub use exchange::{Exchange, add_to_lanes};
pub(crate) use logic::add_views;
pub use logic::{accumulate, add, select};
pub(crate) use task::Task;

use crate::Block;

/// The shape of a chunk. Bit `i * bits + j` of a value is bit j of its lane in block i.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Chunking {
    /// The blocks in a chunk.
    pub size: usize,
    /// The width of a lane, which is the bits of one value in each block: 1, 8 or 64.
    pub bits: usize,
}

impl Chunking {
    /// The values in a chunk.
    #[inline]
    pub const fn lanes(self) -> usize {
        Block::BITS >> self.bits.trailing_zeros()
    }

    /// The number of blocks that hold `values` values, in whole chunks. It saturates at `usize::MAX`.
    #[inline]
    pub const fn blocks(self, values: usize) -> usize {
        let lanes = self.lanes();
        ((values >> lanes.trailing_zeros()) + (values & (lanes - 1) != 0) as usize)
            .saturating_mul(self.size)
    }

    /// The words in one value when it is packed.
    #[inline]
    pub const fn words(self) -> usize {
        (self.size * self.bits).div_ceil(64)
    }
}
