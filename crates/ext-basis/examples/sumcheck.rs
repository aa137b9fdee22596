//! A sumcheck for the inner product of two tables, which are multilinear polynomials.
//!
//! In each round the prover sends the polynomial g(t) that the sum becomes when its top variable is t. The verifier
//! checks that g(0) + g(1) is the claim so far, and fixes that variable at a random value.

use ext_basis::{Error, Vector, field};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::SeedableRng;

field!(F = "poly:128,7,2,1,0");

const VARIABLES: usize = 14;

/// The coefficients of g, constant term first.
fn round(a: &Vector<F>, b: &Vector<F>) -> Result<[F; 3], Error> {
    let ((a_low, a_high), (b_low, b_high)) = (a.split_at(a.len() / 2)?, b.split_at(b.len() / 2)?);
    let (at_zero, at_one) = (a_low.inner_product(&b_low)?, a_high.inner_product(&b_high)?);
    let leading = (a_low + a_high)?.inner_product(&(b_low + b_high)?)?;
    Ok([at_zero, at_zero + at_one + leading, leading])
}

/// Whether the verifier accepts that the inner product is `claim`.
fn verify(
    mut a: Vector<F>,
    mut b: Vector<F>,
    mut claim: F,
    mut random: impl FnMut() -> F,
) -> Result<bool, Error> {
    while a.len() > 1 {
        let [constant, linear, leading] = round(&a, &b)?;
        if linear + leading != claim {
            return Ok(false);
        }
        let challenge = random();
        claim = (leading * challenge + linear) * challenge + constant;
        a.fold_assign(&challenge)?;
        b.fold_assign(&challenge)?;
    }
    // A real verifier would have these two values from commitments to the tables.
    Ok(a.sum() * b.sum() == claim)
}

fn main() -> Result<(), Error> {
    // Seeded so that the example repeats. Real challenges must be unpredictable.
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut random = || F::random(&mut rng);
    let mut table = || {
        Vector::new(
            &F::field(),
            &Vec::from_iter((0..1 << VARIABLES).map(|_| random())),
        )
    };
    let (a, b) = (table()?, table()?);
    let sum = a.inner_product(&b)?;
    assert!(verify(a.clone(), b.clone(), sum, &mut random)?);
    assert!(!verify(a, b, sum + F::ONE, &mut random)?);
    println!("the sum over {VARIABLES} variables is {sum}");
    Ok(())
}
