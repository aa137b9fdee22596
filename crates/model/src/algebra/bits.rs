//! A vector over GF(2) of any length.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{BitXor, BitXorAssign};

/// A vector over GF(2), or the polynomial whose coefficient of xⁱ is bit i. Ordered as an integer.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Bits {
    /// Least significant first; the last word is never zero.
    words: Vec<u64>,
}

impl Bits {
    /// The vector with these words, least significant first.
    pub fn from_words(words: &[u64]) -> Bits {
        Bits::from_vec(words.to_vec())
    }

    pub(super) fn from_vec(words: Vec<u64>) -> Bits {
        let mut bits = Bits { words };
        bits.trim();
        bits
    }

    /// The sum of the unit vectors at `positions`; a repeated position cancels.
    pub fn from_ones(positions: impl IntoIterator<Item = usize>) -> Bits {
        let mut words = Vec::new();
        for i in positions {
            if words.len() <= i / 64 {
                words.resize(i / 64 + 1, 0);
            }
            words[i / 64] ^= 1 << (i % 64);
        }
        Bits::from_vec(words)
    }

    /// The vector with only bit `i` set.
    pub fn unit(i: usize) -> Bits {
        Bits::from_ones([i])
    }

    /// The vector with the first `len` bits set.
    pub fn all_ones(len: usize) -> Bits {
        Bits::from_vec(vec![u64::MAX; len.div_ceil(64)]).slice(0, len)
    }

    /// An endless, fixed sequence of well-mixed vectors of `len` bits (SplitMix64).
    pub fn samples(len: usize) -> impl Iterator<Item = Bits> {
        let mut state = 0u64;
        let mut word = move || {
            state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
            let z = (state ^ (state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
            let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
            z ^ (z >> 31)
        };
        std::iter::repeat_with(move || {
            Bits::from_vec((0..len.div_ceil(64)).map(|_| word()).collect()).slice(0, len)
        })
    }

    /// The words, least significant first, without leading zero words.
    pub fn words(&self) -> &[u64] {
        &self.words
    }

    /// Exactly `len` words: padded with zeros, or cut short.
    pub fn to_words(&self, len: usize) -> Vec<u64> {
        let mut words = self.words.clone();
        words.resize(len, 0);
        words
    }

    /// Bit `i`.
    pub fn get(&self, i: usize) -> bool {
        i / 64 < self.words.len() && (self.words[i / 64] >> (i % 64)) & 1 == 1
    }

    /// Inverts bit `i`.
    pub fn flip(&mut self, i: usize) {
        self.grow(i / 64 + 1);
        self.words[i / 64] ^= 1 << (i % 64);
        self.trim();
    }

    /// The positions of the set bits, in increasing order.
    pub fn ones(&self) -> impl Iterator<Item = usize> + '_ {
        let (mut next, mut word) = (0, 0u64);
        std::iter::from_fn(move || {
            while word == 0 {
                word = *self.words.get(next)?;
                next += 1;
            }
            let bit = word.trailing_zeros() as usize;
            word &= word - 1;
            Some(64 * (next - 1) + bit)
        })
    }

    /// The exponents of this polynomial's terms, highest first.
    pub fn exponents(&self) -> Vec<usize> {
        let mut exponents = Vec::from_iter(self.ones());
        exponents.reverse();
        exponents
    }

    /// The number of set bits.
    pub fn weight(&self) -> usize {
        self.words.iter().map(|w| w.count_ones() as usize).sum()
    }

    /// Whether no bit is set.
    pub fn is_zero(&self) -> bool {
        self.words.is_empty()
    }

    /// Whether only bit 0 is set.
    pub fn is_one(&self) -> bool {
        self.words == [1]
    }

    /// The position of the highest set bit.
    pub fn degree(&self) -> Option<usize> {
        self.bit_len().checked_sub(1)
    }

    /// The number of bits up to and including the highest set one.
    pub fn bit_len(&self) -> usize {
        match self.words.last() {
            Some(top) => 64 * self.words.len() - top.leading_zeros() as usize,
            None => 0,
        }
    }

    /// The inner product.
    pub fn dot(&self, other: &Bits) -> bool {
        let pairs = self.words.iter().zip(&other.words);
        pairs.fold(0, |sum, (a, b)| sum ^ (a & b)).count_ones() % 2 == 1
    }

    /// Every bit moved up by `k` places.
    pub fn shl(&self, k: usize) -> Bits {
        let mut shifted = Bits::default();
        shifted.add_shifted(self, k);
        shifted
    }

    /// Every bit moved down by `k` places; the lowest `k` are lost.
    pub fn shr(&self, k: usize) -> Bits {
        self.slice(k, usize::MAX)
    }

    /// Adds `other`, moved up by `k` places.
    pub fn add_shifted(&mut self, other: &Bits, k: usize) {
        if other.is_zero() {
            return;
        }
        let (skip, shift, len) = (k / 64, k % 64, other.words.len());
        self.grow(skip + len + 1);
        let (target, source) = (&mut self.words[skip..=skip + len], &other.words[..]);
        if shift == 0 {
            gf2_core::xor_assign(&mut target[..len], source);
        } else {
            target[0] ^= source[0] << shift;
            for i in 1..len {
                target[i] ^= (source[i] << shift) | (source[i - 1] >> (64 - shift));
            }
            target[len] ^= source[len - 1] >> (64 - shift);
        }
        self.trim();
    }

    /// The `len` bits from position `start`, moved down to position 0.
    pub fn slice(&self, start: usize, len: usize) -> Bits {
        let len = len.min(self.bit_len().saturating_sub(start));
        if len == 0 {
            return Bits::default();
        }
        let (source, shift, count) = (&self.words[start / 64..], start % 64, len.div_ceil(64));
        let mut words = source[..count].to_vec();
        if shift != 0 {
            words.iter_mut().for_each(|word| *word >>= shift);
            for (word, above) in words.iter_mut().zip(&source[1..]) {
                *word |= above << (64 - shift);
            }
        }
        words[count - 1] &= u64::MAX >> (64 * count - len);
        Bits::from_vec(words)
    }

    /// The vector of `len` bits rotated up by `k` places.
    pub fn rotate(&self, k: usize, len: usize) -> Bits {
        let k = k % len;
        let mut rotated = self.slice(len - k, k);
        rotated.add_shifted(&self.slice(0, len - k), k);
        rotated
    }

    /// The vector of `len` bits in the opposite order.
    pub fn reverse(&self, len: usize) -> Bits {
        let count = len.div_ceil(64);
        let words = self
            .to_words(count)
            .into_iter()
            .rev()
            .map(u64::reverse_bits);
        Bits::from_vec(words.collect()).shr(64 * count - len)
    }

    fn grow(&mut self, words: usize) {
        if self.words.len() < words {
            self.words.resize(words, 0);
        }
    }

    fn trim(&mut self) {
        while let Some(0) = self.words.last() {
            self.words.pop();
        }
    }
}

impl BitXorAssign<&Bits> for Bits {
    fn bitxor_assign(&mut self, other: &Bits) {
        self.grow(other.words.len());
        gf2_core::xor_assign(&mut self.words[..other.words.len()], &other.words);
        self.trim();
    }
}

impl BitXor<&Bits> for Bits {
    type Output = Bits;

    fn bitxor(mut self, other: &Bits) -> Bits {
        self ^= other;
        self
    }
}

impl BitXor<&Bits> for &Bits {
    type Output = Bits;

    fn bitxor(self, other: &Bits) -> Bits {
        self.clone() ^ other
    }
}

impl Ord for Bits {
    fn cmp(&self, other: &Bits) -> Ordering {
        let by_length = self.words.len().cmp(&other.words.len());
        by_length.then_with(|| self.words.iter().rev().cmp(other.words.iter().rev()))
    }
}

impl PartialOrd for Bits {
    fn partial_cmp(&self, other: &Bits) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::LowerHex for Bits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut words = self.words.iter().rev();
        let mut digits = format!("{:x}", words.next().unwrap_or(&0));
        digits.extend(words.map(|word| format!("{word:016x}")));
        f.pad_integral(true, "0x", &digits)
    }
}

impl fmt::Debug for Bits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self:#x}")
    }
}
