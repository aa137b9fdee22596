//! The C library of `ext-basis`. Its header is `include/ext_basis.h`.
//!
//! An element is ⌈m/64⌉ words, and an array is elements end to end. Every length counts the units
//! of its pointer. A null or misaligned pointer, a wrong length and arrays that overlap in part
//! give a [`Status`], and no panic crosses the boundary.
//!
//! # Safety
//!
//! All functions share one contract. A pointer that is aligned and not null must be valid for its
//! length, a name must end in a zero byte, and a handle must come from this library and not have
//! been freed. During a call, no other thread may write what it reads or use what it writes.
#![allow(
    clippy::missing_safety_doc,
    unsafe_op_in_unsafe_fn,
    reason = "exported functions only hand their pointers to `boundary`, under the contract above"
)]

mod arrays;
mod backend;
#[deny(unsafe_op_in_unsafe_fn)]
mod boundary;
mod cyclic;
mod elements;
mod embedding;
mod encoding;
mod fft;
mod field;
mod isomorphism;
mod matrices;
mod orders;
mod polynomials;
mod prepared;
mod rows;
mod slices;
mod status;
mod tiles;
mod vector;

pub use {
    arrays::*, backend::*, cyclic::*, embedding::*, encoding::*, fft::*, field::*, isomorphism::*,
    matrices::*, orders::*, polynomials::*, prepared::*, slices::*, status::*, vector::*,
};
