//! Products with a sparse polynomial whose positions are secret.
//!
//! For a few positions the product is a sum of rotations. For more, it is faster to write the polynomial out and take a
//! dense product. Writing it out touches every word for every position:
//!
//! ```text
//! cut the polynomial into rows of four registers
//! for each position:  unit = a row with only the position's bit set
//!     for each row:   row += unit, masked by whether the position lies in this row
//! ```

use super::ring::{Ring, take};
use crate::packed::long::Memo;
use crate::packed::words::{equal_mask, opaque, xor_assign};
use crate::simd::Tier;
use crate::{Backend, Error, backend::dispatch};

/// `out = a * (the sum of x^position)` modulo xʳ − 1. The positions are secret, and their number is public. They may be
/// in any order, and one that is given twice cancels.
///
/// # Errors
/// Those of [every operation](crate::cyclic#errors), and [`Error::Position`] unless every position is below r.
///
/// ```
/// use gf2_core::{Backend, cyclic};
///
/// let (mut out, mut scratch) = ([0], [0; cyclic::scratch_words(5)]);
/// cyclic::mul_sparse(Backend::active(), 5, &[0b10010], &[2, 0], &mut out, &mut scratch)?;
/// assert_eq!(out, [0b11000]);
/// # Ok::<(), cyclic::Error>(())
/// ```
#[inline]
pub fn mul_sparse(
    backend: Backend,
    r: usize,
    a: &[u64],
    positions: &[u32],
    out: &mut [u64],
    scratch: &mut [u64],
) -> Result<(), Error> {
    let (ring, mut scratch) = Ring::checked(backend, r, &[a], out, scratch)?;
    ring.check_positions(positions.iter().copied().map(u64::from))?;
    if positions.len() <= ring.rotations_in_a_product() {
        let rotated = take(&mut scratch, ring.words());
        out.fill(0);
        for &position in positions {
            ring.rotate(a, position as usize, rotated, scratch);
            xor_assign(out, rotated);
        }
    } else {
        let dense = take(&mut scratch, ring.words().next_multiple_of(MAX_ROW));
        dispatch!(backend, logic write_out(positions, dense));
        ring.mul_by_digits(
            a,
            &dense[..ring.even_words()],
            &mut Memo::empty(),
            out,
            scratch,
        );
    }
    Ok(())
}

impl Ring {
    /// About how many rotations take as long as a dense product.
    #[inline]
    fn rotations_in_a_product(self) -> usize {
        let slowness = match self.backend.carryless_width() {
            0 => 48,
            1 => 6,
            _ => 4,
        };
        slowness * self.words().isqrt().isqrt()
    }
}

/// The registers of a row.
const ROW: usize = 4;
/// The words of a row of the widest registers.
const MAX_ROW: usize = ROW * 8;

/// Sets `dense`, which has whole rows, to the sum of x^position. It takes two positions at once, which halves the stores.
fn write_out<S: Tier>(s: S, positions: &[u32], dense: &mut [u64]) {
    s.enable(
        #[inline(always)]
        move || {
            let row_words = ROW * S::LANES;
            dense.fill(0);
            for pair in positions.chunks(2) {
                let (mut units, mut rows) = ([[0; MAX_ROW]; 2], [0; 2]);
                for ((unit, row), &position) in units.iter_mut().zip(&mut rows).zip(pair) {
                    // On a CPU of 32 bits, a shift of a whole word might branch. `opaque` avoids x86's BTS, which valgrind
                    // takes for an access to memory.
                    let (low, is_high) = (
                        opaque(u64::from(1u32 << (position % 32))),
                        equal_mask(position & 32, 32),
                    );
                    let bit = low & !is_high | low << 32 & is_high;
                    for (index, word) in (0..).zip(&mut unit[..row_words]) {
                        *word = bit & equal_mask(index, position / 64 % row_words as u32);
                    }
                    *row = position / 64 / row_words as u32;
                }
                for (index, row) in (0..).zip(dense.chunks_exact_mut(row_words)) {
                    let masks = [
                        s.splat(equal_mask(index, rows[0])),
                        s.splat(equal_mask(index, rows[1])),
                    ];
                    for first in (0..ROW).map(|reg| reg * S::LANES) {
                        let sum =
                            s.xor_and(s.load(&row[first..]), masks[0], s.load(&units[0][first..]));
                        s.store(
                            &mut row[first..],
                            s.xor_and(sum, masks[1], s.load(&units[1][first..])),
                        );
                    }
                }
            }
        },
    );
}
