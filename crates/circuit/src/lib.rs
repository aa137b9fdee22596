//! Internal to `ext-basis`: compiles a circuit of AND and XOR gates to a *routine*, a function on bit planes that
//! has no loop and no branch. Nothing here is a stable interface.
//!
//! ```text
//! Recipe ──► Circuit ──► fuse ──► schedule ──► allocate ──► print
//! what to    AND, XOR    three-   one order    registers    SSE2, AVX2, AVX-512 or NEON assembly;
//! compute                input    of gates     and spills   Rust for other targets
//! ```
//!
//! Registers are allocated here because LLVM takes hundreds of times as long over the same gates, and its code is
//! slower. Assembly is also as fast in an unoptimised build, and no optimiser can add a branch to it.
//!
//! This crate runs inside `field!` and the build script of `gf2-core`, which Cargo does not optimise. So its inner
//! loops keep to plain vectors and indices.
#![forbid(unsafe_code)]

mod allocate;
mod arithmetic;
mod fuse;
mod gates;
mod print;
mod recipe;
mod routine;
mod schedule;
pub mod shared;
mod target;

pub use allocate::Counts;
pub use arithmetic::{Base, Matrix, Multiply, Step};
pub use gates::{Circuit, Gate, Packing, Port, Wire};
pub use recipe::Recipe;
pub use routine::{Code, Source};
pub use target::{Family, Target};
