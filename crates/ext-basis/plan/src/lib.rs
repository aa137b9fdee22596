//! Internal to `ext-basis`: turns a field's name into the plan that its kernels run.
//!
//! It is a package of its own so that the `field!` macro and run-time fields share one builder.
//! Nothing here is a stable interface.
#![cfg_attr(not(feature = "build"), no_std)]
#![forbid(unsafe_code)]

#[cfg(feature = "build")]
pub mod algebra;
#[cfg(feature = "build")]
pub mod compile;
#[cfg(feature = "build")]
pub mod cost;
#[cfg(feature = "build")]
mod error;
#[cfg(feature = "build")]
pub mod exhaustive;
#[cfg(feature = "build")]
pub mod iso;
#[cfg(feature = "build")]
pub mod lightest;
#[cfg(feature = "build")]
pub mod measures;
#[cfg(feature = "build")]
pub mod name;
pub mod plan;
#[cfg(feature = "build")]
pub mod planner;
#[cfg(feature = "build")]
mod resolve;
#[cfg(feature = "build")]
pub mod sparsest;
#[cfg(feature = "build")]
pub mod tower;

#[cfg(feature = "build")]
pub use error::NameError;
