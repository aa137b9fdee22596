//! Leaks that a watcher must catch, or its silence means nothing.

use crate::watcher::{leaks, traced_process};
use std::hint::black_box;

/// Plants every leak that the watcher can see on a word that was computed from secrets, and prints whether they were
/// all caught.
pub fn plant(word: u64, backend: ext_basis::Backend) {
    let (table, is_traced) = (black_box([0u8; 256]), traced_process().is_some());
    let mut results = vec![
        ("a branch", leaks(|| (word & 1 == 1).then(|| black_box(0)))),
        ("an index", leaks(|| table[word as u8 as usize])),
    ];
    if is_traced || cfg!(target_arch = "aarch64") {
        results.push((
            "a division",
            leaks(|| black_box(1000u32) / (word as u32 | 1)),
        ));
    }
    #[cfg(target_arch = "x86_64")]
    if is_traced && is_x86_feature_detected!("avx512f") {
        // SAFETY: the CPU has AVX-512.
        results.push(("a mask", leaks(|| unsafe { load_last_lane_if_odd(word) })));
    }
    let verdict = if results.iter().all(|&(_, is_caught)| is_caught) {
        "caught"
    } else {
        "MISSED"
    };
    let names: Vec<_> = results.iter().map(|&(name, _)| name).collect();
    println!("{verdict} on {backend:?}: {}", names.join(", "));
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f")]
fn load_last_lane_if_odd(word: u64) {
    let lanes = [0u64; 8];
    // SAFETY: the array fills a register.
    black_box(unsafe {
        std::arch::x86_64::_mm512_maskz_loadu_epi64(
            (word << 7) as u8,
            black_box(lanes.as_ptr().cast()),
        )
    });
}
