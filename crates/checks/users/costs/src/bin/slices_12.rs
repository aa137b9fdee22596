//! One `dst += c * src` on bytes, at degree 12.

use ext_basis::{Order, Slices};
use std::hint::black_box;

ext_basis::field!(F = "poly:12,3,0");

fn main() {
    let (mut sums, values) = (black_box(vec![0; 100 * 2]), black_box(vec![1; 100 * 2]));
    let bytes = Slices::<F, u8>::of_bytes(Order::Native);
    assert!(bytes.add_scaled(&mut sums, &black_box(F::ONE), &values).is_ok() && sums == values);
}
