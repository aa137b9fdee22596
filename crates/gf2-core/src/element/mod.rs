//! Kernels on one vector, packed into little-endian `u64` words.

mod choose;
pub(crate) mod clmul;
pub(crate) mod cyclic_tower;
pub(crate) mod modulus;
pub(crate) mod product;
pub(crate) mod rotate;
