//! Gaussian normal bases.
//!
//! For a prime p = nt + 1, a primitive p-th root of unity γ, and the group U of t-th roots of unity
//! modulo p, the Gauss period is α = Σ γᵘ over u in U. It is normal in GF(2ⁿ) exactly when 2
//! generates the quotient of (ℤ/p)* by U.

use crate::algebra::integers::{is_prime, mul_mod, pow_mod, prime_powers};
use crate::algebra::{Bits, Matrix};
use crate::name::MAX_GAUSSIAN_TYPE;

/// Whether GF(2ⁿ) has a Gaussian normal basis of type `t`.
pub fn gaussian_exists(n: usize, t: usize) -> bool {
    let Some(p) = n.checked_mul(t).and_then(|order| order.checked_add(1)) else {
        return false;
    };
    is_prime(p)
        && prime_powers(n)
            .iter()
            .all(|(q, _)| pow_mod(2, (p - 1) / q, p) != 1)
}

/// The least type of a Gaussian normal basis of GF(2ⁿ). There is none when 8 divides n.
pub fn least_gaussian_type(n: usize) -> Option<usize> {
    (1..=MAX_GAUSSIAN_TYPE).find(|&t| gaussian_exists(n, t))
}

/// For k in 1..p, the i such that γᵏ is a term of α^(2ⁱ). Entry 0 is unused. The basis must exist.
pub fn gaussian_indices(n: usize, t: usize) -> Vec<usize> {
    let p = n * t + 1;
    let mut indices = vec![0; p];
    for mut k in roots_of_unity(n, t) {
        for i in 0..n {
            indices[k] = i;
            k = 2 * k % p;
        }
    }
    indices
}

/// The multiplication table: image i is α·α^(2ⁱ). The basis must exist.
pub fn gaussian_table(n: usize, t: usize) -> Matrix {
    let p = n * t + 1;
    let indices = gaussian_indices(n, t);
    // α·α^(2ⁱ) is the sum of the periods of γ^(1+k), over the terms γᵏ of α^(2ⁱ).
    let mut rows = vec![Bits::default(); n];
    for k in 1..p - 1 {
        rows[indices[k]].flip(indices[k + 1]);
    }
    // The period of γ⁰ is t times one.
    if t % 2 == 1 {
        rows[indices[p - 1]] ^= &Bits::all_ones(n);
    }
    Matrix::from_images(n, rows)
}

/// The group U.
fn roots_of_unity(n: usize, t: usize) -> impl Iterator<Item = usize> {
    let p = n * t + 1;
    let has_order_t = |&u: &usize| {
        prime_powers(t)
            .iter()
            .all(|(q, _)| pow_mod(u, t / q, p) != 1)
    };
    let root = (1..p).map(|k| pow_mod(k, n, p)).find(has_order_t);
    let root = root.expect("the units modulo a prime are cyclic");
    std::iter::successors(Some(1), move |&u| Some(mul_mod(u, root, p))).take(t)
}
