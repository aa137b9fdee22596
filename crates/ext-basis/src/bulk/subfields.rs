//! Operations on containers of two fields.

use super::engine::Layout;
use super::limbs::{BACK, INTO};
use super::storage::Storage;
use super::{Bulk, Form, scratch};
use crate::algorithms::steps::Level;
use crate::{Error, Field, FieldElement};
use gf2_core::{Dense, plan};

impl<F: Form, E: FieldElement> Bulk<F, E> {
    /// The same elements as `values`, from a lower level of the tower `field`.
    ///
    /// # Errors
    /// If their field is not such a level.
    pub fn embed<Lower: FieldElement>(
        field: &Field,
        values: &Bulk<F, Lower>,
    ) -> Result<Self, Error> {
        field.check_level(values.field())?;
        let mut result = Self::zeros(field, values.len())?;
        let (lower, upper) = (&values.storage, &mut result.storage);
        if lower.in_limbs || upper.in_limbs {
            let mut words = vec![0; lower.len * field.words()];
            let lower_words = lower.to_words();
            for (to, from) in words
                .chunks_exact_mut(field.words())
                .zip(lower_words.chunks_exact(lower.field.words()))
            {
                to[..from.len()].copy_from_slice(from);
            }
            upper.load_words(&words);
        } else {
            let chunks = upper
                .blocks
                .chunks_exact_mut(field.degree())
                .zip(lower.blocks.chunks_exact(lower.field.degree()));
            chunks.for_each(|(upper, lower)| upper[..lower.len()].copy_from_slice(lower));
        }
        Ok(result)
    }

    /// The products by elements of a lower level of this tower; in planes, block by block.
    ///
    /// # Errors
    /// Also if the factors' field is not such a level.
    pub fn mul_subfield<Lower: FieldElement>(
        &self,
        factors: &Bulk<F, Lower>,
    ) -> Result<Self, Error> {
        self.field().check_level(factors.field())?;
        Error::check_length(self.len(), factors.len())?;
        let engine = self.storage.engine();
        let Layout::Planes(tower) = engine.layout else {
            return self.times(&Self::embed(self.field(), factors)?);
        };
        let (degree, factors) = (factors.field().degree(), factors.storage.blocks_in(false)?);
        let mut result = self.clone();
        scratch::with(engine.scratch(), |scratch| {
            let chunks = self
                .storage
                .blocks
                .chunks_exact(tower.degree())
                .zip(factors.chunks_exact(degree));
            for ((a, factor), out) in
                chunks.zip(result.storage.blocks.chunks_exact_mut(tower.degree()))
            {
                tower.mul_subfield(a, degree, factor, out, scratch);
            }
        });
        Ok(result)
    }

    /// The images in `field` under a linear map of coordinates.
    pub(crate) fn mapped<B: FieldElement>(
        &self,
        field: &Field,
        table: &Dense,
    ) -> Result<Bulk<F, B>, Error> {
        let mut result = Bulk::<F, B>::zeros(field, self.len())?;
        let (source, backend) = (
            self.storage.blocks_in(result.storage.in_limbs)?,
            self.field().backend(),
        );
        let Storage {
            in_limbs, blocks, ..
        } = &mut result.storage;
        if *in_limbs {
            blocks.copy_from_slice(&source);
            fn conversion(field: &Field, direction: usize) -> Option<&Dense> {
                Some(&field.limb_plan()?.maps.as_ref()?[direction])
            }
            scratch::with(plan::map_scratch(field.words()), |scratch| {
                for table in [
                    conversion(self.field(), BACK),
                    Some(table),
                    conversion(field, INTO),
                ]
                .into_iter()
                .flatten()
                {
                    plan::map(backend, table, blocks, scratch);
                }
            });
        } else {
            for (planes, out) in source
                .chunks_exact(field.degree())
                .zip(blocks.chunks_exact_mut(field.degree()))
            {
                table
                    .apply_sliced(backend, planes, out)
                    .expect("the table has the degree of both fields");
            }
        }
        Ok(result)
    }
}
