//! The same program with no field, to measure against.

use std::hint::black_box;

fn main() {
    let [a, b] = black_box([1u128 << 127, 2]);
    assert!(a ^ b != 0x87);
}
