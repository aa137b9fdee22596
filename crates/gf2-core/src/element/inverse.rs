//! Inverses in a polynomial basis of a few words, as the power a^(2ᵐ - 2).
//!
//! The plan is a chain of products and runs of squarings, such as Itoh and Tsujii's. It keeps three values, which all
//! start as a. A long run of squarings is one linear map.
//!
//! ```text
//! for each step:  value[result] = value[operand]^(2ᵏ) * value[factor]
//! the inverse is the last result
//! ```

use super::kernel::{Kernel, Needs, with_multiplier};
use super::lazy::Lazy;
use super::modulus::Modulus;
use super::polynomial::{Polynomial, Unreduced, load};
use crate::simd::{Carryless, Tier};
use crate::{Backend, Block, Dense, Store, simd::bit_string};
use core::hint::black_box;

/// A run of squarings, as one linear map.
#[derive(Clone, Debug)]
pub struct Squarings {
    /// The number of squarings in the run.
    pub count: usize,
    /// The matrix of a ↦ a^(2^count).
    pub table: Dense,
}

/// Inversion modulo an irreducible polynomial of at most [`Chain::MOST_WORDS`] words.
#[derive(Clone, Debug)]
pub struct Chain {
    /// The polynomial, or the multiple of it that `lazy` describes.
    pub modulus: Modulus,
    /// How to reduce the result fully, if `modulus` is a multiple.
    pub lazy: Option<Lazy>,
    /// The steps, of which the last gives the inverse.
    pub steps: Store<ChainStep>,
    /// The matrices of runs of squarings. They take any value of as many bits as the degree of `modulus`.
    pub tables: Store<Dense>,
}

/// One step of a [`Chain`]. The chain's three values are numbered from 0, and all start as the input.
#[derive(Clone, Copy, Debug)]
pub struct ChainStep {
    /// The value to square repeatedly. `None` stands for the last result, which is still in a register.
    pub operand: Option<usize>,
    /// The index of the table that does most of those squarings.
    pub table: usize,
    /// How many times to apply that table, which may be none.
    pub applications: usize,
    /// The squarings to do one by one.
    pub squarings: usize,
    /// The value by which to multiply then, if any.
    pub factor: Option<usize>,
    /// The value that the result replaces.
    pub result: usize,
}

impl Chain {
    /// The most words in a value. Longer values do not stay in registers, and gain nothing from one kernel for the
    /// whole chain.
    pub const MOST_WORDS: usize = 4;

    /// The inverse of `a`, or zero for zero. All steps are turns of one loop, so that the kernel holds one copy of each
    /// operation.
    #[cfg_attr(optimised, inline(always))]
    fn follow<S: Tier, M: Carryless, const WORDS: usize>(
        &self,
        (s, m): (S, M),
        a: &[u64],
    ) -> Polynomial<M, WORDS> {
        // These are separate variables, since the optimiser would keep an array in memory.
        let [mut first, mut second, mut third, mut last] = [load::<M, WORDS>(m, a); 4];
        macro_rules! value {
            ($number:expr) => {
                match $number {
                    0 => first,
                    1 => second,
                    _ => third,
                }
            };
        }
        for step in self.steps.iter() {
            let mut raised = last;
            if let Some(operand) = step.operand {
                raised = value!(operand);
            }
            for _ in 0..step.applications {
                let (mut words, mut image) = ([0; WORDS], [Block::ZERO]);
                bit_string::store(m, &raised, &mut words);
                let bytes = self.modulus.degree_within::<WORDS>().div_ceil(8);
                // Seeing the table, the optimiser would copy it to the stack before the loop. Seeing the words, it would
                // shuffle each byte out of a register, where a load can broadcast it.
                let (table, words) = (black_box(&self.tables[step.table]), black_box(&words));
                table.apply_blocks::<S, WORDS, 1>(s, bytes, [words], [&mut image]);
                raised = load(m, &image[0].0[..WORDS]);
            }
            for _ in 0..step.squarings {
                raised = self.modulus.square(m, &raised);
            }
            last = match step.factor {
                Some(factor) => self
                    .modulus
                    .reduce(m, &Unreduced::product(m, &raised, &value!(factor))),
                None => raised,
            };
            match step.result {
                0 => first = last,
                1 => second = last,
                _ => third = last,
            }
        }
        last
    }
}

impl Kernel for Chain {
    const NEEDS: Needs = Needs::InlineTables;
    const INLINE_WORDS: usize = 0;

    #[cfg_attr(optimised, inline(always))]
    fn run<S: Tier, const WORDS: usize>(
        &self,
        s: S,
        _: Backend,
        a: &[u64],
        _: &[u64],
        out: &mut [u64],
    ) {
        debug_assert!(WORDS <= Self::MOST_WORDS && WORDS == self.modulus.degree.div_ceil(64));
        let out = &mut out[..WORDS];
        with_multiplier!(s: S, WORDS, |m| {
            bit_string::store(m, &self.follow::<S, _, WORDS>((s, m), &a[..WORDS]), out);
        });
        if let Some(lazy) = &self.lazy {
            lazy.reduce(out);
        }
    }
}
