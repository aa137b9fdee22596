//! One product of batches in McEliece's field, from elements and back.

use ext_basis::Batch;
use std::hint::black_box;

ext_basis::field!(Gf12 = "poly:12,3,0");

fn main() {
    let mut values = black_box([Gf12::GENERATOR; 512]);
    let Ok(batch) = Batch::new(&values) else { panic!() };
    assert!((batch * batch).store(&mut values).is_ok() && values[511].as_words() == &[4]);
}
