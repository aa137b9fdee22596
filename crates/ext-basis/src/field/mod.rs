//! What both kinds of field share: those that `field!` declares, and those that are named at run time.

pub(crate) mod element;
#[cfg(feature = "alloc")]
pub(crate) mod handle;
pub(crate) mod levels;
#[cfg(feature = "std")]
pub(crate) mod named;
pub(crate) mod tiles;
