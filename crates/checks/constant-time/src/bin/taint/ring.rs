//! Arithmetic modulo x^r − 1, and long products of polynomials.

use constant_time::{Secrets, check};
use gf2_core::{Backend, cyclic, poly_mul};

/// Runs every operation for an r that is a little above a power of two, so that all but a position's top bit can be
/// secret. That bit decides validity.
pub fn operations(backend: Backend, secrets: &mut Secrets) {
    // The longest reaches Toom's split on registers of 256 bits. Its inverse would only repeat its products.
    for (r, is_inverted) in [(67usize, true), (2053, true), (32_771, false)] {
        let [a, b, mut out] = [(); 3].map(|()| secrets.words(r, 1));
        let positions = secrets.words(r.ilog2() as usize, 250);
        let positions = Vec::from_iter(positions.iter().map(|&position| position as u32));
        let (out, scratch) = (&mut out, &mut vec![0; cyclic::scratch_words(r)]);
        let (storage, mut whole) = (vec![0; cyclic::prepared_words(r)], vec![0; 2 * a.len()]);
        let prepared = cyclic::Prepared::new(backend, r, &b, storage.clone(), scratch).unwrap();
        check!(
            cyclic::mul(backend, r, &a, &b, out, scratch).unwrap(),
            cyclic::Prepared::new(backend, r, &b, storage, scratch).unwrap(),
            prepared.mul(&a, out, scratch).unwrap(),
            cyclic::rotate(backend, r, &a, positions[0] as usize, out, scratch).unwrap(),
            cyclic::mul_sparse(backend, r, &a, &positions[..2], out, scratch).unwrap(),
            cyclic::mul_sparse(backend, r, &a, &positions[1..], out, scratch).unwrap(),
            cyclic::square(backend, r, &a, out, scratch).unwrap(),
            cyclic::frobenius(backend, r, &a, 1000, out, scratch).unwrap(),
            is_inverted.then(|| cyclic::invert(backend, r, &a, out, scratch).unwrap()),
            poly_mul(backend, &a, &b[b.len() / 3..], &mut whole),
        );
    }
}
