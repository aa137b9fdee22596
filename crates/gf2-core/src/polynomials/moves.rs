//! Moving and adding up coefficients. But for the sort, the places depend only on their number.

use super::with_words;
use crate::packed::words::xor_assign;

/// Fills `out` with the coefficients of `values`, from the last one down.
#[inline]
pub fn copy_reversed(words: usize, values: &[u64], out: &mut [u64]) {
    for (out, value) in out.chunks_exact_mut(words).zip(values.rchunks_exact(words)) {
        out.copy_from_slice(value);
    }
}

/// Writes each of `values` to `out`, with a zero after it. With squared coefficients, that squares a polynomial.
#[inline]
pub fn spread_out(words: usize, values: &[u64], out: &mut [u64]) {
    with_words!(words, {
        for (pair, value) in out
            .chunks_exact_mut(2 * words)
            .zip(values.chunks_exact(words))
        {
            pair[..words].copy_from_slice(value);
            pair[words..].fill(0);
        }
    });
}

/// Fills `out` with `times` copies of each of `values` in turn.
#[inline]
pub fn repeat_each(words: usize, values: &[u64], times: usize, out: &mut [u64]) {
    with_words!(words, {
        for (run, value) in out
            .chunks_exact_mut(times * words)
            .zip(values.chunks_exact(words))
        {
            run.chunks_exact_mut(words)
                .for_each(|copy| copy.copy_from_slice(value));
        }
    });
}

/// Sets `sum`, which is one coefficient, to the sum of `values`.
#[inline]
pub fn sum_of_all(values: &[u64], sum: &mut [u64]) {
    if let [sum] = sum {
        *sum = values.iter().fold(0, |sum, value| sum ^ value);
    } else {
        sum.fill(0);
        for value in values.chunks_exact(sum.len()) {
            xor_assign(sum, value);
        }
    }
}

/// Adds the one coefficient `addend` to each of `values`.
#[inline]
pub fn add_to_all(values: &mut [u64], addend: &[u64]) {
    if let [addend] = *addend {
        values.iter_mut().for_each(|value| *value ^= addend);
    } else {
        for value in values.chunks_exact_mut(addend.len()) {
            xor_assign(value, addend);
        }
    }
}

/// Sets `out` to the derivative of `values`, and zeros. A coefficient has `size` bytes. In characteristic 2, the odd terms
/// move down and the even ones vanish.
#[inline]
pub fn differentiate(size: usize, values: &[u8], out: &mut [u8]) {
    out.fill(0);
    for (pair, out) in values.chunks_exact(2 * size).zip(out.chunks_mut(2 * size)) {
        out[..size].copy_from_slice(&pair[size..]);
    }
}

/// [`differentiate`] with two coefficients in each byte.
#[inline]
pub fn differentiate_nibbles(values: &[u8], out: &mut [u8]) {
    let mut pairs = values.iter();
    out.fill_with(|| pairs.next().map_or(0, |pair| pair >> 4));
}

/// Sorts `values` as integers, by Shell's method, which needs no other memory.
#[inline]
pub fn sort_vartime(words: usize, values: &mut [u64]) {
    let mut gap = values.len() / words;
    while gap > 1 {
        gap = gap.div_ceil(3);
        for mut place in (gap * words..values.len()).step_by(words) {
            while let Some(earlier) = place.checked_sub(gap * words) {
                let (low, high) = values.split_at_mut(place);
                let (low, high) = (&mut low[earlier..][..words], &mut high[..words]);
                if low.iter().rev().le(high.iter().rev()) {
                    break;
                }
                low.swap_with_slice(high);
                place = earlier;
            }
        }
    }
}
