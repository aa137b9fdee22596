//! The additive FFT from its definition: a polynomial is evaluated at one point after another.

use crate::{Reference, reference::Words};
use rand_core::Rng;

/// Up to this size, every point is evaluated. Beyond it, a few are.
const WHOLE: usize = 16;
const FEW: usize = 3;

pub(crate) struct Transform {
    pub(crate) size: usize,
    /// Indices, with the values there.
    pub(crate) values: Vec<(usize, Words)>,
}

impl Transform {
    /// The transform of as many of `coefficients` as there can be one of.
    pub(crate) fn new(
        field: &Reference,
        coefficients: &[&Words],
        shift: &[u64],
        rng: &mut impl Rng,
    ) -> Self {
        let layers = field.degree().min(coefficients.len().ilog2() as usize);
        let (size, point) = (1 << layers, |index: usize| [index as u64]);
        let vanishing = |j: usize, x: &[u64]| {
            (0..1 << j).fold(field.one(), |product, i| {
                field.mul(&product, &field.add(x, &point(i)))
            })
        };
        let scales: Vec<Words> = (0..layers)
            .map(|j| {
                field
                    .invert(&vanishing(j, &point(1 << j)))
                    .expect("the points differ")
            })
            .collect();
        // The upper half of the basis polynomials is the lower half times the last Wⱼ.
        let value = |x: Words| {
            let mut terms: Vec<Words> = coefficients[..size]
                .iter()
                .map(|&term| term.clone())
                .collect();
            for j in (0..layers).rev() {
                let (factor, upper) = (
                    field.mul(&vanishing(j, &x), &scales[j]),
                    terms.split_off(1 << j),
                );
                for (low, high) in terms.iter_mut().zip(upper) {
                    *low = field.add(low, &field.mul(&high, &factor));
                }
            }
            terms.remove(0)
        };
        let indices: Vec<usize> = match size {
            ..=WHOLE => (0..size).collect(),
            _ => (1..FEW)
                .map(|_| rng.next_u32() as usize % size)
                .chain([size - 1])
                .collect(),
        };
        let values = indices
            .into_iter()
            .map(|index| (index, value(field.add(shift, &point(index)))))
            .collect();
        Self { size, values }
    }
}
