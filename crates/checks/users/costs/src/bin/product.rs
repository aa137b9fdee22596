//! The smallest user: one GHASH product.

use std::hint::black_box;

ext_basis::field!(Ghash = "poly:128,7,2,1,0");

fn main() {
    let [a, b] = black_box([1u128 << 127, 2]).map(Ghash::from);
    assert!(u128::from(a * b) == 0x87);
}
