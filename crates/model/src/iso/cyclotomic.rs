//! The least field that holds the q-th roots of unity, and q-th roots in it.

use crate::algebra::{Bits, Quotient};

/// GF(2)\[z\]/(h), where z has order q, a power of the odd prime p.
pub(super) struct Cyclotomic {
    pub(super) field: Quotient,
    pub(super) q: usize,
    p: usize,
}

impl Cyclotomic {
    pub(super) fn new(p: usize, q: usize) -> Cyclotomic {
        let coset = |j: usize| {
            std::iter::successors(Some(j), move |&i| Some(2 * i % q).filter(|&i| i != j))
        };
        let degree = coset(1).count();
        // The sums over cyclotomic cosets span the idempotents, so they tell all factors apart.
        let mut h = Bits::from_ones((0..q).step_by(q / p));
        for j in 1..q {
            if h.degree() == Some(degree) {
                break;
            }
            let factor = Bits::from_ones(coset(j)).gcd(&h);
            if !factor.is_one() {
                h = factor;
            }
        }
        Cyclotomic {
            field: Quotient::new(h),
            q,
            p,
        }
    }

    /// A q-th root of `a`, which must be a non-zero q-th power.
    pub(super) fn root(&self, a: &Bits) -> Bits {
        let (field, p, q) = (&self.field, self.p as u64, self.q as u64);
        // The group of units has order sylow·rest, with rest prime to p.
        let (mut sylow, mut rest) = (1, Bits::all_ones(field.degree()));
        while let (quotient, 0) = divide(&rest, p) {
            (sylow, rest) = (sylow * p, quotient);
        }
        let residue = divide(&rest, q).1;
        let k = (1..q)
            .find(|k| (k * residue + 1).is_multiple_of(q))
            .expect("rest is prime to q");
        let root = field.pow(a, &divide(&multiply_and_increment(&rest, k), q).0);

        // That is right up to an element whose order is a power of p. It is exact when sylow = q,
        // which fails only for the Wieferich primes 1093 and 3511.
        let qth_power = |c: &Bits| field.pow(c, &Bits::from_words(&[q]));
        let corrections = Bits::samples(field.degree()).flat_map(|sample| {
            field
                .powers(&field.pow(&sample, &rest))
                .take((sylow / q) as usize)
        });
        let mut candidates = corrections.map(|correction| field.mul(&root, &correction));
        candidates
            .find(|c| qth_power(c) == *a)
            .expect("the samples never end")
    }
}

/// The quotient and remainder of `n`, read as an integer.
fn divide(n: &Bits, divisor: u64) -> (Bits, u64) {
    let (mut words, mut remainder) = (n.words().to_vec(), 0);
    for word in words.iter_mut().rev() {
        let wide = (u128::from(remainder) << 64) | u128::from(*word);
        *word = (wide / u128::from(divisor)) as u64;
        remainder = (wide % u128::from(divisor)) as u64;
    }
    (Bits::from_words(&words), remainder)
}

/// The integer n·k + 1.
fn multiply_and_increment(n: &Bits, k: u64) -> Bits {
    let (mut words, mut carry) = (n.to_words(n.words().len() + 1), 1);
    for word in &mut words {
        let wide = u128::from(*word) * u128::from(k) + carry;
        (*word, carry) = (wide as u64, wide >> 64);
    }
    Bits::from_words(&words)
}
