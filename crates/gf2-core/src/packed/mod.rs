//! Kernels on one packed vector of any length: a slice of little-endian `u64` words. They know no field.

pub(crate) mod clmul;
pub(crate) mod rotate;
pub(crate) mod words;
