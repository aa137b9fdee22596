//! Plans, and the kernels that run them, for `ext-basis` alone: not a stable interface.
//!
//! A plan that does not fit its operands panics. None can reach undefined behaviour.

mod layouts;

pub use crate::bytes::*;
pub use crate::element::aes::AesMaps;
pub use crate::element::cyclic::Cyclic;
pub use crate::element::cyclic_tower::{CyclicTower, Term};
pub use crate::element::factor::Factor;
pub use crate::element::four_words::FourWords;
pub use crate::element::halves::Halves;
pub use crate::element::inverse::{Chain, ChainStep, Squarings};
pub use crate::element::inverse_table::InverseTable;
pub use crate::element::kernel::MOST_UNROLLED_WORDS;
pub use crate::element::lazy::Lazy;
pub use crate::element::mapped::Mapped;
pub use crate::element::modular::{ModularSquare, Remainder};
pub use crate::element::modulus::Modulus;
pub use crate::element::plan::{
    ElementPlan, Inverse, LazyScalars, LinearMap, Product, ScalarPlan, Square,
};
pub use crate::element::polynomial_tower::{MOST_COEFFICIENTS, PolynomialTower, ScaledSum};
pub use crate::element::specialised::{Absent, Constant, Operation, Shared, Specialised};
pub use crate::element::two_halves::TwoHalves;
pub use crate::lanes::{Chunking, Exchange, InTile, Layer, accumulate, add, add_to_lanes, select};
pub use crate::limbs::*;
pub use crate::matrices::*;
pub use crate::memory::casts::{
    aligned_words, aligned_words_mut, as_bytes, as_bytes_mut, as_words, as_words_mut,
};
#[cfg(target_has_atomic = "ptr")]
pub use crate::memory::shared_blocks::SharedBlocks;
pub use crate::packed::words::{
    append, extract, inner_product, rotate_left_once, rotate_right_once, select_assign,
    shift_left_modulo, top_mask, unzip,
};
pub use crate::polynomials::*;
pub use crate::sliced::on_stack::{BatchOperation, OnStack};
pub use crate::sliced::plan::{SlicedLevel, SlicedPlan, SlicedRun};
pub use crate::sliced::regions::{Place, Region};
pub use crate::sliced::steps::{Interpreted, Karatsuba, Map, Step, Sums};
pub use crate::sliced::{call::Call, program::Op, program::Program};
pub use crate::sliced::{routine::Routine, rows::Rows};
pub use crate::slices::*;
pub use crate::tower::formula::{Formula, members};
pub use crate::tower::levels::{INVERSE_TEMPORARIES, Kind, PRODUCT_TEMPORARIES, TOP_TEMPORARIES};
pub use crate::{
    memory::stack::with_stack, memory::store::Heap, memory::store::Store, memory::view::Operand,
};
pub use layouts::{
    BytePlan, InBasis, InnerProduct, LimbPlan, LinearOperations, PlanePlan, SlicePlan,
};
