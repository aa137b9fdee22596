//! What both kinds of field share: those that `field!` declares, and those that are named at run time.

pub(crate) mod element;
pub(crate) mod levels;
