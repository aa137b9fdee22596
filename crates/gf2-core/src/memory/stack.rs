//! Scratch memory on the stack that costs nothing to set up.

use crate::Block;
use core::mem::MaybeUninit;

/// Uninitialised room for `N` blocks on the stack.
pub(crate) struct Stack<const N: usize>(MaybeUninit<[Block; N]>);

impl<const N: usize> Stack<N> {
    /// Reserves the room.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn new() -> Self {
        Self(MaybeUninit::uninit())
    }

    /// The blocks, holding arbitrary values. Clearing them would add a third to a sliced product.
    ///
    /// Each call forgets what was written before, so keep the reference for as long as the values matter.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn blocks(&mut self) -> &mut [Block; N] {
        arbitrary(&mut self.0)
    }
}

/// Makes `room` hold arbitrary blocks, where possible without writing to it.
///
/// Other targets clear it. So does the modelled CPU, whose tests thereby catch a caller that relies on the old contents.
#[inline(always)]
pub(crate) fn arbitrary<const N: usize>(room: &mut MaybeUninit<[Block; N]>) -> &mut [Block; N] {
    let start = room.as_mut_ptr();
    #[cfg(all(
        any(target_arch = "x86_64", target_arch = "aarch64"),
        not(any(miri, gf2_model))
    ))]
    // SAFETY: the assembly is empty. It is not `nomem` or `readonly`, so to the compiler it is
    // a foreign function that filled the buffer with bytes of its choosing.
    unsafe {
        core::arch::asm!("/* {0} */", in(reg) start, options(nostack, preserves_flags));
    }
    #[cfg(not(all(
        any(target_arch = "x86_64", target_arch = "aarch64"),
        not(any(miri, gf2_model))
    )))]
    // SAFETY: `start` points to one array, which this function borrows exclusively.
    unsafe {
        start.write_bytes(0, 1);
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
