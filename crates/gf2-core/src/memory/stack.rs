//! Scratch memory on the stack that costs nothing to set up.

use crate::Block;
use core::{marker::PhantomData, mem::MaybeUninit};

/// Uninitialised room for `N` blocks on the stack, which lends them only once.
///
/// A second loan would find the blocks cleared on some targets and intact on others. The first loan must last exactly
/// `'loan`, which the marker keeps from shrinking, so a second does not compile.
pub(crate) struct Stack<'loan, const N: usize>(
    MaybeUninit<[Block; N]>,
    PhantomData<&'loan mut &'loan ()>,
);

impl<'loan, const N: usize> Stack<'loan, N> {
    /// Reserves the room.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn new() -> Self {
        Self(MaybeUninit::uninit(), PhantomData)
    }

    /// The blocks, holding arbitrary values. Clearing them would add a third to a sliced product.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn blocks(&'loan mut self) -> &'loan mut [Block; N] {
        arbitrary(&mut self.0)
    }
}

/// Makes `room` hold arbitrary blocks. On x86-64 and AArch64 that takes no writing, and other targets clear it.
#[inline(always)]
pub(crate) fn arbitrary<const N: usize>(room: &mut MaybeUninit<[Block; N]>) -> &mut [Block; N] {
    let start = room.as_mut_ptr();
    core::cfg_select! {
        all(any(target_arch = "x86_64", target_arch = "aarch64"), not(miri)) => {
            // SAFETY: the assembly is empty. It is not `nomem` or `readonly`, so to the compiler it is
            // a foreign function that filled the buffer with bytes of its choosing.
            unsafe { core::arch::asm!("/* {0} */", in(reg) start, options(nostack, preserves_flags)) };
        }
        _ => {
            // SAFETY: `start` points to one array, which this function borrows exclusively.
            unsafe { start.write_bytes(0, 1) };
        }
    }
    // SAFETY: the buffer was filled above, and any bytes make valid blocks.
    unsafe { &mut *start }
}

/// Lends `N` blocks that hold whatever the stack held, so `work` must write each before it reads it.
#[inline(always)]
pub fn with_stack<const N: usize, R>(work: impl FnOnce(&mut [Block; N]) -> R) -> R {
    work(Stack::new().blocks())
}

/// Makes the calling kernel align its stack frame. Otherwise the registers that it spills may lie
/// across cache lines, or even across pages, which can double the kernel's time.
#[inline(always)]
pub(crate) fn align_frame() {
    Stack::<1>::new().blocks();
}
