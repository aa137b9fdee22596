//! Isomorphisms, embeddings and transforms of run-time fields.

use crate::containers::container;
use crate::elements::element;
use crate::watch::{Watch, methods};
use ext_basis::{AdditiveFft, Embedding, Field, Form, Isomorphism, SlicedForm, VectorForm};

/// The points of the transform, and the length of every container and slice here.
const LEN: usize = 16;

pub struct Maps {
    isomorphism: Isomorphism,
    /// From the level below the field's last step, or with no step from the field itself.
    pub embedding: Embedding,
    fft: AdditiveFft,
}

impl Maps {
    pub fn new(field: &Field) -> Self {
        let lower = field.below().unwrap_or(field.clone());
        Self {
            isomorphism: Isomorphism::new(field, field).unwrap(),
            embedding: Embedding::new(&lower, field).unwrap(),
            fft: AdditiveFft::new(field, LEN).unwrap(),
        }
    }
}

pub fn operations(maps: &Maps, watch: &mut Watch) {
    let (isomorphism, embedding, fft) = (&maps.isomorphism, &maps.embedding, &maps.fft);
    let (large, small) = (embedding.target(), embedding.source());
    let (value, factor) = (&element(large, watch), &element(small, watch));
    let [values, factors] = &[large, small].map(|field| watch.secrets.words(field.degree(), LEN));
    let (to, from, out) = (
        &large.word_slices(),
        &small.word_slices(),
        &mut values.clone(),
    );
    methods!(watch, isomorphism:
        apply(value).unwrap(),
        apply_slice(to, values, to, out).unwrap(),
        apply_slice_assign(to, out, to).unwrap(),
    );
    methods!(watch, embedding:
        apply(factor).unwrap(),
        apply_slice(from, factors, to, out).unwrap(),
        mul(value, factor).unwrap(),
        inner_product_slices(to, values, from, factors).unwrap(),
        restrict(value).unwrap(),
        coordinates(value).unwrap().leak(),
        trace(value).unwrap(),
        norm(value).unwrap(),
    );
    methods!(watch, fft: forward_rows(to, out, value).unwrap(), inverse_rows(to, out, value).unwrap());
    on_containers::<SlicedForm>(maps, watch);
    on_containers::<VectorForm>(maps, watch);
}

fn on_containers<F: Form>(
    Maps {
        isomorphism,
        embedding,
        fft,
    }: &Maps,
    watch: &mut Watch,
) {
    let values = &mut container::<F>(embedding.target(), LEN, watch);
    let factors = &container::<F>(embedding.source(), LEN, watch);
    let shift = &element(embedding.target(), watch);
    methods!(watch, isomorphism: apply_all(values).unwrap());
    methods!(watch, embedding:
        apply_all(factors).unwrap(),
        mul_assign(values, factors).unwrap(),
        inner_product(values, factors).unwrap(),
    );
    methods!(watch, fft: forward(values, shift).unwrap(), inverse(values, shift).unwrap());
}
