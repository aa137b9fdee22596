//! One product modulo x^r − 1, at the size of HQC-128.

use ext_basis::{Backend, cyclic};
use std::hint::black_box;

const R: usize = 17_669;

fn main() {
    let (mut x, mut square) = ([0; R.div_ceil(64)], [0; R.div_ceil(64)]);
    x[0] = black_box(0b10);
    let scratch = &mut [0; cyclic::scratch_words(R)];
    assert!(
        cyclic::mul(Backend::active(), R, &x, &x, &mut square, scratch).is_ok()
            && square[0] == 0b100
    );
}
