//! Kernels on values of a few bytes.
//!
//! A *byte plane* holds one byte of many values. A linear map is then an 8 × 8 matrix for each pair of
//! planes, and a field of degree 8k is polynomials over the field of AES. A *chunk* is 64 values, in a
//! block for each plane. Bytes in the caller's memory become planes in registers, on little-endian targets.

mod butterflies;
mod factors;
mod maps;
mod matrix;
mod planes;
mod product;
pub(crate) mod ragged;
mod sums;
mod words;

pub use crate::simd::bytewise::ByteMap;
pub use butterflies::{Pass, TWO_LAYERS, TwoLayersKernel};
pub(crate) use factors::sum_of_columns;
pub use factors::{FactorKernel, FactorTable};
pub use maps::{MOST_MAPPED_BYTES, MapsOf, Update, UpdateKernel, mapped_bytes};
pub use matrix::{CombineKernel, MOST_SOURCES};
pub use planes::{PlaneMapKernel, from_byte_planes, to_byte_planes};
pub use product::{ByteLayerKernel, ByteModulus, ByteProducts};
pub use sums::{sum_by_bits, sum_by_planes};
pub use words::{
    add_bytes, bytes_to_words, nibbles_to_words, reverse_bits_of_bytes, words_to_bytes,
    words_to_nibbles,
};
