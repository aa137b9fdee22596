//! A linear map from one field to another, with its tables.

use crate::bulk::{Engine, LinearMap};
use crate::layouts::LayoutKind;
use crate::slices::map_slices;
use crate::{Error, Field, FieldElement, Slices, Unit};
use ext_basis_compiler::dense;
use ext_basis_model::algebra::Matrix;
use gf2_core::Dense;
use std::sync::OnceLock;

const SIZED: &str = "the table has the degrees of the fields";

/// A map that is linear over GF(2), as a matrix for the mathematics and as tables for the kernels.
#[derive(Clone)]
pub(crate) struct LinearImage {
    pub(crate) from: Field,
    pub(crate) to: Field,
    pub(crate) matrix: Matrix,
    pub(crate) table: Dense,
    /// For each layout of the target field, this map followed by the change into that layout's basis.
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

    pub(crate) fn apply<B: FieldElement>(
        &self,
        value: &impl FieldElement,
        zero: &B,
    ) -> Result<B, Error> {
        value.check_in(&self.from)?;
        let mut image = zero.clone();
        self.table
            .apply(self.from.backend(), value.words(), image.words_mut())
            .expect(SIZED);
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
        let values = from.input(values, from.len_of(to.count(out.len())?)?)?;
        map_slices(
            (&[&self.table], to.update_kernel()),
            (from.format(), Some(values)),
            (to.format(), V::bytes_mut(out)),
        );
        Ok(())
    }
}

impl LinearMap for LinearImage {
    fn table_into(&self, target: &Engine) -> &Dense {
        let Some([into, _]) = target.layout.maps() else {
            return &self.table;
        };
        self.into_layouts[target.kind as usize].get_or_init(|| {
            let words = self.to.words();
            let converted = self.matrix.images().iter().map(|image| {
                let mut converted = vec![0; words];
                into.apply(target.backend, &image.to_words(words), &mut converted)
                    .expect(SIZED);
                converted
            });
            Dense::from_columns(self.to.degree(), converted).expect(SIZED)
        })
    }

    fn image_of_unit(&self, index: usize) -> &[u64] {
        self.matrix.images()[index].words()
    }
}
