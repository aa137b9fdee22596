//! Words of n bits under rotation: the ring of polynomials modulo xⁿ + 1.

use core::hint::select_unpredictable;
use core::ops::Range;

use super::{NIBBLES, nibble, subset_sums};

/// The ring GF(2)\[x\]/(xⁿ + 1). An element is a word whose bit i is the coefficient of xⁱ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct CyclicRing {
    pub n: usize,
}

impl CyclicRing {
    #[inline]
    pub fn all_ones(self) -> u64 {
        (1 << self.n) - 1
    }

    /// a·xᵏ, for k ≤ n.
    #[inline]
    pub fn rotate(self, a: u64, k: usize) -> u64 {
        (a << k | a >> (self.n - k)) & self.all_ones()
    }

    /// The map b ↦ a·b.
    #[inline]
    pub fn multiplier(self, a: u64) -> impl Fn(u64) -> u64 {
        let multiples = subset_sums([a, a << 1, a << 2, a << 3]);
        move |b| {
            let term = |k| u128::from(multiples[nibble(b, k)]) << (4 * k);
            let product = (0..NIBBLES).fold(0, |sum, k| sum ^ term(k));
            (product ^ product >> (self.n % 64)) as u64 & self.all_ones()
        }
    }

    /// 1/a, or `None` if a is no unit. Bit 0 of a must be set. This is the binary GCD algorithm, with the powers of x
    /// divided out at the end.
    #[inline]
    pub fn inverse(self, a: u64) -> Option<u64> {
        if a.count_ones().is_multiple_of(2) {
            return None;
        }
        // Throughout, u and v are odd, u·xᵏ ≡ s·a and v·xᵏ ≡ t·a.
        let (mut u, mut s, mut v, mut t, mut k) = (1 << self.n | 1, 0, a, 1_u64, 0);
        while u != v {
            let (sum, cofactor) = (u ^ v, s ^ t);
            let zeros = sum.trailing_zeros() as usize;
            t = select_unpredictable(u < v, s, t) << zeros;
            v = u.min(v);
            (u, s) = (sum >> zeros, cofactor);
            k += zeros;
        }
        let reduced = (t ^ t >> self.n) & self.all_ones();
        (u == 1).then(|| self.rotate(reduced, self.n - k % self.n))
    }

    /// The non-zero words of `range` that are less than all their rotations, in order, by the algorithm
    /// of Fredricksen, Kessler and Maiorana.
    #[inline]
    pub fn lyndon_words(self, range: Range<u64>) -> impl Iterator<Item = u64> {
        let end = range.end.min(1 << self.n);
        let (mut word, mut period) = self.first_prenecklace(range.start.clamp(1, 1 << self.n));
        core::iter::from_fn(move || {
            while word < end {
                let (current, is_lyndon) = (word, period == self.n);
                // Set the last zero, and repeat everything up to it.
                period = self.n - word.trailing_ones() as usize;
                word = self.repeat(word + 1, period);
                if is_lyndon {
                    return Some(current);
                }
            }
            None
        })
    }

    /// The least prenecklace (a word that is a prefix of some necklace) from `start` on, and its period.
    fn first_prenecklace(self, start: u64) -> (u64, usize) {
        if start > self.all_ones() {
            return (start, 0);
        }
        let bit = |place: usize| start >> (self.n - 1 - place) & 1;
        let mut period = 1;
        for place in 1..self.n {
            if bit(place) < bit(place - period) {
                break;
            } else if bit(place) > bit(place - period) {
                period = place + 1;
            }
        }
        (self.repeat(start, period), period)
    }

    /// Fills a word with copies of its leading `period` bits.
    #[inline]
    fn repeat(self, word: u64, mut period: usize) -> u64 {
        let mut word = word >> (self.n - period) << (self.n - period);
        while (1..self.n).contains(&period) {
            word |= word >> period;
            period *= 2;
        }
        word
    }
}
