//! The large field as an extension of the subfield: coordinates over it, traces and norms.

use super::Embedding;
use crate::algorithms::elements::is_zero;
use crate::layouts::MOST_WORDS;
use crate::{Error, FieldElement};
use ext_basis_compiler::dense;
use ext_basis_model::algebra::{Bits, Matrix};
use ext_basis_model::iso;
use gf2_core::{Dense, plan};
use subtle::CtOption;

/// A basis of the large field over the subfield. Its first vector is one.
#[derive(Clone)]
pub(super) struct Decomposition {
    basis: Vec<Bits>,
    /// From an element to its coordinates over the subfield, end to end.
    split: Dense,
}

impl<A: FieldElement, B: FieldElement> Embedding<A, B> {
    fn decomposition(&self) -> &Decomposition {
        self.decomposition.get_or_init(|| {
            let (large, k) = (self.target().tower().top(), self.source().degree());
            let basis: Vec<Bits> =
                match crate::field::levels::is_level_of(self.source().name(), self.target().name())
                {
                    true => (0..large.degree)
                        .step_by(k)
                        .map(|first| self.source().tower().top().one.shl(first))
                        .collect(),
                    false => iso::relative_basis(&self.map.matrix, large),
                };
            let products = basis.iter().flat_map(|vector| {
                self.map
                    .matrix
                    .images()
                    .iter()
                    .map(move |image| large.mul(vector, image))
            });
            let split = Matrix::from_images(large.degree, products.collect())
                .inverse()
                .expect("it is a basis");
            Decomposition {
                basis,
                split: dense(&split),
            }
        })
    }

    /// The coordinates of `value` over the subfield, end to end.
    fn split(&self, value: &[u64]) -> [u64; MOST_WORDS] {
        let mut all = [0; MOST_WORDS];
        let applied = self.decomposition().split.apply(
            self.target().backend(),
            value,
            &mut all[..value.len()],
        );
        applied
            .map(|()| all)
            .expect("the table has the field's degree")
    }

    fn coordinate(&self, all: &[u64], index: usize) -> A {
        let (mut coordinate, k) = (self.zeros.0.clone(), self.source().degree());
        plan::extract(all, index * k, k, coordinate.words_mut());
        coordinate
    }

    /// The element of the subfield whose image is `value`, or none if it lies outside.
    pub fn restrict(&self, value: &B) -> Result<CtOption<A>, Error> {
        value.check_in(self.target())?;
        let mut all = self.split(value.words());
        let first = self.coordinate(&all, 0);
        gf2_core::xor_assign(&mut all, first.words());
        Ok(CtOption::new(first, is_zero(&all)))
    }

    /// The basis of the large field over the subfield that [`coordinates`](Self::coordinates) refer to. It
    /// never changes.
    ///
    /// Over a level of a tower it is the tower's own: 1, y, and so on. Otherwise it is one, and then each of the
    /// elements `0x1`, `0x2`, `0x4`, … that is independent of those before. In a polynomial basis that makes 1, x, x², ….
    pub fn basis(&self) -> Vec<B> {
        let element = |vector: &Bits| {
            let mut element = self.zeros.1.clone();
            element.words_mut()[..vector.words().len()].copy_from_slice(vector.words());
            element
        };
        self.decomposition().basis.iter().map(element).collect()
    }

    /// The coefficients in the subfield with which the [`basis`](Self::basis) sums to `value`.
    pub fn coordinates(&self, value: &B) -> Result<Vec<A>, Error> {
        value.check_in(self.target())?;
        let all = self.split(value.words());
        Ok((0..self.decomposition().basis.len())
            .map(|index| self.coordinate(&all, index))
            .collect())
    }

    /// The sum of the conjugates of `value` over the subfield.
    pub fn trace(&self, value: &B) -> Result<A, Error> {
        self.over_conjugates(value, |a, b, out| {
            out.copy_from_slice(a);
            gf2_core::xor_assign(out, b);
        })
    }

    /// The product of the conjugates of `value` over the subfield.
    pub fn norm(&self, value: &B) -> Result<A, Error> {
        self.over_conjugates(value, |a, b, out| value.write_product(a, b, out))
    }

    /// Combines all conjugates of `value` over the subfield. Each step doubles the number of conjugates in the total, and
    /// may take in one more.
    fn over_conjugates(
        &self,
        value: &B,
        combine: impl Fn(&[u64], &[u64], &mut [u64]),
    ) -> Result<A, Error> {
        value.check_in(self.target())?;
        let (field, k, value) = (
            self.target().elements(),
            self.source().degree(),
            value.words(),
        );
        let (count, mut room) = (self.target().degree() / k, [[0; MOST_WORDS]; 3]);
        let [total, conjugate, next] = room.each_mut().map(|words| &mut words[..value.len()]);
        total.copy_from_slice(value);
        for bit in (0..count.ilog2()).rev() {
            field.frobenius_power(total, k * (count >> (bit + 1)), conjugate);
            combine(total, conjugate, next);
            if count >> bit & 1 == 1 {
                field.frobenius_power(next, k, conjugate);
                combine(conjugate, value, total);
            } else {
                total.copy_from_slice(next);
            }
        }
        Ok(self.coordinate(&self.split(total), 0))
    }
}
