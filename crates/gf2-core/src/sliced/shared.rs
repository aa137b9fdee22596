//! The routines that all fields share, which the build script compiles from the list in `ext_basis_circuit::shared`.
//!
//! Each is a constant, so a program links only those that it names. `PRODUCTS` lists the products of polynomials by
//! length, from one. With the feature `prebuilt`, `ALL` lists every routine, for fields that are named at run time.
#![allow(missing_docs, clippy::undocumented_unsafe_blocks)]

use super::routine as p;

include!(concat!(env!("OUT_DIR"), "/shared.rs"));
