//! Arithmetic on slices one element at a time, for the fields and the CPUs on which no layout is faster.
//!
//! Elements lie end to end, each of `words` little-endian words. The caller brings the field's product as
//! `product(a, b, out)`, so that these loops are compiled around a `field!` type's own kernel.
//!
//! ```text
//! for each element i:  out[i] = a[i] * b[i]      or      sum += a[i] * b[i]
//! ```

use crate::packed::words::{select_assign, xor_assign};

/// The most words in an element.
const MOST_WORDS: usize = 64;

/// Sets `out` to the products of `a` and `b`, or with `add` adds those to it. No `a` stands for `out` itself, and `b`
/// may be a single element, which then multiplies all.
#[inline]
pub fn multiply_each(
    words: usize,
    out: &mut [u64],
    (a, b): (Option<&[u64]>, &[u64]),
    add: bool,
    product: impl Fn(&[u64], &[u64], &mut [u64]),
) {
    debug_assert!(b.len() == words || b.len() == out.len());
    let term = &mut [0; MOST_WORDS][..words];
    let step = if b.len() == words { 0 } else { words };
    for (i, out) in out.chunks_exact_mut(words).enumerate() {
        let a = a.map_or(&*out, |a| &a[i * words..][..words]);
        product(a, &b[i * step..][..words], term);
        if add {
            xor_assign(out, term)
        } else {
            out.copy_from_slice(term)
        }
    }
}

/// Adds the products of the elements of `a` and `b` to the one element `sum`.
#[inline]
pub fn add_inner_product_each(
    words: usize,
    [a, b]: [&[u64]; 2],
    sum: &mut [u64],
    product: impl Fn(&[u64], &[u64], &mut [u64]),
) {
    debug_assert!(a.len() == b.len() && sum.len() == words);
    let term = &mut [0; MOST_WORDS][..words];
    for (a, b) in a.chunks_exact(words).zip(b.chunks_exact(words)) {
        product(a, b, term);
        xor_assign(sum, term);
    }
}

/// Sets the mask of each element to all ones if the element is not zero, and otherwise to zero.
#[inline]
pub fn nonzero_each(words: usize, values: &[u64], masks: &mut [u64]) {
    for (value, mask) in values.chunks_exact(words).zip(masks) {
        let any = value.iter().fold(0, |any, word| any | word);
        // Without the barrier, the optimiser could see that a mask has two values, and branch on it.
        *mask = core::hint::black_box((any | any.wrapping_neg()) >> 63).wrapping_neg();
    }
}

/// Replaces each element whose mask is zero by `filler`.
#[inline]
pub fn fill_zeros_each(values: &mut [u64], masks: &[u64], filler: &[u64]) {
    for (value, mask) in values.chunks_exact_mut(filler.len()).zip(masks) {
        select_assign(value, filler, !mask);
    }
}
