//! The kernels of linear algebra for one field. They work on *cells*: entries in the field's own coordinates, as a byte
//! each up to degree 8, and as words above that.

use crate::Backend;
use crate::layouts::MOST_WORDS;
use crate::slices::scaling::Scaling;
use gf2_core::plan::{self, Elimination, FactorTable, Goal};

/// Whether the cells of a field of this degree are bytes. The kernels on bytes are for little-endian targets.
#[inline]
pub(super) const fn are_bytes(degree: usize) -> bool {
    degree <= 8 && cfg!(target_endian = "little")
}

/// The bytes of a cell.
#[inline]
pub(super) const fn size(degree: usize) -> usize {
    if are_bytes(degree) {
        1
    } else {
        degree.div_ceil(64).saturating_mul(8)
    }
}

/// Takes the coordinates of each pivot in turn, and writes those of its inverse, or zero for zero.
pub(super) type Invert<'a> = &'a mut dyn FnMut(&[u64], &mut [u64]);

pub(super) trait Cells {
    /// Eliminates in `matrix`, with room for one row in `pivot`.
    fn eliminate(&self, shape: Elimination, matrix_and_pivot: [&mut [u8]; 2], invert: Invert);
    /// `out = a * b`, where `a` has `inner` columns and `b` has `columns`. Neither is zero, and rows are not padded.
    fn multiply(&self, inner_and_columns: [usize; 2], factors: [&[u8]; 2], out: &mut [u8]);
}

/// Each operation is one kernel.
pub(super) struct Bytes<'a>(pub(super) Backend, pub(super) &'a FactorTable);

impl Cells for Bytes<'_> {
    #[inline]
    fn eliminate(&self, shape: Elimination, buffers: [&mut [u8]; 2], invert: Invert) {
        plan::eliminate_bytes(self.0, self.1, shape, buffers, &mut |pivot| {
            let mut inverse = [0];
            invert(&[pivot.into()], &mut inverse);
            inverse[0] as u8
        });
    }

    #[inline]
    fn multiply(&self, shape: [usize; 2], factors: [&[u8]; 2], out: &mut [u8]) {
        plan::multiply_bytes(self.0, self.1, shape, factors, out);
    }
}

/// Each operation on a row is a kernel on slices of words.
pub(super) struct Words<'a>(pub(super) Scaling<'a>);

const ALIGNED: &str = "cells lie in scratch that is words";

impl Cells for Words<'_> {
    /// The steps are those of [`plan::eliminate_bytes`].
    #[cfg_attr(not(feature = "std"), inline)]
    fn eliminate(&self, shape: Elimination, buffers: [&mut [u8]; 2], invert: Invert) {
        let [matrix, pivot] = buffers.map(|bytes| plan::aligned_words_mut(bytes).expect(ALIGNED));
        let words = self.0.format().words();
        let factor = &mut [0; MOST_WORDS][..words];
        for column in 0..shape.pivots {
            let pivot = &mut pivot[..(shape.columns - column) * words];
            let len = pivot.len();
            let from_column_on = |row: usize| {
                let first = row * (shape.stride / 8) + column * words;
                first..first + len
            };
            pivot.fill(0);
            for row in shape.sources(column).map(from_column_on) {
                plan::add_until_nonzero(words, pivot, &matrix[row]);
            }
            invert(&pivot[..words], factor);
            self.0.apply_coordinates(pivot, factor, None);
            for row in shape.targets(column).map(from_column_on) {
                factor.copy_from_slice(&matrix[row.start..][..words]);
                self.0
                    .apply_coordinates(&mut matrix[row], factor, Some(pivot));
            }
            if shape.goal == Goal::Solution {
                matrix[from_column_on(column)].copy_from_slice(pivot);
            }
        }
    }

    #[cfg_attr(not(feature = "std"), inline)]
    fn multiply(&self, [inner, columns]: [usize; 2], factors: [&[u8]; 2], out: &mut [u8]) {
        let [a, b] = factors.map(|bytes| plan::aligned_words(bytes).expect(ALIGNED));
        let (out, words) = (
            plan::aligned_words_mut(out).expect(ALIGNED),
            self.0.format().words(),
        );
        out.fill(0);
        for (factors, out) in a
            .chunks_exact(inner * words)
            .zip(out.chunks_exact_mut(columns * words))
        {
            for (factor, row) in factors
                .chunks_exact(words)
                .zip(b.chunks_exact(columns * words))
            {
                self.0.apply_coordinates(out, factor, Some(row));
            }
        }
    }
}
