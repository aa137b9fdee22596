//! Blocks that several threads may change at once, each in bits of its own.

use crate::Block;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// An exclusive borrow of blocks, turned into atomics so that threads can share it. Accesses are relaxed: whatever
/// hands a copy to another thread and takes it back, such as a join, must order them.
#[derive(Clone, Copy, Debug)]
pub struct SharedBlocks<'a>(&'a [AtomicUsize]);

/// The bytes in one atomic access.
const PIECE: usize = size_of::<usize>();

impl<'a> SharedBlocks<'a> {
    /// Shares `blocks`.
    pub fn new(blocks: &'a mut [Block]) -> Self {
        // SAFETY: blocks are plain bits, aligned for any atomic integer and filled exactly by them. While the
        // borrow lasts, they are reached only through this slice.
        Self(unsafe {
            core::slice::from_raw_parts(blocks.as_mut_ptr().cast(), size_of_val(blocks) / PIECE)
        })
    }

    /// Copies the shared blocks into `blocks`.
    pub fn read(self, blocks: &mut [Block]) {
        let pieces = crate::memory::casts::as_bytes_mut(Block::as_words_mut(blocks))
            .as_chunks_mut::<PIECE>()
            .0;
        pieces
            .iter_mut()
            .zip(self.0)
            .for_each(|(piece, shared)| *piece = shared.load(Relaxed).to_ne_bytes());
    }

    /// Flips the bits that are set in `change`, and disturbs no other.
    pub fn flip(self, change: &[Block]) {
        let pieces = crate::memory::casts::as_bytes(Block::as_words(change))
            .as_chunks::<PIECE>()
            .0;
        for (&piece, shared) in pieces.iter().zip(self.0) {
            shared.fetch_xor(usize::from_ne_bytes(piece), Relaxed);
        }
    }
}
