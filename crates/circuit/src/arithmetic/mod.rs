//! Circuits for arithmetic. A polynomial is a list of wires, constant term first.

mod base;
mod linear;
mod optimal;
mod polynomial;
mod tower;

pub use base::Base;
pub use linear::Matrix;
pub use tower::{Multiply, Step};
