//! Internal to `ext-basis`: the field that a name stands for, its isomorphisms and its measures.
//!
//! What a name means is frozen, since users store coordinates. So nothing here depends on which
//! kernels exist or how fast they are. The Rust items are no stable interface.
#![forbid(unsafe_code)]

pub mod algebra;
pub mod cost;
mod error;
pub mod iso;
pub mod lightest;
pub mod measures;
pub mod name;
pub mod picks;
pub mod resolve;
pub mod tower;

pub use error::NameError;
