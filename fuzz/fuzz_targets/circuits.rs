//! Random circuits through the scheduler, the allocator and every printer of assembly, on a model of the registers.
#![no_main]

use register_model::{check_all_targets, circuit_from_bytes};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    check_all_targets(&circuit_from_bytes(bytes), bytes.len() as u64)
        .unwrap_or_else(|fault| panic!("{fault}"));
});
