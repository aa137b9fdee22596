//! Single elements: packed words in the basis's own coordinates.

use super::stepwise::{Representation, Stepwise, Unary};
use super::{FieldOps, mask};
use gf2_core::plan::{self, Product, Stack};
use gf2_core::plan::{ElementPlan, LinearMap};
use gf2_core::{Backend, Block};
use subtle::{Choice, ConstantTimeEq};

#[derive(Clone, Copy)]
pub(crate) struct InWords(Backend);

const SIZED: &str = "a plan's tables fit its elements";

impl Representation for InWords {
    type Word = u64;
    type Product = Product;
    type Map = LinearMap;

    fn len(degree: usize) -> usize {
        degree.div_ceil(64)
    }

    #[inline]
    fn product(self, product: &Product, a: &[u64], b: &[u64], out: &mut [u64], _: &mut [u64]) {
        product.apply(self.0, a, b, out);
    }

    #[inline]
    fn map(self, map: &LinearMap, a: &[u64], out: &mut [u64], _: &mut [u64]) {
        match map {
            LinearMap::Dense(table) => table.apply(self.0, a, out).expect(SIZED),
            LinearMap::Sparse(table) => table.apply(self.0, a, out).expect(SIZED),
        }
    }

    #[inline]
    fn rotate(self, degree: usize, a: &[u64], amount: usize, out: &mut [u64]) {
        gf2_core::rotate_left(self.0, degree, a, amount, out).expect(SIZED);
    }

    fn add(self, sum: &mut [u64], addend: &[u64]) {
        gf2_core::xor_assign(sum, addend);
    }

    fn select(self, target: &mut [u64], other: &[u64], mask: u64) {
        plan::select_assign(target, other, mask);
    }

    fn splat(coordinates: &[u64], out: &mut [u64]) {
        out.copy_from_slice(coordinates);
    }

    fn get_block(whole: &[u64], index: usize, degree: usize, out: &mut [u64]) {
        plan::extract(whole, index * degree, degree, out);
    }

    fn set_block(whole: &mut [u64], index: usize, degree: usize, block: &[u64]) {
        plan::append(whole, index * degree, block);
    }
}

/// A field's operations on single elements.
#[derive(Clone, Copy)]
pub(crate) struct Elements<'a>(Stepwise<'a, InWords>);

impl<'a> Elements<'a> {
    #[inline]
    pub(crate) fn new(backend: Backend, plan: &'a ElementPlan) -> Self {
        Self(Stepwise::new(InWords(backend), plan))
    }

    fn with_scratch(self, work: &mut dyn FnMut(&mut [u64])) {
        #[inline(never)]
        fn on_stack<const BLOCKS: usize>(work: &mut dyn FnMut(&mut [u64])) {
            work(Block::as_words_mut(Stack::<BLOCKS>::new().blocks()));
        }
        // The tallest tower of the largest degree needs under 2048 words.
        if self.0.plan.scratch <= 256 {
            on_stack::<32>(work)
        } else {
            on_stack::<256>(work)
        }
    }

    #[inline(always)]
    pub(crate) fn mul(self, a: &[u64], b: &[u64], out: &mut [u64]) {
        match &self.0.level().product {
            Some(product) => product.apply(self.0.form.0, a, b, out),
            None => self.mul_by_levels(a, b, out),
        }
    }

    fn mul_by_levels(self, a: &[u64], b: &[u64], out: &mut [u64]) {
        self.with_scratch(&mut |scratch| self.0.mul(a, b, out, scratch));
    }

    #[inline]
    pub(crate) fn square(self, a: &[u64], out: &mut [u64]) {
        match &self.0.level().square {
            Some(square) => self.0.form.map(square, a, out, &mut []),
            None => plan::rotate_left_once(self.0.degree(), a, out),
        }
    }

    pub(crate) fn apply(self, operation: Unary, a: &[u64], out: &mut [u64]) {
        self.with_scratch(&mut |scratch| self.0.apply(operation, a, out, scratch));
    }

    pub(crate) fn mul_subfield(self, a: &[u64], degree: usize, factor: &[u64], out: &mut [u64]) {
        self.with_scratch(&mut |scratch| self.0.mul_subfield(a, degree, factor, out, scratch));
    }

    pub(crate) fn trace(self, a: &[u64]) -> Choice {
        plan::inner_product(a, &self.0.plan.trace).into()
    }

    /// Solves z² + z = a, giving zero where there is no solution.
    pub(crate) fn solve_or_zero(self, a: &[u64], out: &mut [u64]) {
        self.apply(Unary::Solve, a, out);
        let keep = mask(!self.trace(a));
        out.iter_mut().for_each(|word| *word &= keep);
    }
}

#[inline]
pub(crate) fn is_zero(words: &[u64]) -> Choice {
    words.iter().fold(0, |any, word| any | word).ct_eq(&0)
}

#[inline]
pub(crate) fn equal(a: &[u64], b: &[u64]) -> Choice {
    a.iter()
        .zip(b)
        .fold(0, |any, (a, b)| any | (a ^ b))
        .ct_eq(&0)
}
