//! One product of vectors in McEliece's field, from elements and back.

use ext_basis::Vector;
use std::hint::black_box;

ext_basis::field!(Gf12 = "poly:12,3,0");

fn main() {
    let Ok(values) = Vector::from_elements(&black_box([Gf12::GENERATOR; 1000])) else { panic!() };
    let Ok(squares) = &values * &values else { panic!() };
    assert!(squares.to_elements()[999].as_words() == &[4]);
}
