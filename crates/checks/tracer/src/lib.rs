//! A library to preload into a program of one thread, which shows that parts of it run alike for different secrets.
//!
//! The program calls [`trace_fork`] once, and then brackets each operation with `trace_start` and `trace_stop`. In
//! between, its instructions run on the real CPU, from copies that also hash:
//!
//! - the address of every run of instructions, and so every branch;
//! - the registers that make up every memory address, and the mask of every masked access;
//! - the operands of every division.
//!
//! Stepping with the trap flag would see the same, but is a thousand times slower.
#![cfg(all(target_arch = "x86_64", target_os = "linux"))]

mod dispatcher;
mod heap;
mod machine;
mod translate;

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

/// The kinds of secret. The parent takes the last, after a child has taken each other.
const KINDS: usize = 4;
const MOST_TRACES: usize = 1 << 20;

/// This process's kind, and the children's traces, in memory that all share.
static PROCESS: OnceLock<(usize, &[[AtomicU64; KINDS - 1]])> = OnceLock::new();
static TRACES: AtomicUsize = AtomicUsize::new(0);

/// Returns once in each of four processes, with the numbers 0 to 3. They have the same addresses, and only the last
/// prints anything.
///
/// # Safety
/// The process must have one thread, and call this once.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn trace_fork() -> usize {
    // SAFETY: with one thread, a child may do anything. The mapping is new, so it holds zeros and is never freed.
    unsafe {
        machine::install();
        let log = heap::map(
            MOST_TRACES * size_of::<[u64; KINDS - 1]>(),
            libc::MAP_SHARED,
        );
        let log = std::slice::from_raw_parts(log.cast(), MOST_TRACES);
        let kind = (0..KINDS - 1)
            .find(|_| libc::fork() == 0)
            .unwrap_or(KINDS - 1);
        if kind < KINDS - 1 {
            libc::dup2(libc::open(c"/dev/null".as_ptr(), libc::O_WRONLY), 1);
        }
        for _ in (0..KINDS - 1).filter(|_| kind == KINDS - 1) {
            let mut status = 0;
            assert!(
                libc::wait(&mut status) > 0 && status == 0,
                "a child failed, or could not be made"
            );
        }
        PROCESS.get_or_init(|| (kind, log)).0
    }
}

/// Ends a trace. In the last process, it says whether the trace differs from that of any other.
#[unsafe(no_mangle)]
pub extern "C" fn trace_stop() -> bool {
    let (kind, log) = *PROCESS.get().expect("the program has forked");
    let (others, trace) = (&log[TRACES.fetch_add(1, Relaxed)], dispatcher::take_trace());
    match others.get(kind) {
        Some(own) => {
            own.store(trace, Relaxed);
            false
        }
        None => others.iter().any(|other| other.load(Relaxed) != trace),
    }
}
