//! Matrices as tables for packed vectors.

use crate::heap::Vectors;
use ext_basis_model::algebra::{Bits, Matrix};
use gf2_core::plan::LinearMap;
use gf2_core::{Dense, Sparse};

const FITS: &str = "tables hold twice the largest degree";

/// `matrix` as a dense table.
pub fn dense(matrix: &Matrix) -> Dense {
    Dense::from_columns_in::<Vectors, _>(matrix.outputs(), matrix.images().iter().map(Bits::words))
        .expect(FITS)
}

/// The sparse table with ones at these `(row, column)` entries, padded to at least `passes` passes.
pub(crate) fn sparse(
    outputs: usize,
    inputs: usize,
    entries: impl IntoIterator<Item = (usize, usize)>,
    passes: usize,
) -> Sparse {
    Sparse::from_entries_in::<Vectors>(outputs, inputs, &Vec::from_iter(entries), passes)
        .expect(FITS)
}

/// A square `matrix` as whichever kind of table is faster.
pub(crate) fn linear_map(matrix: &Matrix) -> LinearMap {
    let m = matrix.inputs();
    // A pass of a sparse table costs two loads for each 1024 inputs; a dense one, one for 8.
    let passes = || {
        matrix
            .transpose()
            .images()
            .iter()
            .map(Bits::weight)
            .max()
            .unwrap_or(0)
    };
    if m <= 128 || 2 * passes() * m.div_ceil(1024) >= m.div_ceil(8) {
        return LinearMap::Dense(dense(matrix));
    }
    let columns = matrix.images().iter().enumerate();
    let entries = columns.flat_map(|(column, image)| image.ones().map(move |row| (row, column)));
    LinearMap::Sparse(sparse(m, m, entries, 1))
}
