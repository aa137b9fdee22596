//! Each thread's scratch memory. Its size depends on the field, never on a container's length.

use crate::Block;
use std::cell::Cell;

thread_local! {
    static SCRATCH: Cell<Vec<Block>> = const { Cell::new(Vec::new()) };
}

/// Lends at least `blocks` blocks. Only the first use for a larger field allocates.
#[inline]
pub(super) fn with<R>(blocks: usize, work: impl FnOnce(&mut [Block]) -> R) -> R {
    // While a thread is ending, its own buffer may be gone.
    let mut scratch = SCRATCH.try_with(Cell::take).unwrap_or_default();
    if scratch.len() < blocks {
        scratch.resize(blocks, Block::ZERO);
    }
    let result = work(&mut scratch);
    let _ = SCRATCH.try_with(|cell| cell.set(scratch));
    result
}
