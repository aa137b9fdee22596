//! Squares, and runs of squarings.
//!
//! Squaring sends xⁱ to x²ⁱ. One square spreads the bits and folds them. A run of k is a public permutation: bit j of
//! the result is bit j·d mod r of the value, where d = 2⁻ᵏ. It moves eight bits at a time, through a table of r bytes:
//!
//! ```text
//! for t in 0..8:  row t = the value, rotated down by t·d
//! transpose, so that bit t of table[i] is bit i of row t
//! byte q of the result = table[8q·d mod r]
//! ```

use super::ring::{LINE, Ring, padded, take, write_twice};
use crate::packed::words::top_mask;
use crate::simd::{Carryless, Simd, Tier, byte};
use crate::{Backend, Error, backend::dispatch};

/// `out = a²` modulo xʳ − 1, in linear time.
///
/// # Errors
/// Those of [every operation](crate::cyclic#errors).
#[inline]
pub fn square(
    backend: Backend,
    r: usize,
    a: &[u64],
    out: &mut [u64],
    scratch: &mut [u64],
) -> Result<(), Error> {
    let (ring, scratch) = Ring::checked(backend, r, &[a], out, scratch)?;
    out.copy_from_slice(a);
    ring.square_assign(out, scratch);
    Ok(())
}

/// `out = a` squared `count` times modulo xʳ − 1. The count is public, and any count takes linear time: that of about 25 squares at most, if r is odd.
///
/// # Errors
/// Those of [every operation](crate::cyclic#errors).
///
/// ```
/// use gf2_core::{Backend, cyclic};
///
/// // (x + 1)^8 = x^8 + 1 = x^3 + 1.
/// let (mut out, mut scratch) = ([0], [0; cyclic::scratch_words(5)]);
/// cyclic::frobenius(Backend::active(), 5, &[0b11], 3, &mut out, &mut scratch)?;
/// assert_eq!(out, [0b1001]);
/// # Ok::<(), cyclic::Error>(())
/// ```
#[doc(alias("k_squaring", "square_n", "xsquare"))]
#[inline]
pub fn frobenius(
    backend: Backend,
    r: usize,
    a: &[u64],
    count: usize,
    out: &mut [u64],
    scratch: &mut [u64],
) -> Result<(), Error> {
    let (ring, scratch) = Ring::checked(backend, r, &[a], out, scratch)?;
    out.copy_from_slice(a);
    ring.frobenius_assign(out, count, scratch);
    Ok(())
}

impl Ring {
    #[inline]
    pub(super) fn square_assign(self, value: &mut [u64], mut scratch: &mut [u64]) {
        let unfolded = take(&mut scratch, self.unfolded_words());
        dispatch!(self.backend, multiplier spread(value, unfolded));
        self.fold(unfolded, value);
    }

    #[inline]
    pub(super) fn frobenius_assign(self, value: &mut [u64], count: usize, scratch: &mut [u64]) {
        // With r = 2ˢ·m for an odd m, the first s squarings merge bits. They leave only the multiples of 2ˢ, which
        // later ones permute.
        let merging = self.r.trailing_zeros() as usize;
        let squares_in_a_permutation = if self.backend.carryless_width() > 0 {
            20
        } else {
            10
        };
        let single = if count <= merging + squares_in_a_permutation {
            count
        } else {
            merging
        };
        for _ in 0..single {
            self.square_assign(value, scratch);
        }
        if single < count {
            // Any odd d that is 2⁻ᵏ modulo m is a unit modulo r, so it sends the other positions to zeros.
            let odd_part = self.r >> merging;
            let power = power_modulo(odd_part.div_ceil(2), count - single, odd_part);
            let stride = if power % 2 == 1 {
                power
            } else {
                power + odd_part
            };
            dispatch!(self.backend, logic permute(self.r, stride % self.r, value, scratch));
        }
    }
}

/// `base` to the power `exponent`, modulo `modulus`. All are public, and the base and the modulus have at most 32 bits.
#[inline]
pub(super) fn power_modulo(base: usize, exponent: usize, modulus: usize) -> usize {
    let (mut power, modulus) = (1, modulus as u64);
    for bit in (0..usize::BITS - exponent.leading_zeros()).rev() {
        power = power * power % modulus;
        if exponent >> bit & 1 == 1 {
            power = power * base as u64 % modulus;
        }
    }
    (power % modulus) as usize
}

/// Writes the square of `value` as a polynomial, which has a zero after each of its bits.
fn spread<M: Carryless + Tier>(m: M, value: &[u64], unfolded: &mut [u64]) {
    m.enable(
        #[inline(always)]
        move || {
            if const { !M::IN_HARDWARE } {
                for (&word, square) in value.iter().zip(unfolded.as_chunks_mut::<2>().0) {
                    *square = [spread_half(word & 0xffff_ffff), spread_half(word >> 32)];
                }
                return;
            }
            let (whole, mut squares) = (
                value.chunks_exact(M::LANES),
                unfolded.chunks_exact_mut(2 * M::LANES),
            );
            let tail = whole.remainder();
            for (words, square) in whole.zip(&mut squares) {
                store_square(m, m.load(words), square);
            }
            if !tail.is_empty()
                && let Some(square) = squares.next()
            {
                store_square(m, m.load_words(tail), square);
            }
        },
    );
}

#[cfg_attr(optimised, inline(always))]
fn store_square<M: Carryless>(m: M, reg: M::Reg, square: &mut [u64]) {
    m.store(square, m.square_half(reg, false));
    m.store(&mut square[M::LANES..], m.square_half(reg, true));
}

/// Moves bit i of 32 bits to bit 2i.
#[cfg_attr(optimised, inline(always))]
fn spread_half(mut bits: u64) -> u64 {
    for shift in [16, 8, 4, 2, 1] {
        bits = (bits | bits << shift) & (u64::MAX / ((1 << shift) + 1));
    }
    bits
}

/// Sets bit j of `value` to what bit `j * stride % r` was.
fn permute<S: Tier>(s: S, r: usize, stride: usize, value: &mut [u64], mut scratch: &mut [u64]) {
    s.enable(
        #[inline(always)]
        move || {
            let row_words = padded(value.len());
            let (doubled, table) = (
                take(&mut scratch, 2 * row_words + 2 * LINE),
                take(&mut scratch, 8 * row_words),
            );
            write_twice(s, r, value, doubled);

            // Row t starts at bit t·d of the doubled value. It is counted from 1 to r, as a funnel shift needs.
            let starts: [usize; 8] = core::array::from_fn(|t| (t * stride + r - 1) % r + 1);
            for first in (0..value.len()).step_by(S::LANES) {
                let mut rows = [s.zero(); 8];
                for (row, start) in rows.iter_mut().zip(starts) {
                    let words = &doubled[first + (start - 1) / 64..][..=S::LANES];
                    *row = s.funnel(
                        s.load(&words[1..]),
                        s.load(words),
                        start.wrapping_neg() as u32 % 64,
                    );
                }
                transpose_within_bytes(s, &mut rows);
                for (bit, row) in rows.into_iter().enumerate() {
                    s.store(&mut table[bit * row_words + first..], row);
                }
            }

            // Entry i of the table is byte i / 8 of row i % 8. Each byte of a word follows its own chain of entries.
            let entry_of = |bit: usize| (bit as u64 * stride as u64 % r as u64) as usize;
            let (mut entries, step) = (
                core::array::from_fn::<_, 8, _>(|q| entry_of(8 * q)),
                entry_of(64),
            );
            for word in value.iter_mut() {
                *word = 0;
                for (q, entry) in entries.iter_mut().enumerate() {
                    *word |=
                        u64::from(byte(table, *entry % 8 * 8 * row_words + *entry / 8)) << (8 * q);
                    *entry = (*entry + step).min((*entry + step).wrapping_sub(r));
                }
            }
            value[(r - 1) / 64] &= top_mask(r);
        },
    );
}

/// In every byte, bit i of register j changes places with bit j of register i.
#[cfg_attr(optimised, inline(always))]
fn transpose_within_bytes<S: Simd>(s: S, rows: &mut [S::Reg; 8]) {
    for distance in [1, 2, 4] {
        let mask = s.splat(u64::MAX / ((1 << distance) + 1));
        for pair in 0..4 {
            let low = pair / distance * 2 * distance + pair % distance;
            let moved = s.and(
                s.xor(s.shr(rows[low], distance as u32), rows[low + distance]),
                mask,
            );
            rows[low] = s.xor(rows[low], s.shl(moved, distance as u32));
            rows[low + distance] = s.xor(rows[low + distance], moved);
        }
    }
}
