//! The loops over single elements, for the fields and the CPUs on which no layout is faster.

use crate::FieldElement;
use crate::algorithms::{elements::is_zero, mask};
use crate::layouts::{MOST_WORDS, invert_together};
use gf2_core::{plan::select_assign, xor_assign};

/// Arithmetic on the coordinates of elements that lie end to end.
pub(crate) trait ElementLoops: Sync {
    fn one(&self, out: &mut [u64]);
    /// `out = a * b`, or with `add` adds that. No `a` means `out`, and `b` may be a single element.
    fn multiply(&self, out: &mut [u64], a: Option<&[u64]>, b: &[u64], add: bool);
    fn add_inner_product(&self, a: &[u64], b: &[u64], sum: &mut [u64]);
    /// Zeros stay zero. `spare` is three times as long as `values`.
    fn invert(&self, values: &mut [u64], spare: &mut [u64]);
}

impl<E: FieldElement> ElementLoops for E {
    fn one(&self, out: &mut [u64]) {
        self.write_one(out);
    }

    fn multiply(&self, out: &mut [u64], a: Option<&[u64]>, b: &[u64], add: bool) {
        let words = self.words().len();
        let (product, step) = (
            &mut [0; MOST_WORDS][..words],
            if b.len() == words { 0 } else { words },
        );
        for (i, out) in out.chunks_exact_mut(words).enumerate() {
            self.write_product(
                a.map_or(out, |a| &a[i * words..][..words]),
                &b[i * step..][..words],
                product,
            );
            if add {
                xor_assign(out, product)
            } else {
                out.copy_from_slice(product)
            }
        }
    }

    fn add_inner_product(&self, a: &[u64], b: &[u64], sum: &mut [u64]) {
        let words = self.words().len();
        let product = &mut [0; MOST_WORDS][..words];
        for (a, b) in a.chunks_exact(words).zip(b.chunks_exact(words)) {
            self.write_product(a, b, product);
            xor_assign(sum, product);
        }
    }

    fn invert(&self, values: &mut [u64], spare: &mut [u64]) {
        let words = self.words().len();
        let (temporary, (zeros, spare)) = (
            &mut [0; MOST_WORDS][..words],
            spare.split_at_mut(values.len() / words),
        );
        self.write_one(temporary);
        for (value, zero) in values.chunks_exact_mut(words).zip(&mut *zeros) {
            *zero = mask(is_zero(value));
            select_assign(value, temporary, *zero);
        }
        invert_together(
            values,
            [words, 1],
            spare,
            temporary,
            &|_, a, b, out| self.multiply(out, Some(a), b, false),
            &|inverse, value| {
                self.write_inverse(value, inverse);
                value.copy_from_slice(inverse);
            },
        );
        for (value, &zero) in values.chunks_exact_mut(words).zip(&*zeros) {
            value.iter_mut().for_each(|word| *word &= !zero);
        }
    }
}
