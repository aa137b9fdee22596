//! Gaussian elimination in constant time, for fields of up to eight bits, with an entry in each byte.
//!
//! No row is ever chosen or moved. The pivot's row is a sum, to which each row is added under a mask:
//!
//! ```text
//! for each column:
//!     pivot = the sum of the rows, up to the first whose entry in this column is not zero
//!     pivot = pivot / its entry, or zero if that is zero
//!     for each row:  row += its entry * pivot
//! ```
//!
//! Adding rows to a row keeps the determinant. A long row goes in strips, and the pivot's strip stays in registers while
//! the rows pass.

use super::each_strip;
use super::factors::{MOST_FACTORS, Mapper, Room};
use crate::bytes::FactorTable;
use crate::packed::words::equal_mask;
use crate::simd::{Bytewise, Tier, bytewise::ByteMap, repeat::each};
use crate::{Backend, backend::dispatch};
use core::ops::Range;

/// What an elimination leaves in the matrix.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    /// The solution in the columns that are not eliminated, unless a pivot is zero.
    Solution,
    /// Zeros below the diagonal. The product of the pivots is the determinant.
    Triangle,
    /// Zeros in every eliminated column. Each pivot that is not zero has removed one dimension from the rows' span.
    Zero,
}

/// The shape of a matrix to eliminate.
#[derive(Clone, Copy)]
pub struct Elimination {
    /// What the matrix becomes.
    pub goal: Goal,
    /// The number of rows.
    pub rows: usize,
    /// The entries of a row.
    pub columns: usize,
    /// How many columns are eliminated, from the first on. Unless the goal is `Zero`, that is the number of rows.
    pub pivots: usize,
    /// The bytes from one row to the next: a multiple of 64. Entries of one byte lie at the end of those, so that the
    /// columns that are left fill whole registers.
    pub stride: usize,
}

impl Elimination {
    /// The rows that the pivot of `column` is summed from.
    #[inline(always)]
    pub fn sources(&self, column: usize) -> Range<usize> {
        if self.goal == Goal::Zero {
            0..self.rows
        } else {
            column..self.rows
        }
    }

    /// The rows whose entries in `column` are cleared. With the goal `Solution`, the pivot then replaces row `column`.
    #[inline(always)]
    pub fn targets(&self, column: usize) -> Range<usize> {
        if self.goal == Goal::Triangle {
            column + 1..self.rows
        } else {
            0..self.rows
        }
    }

    #[inline(always)]
    fn bytes(&self, rows: Range<usize>) -> Range<usize> {
        rows.start * self.stride..rows.end * self.stride
    }
}

/// Eliminates in `matrix`, with room for one row in `pivot`. It calls `invert` on each pivot in turn, for its inverse
/// or zero.
#[cfg_attr(not(feature = "prebuilt"), inline)]
pub fn eliminate_bytes(
    backend: Backend,
    table: &FactorTable,
    shape: Elimination,
    [matrix, pivot]: [&mut [u8]; 2],
    invert: &mut dyn FnMut(u8) -> u8,
) {
    fn kernel<S: Bytewise + Tier>(
        s: S,
        table: &FactorTable,
        shape: Elimination,
        [matrix, pivot]: [&mut [u8]; 2],
        invert: &mut dyn FnMut(u8) -> u8,
    ) {
        s.enable(
            #[inline(always)]
            move || {
                let (width, mapper) = (8 * S::LANES, Mapper::new(s, table));
                let (mut entries, mut room) = ([0; MOST_FACTORS], Room::new());
                // For a few right-hand sides, substituting back is faster than clearing the rows above each pivot.
                let substitutes = shape.goal == Goal::Solution && shape.columns - shape.pivots <= 3;
                let clearing = Elimination {
                    goal: if substitutes {
                        Goal::Triangle
                    } else {
                        shape.goal
                    },
                    ..shape
                };
                let padding = shape.stride - shape.columns;
                for (step, column) in (0..shape.pivots).zip(padding..) {
                    let regs = column / width..shape.stride / width;
                    let sources = &matrix[shape.bytes(shape.sources(step))];
                    each_strip!(regs.clone(), |first, REGS| sum_rows::<S, REGS>(
                        s,
                        sources,
                        shape.stride,
                        [column, first * width],
                        pivot
                    ));
                    let scale = &table.byte_map(s, &[invert(pivot[column]).into()]);
                    let pivot = &mut pivot[..regs.end * width];
                    for reg in pivot[regs.start * width..].chunks_exact_mut(width) {
                        let scaled = s.map_each(s.load_bytes(reg), scale);
                        s.store_bytes(reg, scaled);
                    }
                    for rows in
                        matrix[shape.bytes(clearing.targets(step))].chunks_mut(width * shape.stride)
                    {
                        let count = gather(&rows[column..], shape.stride, &mut entries);
                        let factors = mapper.maps(s, &entries, count, &mut room);
                        each_strip!(regs.clone(), |first, REGS| add_multiples::<S, REGS>(
                            s,
                            pivot,
                            factors,
                            first * width,
                            (rows, shape.stride)
                        ));
                    }
                    if shape.goal == Goal::Solution {
                        matrix[step * shape.stride..][column..pivot.len()]
                            .copy_from_slice(&pivot[column..]);
                    }
                }
                for column in (shape.pivots..shape.columns).filter(|_| substitutes) {
                    substitute_back(
                        s,
                        table,
                        shape.stride,
                        &mut matrix[padding..],
                        column,
                        pivot,
                    );
                }
            },
        );
    }
    debug_assert!(
        shape.stride.is_multiple_of(64)
            && shape.pivots <= shape.columns
            && shape.columns <= shape.stride
    );
    dispatch!(backend, bytes kernel(table, shape, [matrix, pivot], invert));
}

/// Copies every `stride`th byte of `rows` to `entries`, while both last, and returns their number.
#[cfg_attr(optimised, inline(always))]
fn gather(rows: &[u8], stride: usize, entries: &mut [u8]) -> usize {
    let mut count = 0;
    while let (Some(entry), Some(&byte)) = (entries.get_mut(count), rows.get(count * stride)) {
        (*entry, count) = (byte, count + 1);
    }
    count
}

/// Turns the right-hand side in `column` into the solution, where the matrix has ones on its diagonal and zeros below.
/// From the last unknown on, it adds that unknown times its column to the rows above. `sums` is room for a row.
#[cfg_attr(optimised, inline(always))]
fn substitute_back<S: Bytewise>(
    s: S,
    table: &FactorTable,
    stride: usize,
    matrix: &mut [u8],
    column: usize,
    sums: &mut [u8],
) {
    let width = 8 * S::LANES;
    for unknown in (0..gather(&matrix[column..], stride, sums)).rev() {
        let factor = table.byte_map(s, &[sums[unknown].into()]);
        matrix[unknown * stride + column] = sums[unknown];
        for (sums, rows) in sums
            .chunks_exact_mut(width)
            .zip(matrix[..unknown * stride].chunks(width * stride))
        {
            let mut entries = [0; MOST_FACTORS];
            gather(&rows[unknown..], stride, &mut entries);
            let sum = s.xor(
                s.load_bytes(sums),
                s.map_each(s.load_bytes(&entries), &factor),
            );
            s.store_bytes(sums, sum);
        }
    }
}

/// Sets the pivot's strip, from byte `first` on, to the sum of `rows` up to the first that is not zero in `column`.
#[cfg_attr(optimised, inline(always))]
fn sum_rows<S: Bytewise, const REGS: usize>(
    s: S,
    rows: &[u8],
    stride: usize,
    [column, first]: [usize; 2],
    pivot: &mut [u8],
) {
    let (width, mut seen, mut sum) = (8 * S::LANES, s.zero(), [s.zero(); REGS]);
    for row in rows.chunks_exact(stride) {
        let (is_needed, strip) = (s.equal_bytes(seen, s.zero()), &row[first..][..REGS * width]);
        each!(i < REGS, at most REGS, sum[i] = s.xor_and(sum[i], is_needed, s.load_bytes(&strip[i * width..])));
        seen = s.or(seen, s.splat_byte(&[row[column].into()], 0));
    }
    each!(i < REGS, at most REGS, s.store_bytes(&mut pivot[first + i * width..], sum[i]));
}

/// Adds to the strip of each of `rows`, from byte `first` on, that of the pivot times the row's factor.
#[cfg_attr(optimised, inline(always))]
fn add_multiples<S: Bytewise, const REGS: usize>(
    s: S,
    pivot: &[u8],
    factors: &[ByteMap],
    first: usize,
    (rows, stride): (&mut [u8], usize),
) {
    let (width, mut kept) = (8 * S::LANES, [s.zero(); REGS]);
    each!(i < REGS, at most REGS, kept[i] = s.load_bytes(&pivot[first + i * width..]));
    for (index, factor) in factors.iter().enumerate() {
        let strip = &mut rows[index * stride + first..][..REGS * width];
        each!(i < REGS, at most REGS, {
            let sum = s.xor(s.load_bytes(&strip[i * width..]), s.map_each(kept[i], factor));
            s.store_bytes(&mut strip[i * width..], sum);
        });
    }
}

/// One step of the search for a pivot in a longer field: adds `row` to `pivot` if the first `words` words of `pivot`,
/// which are its entry, are still zero.
#[inline]
pub fn add_until_nonzero(words: usize, pivot: &mut [u64], row: &[u64]) {
    let entry = pivot[..words].iter().fold(0, |any, word| any | word);
    let is_needed = equal_mask((entry | entry >> 32) as u32, 0);
    for (sum, word) in pivot.iter_mut().zip(row) {
        *sum ^= word & is_needed;
    }
}
