//! The inverse, where xʳ − 1 is x − 1 times one irreducible polynomial.
//!
//! The ring is then GF(2) × GF(2^(r − 1)), so a unit's inverse is its power 2^(r − 1) − 2. Itoh and Tsujii's chain
//! reaches that by the bits of r − 2, from the top:
//!
//! ```text
//! power = a, which is a^(2ᵏ − 1) for k = 1
//! for each further bit:   power = power^(2ᵏ) · power, and k doubles
//!     if the bit is set:  power = power² · a, and k grows by one
//! inverse = power²
//! ```

use super::ring::{Ring, take};
use super::square::power_modulo;
use crate::packed::words::{equal_mask, inner_product, top_mask};
use crate::{Backend, Error};
use subtle::Choice;

/// Sets `out` to the inverse of `a` modulo xʳ − 1, and returns whether there is one. If not, `out` becomes zero, after
/// the same work. A value has an inverse if it has an odd number of ones, but not r of them.
///
/// # Errors
/// Those of [every operation](crate::cyclic#errors), and [`Error::RingFactors`] unless r is an odd prime modulo which 2
/// has order r − 1. BIKE's 12323, 24659 and 40973 are such primes, and so are HQC's.
#[doc(alias("gf2x_mod_inv", "inverse"))]
#[inline]
pub fn invert(
    backend: Backend,
    r: usize,
    a: &[u64],
    out: &mut [u64],
    scratch: &mut [u64],
) -> Result<Choice, Error> {
    let (ring, mut scratch) = Ring::checked(backend, r, &[a], out, scratch)?;
    if !two_is_primitive(r) {
        return Err(Error::RingFactors { r });
    }
    let (power, squared) = (take(&mut scratch, a.len()), take(&mut scratch, a.len()));
    out.copy_from_slice(a);
    for bit in (0..(r - 2).ilog2()).rev() {
        power.copy_from_slice(out);
        squared.copy_from_slice(out);
        ring.frobenius_assign(squared, (r - 2) >> (bit + 1), scratch);
        ring.mul(squared, power, out, scratch);
        if (r - 2) >> bit & 1 == 1 {
            squared.copy_from_slice(out);
            ring.square_assign(squared, scratch);
            ring.mul(squared, a, out, scratch);
        }
    }
    ring.square_assign(out, scratch);

    let (last, below) = (a[a.len() - 1], &a[..a.len() - 1]);
    let zeros = below
        .iter()
        .fold(last ^ top_mask(r), |zeros, word| zeros | !word);
    let is_unit =
        equal_mask(inner_product(a, a).into(), 1) & !equal_mask((zeros | zeros >> 32) as u32, 0);
    out.iter_mut().for_each(|word| *word &= is_unit);
    Ok(Choice::from(is_unit as u8 & 1))
}

/// Whether 2 has order r − 1 modulo r, which also proves that r is an odd prime.
#[inline]
fn two_is_primitive(r: usize) -> bool {
    let has_order_dividing = |order| power_modulo(2, order, r) == 1;
    if r < 3 || !has_order_dividing(r - 1) {
        return false;
    }
    // A proper divisor of r − 1 is at most its square root, or the cofactor of one that is.
    !(2..=(r - 1).isqrt())
        .filter(|divisor| (r - 1).is_multiple_of(*divisor))
        .any(|divisor| has_order_dividing(divisor) || has_order_dividing((r - 1) / divisor))
}
