//! Checks and shifts of every element in a slice, which the encodings need.
//!
//! Elements lie end to end, each of the same number of bytes or of little-endian words.

use crate::bytes::ragged::load_last;
use crate::simd::{Bytewise, Simd, portable::Portable};

/// The OR of all eight-byte words of `values`, in the target's byte order. The size of an element must divide eight. Each
/// element then falls on a whole element of the result, so a mask shows whether any has an excess bit.
#[inline]
pub fn or_of_words(values: &[u8]) -> u64 {
    if values.is_empty() {
        return 0;
    }
    let s = Portable::anywhere();
    let mut sums = load_last::<_, 4>(s, values);
    for run in values[..values.len() - 1].as_chunks::<64>().0 {
        for (sum, bytes) in sums.iter_mut().zip(run.as_chunks::<16>().0) {
            *sum = s.or(*sum, s.load_bytes(bytes));
        }
    }
    let mut words = [0; 2];
    s.store(
        &mut words,
        s.or(s.or(sums[0], sums[1]), s.or(sums[2], sums[3])),
    );
    words[0] | words[1]
}

/// The OR of byte `position` of every element of `size` bytes. It shows whether any element has an excess bit there.
#[inline]
pub fn or_of_bytes(values: &[u8], size: usize, position: usize) -> u8 {
    debug_assert!(position < size && values.len().is_multiple_of(size));
    let elements = values.chunks_exact(size);
    elements.fold(0, |any, value| any | value[position])
}

/// The OR of the last word of every element of `words` words. The words are in the target's byte order, at any
/// alignment.
#[inline]
pub fn or_of_last_words(values: &[u8], words: usize) -> u64 {
    debug_assert!(values.len().is_multiple_of(8 * words));
    let last_words = values.as_chunks().0.iter().skip(words - 1).step_by(words);
    last_words.fold(0, |any, &word| any | u64::from_ne_bytes(word))
}

/// Shifts every element of `words` words right by `shift` bits, from 1 to 63.
#[inline]
pub fn shift_each_right(values: &mut [u64], words: usize, shift: usize) {
    debug_assert!((1..64).contains(&shift));
    for value in values.chunks_exact_mut(words) {
        value.iter_mut().rfold(0, |above: u64, word| {
            core::mem::replace(word, *word >> shift | above << (64 - shift))
        });
    }
}

/// Shifts every element of `words` words left by `shift` bits, from 1 to 63.
#[inline]
pub fn shift_each_left(values: &mut [u64], words: usize, shift: usize) {
    debug_assert!((1..64).contains(&shift));
    for value in values.chunks_exact_mut(words) {
        value.iter_mut().fold(0, |below: u64, word| {
            core::mem::replace(word, *word << shift | below >> (64 - shift))
        });
    }
}
