//! Finds elements with the same minimal polynomial in two fields of degree m, in O(m log m)
//! products, by the method of B. Allombert ("Explicit computation of isomorphisms between finite
//! fields").
//!
//! Generators of subfields of coprime degrees sum to a generator, so each prime power q in m is
//! treated alone. Let σ be squaring in the field K. For odd q and x in the subfield of degree q,
//!
//! ```text
//! Θ = Σ σⁱ(x)·z⁻ⁱ  in K[z]/(z^q − 1)   has   σ(Θ) = z·Θ.
//! ```
//!
//! Modulo an irreducible factor of the q-th cyclotomic polynomial, which makes z the generator of a
//! field C, that equation fixes Θ up to a factor in C, and Θ^q lies in C. Scale one field's Θ until
//! the two q-th powers agree. Then an isomorphism matches the Θs, coefficient by coefficient.

use super::cyclotomic::Cyclotomic;
use crate::algebra::integers::{gcd, prime_powers};
use crate::algebra::{Bits, Quotient};
use crate::tower::Level;

/// A generator of each field, both with the same minimal polynomial.
pub(super) fn conjugate_generators(fields: [&Quotient; 2]) -> [Bits; 2] {
    let mut sums = [Bits::default(), Bits::default()];
    for (p, q) in prime_powers(fields[0].degree()) {
        let parts = match p {
            2 => fields.map(|field| quadratic_chain(field, q)),
            _ => odd_part(fields, &Cyclotomic::new(p, q)),
        };
        sums[0] ^= &parts[0];
        sums[1] ^= &parts[1];
    }
    sums
}

/// A generator of the subfield of degree q = 2ᵏ, the same in every field up to conjugacy.
fn quadratic_chain(field: &Quotient, q: usize) -> Bits {
    let solve = Level::polynomial(field.clone()).solve_matrix();
    // In the subfield reached so far c has trace 1, and c·root has trace 1 in the next.
    let (mut c, mut root) = (Bits::unit(0), Bits::unit(0));
    for _ in 0..q.ilog2() {
        root = solve.apply(&c);
        c = field.mul(&c, &root);
    }
    root
}

/// Conjugate generators of the subfields of odd degree q.
fn odd_part(fields: [&Quotient; 2], scalars: &Cyclotomic) -> [Bits; 2] {
    let ring = &scalars.field;
    let [(first, target), (second, power)] = fields.map(|field| resolvent(field, scalars));
    let ratio = ring.mul(
        &target,
        &ring.invert(&power).expect("a resolvent is not zero"),
    );
    let constant_term = |theta: &[Bits], mut scale: Bits| {
        let mut sum = Bits::default();
        for coefficient in theta {
            if scale.get(0) {
                sum ^= coefficient;
            }
            scale = ring.mul_x(&scale);
        }
        sum
    };
    [
        constant_term(&first, Bits::unit(0)),
        constant_term(&second, scalars.root(&ratio)),
    ]
}

/// The coefficients of a Θ that is not zero over C, and Θ^q as an element of C.
fn resolvent(field: &Quotient, scalars: &Cyclotomic) -> (Vec<Bits>, Bits) {
    let (m, q) = (field.degree(), scalars.q);
    let attempt = |seed: Bits| {
        // x is the trace of the seed to the subfield.
        let mut theta = vec![Bits::default(); q];
        for (i, conjugate) in field.conjugates(&seed).take(m).enumerate() {
            theta[(m - i) % q] ^= &conjugate;
        }
        // With T = Θ^(q−1), coefficient j of T·Θ is the subfield's trace of Tⱼ·x, which is the
        // whole field's trace of Tⱼ·seed.
        let multiples = std::iter::successors(Some(seed), |a| Some(field.mul_x(a))).take(m);
        let form = Bits::from_ones(
            multiples
                .enumerate()
                .filter(|(_, a)| field.trace(a))
                .map(|(i, _)| i),
        );
        let almost = resolvent_power(field, &theta, q - 1);
        let power = scalars
            .field
            .reduce(&Bits::from_ones((0..q).filter(|&j| almost[j].dot(&form))));
        (!power.is_zero()).then_some((theta, power))
    };
    Bits::samples(m)
        .find_map(attempt)
        .expect("the samples never end")
}

/// The coefficients of T = Θᵏ. Since σ(T) = zᵏ·T, the square of Tⱼ is Tⱼ₋ₖ.
fn resolvent_power(field: &Quotient, theta: &[Bits], k: usize) -> Vec<Bits> {
    let q = theta.len();
    if k == 1 {
        return theta.to_vec();
    }
    let mut power = vec![Bits::default(); q];
    if k.is_multiple_of(2) {
        for (j, coefficient) in resolvent_power(field, theta, k / 2).into_iter().enumerate() {
            power[(2 * j + k) % q] = coefficient;
        }
        return power;
    }
    let previous = resolvent_power(field, theta, k - 1);
    let orbits = gcd(k, q);
    for start in 0..orbits {
        let terms = (0..q).map(|i| previous[i].mul(&theta[(start + q - i) % q]));
        let coefficient = field.reduce(&terms.fold(Bits::default(), |sum, term| sum ^ &term));
        let mut j = start;
        for conjugate in field.conjugates(&coefficient).take(q / orbits) {
            power[j] = conjugate;
            j = (j + q - k) % q;
        }
    }
    power
}
