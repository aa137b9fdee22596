//! Moving between packed vectors and planes.

use crate::simd::{Simd, Tier};
use crate::{Backend, Block, Error, backend::dispatch, stack::Stack};

/// Slices up to 512 packed vectors: bit `j` of vector `i` becomes bit `i` of plane `j`.
/// Unused lanes become zero.
///
/// # Errors
/// `vectors` must hold at most 512 vectors of `planes.len().div_ceil(64)` words, back to back.
#[cfg_attr(not(feature = "prebuilt"), inline)]
pub fn to_planes(backend: Backend, vectors: &[u64], planes: &mut [Block]) -> Result<(), Error> {
    let words = words_per_vector(vectors, planes)?;
    let mut stack = Stack::<64>::new();
    let square = stack.blocks();
    for (word, planes) in planes.chunks_mut(64).enumerate() {
        if vectors.len() < words * Block::BITS {
            square.fill(Block::ZERO);
        }
        for (lane, group) in vectors.chunks(64 * words).enumerate().take(8) {
            for (row, vector) in square.iter_mut().zip(group.chunks_exact(words)) {
                row.0[lane] = vector[word];
            }
        }
        dispatch!(backend, logic transpose(square));
        planes.copy_from_slice(&square[..planes.len()]);
    }
    Ok(())
}

/// The inverse of [`to_planes`], for as many vectors as `vectors` has room for.
///
/// # Errors
/// As for [`to_planes`].
#[cfg_attr(not(feature = "prebuilt"), inline)]
pub fn from_planes(backend: Backend, planes: &[Block], vectors: &mut [u64]) -> Result<(), Error> {
    let words = words_per_vector(vectors, planes)?;
    let mut stack = Stack::<64>::new();
    let square = stack.blocks();
    for (word, planes) in planes.chunks(64).enumerate() {
        square[..planes.len()].copy_from_slice(planes);
        square[planes.len()..].fill(Block::ZERO);
        dispatch!(backend, logic transpose(square));
        for (lane, group) in vectors.chunks_mut(64 * words).enumerate().take(8) {
            for (row, vector) in square.iter().zip(group.chunks_exact_mut(words)) {
                vector[word] = row.0[lane];
            }
        }
    }
    Ok(())
}

fn words_per_vector(vectors: &[u64], planes: &[Block]) -> Result<usize, Error> {
    let words = planes.len().div_ceil(64);
    let count = vectors
        .len()
        .checked_div(words)
        .unwrap_or(0)
        .min(Block::BITS);
    Error::check_length(count * words, vectors.len()).map(|()| words)
}

/// Transposes the eight 64 × 64 bit matrices that lie in the eight lanes of `square`.
///
/// Each of six rounds swaps one bit of the row number with the same bit of the column number.
/// Eight registers take three rounds between a load and a store.
pub(crate) fn transpose<S: Tier>(s: S, square: &mut [Block; 64]) {
    s.enable(
        #[inline(always)]
        move || {
            three_rounds::<S, 1>(s, square);
            three_rounds::<S, 8>(s, square);
        },
    );
}

#[inline(always)]
fn three_rounds<S: Simd, const STRIDE: usize>(s: S, square: &mut [Block; 64]) {
    for group in 0..8 {
        let first = group * (8 / STRIDE);
        for part in 0..S::PARTS {
            let mut rows = [s.zero(); 8];
            for (i, row) in rows.iter_mut().enumerate() {
                *row = s.parts(&square[first + i * STRIDE])[part];
            }
            for (distance, lower_rows) in [(1, [0, 2, 4, 6]), (2, [0, 1, 4, 5]), (4, [0, 1, 2, 3])]
            {
                let shift = (distance * STRIDE) as u32;
                let lower_columns = s.splat(u64::MAX / ((1 << shift) + 1));
                for i in lower_rows {
                    let moved = s.and(
                        s.xor(s.shr(rows[i], shift), rows[i + distance]),
                        lower_columns,
                    );
                    rows[i] = s.xor(rows[i], s.shl(moved, shift));
                    rows[i + distance] = s.xor(rows[i + distance], moved);
                }
            }
            for (i, &row) in rows.iter().enumerate() {
                s.parts_mut(&mut square[first + i * STRIDE])[part] = row;
            }
        }
    }
}
