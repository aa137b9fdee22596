//! Internal to `ext-basis`: from a [`Tower`] to the plans that the kernels run.
//!
//! A plan never changes a result, so the costs that choose between plans may be tuned in any
//! release. All data here is public, and nothing is a stable interface.
#![forbid(unsafe_code)]

mod element;
mod heap;
mod layouts;
mod levels;
mod pending;
mod sliced;
mod tables;

#[cfg(doc)]
use ext_basis_model::tower::Tower;

pub use element::{Binding, elements, scalars};
pub use layouts::{MOST_DEGREE_IN_TILES, VectorPlan, bytes, has_byte_planes, limbs, slices};
pub use levels::formula;
pub use sliced::{
    Routines, SharedRoutines, hub_planes, own_planes, sliced, sliced_inner_product, sliced_sum,
    with_addend,
};
pub use tables::dense;
