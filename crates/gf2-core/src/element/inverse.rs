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
//! The two lines do not wait for each other, and they share the same runs of 2ⁱ squarings.

use super::kernel::{Kernel, Needs, is_widest, with_multiplier};
use super::modulus::Modulus;
use super::polynomial::{Polynomial, Unreduced, load};
use crate::simd::{Carryless, Tier};
use crate::{Backend, Block, Dense, Store, bit_string, view::malformed};

/// A run of squarings, as one linear map.
#[derive(Clone, Debug)]
pub struct Squarings {
    /// How many it stands for.
    pub count: usize,
    /// The map.
    pub table: Dense,
}

/// Inversion modulo an irreducible polynomial of at most [`Inverse::MOST_WORDS`] words.
#[derive(Clone, Debug)]
pub struct Inverse {
    /// The polynomial.
    pub modulus: Modulus,
    /// The runs that have a table, longest first.
    pub runs: Store<Squarings>,
}

impl Inverse {
    /// Longer values do not stay in registers, and gain nothing from one kernel for the whole chain.
    pub const MOST_WORDS: usize = 4;

    /// `a^(2^count) · b`.
    #[cfg_attr(optimised, inline(always))]
    fn step<S: Tier, M: Carryless, const WORDS: usize>(
        &self,
        (s, m, backend): (S, M, Backend),
        mut a: Polynomial<M, WORDS>,
        mut count: usize,
        b: &Polynomial<M, WORDS>,
    ) -> Polynomial<M, WORDS> {
        for run in self.runs.iter() {
            // On narrow registers, a table is slower than a few squarings.
            while count >= run.count && (is_widest::<S>() || run.count >= 4 || !M::IN_HARDWARE) {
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
                a = load(m, &image[0].0[..WORDS]);
                count -= run.count;
            }
        }
        for _ in 0..count {
            a = self.modulus.square(m, &a);
        }
        self.modulus.reduce(m, &Unreduced::product(m, &a, b))
    }

    #[cfg_attr(optimised, inline(always))]
    fn chain<S: Tier, M: Carryless, const WORDS: usize>(
        &self,
        (s, m, backend): (S, M, Backend),
        a: &[u64],
    ) -> Polynomial<M, WORDS> {
        let target = (self.modulus.degree - 1).max(1);
        // Squaring commutes with the rest, so it may come first.
        let mut power = self.modulus.square(m, &load(m, a));
        let mut total = power;
        for bit in 0..=target.ilog2() {
            if bit == target.trailing_zeros() {
                total = power;
            } else if target >> bit & 1 == 1 {
                total = self.step((s, m, backend), total, 1 << bit, &power);
            }
            if bit < target.ilog2() {
                power = self.step((s, m, backend), power, 1 << bit, &power);
            }
        }
        total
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
