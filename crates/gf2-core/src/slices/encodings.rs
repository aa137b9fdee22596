//! Checks and shifts of every element in a slice, which the encodings need.
//!
//! Elements lie end to end, each of the same number of bytes or of little-endian words.

/// The OR of byte `position` of every element of `size` bytes. It shows whether any element has an excess bit there.
#[inline]
pub fn or_of_bytes(values: &[u8], size: usize, position: usize) -> u8 {
    debug_assert!(position < size && values.len().is_multiple_of(size));
    // Without a stride, the optimiser uses vectors.
    if size == 1 {
        return values.iter().fold(0, |any, byte| any | byte);
    }
    let elements = values.chunks_exact(size);
    elements.fold(0, |any, value| any | value[position])
}

/// The OR of the last word of every element of `words` words. The words are in the target's byte order, at any
/// alignment.
#[inline]
pub fn or_of_last_words(values: &[u8], words: usize) -> u64 {
    debug_assert!(values.len().is_multiple_of(8 * words));
    let all = values.as_chunks().0.iter();
    let or = |any, &word| any | u64::from_ne_bytes(word);
    // Without a stride, the optimiser uses vectors.
    if words == 1 {
        all.fold(0, or)
    } else {
        all.skip(words - 1).step_by(words).fold(0, or)
    }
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
