//! Embeddings of a field in one whose degree is a multiple of its own.

use super::{Hub, any_root};
use crate::algebra::{Bits, Matrix, Quotient};
use crate::tower::Level;

/// The default embedding: the root of the small field's hub modulus goes to its least root in `large`.
///
/// # Panics
/// Unless the hub's degree divides that of `large`.
pub fn default_embedding(small: &Hub, large: &Level) -> Matrix {
    let (k, field) = (small.to_hub.inputs(), &large.quotient);
    assert!(large.degree.is_multiple_of(k), "there is no such subfield");
    let powers = |a: &Bits| Matrix::from_images(large.degree, field.powers(a).take(k).collect());
    let (generator, modulus) = subfield_generator(field, k);
    let root = powers(&generator).apply(&any_root(
        &Quotient::new(small.modulus.clone()),
        &Quotient::new(modulus),
    ));
    let least = field
        .conjugates(&root)
        .take(k)
        .min_by_key(|root| large.from_power.apply(root));
    small
        .to_hub
        .then(&powers(&least.expect("the degree is positive")))
        .then(&large.from_power)
}

/// `embedding` after the fewest squarings that make it send the generator of `small` to `root`, if any do.
pub fn pinned_embedding(embedding: &Matrix, small: &Level, root: &Bits) -> Option<Matrix> {
    let field = &small.quotient;
    let from_powers = small.from_power.then(embedding);
    let generators = field.conjugates(&small.to_power.apply(&small.generator));
    let mut frobenius = generators
        .zip(field.conjugates(&field.x()))
        .take(small.degree);
    let (_, image_of_x) = frobenius.find(|(generator, _)| from_powers.apply(generator) == *root)?;
    Some(
        small
            .to_power
            .then(&super::substitution(field, &image_of_x))
            .then(&from_powers),
    )
}

/// A generator of the subfield of degree k, with its minimal polynomial.
fn subfield_generator(field: &Quotient, k: usize) -> (Bits, Bits) {
    let relative_trace = |a: Bits| {
        field
            .conjugates(&a)
            .take(field.degree())
            .step_by(k)
            .fold(Bits::default(), |sum, term| sum ^ &term)
    };
    let candidates = Bits::samples(field.degree())
        .map(relative_trace)
        .filter(|a| !a.is_zero());
    let mut candidates = candidates.map(|a| (field.minimal_polynomial(&a), a));
    let (modulus, generator) = candidates
        .find(|(modulus, _)| modulus.degree() == Some(k))
        .expect("the samples never end");
    (generator, modulus)
}

/// A basis of `large` over the image of `embedding`: one, and then each unit vector that is independent
/// of those before it.
pub fn relative_basis(embedding: &Matrix, large: &Level) -> Vec<Bits> {
    let mut pivots: Vec<Option<Bits>> = vec![None; large.degree];
    let mut is_new = |mut vector: Bits| {
        while let Some(top) = vector.degree() {
            match &pivots[top] {
                Some(pivot) => vector ^= pivot,
                None => return pivots[top].replace(vector).is_none(),
            }
        }
        false
    };
    let candidates = std::iter::once(large.one.clone()).chain((0..large.degree).map(Bits::unit));
    // A candidate's multiples are all new or all spanned.
    let basis = candidates.filter(|candidate| {
        embedding
            .images()
            .iter()
            .all(|image| is_new(large.mul(candidate, image)))
    });
    basis.take(large.degree / embedding.inputs()).collect()
}
