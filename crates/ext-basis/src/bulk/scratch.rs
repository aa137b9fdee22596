//! Each thread's scratch memory. Its size depends on the field, never on a container's length.

use super::buffer::Buffer;
use crate::Block;
use std::cell::RefCell;

thread_local! {
    static SCRATCH: RefCell<Buffer> = const { RefCell::new(Buffer::EMPTY) };
}

/// Lends at least `blocks` blocks to `work`. Only the first use for a larger field allocates.
#[inline]
pub(crate) fn with(blocks: usize, mut work: impl FnMut(&mut [Block])) {
    let done = SCRATCH.try_with(|scratch| {
        let mut scratch = scratch.try_borrow_mut().ok()?;
        if scratch.len() < blocks {
            *scratch = allocate(blocks);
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
    work(&mut allocate(blocks));
}

#[cold]
fn allocate(blocks: usize) -> Buffer {
    Buffer::zeros(blocks).expect("there is memory for a field's scratch")
}
