//! Each thread's scratch memory. Its size depends on the field, never on a container's length.

use crate::Block;
use std::cell::Cell;

thread_local! {
    static SCRATCH: Cell<Vec<Block>> = const { Cell::new(Vec::new()) };
}

/// The thread's scratch, until this is dropped.
pub(super) struct Lent(Vec<Block>);

impl Lent {
    /// At least `blocks` blocks. Only the first use for a larger field allocates.
    #[inline]
    pub(super) fn new(blocks: usize) -> Self {
        // While a thread is ending, its own buffer may be gone.
        let mut scratch = SCRATCH.try_with(Cell::take).unwrap_or_default();
        if scratch.len() < blocks {
            scratch.resize(blocks, Block::ZERO);
        }
        Self(scratch)
    }

    #[inline]
    pub(super) fn blocks(&mut self) -> &mut [Block] {
        &mut self.0
    }
}

impl Drop for Lent {
    #[inline]
    fn drop(&mut self) {
        let _ = SCRATCH.try_with(|cell| cell.set(std::mem::take(&mut self.0)));
    }
}

/// Lends at least `blocks` blocks to `work`.
#[inline]
pub(super) fn with<R>(blocks: usize, work: impl FnOnce(&mut [Block]) -> R) -> R {
    work(Lent::new(blocks).blocks())
}
