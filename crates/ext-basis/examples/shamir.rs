//! Shamir's sharing of a 128-bit key: any 3 of 5 shares give it back, in constant time and with no heap.

use ext_basis::{Error, Slices, field, polynomial_scratch_words};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

field!(F = "ghash");

const THRESHOLD: usize = 3;
const PARTIES: usize = 5;
const SLICES: Slices<F> = Slices::of_elements();
const SCRATCH: usize = polynomial_scratch_words(128, PARTIES);

/// The values at `points` of a random polynomial whose constant is the secret. No point may be zero.
fn share(secret: F, points: &[F; PARTIES], rng: &mut impl Rng) -> Result<[F; PARTIES], Error> {
    let mut polynomial = [(); THRESHOLD].map(|()| F::random(rng));
    polynomial[0] = secret;
    let mut shares = [F::ZERO; PARTIES];
    SLICES.polynomial_evaluate(&mut shares, &polynomial, points, &mut [0; SCRATCH])?;
    Ok(shares)
}

/// The constant of the polynomial through the shares, unless two are from the same party.
fn recover(points: &[F], shares: &[F]) -> Result<Option<F>, Error> {
    let mut polynomial = [F::ZERO; PARTIES];
    let are_distinct = SLICES.polynomial_interpolate(
        &mut polynomial,
        points,
        shares,
        points.len(),
        &mut [0; SCRATCH],
    )?;
    Ok(bool::from(are_distinct).then_some(polynomial[0]))
}

fn main() -> Result<(), Error> {
    // Seeded so that the example repeats. Real shares need a cryptographic generator, and their scratch must be erased.
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(1);
    let (key, points) = (F::random(rng), [1u8, 2, 3, 4, 5].map(F::from));
    let shares = share(key, &points, rng)?;

    for (points, shares) in points.windows(THRESHOLD).zip(shares.windows(THRESHOLD)) {
        assert_eq!(recover(points, shares)?, Some(key));
    }
    assert_ne!(recover(&points[..2], &shares[..2])?, Some(key));
    assert_eq!(
        recover(&[points[0]; THRESHOLD], &[shares[0]; THRESHOLD])?,
        None
    );
    println!("{THRESHOLD} of {PARTIES} parties recovered the key");
    Ok(())
}
