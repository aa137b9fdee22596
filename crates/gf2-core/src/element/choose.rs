//! Which compiled copy of a packed product runs.

use super::product::{Cyclic, Mapped, Multiply, Product};
use super::{cyclic_tower::CyclicTower, modulus::Modulus};
use crate::backend::{dispatch, with_tier};
use crate::simd::{Simd, Tier};
use crate::{Backend, stack::Stack};

impl Product {
    /// `out = a * b`. All three have the number of words that the plan was made for.
    ///
    /// Constant lengths keep operands in registers.
    #[inline(always)]
    pub fn apply(&self, backend: Backend, a: &[u64], b: &[u64], out: &mut [u64]) {
        match self {
            Self::Modular(plan) => {
                MODULAR.get(out.len()).unwrap_or(&MODULAR[0])(plan, backend, a, b, out)
            }
            Self::Mapped(plan) => {
                MAPPED.get(out.len()).unwrap_or(&MAPPED[0])(plan, backend, a, b, out)
            }
            Self::CyclicTower(plan) => {
                BLOCKS[plan.base.short.inputs.div_ceil(64) - 1](plan, backend, a, b, out)
            }
            Self::Cyclic(plan) => {
                let (words, short) = (out.len(), plan.short.outputs.div_ceil(64));
                let kernel = if short == words && plan.long.outputs.div_ceil(128) == words {
                    CYCLIC_TWICE.get(words)
                } else if short.div_ceil(2) == words && plan.long.outputs.div_ceil(256) == words {
                    CYCLIC_FOUR_TIMES.get(words)
                } else {
                    None
                };
                kernel.unwrap_or(&CYCLIC_TWICE[0])(plan, backend, a, b, out);
            }
        }
    }
}

type Kernel<Plan> = fn(&Plan, Backend, &[u64], &[u64], &mut [u64]);

/// Blocks of scratch for operands of any length.
const MOST_SCRATCH: usize = 80;

#[inline(never)]
fn any_length<Plan: Multiply>(
    plan: &Plan,
    backend: Backend,
    a: &[u64],
    b: &[u64],
    out: &mut [u64],
) {
    dispatch!(backend, |s| plan.product::<_, 0, 0>(
        s,
        a,
        b,
        out,
        Stack::<MOST_SCRATCH>::new().blocks()
    ));
}

fn fixed<Plan: Multiply, const WORDS: usize, const SPREAD: usize>(
    plan: &Plan,
    backend: Backend,
    a: &[u64],
    b: &[u64],
    out: &mut [u64],
) {
    #[inline(always)]
    fn on<S: Tier, Plan: Multiply, const WORDS: usize, const SPREAD: usize>(
        s: S,
        plan: &Plan,
        backend: Backend,
        a: &[u64],
        b: &[u64],
        out: &mut [u64],
    ) {
        // Beyond four words, only the widest multiplier still has its factors in registers.
        if const { WORDS * SPREAD > 4 && S::Multiplier::LANES < 8 } {
            any_length(plan, backend, a, b, out);
        } else {
            let (a, b) = (array::<WORDS>(a), array::<WORDS>(b));
            let out: &mut [u64; WORDS] =
                out.try_into().unwrap_or_else(|_| crate::view::malformed());
            s.enable(
                #[inline(always)]
                move || plan.product::<_, WORDS, SPREAD>(s, a, b, out, Stack::<16>::new().blocks()),
            );
        }
    }
    with_tier!(backend, |s| on::<_, _, WORDS, SPREAD>(
        s, plan, backend, a, b, out
    ));
}

fn blocks<const WORDS: usize>(
    plan: &CyclicTower,
    backend: Backend,
    a: &[u64],
    b: &[u64],
    out: &mut [u64],
) {
    dispatch!(backend, |s| plan.product::<_, WORDS>(s, a, b, out));
}

/// Kernels by the operands' words; the first serves any length.
macro_rules! by_words {
    ($spread:literal: $($words:literal)*) => { [any_length, $(fixed::<_, $words, $spread>),*] };
}

// Statics, so that this crate compiles the kernels, and not each caller of `apply`.
static MODULAR: [Kernel<Modulus>; 9] = by_words!(1: 1 2 3 4 5 6 7 8);
static MAPPED: [Kernel<Mapped>; 7] = by_words!(1: 1 2 3 4 5 6);
static CYCLIC_TWICE: [Kernel<Cyclic>; 9] = by_words!(1: 1 2 3 4 5 6 7 8);
static CYCLIC_FOUR_TIMES: [Kernel<Cyclic>; 9] = by_words!(2: 1 2 3 4 5 6 7 8);
static BLOCKS: [Kernel<CyclicTower>; 4] = [blocks::<1>, blocks::<2>, blocks::<3>, blocks::<4>];

#[inline(always)]
fn array<const N: usize>(words: &[u64]) -> &[u64; N] {
    words
        .try_into()
        .unwrap_or_else(|_| crate::view::malformed())
}
