//! Constant-time SIMD kernels on vectors, matrices and polynomials over GF(2).
//!
//! A *packed* vector is a slice of little-endian `u64` words; the [`sliced`] module has the
//! bit-sliced form of each operation. Lengths, shift amounts and tables are public. No branch,
//! address or division depends on a vector's bits, and no operation allocates.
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
mod element;
mod error;
mod lanes;
mod limbs;
mod memory;
#[cfg(feature = "prebuilt")]
#[doc(hidden)]
pub mod normal_scan;
mod packed;
mod simd;
pub mod sliced;
mod slices;
mod table;
mod tower;

pub use backend::Backend;
pub use error::Error;
pub use memory::block::Block;
pub use packed::{clmul::poly_mul, rotate::rotate_left, words::xor_assign};
pub use table::{dense::Dense, sparse::Sparse};

use memory::store::Store;

/// Plans, and the kernels that run them, for `ext-basis` alone: not a stable interface.
///
/// A plan that does not fit its operands panics. None can reach undefined behaviour.
#[doc(hidden)]
pub mod plan {
    pub use crate::bytes::*;
    pub use crate::element::aes::AesMaps;
    pub use crate::element::cyclic::Cyclic;
    pub use crate::element::cyclic_tower::{CyclicTower, Term};
    pub use crate::element::factor::Factor;
    pub use crate::element::halves::Halves;
    pub use crate::element::inverse::{Inverse, Squarings};
    pub use crate::element::kernel::MOST_UNROLLED_WORDS;
    pub use crate::element::mapped::Mapped;
    pub use crate::element::modular::{ModularSquare, Remainder};
    pub use crate::element::modulus::Modulus;
    pub use crate::element::plan::{ElementPlan, LinearMap, Product, ScalarPlan, Square};
    pub use crate::element::polynomial_tower::{MOST_COEFFICIENTS, PolynomialTower, ScaledSum};
    pub use crate::element::specialised::{Absent, Constant, Operation, Shared, Specialised};
    pub use crate::lanes::{Chunking, InTile, Layer, accumulate, add, select};
    pub use crate::limbs::{
        CHUNK, LimbModulus, PackedTask, from_limbs, map, map_scratch, to_limbs, try_map_words,
    };
    pub use crate::memory::casts::{
        aligned_words, aligned_words_mut, as_bytes, as_bytes_mut, as_words, as_words_mut,
    };
    #[cfg(target_has_atomic = "ptr")]
    pub use crate::memory::shared_blocks::SharedBlocks;
    pub use crate::packed::words::{
        append, extract, inner_product, rotate_left_once, rotate_right_once, select_assign,
        top_mask, unzip,
    };
    pub use crate::sliced::on_stack::{BatchOperation, OnStack};
    pub use crate::sliced::plan::{SlicedLevel, SlicedPlan, SlicedRun};
    pub use crate::sliced::regions::{Place, Region};
    pub use crate::sliced::steps::{Interpreted, Karatsuba, Map, Sums};
    pub use crate::sliced::{call::Call, program::Op, program::Program};
    pub use crate::sliced::{routine::Routine, rows::Rows};
    pub use crate::slices::plan::{BytePlan, InBasis, LimbPlan, SlicePlan};
    pub use crate::tower::formula::{Formula, members};
    pub use crate::tower::levels::{
        INVERSE_TEMPORARIES, Kind, PRODUCT_TEMPORARIES, TOP_TEMPORARIES,
    };
    pub use crate::{
        memory::stack::with_stack, memory::store::Heap, memory::store::Store, memory::view::Operand,
    };
}
