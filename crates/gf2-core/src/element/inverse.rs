//! Inverses in a polynomial basis of a few words, by Itoh and Tsujii's method.
//!
//! Write β(k) for a^(2ᵏ - 1). Then β(j + k) = β(j)^(2ᵏ)·β(k), and the inverse is β(m - 1)².
//!
//! ```text
//! for each bit i of m - 1, lowest first:
//!     if it is set: total = total^(2^(2ⁱ)) · β(2ⁱ)
//!     β(2ⁱ⁺¹) = β(2ⁱ)^(2^(2ⁱ)) · β(2ⁱ)
//! ```
//!
//! The two updates do not wait for each other, and they share the same runs of 2ⁱ squarings.

use super::kernel::{Kernel, Needs, is_widest, with_multiplier};
use super::modulus::Modulus;
use super::polynomial::{Polynomial, Unreduced, load};
use crate::simd::{Carryless, Tier};
use crate::{Backend, Block, Dense, Store, memory::view::malformed, simd::bit_string};

/// A run of squarings, as one linear map.
#[derive(Clone, Debug)]
pub struct Squarings {
    /// The number of squarings in the run.
    pub count: usize,
    /// The matrix of a ↦ a^(2^count).
    pub table: Dense,
}

/// Inversion modulo an irreducible polynomial of at most [`Inverse::MOST_WORDS`] words.
#[derive(Clone, Debug)]
pub struct Inverse {
    /// The irreducible polynomial.
    pub modulus: Modulus,
    /// The runs of squarings that have a table, longest first.
    pub runs: Store<Squarings>,
}

impl Inverse {
    /// The most words in a value. Longer values do not stay in registers, and gain nothing from one kernel for the
    /// whole chain.
    pub const MOST_WORDS: usize = 4;

    /// `a^(2^count)`.
    #[cfg_attr(optimised, inline(always))]
    fn frobenius<S: Tier, M: Carryless, const WORDS: usize>(
        &self,
        (s, m, backend): (S, M, Backend),
        mut a: Polynomial<M, WORDS>,
        mut count: usize,
    ) -> Polynomial<M, WORDS> {
        // On narrow registers, a table is slower than two squarings.
        let least = if is_widest::<S>() || !M::IN_HARDWARE {
            2
        } else {
            4
        };
        while count >= least
            && let Some(run) = self.runs.iter().find(|run| run.count <= count)
        {
            let (mut words, mut image) = ([0; WORDS], [Block::ZERO]);
            bit_string::store(m, &a, &mut words);
            if const { is_widest::<S>() } {
                let bytes = self.modulus.degree_within::<WORDS>().div_ceil(8);
                // Seeing the table, the optimiser would copy it to the stack before the loop.
                core::hint::black_box(&run.table).apply_blocks::<S, WORDS, 1>(
                    s,
                    bytes,
                    [&words],
                    [&mut image],
                );
            } else {
                run.table
                    .apply(backend, &words, &mut image[0].0[..WORDS])
                    .unwrap_or_else(|_| malformed());
            }
            (a, count) = (load(m, &image[0].0[..WORDS]), count - run.count);
        }
        for _ in 0..count {
            a = self.modulus.square(m, &a);
        }
        a
    }

    /// The inverse of `a`, or zero for zero. The updates of `total` and of `power`, which is β(2ⁱ), and the last
    /// squaring are all turns of one loop, so that the kernel holds one copy of each operation.
    #[cfg_attr(optimised, inline(always))]
    fn chain<S: Tier, M: Carryless, const WORDS: usize>(
        &self,
        (s, m, backend): (S, M, Backend),
        a: &[u64],
    ) -> Polynomial<M, WORDS> {
        let target = (self.modulus.degree - 1).max(1);
        let (mut power, mut bit) = (load::<M, WORDS>(m, a), 0);
        // `lacking` has the bits of `target` that `total` has yet to take. The lowest set bit needs only a copy.
        let (mut total, mut lacking) = (power, target & (target - 1));
        loop {
            if bit == target.trailing_zeros() {
                total = power;
            }
            let (is_total, is_last) = (
                lacking >> bit & 1 == 1,
                lacking == 0 && bit == target.ilog2(),
            );
            let operand = if is_total || is_last { total } else { power };
            let raised =
                self.frobenius((s, m, backend), operand, if is_last { 1 } else { 1 << bit });
            if is_last {
                return raised;
            }
            let product = self
                .modulus
                .reduce(m, &Unreduced::product(m, &raised, &power));
            if is_total {
                (total, lacking) = (product, lacking ^ 1 << bit);
            } else {
                (power, bit) = (product, bit + 1);
            }
        }
    }
}

impl Kernel for Inverse {
    const NEEDS: Needs = Needs::Tables;
    const INLINE_WORDS: usize = 0;

    #[cfg_attr(optimised, inline(always))]
    fn run<S: Tier, const WORDS: usize>(
        &self,
        s: S,
        backend: Backend,
        a: &[u64],
        _: &[u64],
        out: &mut [u64],
    ) {
        debug_assert!(WORDS <= Self::MOST_WORDS && WORDS == self.modulus.degree.div_ceil(64));
        if const { S::HAS_GFNI && WORDS == 1 }
            && let Some(maps) = self.modulus.aes
        {
            return out[0] = maps.inverse(s, a[0]);
        }
        with_multiplier!(s: S, WORDS, |m| {
            bit_string::store(m, &self.chain::<S, _, WORDS>((s, m, backend), &a[..WORDS]), &mut out[..WORDS]);
        })
    }
}
