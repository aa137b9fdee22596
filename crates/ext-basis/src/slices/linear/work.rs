//! Matrices on their way through the caller's scratch: loaded as cells, given to a kernel, and stored again.

use super::cells::{self, Cells, Invert};
use crate::layouts::{Format, MOST_WORDS, Packing, Twist};
use gf2_core::plan::{self, Elimination, Goal};

/// The bytes of a cache line. Every buffer and every padded row starts on one.
const LINE: usize = 64;

/// The words of scratch that are enough for the `matrix_` methods of [`Slices`](crate::Slices), in a field of this
/// degree, if no operand has more rows or columns than these.
///
/// That is about three such matrices, with a byte for each entry up to degree 8, and whole words above it. A later
/// release may need another amount, so do not copy the number. It is `usize::MAX` if no memory is enough.
pub const fn matrix_scratch_words(degree: usize, rows: usize, columns: usize) -> usize {
    // A product takes three matrices, and an elimination two side by side and one more row. A transposed matrix has
    // a padded row for each column.
    let size = cells::size(degree);
    let lines = rows
        .saturating_add(1)
        .saturating_mul(columns.saturating_mul(size).div_ceil(LINE))
        .saturating_mul(3);
    lines
        .saturating_add(rows)
        .saturating_add(columns)
        .saturating_add(4)
        .saturating_mul(LINE / 8)
}

/// The right-hand side of a system of equations.
#[derive(Clone, Copy)]
pub(super) enum RightSide<'a> {
    /// A matrix in the caller's format.
    Matrix(&'a [u8]),
    /// The identity, given by the coordinates of one.
    Identity(&'a [u64]),
}

/// One operation's view of the caller's format, the field's kernels and the scratch. Its operands have been checked.
pub(super) struct Work<'a> {
    format: Format,
    cells: &'a dyn Cells,
    /// The bytes of a cell.
    size: usize,
    scratch: &'a mut [u8],
}

impl<'a> Work<'a> {
    #[inline]
    pub(super) fn new(format: Format, cells: &'a dyn Cells, scratch: &'a mut [u64]) -> Self {
        let scratch = plan::as_bytes_mut(scratch);
        let skipped = scratch.as_ptr().addr().wrapping_neg() % LINE;
        Self {
            format,
            cells,
            size: cells::size(format.codec.degree),
            scratch: &mut scratch[skipped..],
        }
    }

    /// `out = a * b`.
    #[cfg_attr(not(feature = "std"), inline)]
    pub(super) fn multiply(
        mut self,
        [rows, inner, columns]: [usize; 3],
        [a, b]: [&[u8]; 2],
        out: &mut [u8],
    ) {
        if inner == 0 || out.is_empty() {
            return out.fill(0);
        }
        if self.is_cells() {
            return self.cells.multiply([inner, columns], [a, b], out);
        }
        let [a_cells, b_cells, product] = [rows * inner, inner * columns, rows * columns]
            .map(|count| self.take(count * self.size));
        self.load(b, 0, b_cells);
        if columns == 1 && self.size > 1 {
            // A kernel's call for each entry would cost more than its product, so this is bᵀ·aᵀ.
            self.load_transposed(a, [rows, inner], (a_cells, rows * self.size));
            self.cells
                .multiply([inner, rows], [b_cells, a_cells], product);
        } else {
            self.load(a, 0, a_cells);
            self.cells
                .multiply([inner, columns], [a_cells, b_cells], product);
        }
        self.store(product, out, 0);
    }

    /// Eliminates in `a`, for its pivots alone.
    #[cfg_attr(not(feature = "std"), inline)]
    pub(super) fn eliminate(
        mut self,
        goal: Goal,
        a: &[u8],
        [rows, columns]: [usize; 2],
        invert: Invert,
    ) {
        // There is a step for each column, so a wide matrix is transposed.
        let (shape, [matrix, pivot]) = self.lay_out(
            goal,
            [rows.max(columns), rows.min(columns)],
            rows.min(columns),
        );
        if shape.pivots == 0 {
            return;
        }
        let padding = self.padding(shape);
        if rows < columns {
            self.load_transposed(a, [rows, columns], (&mut matrix[padding..], shape.stride));
        } else {
            for (i, row) in matrix.chunks_exact_mut(shape.stride).enumerate() {
                self.load(a, i * columns, &mut row[padding..][..columns * self.size]);
            }
        }
        self.cells.eliminate(shape, [matrix, pivot], invert);
    }

    /// Solves `a * out = b` if `a` is invertible, and otherwise writes arbitrary elements.
    #[cfg_attr(not(feature = "std"), inline)]
    pub(super) fn solve(
        mut self,
        a: &[u8],
        b: RightSide,
        [order, columns]: [usize; 2],
        out: &mut [u8],
        invert: Invert,
    ) {
        if order == 0 {
            return;
        }
        let (shape, [matrix, pivot]) =
            self.lay_out(Goal::Solution, [order, order + columns], order);
        let (size, padding) = (self.size, self.padding(shape));
        let right = padding + order * size..padding + shape.columns * size;
        for (i, row) in matrix.chunks_exact_mut(shape.stride).enumerate() {
            self.load(a, i * order, &mut row[padding..right.start]);
            match b {
                RightSide::Matrix(b) => self.load(b, i * columns, &mut row[right.clone()]),
                RightSide::Identity(one) => row[right.start + i * size..][..size]
                    .copy_from_slice(&plan::as_bytes(one)[..size]),
            }
        }
        self.cells.eliminate(shape, [matrix, pivot], invert);
        for (i, row) in matrix.chunks_exact(shape.stride).enumerate() {
            self.store(&row[right.clone()], out, i * columns);
        }
    }

    #[inline]
    fn take(&mut self, bytes: usize) -> &'a mut [u8] {
        let (taken, rest) =
            core::mem::take(&mut self.scratch).split_at_mut(bytes.next_multiple_of(LINE));
        self.scratch = rest;
        &mut taken[..bytes]
    }

    /// The shape of an elimination, its matrix of zeros with padded rows, and room for one more row.
    #[inline]
    fn lay_out(
        &mut self,
        goal: Goal,
        [rows, columns]: [usize; 2],
        pivots: usize,
    ) -> (Elimination, [&'a mut [u8]; 2]) {
        let stride = (columns * self.size).next_multiple_of(LINE);
        let (matrix, pivot) = (self.take(rows * stride), self.take(stride));
        matrix.fill(0);
        (
            Elimination {
                goal,
                rows,
                columns,
                pivots,
                stride,
            },
            [matrix, pivot],
        )
    }

    /// The bytes before the first entry of each row.
    #[inline]
    fn padding(&self, shape: Elimination) -> usize {
        if self.size == 1 {
            shape.stride - shape.columns
        } else {
            0
        }
    }

    /// Whether the caller's entries are cells of one byte as they lie.
    #[inline]
    fn is_cells(&self) -> bool {
        self.size == 1 && self.format.size() == 1 && self.format.twist() == Twist::None
    }

    /// Fills `cells` with the entries of `values`, from number `first` on.
    #[cfg_attr(not(feature = "std"), inline)]
    fn load(&self, values: &[u8], first: usize, cells: &mut [u8]) {
        let (format, size) = (self.format, self.size);
        if self.is_cells() {
            return cells.copy_from_slice(&values[first..][..cells.len()]);
        }
        if format.packing == Packing::Nibbles && size == 1 {
            return plan::read_nibbles(values, first, cells);
        }
        let (step, spare) = (MOST_WORDS / format.words(), &mut [0; MOST_WORDS]);
        for (first, cells) in (first..).step_by(step).zip(cells.chunks_mut(step * size)) {
            let count = cells.len() / size;
            let words = if format.packing == Packing::Nibbles {
                let nibbles = &mut [0; MOST_WORDS][..count];
                plan::read_nibbles(values, first, nibbles);
                plan::bytes_to_words(nibbles, 1, false, &mut spare[..count]);
                &spare[..count]
            } else {
                format.read(&values[format.bytes(first)..][..format.bytes(count)], spare)
            };
            match size {
                1 => plan::words_to_bytes(words, 1, false, cells),
                _ => cells.copy_from_slice(plan::as_bytes(words)),
            }
        }
    }

    /// The inverse of [`load`](Self::load). Entries must be stored in order.
    #[cfg_attr(not(feature = "std"), inline)]
    fn store(&self, cells: &[u8], values: &mut [u8], first: usize) {
        let (format, size) = (self.format, self.size);
        if self.is_cells() {
            return values[first..][..cells.len()].copy_from_slice(cells);
        }
        if format.packing == Packing::Nibbles && size == 1 {
            return plan::write_nibbles(cells, values, first);
        }
        let (step, spare) = (MOST_WORDS / format.words(), &mut [0; MOST_WORDS]);
        for (first, cells) in (first..).step_by(step).zip(cells.chunks(step * size)) {
            let count = cells.len() / size;
            let fill = |words: &mut [u64]| match size {
                1 => plan::bytes_to_words(cells, 1, false, words),
                _ => plan::as_bytes_mut(words).copy_from_slice(cells),
            };
            if format.packing == Packing::Nibbles {
                let nibbles = &mut [0; MOST_WORDS][..count];
                fill(&mut spare[..count]);
                plan::words_to_bytes(&spare[..count], 1, false, nibbles);
                plan::write_nibbles(nibbles, values, first);
            } else {
                format.update(
                    &mut values[format.bytes(first)..][..format.bytes(count)],
                    false,
                    spare,
                    fill,
                );
            }
        }
    }

    /// Loads each row of `values` as a column of `cells`, whose rows are `stride` bytes apart.
    #[inline]
    fn load_transposed(
        &self,
        values: &[u8],
        [rows, columns]: [usize; 2],
        (cells, stride): (&mut [u8], usize),
    ) {
        let (piece, step) = (&mut [0; 8 * MOST_WORDS], 8 * MOST_WORDS / self.size);
        for (i, j) in (0..rows).flat_map(|i| (0..columns).step_by(step).map(move |j| (i, j))) {
            let piece = &mut piece[..step.min(columns - j) * self.size];
            self.load(values, i * columns + j, piece);
            plan::copy_to_column(
                self.size,
                piece,
                &mut cells[j * stride + i * self.size..],
                stride,
            );
        }
    }
}
