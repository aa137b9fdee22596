//! Cyclic shifts of a packed vector of any length, by a public amount.
//!
//! ```text
//! v   = the low `bits` bits of the vector
//! out = the low `bits` bits of (v << amount) ^ (v >> (bits - amount))
//! ```

use crate::packed::words::top_mask;
use crate::simd::bit_string;
use crate::{
    Backend, Error,
    backend::dispatch,
    simd::{Simd, Tier},
};

/// Rotates a vector of `bits` bits: bit `i` goes to `(i + amount) % bits`. The amount is public.
///
/// # Errors
/// Both slices must have `bits.div_ceil(64)` words. Bits of `vector` from `bits` on are ignored.
///
/// ```
/// let mut out = [0; 2];
/// gf2_core::rotate_left(gf2_core::Backend::active(), 65, &[0b101, 1], 2, &mut out)?;
/// assert_eq!(out, [0b10110, 0]);
/// # Ok::<(), gf2_core::Error>(())
/// ```
#[doc(alias("rotl", "cyclic_shift"))]
#[cfg_attr(not(feature = "prebuilt"), inline)]
pub fn rotate_left(
    backend: Backend,
    bits: usize,
    vector: &[u64],
    amount: usize,
    out: &mut [u64],
) -> Result<(), Error> {
    Error::check_length(bits.div_ceil(64), vector.len())?;
    Error::check_length(vector.len(), out.len())?;
    if bits > isize::MAX as usize / 2 {
        return Err(Error::OutOfRange);
    }
    if bits > 0 {
        let amount = if amount < bits { amount } else { amount % bits };
        dispatch!(backend, logic rotate(bits, vector, amount, out));
    }
    Ok(())
}

#[inline(always)]
fn rotate<S: Tier>(s: S, bits: usize, vector: &[u64], amount: usize, out: &mut [u64]) {
    debug_assert!(amount < bits && vector.len() == bits.div_ceil(64) && out.len() == vector.len());
    if let [word] = vector {
        let word = word & top_mask(bits);
        out[0] = (word << amount | word >> 1 >> (bits - 1 - amount)) & top_mask(bits);
    } else if vector.len() <= S::LANES {
        s.enable(
            #[inline(always)]
            move || {
                let mask = bit_string::ones_below(s, bits, 0);
                let value = [s.and(s.load_words(vector), mask)];
                let up = bit_string::bits_from(s, &value, -(amount as isize));
                let down = bit_string::bits_from(s, &value, (bits - amount) as isize);
                s.store_words(out, s.xor_and(down, up, mask));
            },
        );
    } else {
        s.enable(
            #[inline(always)]
            move || rotate_long(s, bits, vector, amount, out),
        );
    }
}

/// The rotation of a vector that fills several registers, one register of `out` at a time.
#[inline(always)]
fn rotate_long<S: Simd>(s: S, bits: usize, vector: &[u64], amount: usize, out: &mut [u64]) {
    let last = (vector.len() - 1) / S::LANES;
    let mask = bit_string::ones_below(s, bits, last);
    let top = s.and(s.load_words(&vector[last * S::LANES..]), mask);
    for index in 0..=last {
        let mut sum = s.zero();
        for shift in [-(amount as isize), (bits - amount) as isize] {
            let first = bit_string::start::<S>(index) + shift;
            sum = s.xor(
                sum,
                bit_string::bits_from_pieces(
                    s,
                    first,
                    #[inline(always)]
                    |i| {
                        if i < last {
                            s.load_words(&vector[i * S::LANES..][..S::LANES])
                        } else if i == last {
                            top
                        } else {
                            s.zero()
                        }
                    },
                ),
            );
        }
        s.store_words(
            &mut out[index * S::LANES..],
            if index == last { s.and(sum, mask) } else { sum },
        );
    }
}
