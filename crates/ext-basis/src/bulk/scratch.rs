//! Scratch memory for the operations of containers. Its size depends on the field, never on a container's length.
//!
//! With `std`, each thread keeps its own. Without it there is nowhere to keep any, so an operation takes a little from
//! the stack, or more from the heap.

use super::buffer::Buffer;
use crate::Block;

#[cfg(feature = "std")]
thread_local! {
    static SCRATCH: core::cell::RefCell<Buffer> = const { core::cell::RefCell::new(Buffer::EMPTY) };
}

/// Lends at least `blocks` blocks to `work`. Only the thread's first use for a larger field allocates.
#[cfg(feature = "std")]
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
    // The thread may be ending, or using its scratch further up the stack.
    if !matches!(done, Ok(Some(()))) {
        with_own(blocks, &mut work);
    }
}

/// Lends at least `blocks` blocks to `work`.
#[cfg(not(feature = "std"))]
#[inline]
pub(crate) fn with(blocks: usize, mut work: impl FnMut(&mut [Block])) {
    /// 16 KiB, which is enough for the products of short fields. Those are too quick to pay for an allocation.
    const ON_STACK: usize = 256;

    #[inline(never)]
    fn on_stack(blocks: usize, work: &mut dyn FnMut(&mut [Block])) {
        gf2_core::plan::with_stack::<ON_STACK, _>(|room| work(&mut room[..blocks]));
    }

    if blocks <= ON_STACK {
        on_stack(blocks, &mut work)
    } else {
        with_own(blocks, &mut work)
    }
}

/// Lends `work` blocks that are allocated for this call alone.
#[cold]
fn with_own(blocks: usize, work: &mut dyn FnMut(&mut [Block])) {
    work(&mut allocate(blocks));
}

#[cold]
fn allocate(blocks: usize) -> Buffer {
    Buffer::zeros(blocks).expect("there is memory for a field's scratch")
}
