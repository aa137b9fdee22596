//! Shamir's sharing of 512 secrets at once, bit-sliced over a Kummer tower.
//!
//! The parties' points lie in the base field, where a product costs half of one in the tower.

use ext_basis::{Batch, Error, field};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::SeedableRng;

field!(Base = "gnb:14:2");
field!(F = "gnb:14:2/kummer");

const THRESHOLD: usize = 3;
const PARTIES: u64 = 5;

struct Share {
    point: Base,
    values: Batch<F>,
}

/// The polynomials' values at `point`. The constant terms, which come first, are the secrets.
fn share(coefficients: &[Batch<F>], point: Base) -> Share {
    let points = Batch::splat(&point);
    let values = coefficients
        .iter()
        .rfold(Batch::ZERO, |sum, next| sum.mul_subfield(&points) + next);
    Share { point, values }
}

/// Lagrange's interpolation at zero.
fn recover(shares: &[Share]) -> Batch<F> {
    let term = |share: &Share| {
        let others = shares.iter().filter(|other| other.point != share.point);
        let weight: Base = others
            .map(|other| other.point * (other.point - share.point).invert_or_zero())
            .product();
        share.values.mul_subfield(&Batch::splat(&weight))
    };
    shares.iter().map(term).sum()
}

fn main() -> Result<(), Error> {
    // Seeded so that the example repeats. Real shares need a cryptographic generator.
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let secrets = (0..512)
        .map(|i| F::from_words([i * i]))
        .collect::<Result<Vec<_>, _>>()?;
    let mut coefficients = vec![Batch::new(&secrets)?];
    for _ in 1..THRESHOLD {
        coefficients.push(Batch::new(&[(); 512].map(|()| F::random(&mut rng)))?);
    }
    let mut shares = Vec::new();
    for party in 1..=PARTIES {
        shares.push(share(&coefficients, Base::from_words([party])?));
    }

    for enough in shares.windows(THRESHOLD) {
        let mut recovered = [F::ZERO; 512];
        recover(enough).store(&mut recovered)?;
        assert_eq!(recovered[..], secrets);
    }
    assert_ne!(recover(&shares[..THRESHOLD - 1]), coefficients[0]);
    println!(
        "{THRESHOLD} of {PARTIES} parties recovered {} secrets in {}",
        secrets.len(),
        F::NAME
    );
    Ok(())
}
