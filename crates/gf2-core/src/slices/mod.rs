//! Loops over field elements that lie end to end in the caller's memory, for what has no SIMD kernel.

mod elements;
mod encodings;

pub use elements::{add_inner_product_each, fill_zeros_each, multiply_each, nonzero_each};
pub use encodings::{
    or_of_bytes, or_of_last_words, or_of_words, shift_each_left, shift_each_right,
};
