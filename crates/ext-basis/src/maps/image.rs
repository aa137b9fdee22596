//! A linear map from one field to another, with its tables.

use crate::algorithms::take;
use crate::bulk::Engine;
use crate::layouts::{LayoutKind, MOST_WORDS};
use crate::slices::map_slices;
use crate::{Block, Error, Field, FieldElement, Slices, Unit};
use ext_basis_compiler::dense;
use ext_basis_model::algebra::{Bits, Matrix};
use gf2_core::{Dense, plan};
use std::sync::OnceLock;

#[derive(Clone)]
pub(crate) struct LinearImage {
    pub(crate) from: Field,
    pub(crate) to: Field,
    pub(crate) matrix: Matrix,
    pub(crate) table: Dense,
    /// The map followed by that into each layout's basis.
    into_layouts: [OnceLock<Dense>; LayoutKind::COUNT],
}

impl LinearImage {
    pub(crate) fn new(from: &Field, to: &Field, matrix: Matrix) -> Self {
        Self {
            from: from.clone(),
            to: to.clone(),
            table: dense(&matrix),
            matrix,
            into_layouts: Default::default(),
        }
    }

    pub(crate) fn table_into(&self, kind: LayoutKind) -> &Dense {
        match Engine::new(&self.to, kind).vector.matrix_into() {
            Some(into) => {
                self.into_layouts[kind as usize].get_or_init(|| dense(&self.matrix.then(into)))
            }
            None => &self.table,
        }
    }

    pub(crate) fn apply<B: FieldElement>(
        &self,
        value: &impl FieldElement,
        zero: &B,
    ) -> Result<B, Error> {
        value.check_in(&self.from)?;
        let mut image = zero.clone();
        self.table
            .apply(self.from.backend(), value.words(), image.words_mut())
            .expect("the table has the degrees of the fields");
        Ok(image)
    }

    pub(crate) fn apply_slice<A: FieldElement, B: FieldElement, U: Unit, V: Unit>(
        &self,
        (from, values): (&Slices<A, U>, &[U]),
        (to, out): (&Slices<B, V>, &mut [V]),
    ) -> Result<(), Error> {
        from.zero()
            .check_in(&self.from)
            .and(to.zero().check_in(&self.to))?;
        let count = Error::check_multiple(out.len(), to.units())?;
        let values = from.input(values, count.saturating_mul(from.units()))?;
        map_slices(
            &[&self.table],
            (from.format(), Some(values)),
            (to.format(), V::bytes_mut(out)),
        );
        Ok(())
    }
}

/// Adds to `out` the product of each of `sums` with the image in `field` of the basis element of its index.
/// `coordinates` converts a sum. With no map, the images are those of a tower's level.
pub(crate) fn add_by_basis<'s>(
    field: &Field,
    map: Option<&LinearImage>,
    sums: impl Iterator<Item = &'s [u64]>,
    coordinates: impl Fn(&[u64], &mut [u64]),
    out: &mut [u64],
) {
    plan::with_stack::<{ 3 * MOST_WORDS / 8 }, _>(|room| {
        let ([factor, term, product], _) = take(Block::as_words_mut(room), out.len());
        for (index, sum) in sums.enumerate() {
            let image = map.map(|map| Bits::words(&map.matrix.images()[index]));
            let factor = match image {
                Some(image) if image.len() == out.len() => image,
                _ => {
                    factor.fill(0);
                    match image {
                        Some(image) => factor[..image.len()].copy_from_slice(image),
                        None => factor[index / 64] = 1 << (index % 64),
                    }
                    &*factor
                }
            };
            coordinates(sum, term);
            field.elements().product(factor, term, product);
            gf2_core::xor_assign(out, product);
        }
    });
}
