//! Kronecker's substitution: a product of polynomials whose coefficients are polynomials over GF(2), as one long product
//! over GF(2). It is for little-endian targets, which are the only ones with a carry-less multiplier here.
//!
//! Each coefficient of m bits gets a slot of at least 2m − 1, so that no product of two spills into the next slot:
//!
//! ```text
//! factor     | a0      0       | a1      0       | a2      0       |
//! product    | low0    high0   | low1    high1   | low2    high2   | ...       coefficient i = low + x^m * high
//! ```

use super::with_words;
use crate::memory::casts::{as_bytes, as_bytes_mut};
use crate::packed::words::top_mask;
use crate::{Backend, poly_mul};

/// The words after the last slot, which whole loads and stores may reach.
const SLACK: usize = 3;

/// The bytes of a slot.
#[inline]
const fn slot(degree: usize) -> usize {
    degree.div_ceil(4)
}

/// The words of `count` coefficients in their slots.
#[inline]
const fn spaced_words(degree: usize, count: usize) -> usize {
    (count * slot(degree)).div_ceil(8)
}

/// Multiplies two polynomials that are not empty, whose coefficients have `degree` bits. Adds the low `degree` bits of each
/// coefficient of the product to `low`, and writes the others to `high`. Those two are as long as the product.
///
/// `scratch` needs four words for each word of a factor, and 20 more.
#[inline]
pub fn add_spaced_product(
    backend: Backend,
    degree: usize,
    [a, b]: [&[u64]; 2],
    [low, high]: [&mut [u64]; 2],
    scratch: &mut [u64],
) {
    let words = degree.div_ceil(64);
    let [a_len, b_len] = [a, b].map(|factor| spaced_words(degree, factor.len() / words));
    let (a_spaced, scratch) = scratch.split_at_mut(a_len + SLACK);
    let (b_spaced, scratch) = scratch.split_at_mut(b_len + SLACK);
    space_out(degree, a, a_spaced);
    space_out(degree, b, b_spaced);
    let product = &mut scratch[..a_len + b_len + SLACK];
    poly_mul(backend, &a_spaced[..a_len], &b_spaced[..b_len], product);
    split(degree, as_bytes(product), low, high);
}

#[inline]
fn space_out(degree: usize, coefficients: &[u64], spaced: &mut [u64]) {
    spaced.fill(0);
    let (words, spaced) = (degree.div_ceil(64), as_bytes_mut(spaced));
    // A word may be longer than a slot. The next one then overwrites only its zeros.
    with_words!(words, {
        for (i, coefficient) in coefficients.chunks_exact(words).enumerate() {
            spaced[i * slot(degree)..][..8 * words].copy_from_slice(as_bytes(coefficient));
        }
    });
}

#[inline]
fn split(degree: usize, product: &[u8], low: &mut [u64], high: &mut [u64]) {
    let (words, used) = (degree.div_ceil(64), top_mask(degree));
    with_words!(words, {
        let parts = low
            .chunks_exact_mut(words)
            .zip(high.chunks_exact_mut(words));
        for (i, (low, high)) in parts.enumerate() {
            let bytes = &product[i * slot(degree)..][..8 * words + degree / 8 + 8];
            let word = |first: usize| u64::from_le_bytes(*bytes[first..].first_chunk().unwrap());
            for l in 0..words {
                // The high part has one bit less than the low part.
                let (low_mask, high_mask) = match l + 1 == words {
                    true => (used, used >> 1),
                    false => (!0, !0),
                };
                let first = 8 * l + degree / 8;
                low[l] ^= word(8 * l) & low_mask;
                high[l] =
                    (word(first) >> (degree % 8) | word(first + 1) << (8 - degree % 8)) & high_mask;
            }
        }
    });
}
