//! Slices one element at a time, for the fields and the CPUs on which no layout is faster.

use crate::FieldElement;
use crate::algorithms::inversion::{Items, invert_or_zero_together};
use gf2_core::plan;

/// Products of elements that lie end to end as words. The kernels on slices are compiled once, so they take this trait
/// as `dyn`, and each call covers a whole run.
pub(crate) trait ElementLoops: Sync {
    /// `out = a * b`, or with `add` adds that. No `a` stands for `out`, and `b` may be a single element.
    fn multiply(&self, out: &mut [u64], a: Option<&[u64]>, b: &[u64], add: bool);
    /// Adds the products of the elements of `a` and `b` to the one element `sum`.
    fn add_inner_product(&self, a: &[u64], b: &[u64], sum: &mut [u64]);
}

impl<E: FieldElement> ElementLoops for E {
    fn multiply(&self, out: &mut [u64], a: Option<&[u64]>, b: &[u64], add: bool) {
        let product = |a: &[u64], b: &[u64], out: &mut [u64]| self.write_product(a, b, out);
        plan::multiply_each(self.words().len(), out, (a, b), add, product);
    }

    fn add_inner_product(&self, a: &[u64], b: &[u64], sum: &mut [u64]) {
        let product = |a: &[u64], b: &[u64], out: &mut [u64]| self.write_product(a, b, out);
        plan::add_inner_product_each(self.words().len(), [a, b], sum, product);
    }
}

/// Single elements of the field of this one, as the items that are inverted together.
struct ElementsOf<'a, E>(&'a E);

impl<E: FieldElement> Items for ElementsOf<'_, E> {
    type Word = u64;

    fn size(&self) -> usize {
        self.0.words().len()
    }

    fn write_one(&self, element: &mut [u64]) {
        self.0.write_one(element);
    }

    fn mark_nonzero(&self, elements: &[u64], masks: &mut [u64]) {
        plan::nonzero_each(self.size(), elements, masks);
    }

    fn replace_unmarked(
        &self,
        from: Option<&[u64]>,
        masks: &[u64],
        filler: &[u64],
        out: &mut [u64],
    ) {
        if let Some(from) = from {
            out.copy_from_slice(&from[..out.len()]);
        }
        plan::fill_zeros_each(out, masks, filler);
    }

    fn multiply(&self, a: &[u64], b: &[u64], out: &mut [u64], _: &mut [u64]) {
        self.0.multiply(out, Some(a), b, false);
    }
}

/// Inverts elements of the field of `zero` in place, with zero for zero. `scratch` is five times as long as `values`.
pub(super) fn invert_elements<E: FieldElement>(zero: &E, values: &mut [u64], scratch: &mut [u64]) {
    invert_or_zero_together(
        &ElementsOf(zero),
        None,
        values,
        scratch,
        1,
        |value, scratch| {
            let inverse = &mut scratch[..value.len()];
            zero.write_inverse(value, inverse);
            value.copy_from_slice(inverse);
        },
    );
}
