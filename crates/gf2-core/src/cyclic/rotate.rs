//! Rotation by a secret amount, as a barrel shifter does it.
//!
//! The result is a run of r bits of the value written twice. Each pass moves that string down by one digit in base 4
//! of the run's first word. It loads from all four places, and keeps one by masks, so no address depends on the amount.
//!
//! ```text
//! doubled = the value, twice
//! for step in ..., 16, 4, 1:  doubled[i] = doubled[i + step * that digit]
//! out[i] = doubled[i] and doubled[i + 1], shifted by the remaining bits
//! ```

use super::ring::{LINE, Ring, fill, take, write_twice};
use crate::packed::words::{equal_mask, top_mask};
use crate::simd::{Simd, Tier};
use crate::{Backend, Error, backend::dispatch};

/// `out = a * x^amount` modulo xʳ − 1: bit i goes to `(i + amount) % r`. The amount is secret.
///
/// # Errors
/// Those of [every operation](crate::cyclic#errors), and [`Error::Position`] unless `amount < r`.
///
/// ```
/// use gf2_core::{Backend, cyclic};
///
/// let (mut out, mut scratch) = ([0], [0; cyclic::scratch_words(5)]);
/// cyclic::rotate(Backend::active(), 5, &[0b10011], 2, &mut out, &mut scratch)?;
/// assert_eq!(out, [0b01110]);
/// # Ok::<(), cyclic::Error>(())
/// ```
#[doc(alias("barrel_shifter", "cyclic_shift"))]
#[inline]
pub fn rotate(
    backend: Backend,
    r: usize,
    a: &[u64],
    amount: usize,
    out: &mut [u64],
    scratch: &mut [u64],
) -> Result<(), Error> {
    let (ring, scratch) = Ring::checked(backend, r, &[a], out, scratch)?;
    ring.check_positions([amount as u64])?;
    ring.rotate(a, amount, out, scratch);
    Ok(())
}

impl Ring {
    #[inline]
    pub(super) fn rotate(self, a: &[u64], amount: usize, out: &mut [u64], scratch: &mut [u64]) {
        dispatch!(self.backend, logic kernel(self.r, a, amount, out, scratch));
    }
}

fn kernel<S: Tier>(
    s: S,
    r: usize,
    a: &[u64],
    amount: usize,
    out: &mut [u64],
    mut scratch: &mut [u64],
) {
    s.enable(
        #[inline(always)]
        move || {
            let words = a.len();
            // The first pass reads up to four of its steps beyond the run, and a step is less than a value.
            let doubled = take(&mut scratch, 5 * words + 2 * LINE);
            write_twice(s, r, a, doubled);

            // The run starts at bit r - amount. Counting from the bit before it keeps the last shift below 64.
            let before = (r - 1).wrapping_sub(amount);
            let digits = (usize::BITS - (words - 1).leading_zeros()).div_ceil(2);
            for digit in (0..digits).rev() {
                let step = 1 << (2 * digit);
                move_down(
                    s,
                    doubled,
                    words + step,
                    step,
                    (before >> (6 + 2 * digit)) as u32 % 4,
                );
            }
            let count = !before as u32 % 64;
            fill(
                s,
                out,
                [doubled, &doubled[1..]],
                #[inline(always)]
                |[low, high]| s.secret_funnel(high, low, count),
            );
            out[words - 1] &= top_mask(r);
        },
    );
}

/// Sets at least the first `len` words to those `step * digit` further up. The digit is secret, and below 4.
#[cfg_attr(optimised, inline(always))]
fn move_down<S: Simd>(s: S, words: &mut [u64], len: usize, step: usize, digit: u32) {
    let mut masks = [s.zero(); 4];
    for (candidate, mask) in (0..).zip(&mut masks) {
        *mask = s.splat(equal_mask(candidate, digit));
    }
    let regs = len.div_ceil(S::LANES);
    let words = &mut words[..regs * S::LANES + 3 * step];
    for first in (0..regs).map(|reg| reg * S::LANES) {
        let mut moved = s.zero();
        for (candidate, mask) in masks.into_iter().enumerate() {
            let from = first + candidate * step;
            // SAFETY: `words` was cut to hold `regs` registers after three steps.
            moved = s.xor_and(
                moved,
                mask,
                s.load(unsafe { words.get_unchecked(from..from + S::LANES) }),
            );
        }
        // SAFETY: as for the loads.
        s.store(
            unsafe { words.get_unchecked_mut(first..first + S::LANES) },
            moved,
        );
    }
}
