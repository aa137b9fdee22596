//! One GHASH product in Plonky3, whose build time is the yardstick.

use p3_binary_field::Ghash128;
use p3_field::PrimeCharacteristicRing;
use std::hint::black_box;

fn main() {
    let one = black_box(Ghash128::ONE);
    assert!(one * one == one);
}
