//! The memory that kernels work on: aligned blocks, and the ways to borrow them.

pub(crate) mod block;
pub(crate) mod casts;
#[cfg(target_has_atomic = "ptr")]
pub(crate) mod shared_blocks;
pub(crate) mod stack;
pub(crate) mod store;
pub(crate) mod view;
