//! Kernels on one vector, packed into little-endian `u64` words.

pub(crate) mod bits;
pub(crate) mod blocks;
mod choose;
pub(crate) mod clmul;
pub(crate) mod modulus;
pub(crate) mod product;
pub(crate) mod rotate;
pub(crate) mod wide;
