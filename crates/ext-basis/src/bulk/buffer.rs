//! A container's memory.

use crate::{Block, Error};
use alloc::vec::Vec;
use core::ops::{Deref, DerefMut};

/// Blocks in a page of 4 KiB.
const PAGE: usize = 64;

/// Blocks that start on a page, if they fill one.
///
/// CPUs match a load to earlier stores by the offset in the page. An allocator tends to put equal
/// buffers a few lines past a whole number of pages apart, where every load of an operand would
/// wait for the store of a recent result. That made products up to three times slower.
///
/// With the feature `zeroize`, a buffer is cleared whenever its memory is given back.
pub(crate) struct Buffer {
    blocks: Vec<Block>,
    start: usize,
}

impl Buffer {
    #[cfg(feature = "std")]
    pub(super) const EMPTY: Self = Self {
        blocks: Vec::new(),
        start: 0,
    };

    pub(crate) fn zeros(len: usize) -> Result<Self, Error> {
        let mut blocks = Vec::new();
        blocks
            .try_reserve_exact(Self::room(len))
            .map_err(|_| Error::OutOfMemory)?;
        let mut buffer = Self::empty(blocks, len);
        buffer.blocks.resize(buffer.start + len, Block::ZERO);
        Ok(buffer)
    }

    /// Cuts blocks off, or adds zeros. Growing takes room to spare, so that many small steps copy little.
    pub(super) fn resize(&mut self, len: usize) -> Result<(), Error> {
        if len > self.blocks.capacity() - self.start {
            let mut grown = Self::zeros(len.max(2 * self.len()))?;
            grown[..self.len()].copy_from_slice(self);
            *self = grown;
        }
        clear(self.get_mut(len..).unwrap_or_default());
        self.blocks.resize(self.start + len, Block::ZERO);
        Ok(())
    }

    /// The capacity that `len` blocks need, with their padding.
    fn room(len: usize) -> usize {
        if len < PAGE {
            len
        } else {
            len.saturating_add(PAGE - 1)
        }
    }

    /// An empty buffer in `blocks`, padded up to the start of a page. `blocks` has room for that padding and `len` more
    /// blocks, so it never moves.
    fn empty(mut blocks: Vec<Block>, len: usize) -> Self {
        let start = if len < PAGE {
            0
        } else {
            (blocks.as_ptr().addr() / size_of::<Block>()).wrapping_neg() % PAGE
        };
        blocks.resize(start, Block::ZERO);
        Self { blocks, start }
    }
}

/// Clears blocks that are going out of use.
#[inline]
pub(super) fn clear(_blocks: &mut [Block]) {
    #[cfg(feature = "zeroize")]
    {
        _blocks.fill(Block::ZERO);
        zeroize::optimization_barrier(_blocks);
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        clear(self);
    }
}

impl From<&[Block]> for Buffer {
    fn from(blocks: &[Block]) -> Self {
        let mut copy = Self::empty(Vec::with_capacity(Self::room(blocks.len())), blocks.len());
        copy.blocks.extend_from_slice(blocks);
        copy
    }
}

impl Clone for Buffer {
    fn clone(&self) -> Self {
        Self::from(&**self)
    }
}

impl Deref for Buffer {
    type Target = [Block];

    #[inline]
    fn deref(&self) -> &[Block] {
        &self.blocks[self.start..]
    }
}

impl DerefMut for Buffer {
    #[inline]
    fn deref_mut(&mut self) -> &mut [Block] {
        &mut self.blocks[self.start..]
    }
}
