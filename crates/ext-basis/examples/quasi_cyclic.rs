//! A quasi-cyclic code with sparse parity checks, at BIKE's size, with no heap.
//!
//! The checks are two sparse polynomials h₀ and h₁, and the code's systematic form is h = h₁ / h₀. The syndrome of an
//! error (e₀, e₁) in that form is e₀ + e₁·h. Times h₀, it must be the syndrome e₀·h₀ + e₁·h₁ under the sparse checks.

use ext_basis::{Backend, cyclic};
use std::array::from_fn;

const R: usize = 12_323;
type Value = [u64; R.div_ceil(64)];

fn main() -> Result<(), cyclic::Error> {
    let (backend, scratch) = (Backend::active(), &mut [0; cyclic::scratch_words(R)]);
    // A real scheme draws these positions at random, and keeps them secret.
    let [h0, h1, e0, e1] = [173, 2999, 6007, 9001]
        .map(|step| from_fn::<_, 71, _>(|i| ((i * i + 1) * step % R) as u32));

    let mut times = |a: &Value, positions: &[u32]| {
        let mut product: Value = [0; _];
        cyclic::mul_sparse(backend, R, a, positions, &mut product, scratch).map(|()| product)
    };
    let add = |a: Value, b: Value| from_fn(|i| a[i] ^ b[i]);
    let one = from_fn(|i| u64::from(i == 0));
    let (dense_h0, dense_e0, dense_e1) = (times(&one, &h0)?, times(&one, &e0)?, times(&one, &e1)?);

    let mut inverse: Value = [0; _];
    let exists = cyclic::invert(
        backend,
        R,
        &dense_h0,
        &mut inverse,
        &mut [0; cyclic::scratch_words(R)],
    )?;
    assert!(bool::from(exists), "h0 has an odd number of ones");
    let h = times(&inverse, &h1)?;

    let syndrome = add(dense_e0, times(&h, &e1)?);
    assert_eq!(
        times(&syndrome, &h0)?,
        add(times(&dense_e0, &h0)?, times(&dense_e1, &h1)?)
    );
    println!("the two syndromes agree modulo x^{R} - 1");
    Ok(())
}
