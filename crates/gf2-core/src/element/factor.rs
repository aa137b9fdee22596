//! Products by a public polynomial: a shift for each term if it has few, and otherwise a carry-less product.

use super::polynomial::{Polynomial, Unreduced, add, load, shifted};
use crate::Store;
use crate::packed::clmul::multiply;
use crate::simd::Carryless;
use crate::simd::bit_string::{bits_from, start};

/// A public polynomial to multiply by.
#[derive(Clone, Debug)]
pub struct Factor {
    /// The packed coefficients, up to the last word that is not zero.
    pub words: Store<u64>,
    /// The exponents of the terms. Empty if there are more than [`Factor::MOST_TERMS`].
    pub terms: Store<u32>,
}

impl Factor {
    /// The most terms for which shifts can beat a carry-less product.
    pub const MOST_TERMS: usize = 4;

    /// The product of this polynomial and `a`. Unless `WHOLE`, only the first `WORDS` words of the result are valid.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn times<M: Carryless, const WORDS: usize, const WHOLE: bool>(
        &self,
        m: M,
        a: &Polynomial<M, WORDS>,
    ) -> Polynomial<M, WORDS> {
        let count = ((1 + usize::from(WHOLE)) * WORDS).div_ceil(M::LANES);
        // A shift across several registers takes three or four instructions for each.
        let is_spread = M::IN_HARDWARE && !M::HAS_AVX512 && WORDS > 1;
        match (&*self.terms, &*self.words) {
            (terms @ [_, ..], whole) if !(is_spread && terms.len() > 2 && whole.len() == 1) => {
                let (a, mut sum) = (&a[..WORDS.div_ceil(M::LANES)], [m.zero(); WORDS]);
                for &term in terms {
                    if const { WORDS == 1 && !WHOLE } {
                        sum[0] = m.xor(sum[0], m.shl(a[0], term % 64));
                    } else {
                        sum = add(
                            m,
                            sum,
                            &shifted::<M, WORDS, WHOLE>(m, a, -(term as isize), count),
                        );
                    }
                }
                sum
            }
            (_, &[word]) => Unreduced::by_words(m, a, &[word]).even,
            (_, whole) => Unreduced::product(m, a, &load(m, whole)).joined(m),
        }
    }

    /// [`times`](Self::times) for an `a` of any length. The product is truncated or padded to fill `out`.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn times_long<M: Carryless>(&self, m: M, a: &[M::Reg], out: &mut [M::Reg]) {
        if self.terms.is_empty() || M::IN_HARDWARE && self.words.len() == 1 {
            return multiply::<M, 0>(m, a, &self.words, out);
        }
        for (i, out) in out.iter_mut().enumerate() {
            *out = m.zero();
            for &term in self.terms.iter() {
                *out = m.xor(*out, bits_from(m, a, start::<M>(i) - term as isize));
            }
        }
    }
}
