//! Operations on polynomials. Times are for a whole operation.

use super::{random_words, timer::Job};
use ext_basis::{Field, polynomial_scratch_words};
use std::hint::black_box;

#[derive(Clone, Copy, PartialEq)]
pub enum Work {
    Mul,
    /// Twice the length, by a divisor of the length.
    Divide,
    FromRoots,
    Evaluate,
    Interpolate,
    ToFftBasis,
    Recurrence,
    Gcd,
    /// Of a polynomial that has all its roots.
    Roots,
}

/// `work` on operands of `len` elements, as words.
pub fn job(field: &Field, work: Work, len: usize) -> Job {
    let (slices, degree) = (field.word_slices(), field.degree());
    let [a, b] = [1, 2].map(|seed| random_words(degree, len, seed));
    let (both, mut out) = ([&a[..], &b].concat(), vec![0; 2 * a.len()]);
    let (mut scratch, mut split) = (
        vec![0; polynomial_scratch_words(degree, 2 * len)],
        out.clone(),
    );
    if work == Work::Roots {
        slices
            .polynomial_from_roots(&mut split, &a, len, &mut scratch)
            .unwrap();
    }
    Job::new(1, move || {
        let (out, a, scratch) = (&mut out[..], black_box(&a[..]), &mut scratch[..]);
        let outcome = match work {
            Work::Mul => slices.polynomial_mul(out, a, &b, scratch),
            Work::Divide => slices
                .polynomial_div_rem(None, out, &both, &b, len - 1, scratch)
                .map(drop),
            Work::FromRoots => slices.polynomial_from_roots(out, a, len, scratch),
            Work::Evaluate => slices.polynomial_evaluate(out, a, &b, scratch),
            Work::Interpolate => slices
                .polynomial_interpolate(out, a, &b, len, scratch)
                .map(drop),
            Work::ToFftBasis => slices.polynomial_to_fft_basis(&mut out[..a.len()], scratch),
            Work::Recurrence => slices
                .polynomial_shortest_recurrence(out, a, len, scratch)
                .map(drop),
            Work::Gcd => slices.polynomial_gcd_vartime(out, a, &b, scratch).map(drop),
            Work::Roots => slices
                .polynomial_roots_vartime(out, &split, scratch)
                .map(drop),
        };
        outcome.unwrap();
    })
}
