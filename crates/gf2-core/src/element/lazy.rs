//! Values that are reduced only until they fit their words.
//!
//! A modulus f of degree m leaves s bits of its last word spare. Its multiple xˢ·f has a degree that is a multiple of 64,
//! so reducing by it takes no shift to find the high part of a product, and no mask. A *lazy* value is any polynomial below
//! that multiple, and stands for its remainder modulo f. Sums and products of lazy values are lazy values.
//!
//! ```text
//! to reduce fully:  excess = the top s bits;  value = value + excess * f
//! ```

use crate::Store;
use crate::packed::words::{append, extract, top_mask};

/// The lazy form of a polynomial basis, or of a quadratic step over one.
#[derive(Clone, Debug)]
pub struct Lazy {
    /// The degree m of the polynomial basis.
    pub degree: usize,
    /// The exponents of the terms of f below xᵐ. Each is at most m - s, so that one fold reduces fully.
    pub terms: Store<u32>,
    /// Whether a value is two polynomials of two words each, as in [`TwoHalves`](super::two_halves::TwoHalves).
    pub has_halves: bool,
}

impl Lazy {
    /// Reduces one lazy polynomial fully, in place.
    #[inline(always)]
    pub(super) fn reduce(&self, words: &mut [u64]) {
        debug_assert!(!self.degree.is_multiple_of(64) && words.len() == self.degree.div_ceil(64));
        let last = words.len() - 1;
        let excess = words[last] >> (self.degree % 64);
        words[last] &= top_mask(self.degree);
        for &term in self.terms.iter() {
            let (word, shift) = (term as usize / 64, term % 64);
            words[word] ^= excess << shift;
            if word < last {
                words[word + 1] ^= excess >> 1 >> (63 - shift);
            }
        }
    }

    /// Writes the fully reduced and packed form of a lazy value, which is the same for all that stand for one element.
    #[inline(always)]
    pub fn pack(&self, lazy: &[u64], packed: &mut [u64]) {
        if !self.has_halves {
            packed.copy_from_slice(lazy);
            return self.reduce(packed);
        }
        for index in 0..2 {
            let mut half = [lazy[2 * index], lazy[2 * index + 1]];
            self.reduce(&mut half);
            append(packed, index * self.degree, &half);
        }
    }

    /// Writes a lazy value that stands for a packed one.
    #[inline(always)]
    pub fn unpack(&self, packed: &[u64], lazy: &mut [u64]) {
        if !self.has_halves {
            return lazy.copy_from_slice(packed);
        }
        for index in 0..2 {
            extract(
                packed,
                index * self.degree,
                self.degree,
                &mut lazy[2 * index..][..2],
            );
        }
    }
}
