//! A matrix that is prepared once for many products with rows.

use super::matrix::{Part, for_each_part};
use super::{Slices, Unit};
use crate::bulk::Buffer;
use crate::{Backend, Block, Error, FieldElement};
use core::fmt;
use gf2_core::plan::ByteMap;

/// A matrix that is ready to multiply rows, from [`Slices::prepare_matrix`]. It is as secret as its entries.
///
/// Up to degree 32 it holds the tables of each entry, which on short rows take longer to make than to use. They take 32
/// bytes for an entry up to degree 8, 128 up to degree 16, and 512 beyond. They suit the back end on which they were
/// made, so the matrix stays on that one.
///
/// ```
/// use ext_basis::{Order, Slices};
///
/// ext_basis::field!(Gf256 = "poly:0x11d");
/// let bytes = Slices::<Gf256, u8>::of_bytes(Order::Native);
/// let raid6 = bytes.prepare_matrix(&[1, 1, 1, 2].map(Gf256::from), 2, 2)?;
/// let mut parity = [[0; 3]; 2];
/// raid6.assign_product(&mut parity, &[[1, 2, 3], [1, 1, 0x80]])?;
/// assert_eq!(parity, [[0, 3, 0x83], [3, 0, 0x1e]]);
/// # Ok::<(), ext_basis::Error>(())
/// ```
#[derive(Clone)]
#[doc(alias("encoder", "ec_init_tables", "ec_encode_data"))]
pub struct PreparedMatrix<E, U = E> {
    slices: Slices<E, U>,
    backend: Backend,
    outputs: usize,
    rows: usize,
    /// The maps of each [`Part`] in turn. If no kernel takes maps for these slices, the entries' coordinates instead.
    tables: Buffer,
}

impl<E: FieldElement, U: Unit> Slices<E, U> {
    /// Prepares a matrix that makes `outputs` slices of this kind from `rows` others. Its entries are in the order of
    /// [`assign_matrix_product`](Self::assign_matrix_product).
    ///
    /// # Errors
    /// Also unless the matrix has `outputs * rows` entries, or if there is no memory for its tables.
    pub fn prepare_matrix(
        &self,
        matrix: &[E],
        outputs: usize,
        rows: usize,
    ) -> Result<PreparedMatrix<E, U>, Error> {
        self.check_matrix(matrix, outputs, rows)?;
        let (scaling, kernel) = (self.scaling(), self.combine_kernel());
        let backend = scaling.format().backend;
        let words = kernel.map_or(self.zero.words().len(), |kernel| {
            kernel.maps_per_entry() * size_of::<ByteMap>() / 8
        });
        let mut tables = Buffer::zeros(matrix.len().saturating_mul(words).div_ceil(8))?;
        let room = Block::as_words_mut(&mut tables);
        if let Some(kernel) = kernel {
            let (maps, mut done) = (room.as_chunks_mut().0, 0);
            for part in Part::all(kernel, outputs, rows) {
                done += scaling.prepare_part(
                    backend,
                    &|i, j| matrix[i * rows + j].words(),
                    part,
                    &mut maps[done..],
                );
            }
        } else {
            for (room, entry) in room.chunks_exact_mut(words).zip(matrix) {
                room.copy_from_slice(entry.words());
            }
        }
        Ok(PreparedMatrix {
            slices: self.clone(),
            backend,
            outputs,
            rows,
            tables,
        })
    }
}

impl<E: FieldElement, U: Unit> PreparedMatrix<E, U> {
    /// Sets `out` to the product of this matrix and `rows`, as [`Slices::assign_matrix_product`] does.
    ///
    /// # Errors
    /// As for [`Slices`], and unless there are as many outputs and rows as the matrix was prepared for.
    pub fn assign_product(
        &self,
        out: &mut [impl AsMut<[U]>],
        rows: &[impl AsRef<[U]>],
    ) -> Result<(), Error> {
        Error::check_length(self.outputs, out.len())?;
        Error::check_length(self.rows, rows.len())?;
        self.slices.check_rows(out, rows)?;
        let tables = Block::as_words(&self.tables);
        if let Some(kernel) = self.slices.combine_kernel().filter(|_| !rows.is_empty()) {
            let mut maps: &[ByteMap] = tables.as_chunks().0;
            for_each_part(kernel, out, rows, |part, sources, targets| {
                let own;
                (own, maps) = maps.split_at(part.rows * part.outputs * kernel.maps_per_entry());
                kernel.run(self.backend, own, sources, targets, part.first_row > 0);
            });
        } else {
            let words = self.slices.zero.words().len();
            self.slices.multiply_rows(
                out,
                &|i, j| &tables[(i * self.rows + j) * words..][..words],
                rows,
            );
        }
        Ok(())
    }
}

/// Shows the shape, and no entry.
impl<E, U> fmt::Debug for PreparedMatrix<E, U> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PreparedMatrix")
            .field("outputs", &self.outputs)
            .field("rows", &self.rows)
            .finish_non_exhaustive()
    }
}
