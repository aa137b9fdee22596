//! Kernels on field elements that lie end to end in the caller's memory.

pub(crate) mod plan;
