//! Vectors, matrices and polynomials over GF(2), of any size.
//!
//! These types build fields, so they handle public data only and branch on it freely.

mod bits;
pub mod integers;
mod matrix;
mod polynomial;
mod quotient;
mod sparse;

pub use bits::Bits;
pub use matrix::{Matrix, first_dependence};
pub use quotient::Quotient;
pub use sparse::least_sparse_irreducible;
