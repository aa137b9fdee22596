//! The allocator of every program that uses this crate.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::hint::black_box;

/// What an operation did to the heap, on the thread that called it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Usage {
    /// The bytes that it allocated.
    pub allocated: usize,
    /// The bytes that it freed.
    pub freed: usize,
    /// The most by which the first ever exceeded the second.
    pub peak: usize,
    /// The blocks that it freed while they held anything but zeros. Asking for zeros finds a secret in any layout,
    /// basis or encoding, where a search for a pattern would not.
    pub uncleared: usize,
}

thread_local! {
    static USAGE: Cell<Option<Usage>> = const { Cell::new(None) };
}

/// Runs `operation`, and drops its result.
pub fn usage<T>(operation: impl FnOnce() -> T) -> Usage {
    USAGE.set(Some(Usage::default()));
    drop(black_box(operation()));
    USAGE.take().expect("measurements are not nested")
}

fn record(update: impl FnOnce(&mut Usage)) {
    if let Some(mut usage) = USAGE.get() {
        update(&mut usage);
        USAGE.set(Some(usage));
    }
}

struct Inspector;

#[global_allocator]
static ALLOCATOR: Inspector = Inspector;

// SAFETY: the system's allocator does the work. The default `realloc` goes through both methods, so a block
// that grows is inspected too.
unsafe impl GlobalAlloc for Inspector {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        record(|usage| {
            usage.allocated += layout.size();
            usage.peak = usage.peak.max(usage.allocated.saturating_sub(usage.freed));
        });
        // SAFETY: the caller's promise. The memory starts as zeros, so that all of it can be read later.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        record(|usage| {
            // SAFETY: by the caller's promise, `alloc` gave these bytes.
            let bytes = unsafe { std::slice::from_raw_parts(memory, layout.size()) };
            // Bytes are all zero if they start with one and equal their neighbours. That is one call of `memcmp`,
            // which is quick even in an unoptimised build.
            let is_clear = bytes[0] == 0 && bytes[1..] == bytes[..bytes.len() - 1];
            usage.freed += bytes.len();
            usage.uncleared += usize::from(!is_clear);
        });
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(memory, layout) }
    }
}

#[test]
fn one_bit_that_is_left_anywhere_is_seen() {
    let freeing = |bytes: [u8; 3]| usage(|| Box::new(bytes));
    let cleared = Usage {
        allocated: 3,
        freed: 3,
        peak: 3,
        uncleared: 0,
    };
    assert_eq!(freeing([0; 3]), cleared);
    for bytes in [[1, 0, 0], [0, 1, 0], [0, 0, 1], [1; 3]] {
        assert_eq!(freeing(bytes).uncleared, 1, "{bytes:?}");
    }
}

#[test]
fn a_block_that_moves_in_order_to_grow_is_seen() {
    let mut bytes = vec![1u8];
    assert_eq!(usage(|| bytes.reserve(100)).uncleared, 1);
}
