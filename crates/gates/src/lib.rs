//! Internal to `ext-basis`: circuits of two-input AND and XOR gates for a field's operations, to count and to take away.
//! All data here is public, and nothing is a stable interface.
//!
//! ```text
//! Tower ──► construct ──► walk ──► prove ──► print
//!           splits and    shares   on the    C, Rust or Verilog
//!           bases         sums     basis
//! ```
//!
//! The library's own kernels are other circuits, which trade gates for fewer loads and stores. Only the command depends on
//! this crate, so its search costs a user's build nothing.
#![forbid(unsafe_code)]

mod counts;
mod design;
mod inverse;
mod linear;
mod network;
mod polynomials;
mod print;
mod product;
mod proof;
mod ranking;
mod splits;
mod walk;

pub use counts::Counts;
pub use design::{Design, Minimise, Operation, Unproven};
pub use polynomials::Products;
pub use print::{File, Language};
pub use ranking::{fewest_gates, polynomial_bases};
