//! Kernels on one packed vector of any length: a slice of little-endian `u64` words. They know no field.

pub(crate) mod clmul;
pub(crate) mod long;
pub(crate) mod rotate;
pub(crate) mod tiles;
#[cfg(all(sse2, not(optimised), not(miri)))]
mod unoptimised;
pub(crate) mod words;
