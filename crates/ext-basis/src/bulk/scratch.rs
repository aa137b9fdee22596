//! Each thread's scratch memory. Its size depends on the field, never on a container's length.

use crate::Block;
use std::cell::RefCell;

thread_local! {
    static SCRATCH: RefCell<Vec<Block>> = const { RefCell::new(Vec::new()) };
}

/// Lends at least `blocks` blocks to `work`. Only the first use for a larger field allocates.
#[inline]
pub(super) fn with(blocks: usize, mut work: impl FnMut(&mut [Block])) {
    let done = SCRATCH.try_with(|scratch| {
        let mut scratch = scratch.try_borrow_mut().ok()?;
        if scratch.len() < blocks {
            grow(&mut scratch, blocks);
        }
        work(&mut scratch);
        Some(())
    });
    if !matches!(done, Ok(Some(()))) {
        with_own(blocks, &mut work);
    }
}

/// For a thread that is ending, or that is using its scratch further up the stack.
#[cold]
fn with_own(blocks: usize, work: &mut dyn FnMut(&mut [Block])) {
    work(&mut vec![Block::ZERO; blocks]);
}

#[cold]
fn grow(scratch: &mut Vec<Block>, blocks: usize) {
    scratch.resize(blocks, Block::ZERO);
}
