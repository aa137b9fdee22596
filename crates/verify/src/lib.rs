//! A naive [`Reference`] for binary fields, and a [`Sample`] that checks `ext-basis` against it.
//!
//! ```
//! use ext_basis::{Backend, Field};
//!
//! let field: Field = "gnb:14:2/kummer".parse()?;
//! let sample = verify::Sample::random(&field, 7, 100, 1)?;
//! for backend in Backend::variants() {
//!     sample.check(backend)?;
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![forbid(unsafe_code)]

mod check;
mod mismatch;
pub mod reference;
mod sample;
mod transform;

#[doc(hidden)]
pub use check::{matrices::check_matrices, polynomials::check_polynomials};
pub use mismatch::Mismatch;
pub use reference::Reference;
pub use sample::Sample;

/// Runs the code in the library's guide.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/library.md")]
struct Guide;

/// Runs the code in the README.
#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
struct Readme;

/// Runs the code in the guide to `gf2-core`.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/gf2-core.md")]
struct CoreGuide;

/// Runs the code in the README of `gf2-core`.
#[cfg(doctest)]
#[doc = include_str!("../../gf2-core/README.md")]
struct CoreReadme;
