//! Memory of the tracer's own. The program may be within `malloc` when the tracer needs some.

use std::alloc::{GlobalAlloc, Layout};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// New memory that may be written. Only the pages that are touched count.
pub(crate) fn map(bytes: usize, sharing: libc::c_int) -> *mut u8 {
    let flags = sharing | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE;
    // SAFETY: a mapping at no fixed address disturbs no other.
    let start = unsafe {
        libc::mmap(
            std::ptr::null_mut(),
            bytes,
            libc::PROT_READ | libc::PROT_WRITE,
            flags,
            -1,
            0,
        )
    };
    assert!(start != libc::MAP_FAILED, "no memory for the tracer");
    start.cast()
}

const BYTES: usize = 1 << 28;

static mut MEMORY: [u8; BYTES] = [0; BYTES];

/// It counts the bytes that it has handed out, and never takes one back.
struct Bump(AtomicUsize);

// SAFETY: each call reserves bytes of `MEMORY` that no other has, with enough to spare for the alignment.
unsafe impl GlobalAlloc for Bump {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let room = layout.size() + layout.align();
        let used = self.0.fetch_add(room, Relaxed);
        let start = (&raw mut MEMORY).cast::<u8>().wrapping_add(used);
        if used + room > BYTES {
            std::ptr::null_mut()
        } else {
            start.wrapping_add(start.align_offset(layout.align()))
        }
    }

    unsafe fn dealloc(&self, _: *mut u8, _: Layout) {}
}

#[global_allocator]
static HEAP: Bump = Bump(AtomicUsize::new(0));
