//! Moving between values of any number of bytes and values of whole words, and sums of bytes.
//!
//! Bytes lie end to end at any alignment, in either byte order. Words are little-endian, with zeros above a value.
//!
//! ```text
//! for each value:  move its whole words, and then the word that holds its last few bytes
//! ```

use super::ragged::{load_last, store_last};
use crate::simd::repeat::each;
use crate::simd::{Bytewise, Tier, bytewise::repeated};
use crate::{Backend, backend::dispatch, memory::casts};

/// `sum ^= addend`, over the bytes that both have.
#[cfg_attr(not(feature = "prebuilt"), inline)]
pub fn add_bytes(backend: Backend, sum: &mut [u8], addend: &[u8]) {
    fn kernel<S: Bytewise + Tier>(s: S, sum: &mut [u8], addend: &[u8]) {
        s.enable(
            #[inline(always)]
            move || {
                let len = sum.len().min(addend.len());
                if len == 0 {
                    return;
                }
                let (sum, addend, step) = (&mut sum[..len], &addend[..len], 8 * S::LANES);
                // The last register may overlap the others, so it is loaded first and stored last.
                let ([old], [term]) = (load_last(s, sum), load_last(s, addend));
                for (sum, addend) in sum[..len - 1]
                    .chunks_exact_mut(step)
                    .zip(addend.chunks_exact(step))
                {
                    s.store_bytes(sum, s.xor(s.load_bytes(sum), s.load_bytes(addend)));
                }
                store_last(s, sum, [s.xor(old, term)]);
            },
        );
    }
    dispatch!(backend, bytes kernel(sum, addend));
}

/// Reverses the bits of each byte.
#[cfg_attr(not(feature = "prebuilt"), inline)]
pub fn reverse_bits_of_bytes(backend: Backend, words: &mut [u64]) {
    fn kernel<S: Bytewise + Tier>(s: S, words: &mut [u64]) {
        s.enable(
            #[inline(always)]
            move || {
                let mut runs = words.chunks_exact_mut(S::LANES);
                for run in &mut runs {
                    let mut bits = s.load(run);
                    each!(step < 3, at most 3, {
                        let (low, shift) = (s.splat(repeated([0x55, 0x33, 0x0f][step])), 1 << step);
                        bits = s.select(low, s.shr(bits, shift), s.shl(bits, shift));
                    });
                    s.store(run, bits);
                }
                runs.into_remainder()
                    .iter_mut()
                    .for_each(|word| *word = word.reverse_bits().swap_bytes());
            },
        );
    }
    dispatch!(backend, bytes kernel(words));
}

/// Reads each byte into two words: its low four bits, and then its high ones.
#[inline]
pub fn nibbles_to_words(bytes: &[u8], words: &mut [u64]) {
    for (pair, byte) in words.as_chunks_mut().0.iter_mut().zip(bytes) {
        *pair = [byte & 15, byte >> 4].map(u64::from);
    }
}

/// The inverse of [`nibbles_to_words`].
#[inline]
pub fn words_to_nibbles(words: &[u64], bytes: &mut [u8]) {
    for (byte, [low, high]) in bytes.iter_mut().zip(words.as_chunks().0) {
        *byte = (low | high << 4) as u8;
    }
}

/// Reads integers of `size` bytes into ⌈size/8⌉ little-endian words each. Both slices hold equally many.
#[cfg_attr(not(feature = "prebuilt"), inline)]
pub fn bytes_to_words(bytes: &[u8], size: usize, big_endian: bool, words: &mut [u64]) {
    if cfg!(target_endian = "little") && !big_endian && size.is_multiple_of(8) {
        return casts::as_bytes_mut(words).copy_from_slice(bytes);
    }
    /// Widens values of `SIZE` bytes to words. A constant size lets the optimiser use vectors.
    fn widen<const SIZE: usize>(bytes: &[u8], words: &mut [u64]) {
        for (word, bytes) in words.iter_mut().zip(bytes.as_chunks::<SIZE>().0) {
            let mut padded = [0; 8];
            padded[..SIZE].copy_from_slice(bytes);
            *word = u64::from_le_bytes(padded);
        }
    }
    match (size, big_endian) {
        (1, _) => return widen::<1>(bytes, words),
        (2, false) => return widen::<2>(bytes, words),
        (4, false) => return widen::<4>(bytes, words),
        _ => {}
    }
    let (count, short) = (size.div_ceil(8), (size - 1) % 8 + 1);
    let read = |bytes: &[u8; 8]| {
        if big_endian {
            u64::from_be_bytes(*bytes)
        } else {
            u64::from_le_bytes(*bytes)
        }
    };
    for (start, value) in (0..).step_by(size).zip(words.chunks_exact_mut(count)) {
        let (top, full) = value.split_last_mut().expect("a value has a word");
        for (i, word) in full.iter_mut().enumerate() {
            let first = start
                + if big_endian {
                    size - 8 * (i + 1)
                } else {
                    8 * i
                };
            *word = read(
                bytes[first..]
                    .first_chunk()
                    .expect("the value has this word"),
            );
        }
        // A whole word that reaches into the next value is much faster to read than a few bytes.
        let rest = &bytes[if big_endian {
            start
        } else {
            start + size - short
        }..];
        let word = read(
            &rest
                .first_chunk()
                .copied()
                .unwrap_or_else(|| core::array::from_fn(|i| rest.get(i).copied().unwrap_or(0))),
        );
        *top = if big_endian {
            word >> (64 - 8 * short)
        } else {
            word & (!0 >> (64 - 8 * short))
        };
    }
}

/// The inverse of [`bytes_to_words`].
#[cfg_attr(not(feature = "prebuilt"), inline)]
pub fn words_to_bytes(words: &[u64], size: usize, big_endian: bool, bytes: &mut [u8]) {
    if cfg!(target_endian = "little") && !big_endian && size.is_multiple_of(8) {
        return bytes.copy_from_slice(casts::as_bytes(words));
    }
    fn narrow<const SIZE: usize>(words: &[u64], bytes: &mut [u8]) {
        for (bytes, word) in bytes.as_chunks_mut::<SIZE>().0.iter_mut().zip(words) {
            bytes.copy_from_slice(&word.to_le_bytes()[..SIZE]);
        }
    }
    match (size, big_endian) {
        (1, _) => return narrow::<1>(words, bytes),
        (2, false) => return narrow::<2>(words, bytes),
        (4, false) => return narrow::<4>(words, bytes),
        _ => {}
    }
    let (count, short) = (size.div_ceil(8), (size - 1) % 8 + 1);
    // Words are written whole and in ascending order, so each covers what the last wrote beyond its end.
    let mut write = |first: usize, word: [u8; 8]| match bytes[first..].first_chunk_mut() {
        Some(whole) => *whole = word,
        None => bytes[first..]
            .iter_mut()
            .zip(word)
            .for_each(|(to, byte)| *to = byte),
    };
    for (start, value) in (0..).step_by(size).zip(words.chunks_exact(count)) {
        if big_endian {
            write(start, (value[count - 1] << (64 - 8 * short)).to_be_bytes());
            value
                .iter()
                .rev()
                .skip(1)
                .enumerate()
                .for_each(|(i, word)| write(start + short + 8 * i, word.to_be_bytes()));
        } else {
            value
                .iter()
                .enumerate()
                .for_each(|(i, word)| write(start + 8 * i, word.to_le_bytes()));
        }
    }
}
