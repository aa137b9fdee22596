//! Polynomials over GF(2), which also serve as vectors of bits.

use bitvec::vec::BitVec;

const WORD: usize = usize::BITS as usize;

/// Bit i is the coefficient of xⁱ. The length is always a whole number of words.
#[derive(Clone, Debug, Default)]
pub(super) struct Poly(BitVec);

impl Poly {
    pub fn zero() -> Self {
        Self::default()
    }

    pub fn monomial(exponent: usize) -> Self {
        Self::from_exponents([exponent])
    }

    /// The sum of xⁱ over the given i.
    pub fn from_exponents(exponents: impl IntoIterator<Item = usize>) -> Self {
        let mut sum = Self::zero();
        for i in exponents {
            sum.grow(i / WORD + 1);
            let flipped = !sum.0[i];
            sum.0.set(i, flipped);
        }
        sum
    }

    pub fn from_words(words: &[u64]) -> Self {
        Self::from_exponents((0..64 * words.len()).filter(|i| words[i / 64] >> (i % 64) & 1 == 1))
    }

    pub fn to_words(&self, len: usize) -> Vec<u64> {
        let mut words = vec![0; len];
        for i in self.exponents() {
            words[i / 64] |= 1 << (i % 64);
        }
        words
    }

    pub fn exponents(&self) -> impl Iterator<Item = usize> {
        self.0.iter_ones()
    }

    pub fn weight(&self) -> usize {
        self.0.count_ones()
    }

    /// `None` for zero.
    pub fn degree(&self) -> Option<usize> {
        let words = self.0.as_raw_slice();
        let top = words.iter().rposition(|&word| word != 0)?;
        Some(top * WORD + words[top].ilog2() as usize)
    }

    fn grow(&mut self, words: usize) {
        if self.0.len() < words * WORD {
            self.0.resize(words * WORD, false);
        }
    }

    /// Adds `other` · x^`shift`.
    pub fn add_shifted(&mut self, other: &Self, shift: usize) {
        let Some(degree) = other.degree() else { return };
        let source = &other.0.as_raw_slice()[..=degree / WORD];
        let (words, bits) = (shift / WORD, shift % WORD);
        self.grow(words + source.len() + 1);
        let target = &mut self.0.as_raw_mut_slice()[words..];
        for (t, s) in target.iter_mut().zip(source) {
            *t ^= s << bits;
        }
        if bits > 0 {
            for (t, s) in target[1..].iter_mut().zip(source) {
                *t ^= s >> (WORD - bits);
            }
        }
    }

    pub fn add(&self, other: &Self) -> Self {
        let mut sum = self.clone();
        sum.add_shifted(other, 0);
        sum
    }

    pub fn mul(&self, other: &Self) -> Self {
        let mut product = Self::zero();
        for i in other.exponents() {
            product.add_shifted(self, i);
        }
        product
    }

    /// The quotient and the remainder on division by x^`at`.
    pub fn split(&self, at: usize) -> (Self, Self) {
        let mut high = self.clone();
        high.grow(at / WORD + 1);
        high.0.shift_start(at);
        let mut low = self.clone();
        low.add_shifted(&high, at);
        low.0.truncate(at.next_multiple_of(WORD));
        (high, low)
    }

    /// The remainder on division by `modulus`, which is not zero.
    pub fn rem(mut self, modulus: &Self) -> Self {
        let m = modulus.degree().expect("the modulus is not zero");
        for i in (m..self.0.len()).rev() {
            if self.0[i] {
                self.add_shifted(modulus, i - m);
            }
        }
        self.0.truncate(m.next_multiple_of(WORD));
        self
    }

    /// The inverse modulo `modulus`, by Euclid's algorithm.
    pub fn inverse(&self, modulus: &Self) -> Option<Self> {
        // Throughout, u ≡ s · self and v ≡ t · self.
        let (mut u, mut s) = (self.clone(), Self::monomial(0));
        let (mut v, mut t) = (modulus.clone(), Self::zero());
        loop {
            let (du, dv) = (u.degree()?, v.degree()?);
            if du == 0 {
                return Some(s.rem(modulus));
            } else if du < dv {
                (u, s, v, t) = (v, t, u, s);
            } else {
                u.add_shifted(&v, du - dv);
                s.add_shifted(&t, du - dv);
            }
        }
    }

    /// Whether this is irreducible: x^(2^i) + x is the product of the irreducible polynomials
    /// whose degree divides i, and a reducible polynomial has a factor of at most half its degree.
    pub fn is_irreducible(&self) -> bool {
        let m = self.degree().unwrap_or(0);
        let x = Self::monomial(1);
        let mut power = x.clone();
        m > 0
            && (1..=m / 2).all(|_| {
                power = power.mul(&power).rem(self);
                power.add(&x).inverse(self).is_some()
            })
    }
}
