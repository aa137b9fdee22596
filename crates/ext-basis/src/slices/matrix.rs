//! Products of a matrix of elements with rows that are slices, as an erasure code needs them.

use super::scaling::{Matrices, Scaling};
use super::{Slices, Unit};
use crate::field::element::kernel_on_bytes;
use crate::{Error, FieldElement};
use gf2_core::plan::{self, ByteMap, CombineKernel, MOST_MAPPED_BYTES, MOST_SOURCES, MapsOf};
use gf2_core::{Backend, Block};

/// The coordinates of a matrix's entry for output i and row j.
pub(super) type Entry<'e, 'w> = &'e dyn Fn(usize, usize) -> &'w [u64];

impl<E: FieldElement, U: Unit> Slices<E, U> {
    /// Multiplies a matrix by `rows`: `out[i][k]` becomes the sum over j of `matrix[i * rows.len() + j] * rows[j][k]`.
    /// This is how an erasure code makes its parity, and it is faster than [`add_scaled`](Self::add_scaled)
    /// for each entry. If one matrix meets many short rows, `prepare_matrix` is faster still.
    ///
    /// # Errors
    /// Also unless the matrix has `out.len() * rows.len()` entries.
    pub fn assign_matrix_product(
        &self,
        out: &mut [impl AsMut<[U]>],
        matrix: &[E],
        rows: &[impl AsRef<[U]>],
    ) -> Result<(), Error> {
        self.check_matrix(matrix, out.len(), rows.len())?;
        self.check_rows(out, rows)?;
        self.multiply_rows(out, &|i, j| matrix[i * rows.len() + j].words(), rows);
        Ok(())
    }

    #[inline]
    pub(super) fn check_matrix(
        &self,
        matrix: &[E],
        outputs: usize,
        rows: usize,
    ) -> Result<(), Error> {
        Error::check_length(outputs.saturating_mul(rows), matrix.len())?;
        matrix
            .iter()
            .try_for_each(|entry| self.zero.check_same_field(entry))
    }

    /// Checks that all the slices are equally long, and that `rows` hold valid elements.
    #[inline]
    pub(super) fn check_rows(
        &self,
        out: &mut [impl AsMut<[U]>],
        rows: &[impl AsRef<[U]>],
    ) -> Result<(), Error> {
        let Some(len) = out.first_mut().map(|row| row.as_mut().len()) else {
            return Ok(());
        };
        Error::check_multiple(len, self.units())?;
        out.iter_mut()
            .try_for_each(|row| Error::check_length(len, row.as_mut().len()))?;
        rows.iter()
            .try_for_each(|row| self.input(row.as_ref(), len).map(drop))
    }

    /// The kernel that takes several rows at once, unless this kind of slice goes entry by entry.
    #[inline]
    pub(super) fn combine_kernel(&self) -> Option<CombineKernel> {
        kernel_on_bytes!(CombineKernel::new, self.zero, E).filter(|_| self.shape().takes_maps())
    }

    /// The product, for operands that have been checked.
    #[inline]
    pub(super) fn multiply_rows(
        &self,
        out: &mut [impl AsMut<[U]>],
        entry: Entry,
        rows: &[impl AsRef<[U]>],
    ) {
        let scaling = self.scaling();
        let Some(kernel) = self.combine_kernel().filter(|_| !rows.is_empty()) else {
            for (i, target) in out.iter_mut().enumerate() {
                let row = &|j: usize| U::bytes(rows[j].as_ref());
                scaling.sum_of_rows(
                    U::bytes_mut(target.as_mut()),
                    &|j| entry(i, j),
                    (rows.len(), row),
                );
            }
            return;
        };
        scaling.multiply_rows_by_maps(kernel, out, entry, rows);
    }
}

/// The part of a matrix that one call of a [`CombineKernel`] takes.
#[derive(Clone, Copy)]
pub(super) struct Part {
    pub(super) first_output: usize,
    pub(super) outputs: usize,
    pub(super) first_row: usize,
    pub(super) rows: usize,
}

impl Part {
    /// The parts of a matrix of this shape, in the order in which they run.
    #[inline]
    pub(super) fn all(
        kernel: CombineKernel,
        outputs: usize,
        rows: usize,
    ) -> impl Iterator<Item = Self> {
        let (mut first_output, mut first_row) = (0, 0);
        core::iter::from_fn(move || {
            if first_output >= outputs || rows == 0 {
                return None;
            }
            let part = Self {
                first_output,
                outputs: kernel.most_targets().min(outputs - first_output),
                first_row,
                rows: MOST_SOURCES.min(rows - first_row),
            };
            first_row += part.rows;
            if first_row == rows {
                (first_output, first_row) = (first_output + part.outputs, 0);
            }
            Some(part)
        })
    }
}

/// Calls `work` with each part of the matrix, and the bytes of that part's rows and outputs.
#[inline(always)]
pub(super) fn for_each_part<U: Unit>(
    kernel: CombineKernel,
    out: &mut [impl AsMut<[U]>],
    rows: &[impl AsRef<[U]>],
    mut work: impl FnMut(Part, &[&[u8]], &mut [&mut [u8]]),
) {
    for part in Part::all(kernel, out.len(), rows.len()) {
        let mut sources: [&[u8]; MOST_SOURCES] = Default::default();
        for (source, row) in sources.iter_mut().zip(&rows[part.first_row..][..part.rows]) {
            *source = U::bytes(row.as_ref());
        }
        let mut targets: [&mut [u8]; MOST_MAPPED_BYTES] = Default::default();
        for (target, row) in targets
            .iter_mut()
            .zip(&mut out[part.first_output..][..part.outputs])
        {
            *target = U::bytes_mut(row.as_mut());
        }
        work(part, &sources[..part.rows], &mut targets[..part.outputs]);
    }
}

impl Scaling<'_> {
    /// The product by `kernel`, with maps that are made on the stack. It is never in line, so that their room does not add
    /// to the stack of the products that go entry by entry.
    #[inline(never)]
    fn multiply_rows_by_maps<U: Unit>(
        &self,
        kernel: CombineKernel,
        out: &mut [impl AsMut<[U]>],
        entry: Entry,
        rows: &[impl AsRef<[U]>],
    ) {
        const ROOM: usize =
            MOST_SOURCES * MOST_MAPPED_BYTES * MOST_MAPPED_BYTES * size_of::<ByteMap>();
        plan::with_stack::<{ ROOM / size_of::<Block>() }, _>(|room| {
            let maps = Block::as_words_mut(room).as_chunks_mut().0;
            let backend = self.format().backend;
            for_each_part(kernel, out, rows, |part, sources, targets| {
                let count = self.prepare_part(backend, entry, part, maps);
                let adds = part.first_row > 0;
                kernel.run(backend, &maps[..count], sources, targets, adds);
            });
        });
    }

    /// Writes the maps that a [`CombineKernel`] on `backend` takes for one part of a matrix, and returns their number.
    #[cfg_attr(not(feature = "std"), inline)]
    pub(super) fn prepare_part(
        &self,
        backend: Backend,
        entry: Entry,
        part: Part,
        maps: &mut [ByteMap],
    ) -> usize {
        let mut factors = [0; MOST_SOURCES * MOST_MAPPED_BYTES];
        let factors = &mut factors[..part.rows * part.outputs];
        for (j, factors) in (part.first_row..).zip(factors.chunks_mut(part.outputs)) {
            for (i, factor) in (part.first_output..).zip(factors) {
                *factor = entry(i, j)[0];
            }
        }
        if let Self::Mapped(mapping) = self
            && let Some(source) = mapping.left_to_kernel(factors)
        {
            CombineKernel::prepare(backend, source, &mut maps[..factors.len()]);
            return factors.len();
        }
        plan::with_stack::<{ MOST_SOURCES * size_of::<Matrices>() / size_of::<Block>() }, _>(
            |room| {
                let matrices = self.prepare(factors, Block::as_words_mut(room));
                CombineKernel::prepare(
                    backend,
                    MapsOf::Matrices(matrices),
                    &mut maps[..matrices.len()],
                );
                matrices.len()
            },
        )
    }

    /// Sets `target` to the sum of `factor(j) * row(j)`, over the `rows` values of j.
    #[cfg_attr(not(feature = "std"), inline)]
    fn sum_of_rows<'w, 'r>(
        &self,
        target: &mut [u8],
        factor: &dyn Fn(usize) -> &'w [u64],
        (rows, row): (usize, &dyn Fn(usize) -> &'r [u8]),
    ) {
        target.fill(0);
        for (first, strip) in (0..)
            .step_by(self.strip())
            .zip(target.chunks_mut(self.strip()))
        {
            for j in 0..rows {
                let values = &row(j)[first..][..strip.len()];
                self.apply(
                    strip,
                    self.prepare(factor(j), &mut Matrices::default()),
                    Some(values),
                );
            }
        }
    }
}
