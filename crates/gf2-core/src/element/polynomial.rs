//! Products of short polynomials, in registers.
//!
//! A polynomial of `WORDS` words is an array of `WORDS` registers, with the words packed into the first few. Since a
//! register has at least two lanes, the array also has room for a product. The optimiser drops the registers that stay
//! zero. A product takes the method that suits the width:
//!
//! ```text
//! 2 lanes:                   Karatsuba on pairs of words, and again within each pair
//! 8 lanes, up to 4 words:    all four products of pairs side by side in one register
//! otherwise:                 each word of b times whole registers of a
//! ```

use super::pairs;
use crate::packed::clmul;
use crate::simd::repeat::each;
use crate::simd::{Carryless, Simd};
use crate::{Block, simd::bit_string};

/// A polynomial of `WORDS` words, or a product of two, in registers.
pub(super) type Polynomial<M, const WORDS: usize> = [<M as Simd>::Reg; WORDS];

/// A polynomial of twice `WORDS` words, as two overlapping parts.
///
/// The product of words i and j belongs at word i + j. If i + j is odd, that is the middle of a pair of lanes. Such
/// products are summed separately in `odd`, and moved into place once.
#[derive(Clone, Copy)]
pub(super) struct Unreduced<M: Simd, const WORDS: usize> {
    /// The part that is already in place.
    pub(super) even: Polynomial<M, WORDS>,
    /// The part that belongs one word further up.
    pub(super) odd: Polynomial<M, WORDS>,
}

/// Loads up to `2 * WORDS` words, and pads them with zeros.
#[cfg_attr(optimised, inline(always))]
pub(super) fn load<M: Simd, const WORDS: usize>(m: M, words: &[u64]) -> Polynomial<M, WORDS> {
    let mut regs = [m.zero(); WORDS];
    each!(i < words.len().div_ceil(M::LANES), at most (2 * WORDS).div_ceil(M::LANES), regs[i] = m.load_words(&words[i * M::LANES..]));
    regs
}

#[cfg_attr(optimised, inline(always))]
pub(super) fn add<M: Simd, const WORDS: usize>(
    m: M,
    mut sum: Polynomial<M, WORDS>,
    addend: &Polynomial<M, WORDS>,
) -> Polynomial<M, WORDS> {
    for i in 0..WORDS {
        sum[i] = m.xor(sum[i], addend[i]);
    }
    sum
}

impl<M: Carryless, const WORDS: usize> Unreduced<M, WORDS> {
    /// The registers that twice `WORDS` words fill.
    pub(super) const REGS: usize = (2 * WORDS).div_ceil(M::LANES);

    /// The polynomial `even`, with no odd part.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn new(m: M, even: Polynomial<M, WORDS>) -> Self {
        Self {
            even,
            odd: [m.zero(); WORDS],
        }
    }

    #[cfg_attr(optimised, inline(always))]
    pub(super) fn plus(&self, m: M, other: &Self) -> Self {
        Self {
            even: add(m, self.even, &other.even),
            odd: add(m, self.odd, &other.odd),
        }
    }

    /// The whole polynomial: `even`, plus `odd` moved up by one word.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn joined(&self, m: M) -> Polynomial<M, WORDS> {
        let (mut sum, mut below) = (self.even, m.zero());
        for i in 0..Self::REGS {
            sum[i] = m.xor(sum[i], m.fixed_window(below, self.odd[i], M::LANES - 1));
            below = self.odd[i];
        }
        sum
    }

    /// a·b. Words of the factors from `WORDS` on must be zero.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn product(m: M, a: &Polynomial<M, WORDS>, b: &Polynomial<M, WORDS>) -> Self {
        if const { M::LANES == 2 } {
            return Self::by_karatsuba(m, a, b);
        }
        if const { M::LANES == 8 && WORDS <= 4 } {
            return Self::side_by_side(m, a[0], b[0]);
        }
        let (regs, mut words) = (WORDS.div_ceil(M::LANES), [Block::ZERO; 2]);
        m.regs_mut(&mut words)[..regs].copy_from_slice(&b[..regs]);
        Self::by_words(m, a, &Block::as_words(&words)[..WORDS])
    }

    /// a·b, where each word of `b` multiplies whole registers of `a`.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn by_words(m: M, a: &Polynomial<M, WORDS>, b: &[u64]) -> Self {
        let mut product = [m.zero(); WORDS];
        let regs = (WORDS + b.len()).div_ceil(M::LANES);
        clmul::multiply::<M, WORDS>(m, &a[..WORDS.div_ceil(M::LANES)], b, &mut product[..regs]);
        Self::new(m, product)
    }

    /// a·b on 128-bit registers, by two levels of Karatsuba. With Aᵢ for register i, which is a pair of words:
    ///
    /// ```text
    /// for i <= j: multiply Aᵢ by Bᵢ if i = j, and otherwise Aᵢ + Aⱼ by Bᵢ + Bⱼ
    /// register k of the product sums those with i < j and i + j = k, and AᵢBᵢ for 0 <= k - i < pairs
    /// ```
    ///
    /// A product of pairs has three terms: of the low words, of the high ones and of their sums.
    /// With AVX-512 the third is the middle term itself.
    #[cfg_attr(optimised, inline(always))]
    fn by_karatsuba(m: M, a: &Polynomial<M, WORDS>, b: &Polynomial<M, WORDS>) -> Self {
        let mut product = Self::new(m, [m.zero(); WORDS]);
        let pairs = WORDS.div_ceil(2);
        let mut diagonal = [[m.zero(); 3]; WORDS];
        for i in 0..WORDS / 2 {
            diagonal[i] = narrow_terms(m, a[i], b[i]);
        }
        if const { WORDS % 2 == 1 } {
            let low = m.mul_even(a[pairs - 1], b[pairs - 1]);
            diagonal[pairs - 1] = [low, m.zero(), if M::HAS_AVX512 { m.zero() } else { low }];
        }
        let mut sliding = [m.zero(); 3];
        each!(k < 2 * pairs - 1, at most (2 * WORDS.div_ceil(2)).saturating_sub(1), {
            sliding = match k {
                _ if k == 2 * pairs - 2 => diagonal[pairs - 1],
                _ => add::<M, 3>(m, sliding, &diagonal[if k < pairs { k } else { k - pairs }]),
            };
            let mut terms = sliding;
            for i in (k + 1).saturating_sub(pairs)..k.div_ceil(2) {
                terms = add::<M, 3>(m, terms, &narrow_terms(m, m.xor(a[i], a[k - i]), m.xor(b[i], b[k - i])));
            }
            let [low, high, third] = terms;
            product.even[k] = m.xor(product.even[k], low);
            if k + 1 < WORDS {
                product.even[k + 1] = high;
                product.odd[k] = if M::HAS_AVX512 { third } else { m.xor3(third, low, high) };
            }
        });
        product
    }

    /// a·b for up to four words, on 512-bit registers: each pair of lanes multiplies a pair of words by another.
    #[cfg_attr(optimised, inline(always))]
    fn side_by_side(m: M, a: M::Reg, b: M::Reg) -> Self {
        let (a, b) = (
            m.pick_pairs(a, a, [0, 1, 0, 1]),
            m.pick_pairs(b, b, [0, 0, 1, 1]),
        );
        let middle = m.xor(m.mul_mixed(a, b), m.mul_mixed(b, a));
        let low = m.xor(m.mul_even(a, b), m.zip_even(m.zero(), middle));
        let high = m.xor(m.mul_odd(a, b), m.zip_odd(middle, m.zero()));
        // The products start at pairs 0, 1, 1 and 2, and each high half a pair further up.
        let mut product = [m.zero(); WORDS];
        product[0] = m.xor3(
            m.pick_pairs(low, high, [0, 1, 3, 7]),
            m.pick_pairs(low, high, [8, 2, 6, 8]),
            m.pick_pairs(high, high, [8, 0, 1, 8]),
        );
        Self::new(m, product)
    }

    /// a²: each word's carry-less square, since cross terms cancel.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn square(m: M, a: &Polynomial<M, WORDS>) -> Self {
        let mut square = [m.zero(); WORDS];
        each!(i < Self::REGS, at most Self::REGS, square[i] = m.square_half(a[i / 2], i % 2 == 1));
        Self::new(m, square)
    }
}

/// The three terms of a product of two pairs of words: low, high, and the product of the sums. With AVX-512 the third
/// is the middle term itself.
#[cfg_attr(optimised, inline(always))]
fn narrow_terms<M: Carryless>(m: M, a: M::Reg, b: M::Reg) -> [M::Reg; 3] {
    if const { M::HAS_AVX512 } {
        return m.schoolbook(a, b);
    }
    pairs::pair_terms(m, a, b)
}

/// `source` shifted down by `first` bits, or up if that is negative. Only `count` registers are computed: at most those
/// that `WORDS` words fill, or with `DOUBLE` twice as many words.
#[cfg_attr(optimised, inline(always))]
pub(super) fn shifted<M: Simd, const WORDS: usize, const DOUBLE: bool>(
    m: M,
    source: &[M::Reg],
    first: isize,
    count: usize,
) -> Polynomial<M, WORDS> {
    let mut regs = [m.zero(); WORDS];
    each!(i < count, at most ((1 + DOUBLE as usize) * WORDS).div_ceil(M::LANES), {
        regs[i] = bit_string::bits_from(m, source, first + bit_string::start::<M>(i));
    });
    regs
}
