//! Products of four words on a multiplier of four lanes.
//!
//! Karatsuba's method takes three products of pairs of words. The two outer ones lie side by side in the operands as they
//! are, so one wide register makes both, and six carry-less multiplies do the work of nine. The rest stays in narrow
//! registers: a reduction across the halves of a wide one nearly doubles the time of a chain of products.
//!
//! ```text
//! [ A₀B₀ | A₁B₁ ] = [ A₀ | A₁ ] * [ B₀ | B₁ ]
//! middle = (A₀ + A₁)(B₀ + B₁) + A₀B₀ + A₁B₁
//! ```

use super::kernel::{Kernel, Needs};
use super::modulus::Modulus;
use super::pairs::pair_terms;
use super::polynomial::{Unreduced, load};
use crate::Backend;
use crate::simd::{Carryless, Simd, Tier, bit_string, repeat::each};

/// The product modulo a polynomial of four words. A tier whose multiplier has another width runs the kernel for any
/// modulus instead.
#[derive(Clone, Debug)]
pub struct FourWords(pub Modulus);

/// The products of the low words of each pair, those of the high words, and the terms between them.
#[cfg_attr(optimised, inline(always))]
fn columns<M: Carryless>(m: M, a: M::Reg, b: M::Reg) -> [M::Reg; 3] {
    let [low, high, sums] = pair_terms(m, a, b);
    [low, high, m.xor3(low, high, sums)]
}

#[cfg_attr(optimised, inline(always))]
fn product<W: Carryless, N: Carryless>(wide: W, m: N, a: &[u64], b: &[u64]) -> Unreduced<N, 4> {
    let outer = columns(wide, wide.load_words(a), wide.load_words(b));
    let (a, b) = (load::<N, 4>(m, a), load::<N, 4>(m, b));
    let mut middle = columns(m, m.xor(a[0], a[1]), m.xor(b[0], b[1]));
    let (mut first, mut last) = (middle, middle);
    each!(i < 3, at most 3, {
        let mut words = [0; 8];
        wide.store(&mut words, outer[i]);
        (first[i], last[i]) = (m.load(&words), m.load(&words[2..]));
        middle[i] = m.xor3(middle[i], first[i], last[i]);
    });
    Unreduced {
        even: [
            first[0],
            m.xor(first[1], middle[0]),
            m.xor(middle[1], last[0]),
            last[1],
        ],
        odd: [first[2], middle[2], last[2], m.zero()],
    }
}

/// `WORDS` is zero, which picks the tier of the widest multiplier.
impl Kernel for FourWords {
    const NEEDS: Needs = Needs::Multiplier;
    const INLINE_WORDS: usize = 4;

    #[cfg_attr(optimised, inline(always))]
    fn run<S: Tier, const WORDS: usize>(
        &self,
        s: S,
        backend: Backend,
        a: &[u64],
        b: &[u64],
        out: &mut [u64],
    ) {
        debug_assert!(self.0.degree.div_ceil(64) == 4);
        if const { S::Multiplier::LANES == 4 } {
            let m = s.narrow();
            bit_string::store(
                m,
                &self
                    .0
                    .reduce(m, &product(s.multiplier(), m, &a[..4], &b[..4])),
                &mut out[..4],
            );
        } else {
            self.0.run::<S, 4>(s, backend, a, b, out);
        }
    }
}
