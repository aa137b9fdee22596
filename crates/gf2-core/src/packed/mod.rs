//! Kernels on one packed vector of any length: a slice of little-endian `u64` words. They know no field.

pub(crate) mod clmul;
pub(crate) mod rotate;
#[cfg(all(sse2, not(optimised), not(miri)))]
mod unoptimised;
pub(crate) mod words;
