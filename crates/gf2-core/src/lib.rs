//! Constant-time SIMD kernels on vectors, matrices and polynomials over GF(2).
//!
//! A *packed* vector is a slice of little-endian `u64` words; the [`sliced`] module has the
//! bit-sliced form of each operation. Lengths, tables and the amount of [`rotate_left`] are public. No branch,
//! address or division depends on a vector's bits, and no operation allocates. The [`cyclic`] module
//! computes modulo xʳ − 1, where the amounts of rotations are secret too.
//!
//! Kernels are chosen at run time, with no compiler flags: see [`Backend`].
#![no_std]
// Several arrays share each counted loop, which must unroll for them to stay in registers.
#![allow(clippy::needless_range_loop)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod backend;
mod bytes;
pub mod cyclic;
mod element;
mod error;
mod lanes;
mod limbs;
mod matrices;
mod memory;
#[cfg(feature = "prebuilt")]
#[doc(hidden)]
pub mod normal_scan;
mod packed;
#[doc(hidden)]
pub mod plan;
mod polynomials;
mod simd;
pub mod sliced;
mod slices;
mod table;
mod tower;

pub use backend::Backend;
pub use error::Error;
pub use memory::block::Block;
pub use packed::{rotate::rotate_left, tiles::poly_mul, words::xor_assign};
pub use table::{dense::Dense, sparse::Sparse};

use memory::store::Store;
