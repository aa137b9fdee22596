//! Products of polynomials, by the method that suits their lengths.
//!
//! | lengths | in a polynomial working basis | in any other |
//! |---|---|---|
//! | short | a scaled row for each coefficient | the same |
//! | middling, or longer than the field has points | one product over GF(2), by Kronecker's substitution | Karatsuba's split |
//! | long | the additive FFT | the same |

use super::coefficients::Coefficients;
use crate::algorithms::take;
use gf2_core::plan;

/// The coefficients of the shorter factor from which Kronecker's substitution pays.
const LEAST_SPACED: usize = 6;
/// The same for Karatsuba's split.
const LEAST_SPLIT: usize = 48;
/// The same for the FFT, against Karatsuba's split.
const LEAST_TRANSFORMED: usize = 384;
/// The same against Kronecker's substitution, if the coefficients fill their words.
const LEAST_TRANSFORMED_IN_LIMBS: u64 = 2400;

impl Coefficients<'_> {
    /// `sum += a * b`. `scratch` needs eleven coefficients for each one of the longer factor, and a few words more.
    #[cfg_attr(not(feature = "std"), inline)]
    pub(super) fn add_product(&self, sum: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
        let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
        let (words, count) = (self.words, self.count(short));
        if count < self.overflow.map_or(LEAST_SPLIT, |_| LEAST_SPACED) {
            for first in (0..short.len()).step_by(words) {
                self.add_scaled(&mut sum[first..], &short[first..], long);
            }
        } else if self.suits_transform(count) {
            // A transform's size is a power of two, so the longer factor is cut into pieces that fill one.
            let size = (count + count / 2).next_power_of_two();
            let piece = (size + 1 - count) * words;
            for (first, piece) in (0..).step_by(piece).zip(long.chunks(piece)) {
                if 2 * (self.count(piece) + count - 1) > size && 4 * self.count(piece) >= count {
                    self.add_transformed_product(&mut sum[first..], [piece, short], size, scratch);
                } else {
                    self.add_product(&mut sum[first..], piece, short, scratch);
                }
            }
        } else if let Some(overflow) = self.overflow {
            let ([high], scratch) = take(scratch, long.len() + short.len() - words);
            let parts = [&mut sum[..high.len()], high];
            plan::add_spaced_product(self.backend(), self.bits(), [long, short], parts, scratch);
            self.add_scaled(sum, overflow, high);
        } else {
            self.add_split_product(sum, long, short, scratch);
        }
    }

    /// Whether the FFT is the fastest method for a shorter factor of `count` coefficients, and the field has its points.
    #[inline]
    fn suits_transform(&self, count: usize) -> bool {
        let is_long = match self.overflow {
            // The FFT's time depends on a coefficient's words, and the substitution's on its bits. So the crossover grows
            // with about the cube of their ratio.
            Some(_) => {
                let [bits, room] = [self.bits(), 64 * self.words].map(|bits| (bits as u64).pow(3));
                (count as u64).saturating_mul(bits) >= LEAST_TRANSFORMED_IN_LIMBS * room
            }
            None => count >= LEAST_TRANSFORMED,
        };
        is_long && (count + count / 2).next_power_of_two().ilog2() as usize <= self.bits()
    }

    /// One step of Karatsuba's method, or of halving the longer factor if the other is no longer than a half.
    #[inline]
    fn add_split_product(&self, sum: &mut [u64], long: &[u64], short: &[u64], scratch: &mut [u64]) {
        let half = self.count(long).div_ceil(2) * self.words;
        let (a_low, a_high) = long.split_at(half);
        if short.len() <= half {
            self.add_product(sum, a_low, short, scratch);
            return self.add_product(&mut sum[half..], a_high, short, scratch);
        }
        let (b_low, b_high) = short.split_at(half);
        for (first, a, b) in [(0, a_low, b_low), (half, a_high, b_high)] {
            let (product, scratch) = self.zeros(self.count(a) + self.count(b) - 1, scratch);
            self.add_product(product, a, b, scratch);
            self.add(&mut sum[2 * first..], product);
            self.add(&mut sum[half..], product);
        }
        let ([a, b], scratch) = take(scratch, half);
        for (halves, low, high) in [(&mut *a, a_low, a_high), (&mut *b, b_low, b_high)] {
            halves.copy_from_slice(low);
            self.add(halves, high);
        }
        self.add_product(&mut sum[half..], a, b, scratch);
    }

    /// Adds the coefficients of `a * b` from word `first` on to `sum`, as far as that reaches. `scratch` needs one more
    /// coefficient for each of the factors than for a product.
    #[cfg_attr(not(feature = "std"), inline)]
    pub(super) fn add_part_of_product(
        &self,
        sum: &mut [u64],
        [a, b]: [&[u64]; 2],
        first: usize,
        scratch: &mut [u64],
    ) {
        let (product, scratch) = self.zeros(self.count(a) + self.count(b), scratch);
        self.add_product(product, a, b, scratch);
        self.add(sum, &product[first..]);
    }
}
