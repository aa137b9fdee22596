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
//!
//! Up to degree 4, two rows share their bytes while the matrix becomes a triangle, which halves the work. The pair lies in the
//! place of its second row, which takes the high halves. Adding multiples of the pivot to both is still one linear map.

use super::each_strip;
use super::factors::{MAP_BLOCKS, MOST_FACTORS, Mapper};
use crate::bytes::FactorTable;
use crate::memory::stack::Stack;
use crate::packed::words::equal_mask;
use crate::simd::{Bytewise, Tier, bytewise::ByteMap, bytewise::repeated, repeat::each};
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
                let mut stack = Stack::<MAP_BLOCKS>::new();
                let (width, mut entries, room) = (8 * S::LANES, [0; MOST_FACTORS], stack.blocks());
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
                let is_paired = clearing.goal == Goal::Triangle && table.columns[4..] == [0; 4];
                let (mut columns, mut stride) = (table.columns, shape.stride);
                if is_paired {
                    pair_rows(&mut matrix[..shape.rows * stride], stride);
                    stride *= 2;
                    each!(i < 4, at most 4, columns[4 + i] = columns[i] << 4);
                }
                // The bytes of the rows in a range. It starts at the place of the pair that holds its first row.
                let bytes = |rows: Range<usize>| {
                    let is_low = is_paired && rows.len().is_multiple_of(2) && !rows.is_empty();
                    (rows.start + usize::from(is_low)) * shape.stride..rows.end * shape.stride
                };
                let (mapper, padding) = (Mapper::new(s, columns), shape.stride - shape.columns);
                for (step, column) in (0..shape.pivots).zip(padding..) {
                    let (regs, sources) = (
                        column / width..shape.stride / width,
                        bytes(shape.sources(step)),
                    );
                    each_strip!(regs.clone(), |first, REGS| sum_rows::<S, REGS>(
                        s,
                        (&matrix[sources.clone()], stride),
                        [column, first * width],
                        is_paired,
                        pivot
                    ));
                    if is_paired {
                        let pair = &mut matrix[sources.start..][..shape.stride];
                        unpair_pivot(
                            s,
                            &mut pivot[regs.start * width..],
                            &mut pair[regs.start * width..],
                        );
                    }
                    let scale = &table.byte_map(s, &[invert(pivot[column]).into()]);
                    let pivot = &mut pivot[..regs.end * width];
                    for reg in pivot[regs.start * width..].chunks_exact_mut(width) {
                        let scaled = s.map_each(s.load_bytes(reg), scale);
                        s.store_bytes(reg, scaled);
                    }
                    for rows in matrix[bytes(clearing.targets(step))].chunks_mut(width * stride) {
                        let count = gather(&rows[column..], stride, &mut entries);
                        let factors = mapper.maps(s, &entries, count, room);
                        each_strip!(regs.clone(), |first, REGS| add_multiples::<S, REGS>(
                            s,
                            pivot,
                            factors,
                            first * width,
                            (rows, stride)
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

/// Moves the last row to the high halves of its bytes and the one before to the low halves, and so on upwards.
#[inline]
fn pair_rows(matrix: &mut [u8], stride: usize) {
    for rows in matrix.rchunks_mut(2 * stride) {
        let (first, second) = rows.split_at_mut(rows.len() - stride);
        second.iter_mut().for_each(|entry| *entry <<= 4);
        second
            .iter_mut()
            .zip(first)
            .for_each(|(pair, entry)| *pair |= *entry);
    }
}

/// Adds the two halves of the pivot's bytes, and drops the first row of `pair`, which the pivot stands for from now on.
#[cfg_attr(optimised, inline(always))]
fn unpair_pivot<S: Bytewise>(s: S, pivot: &mut [u8], pair: &mut [u8]) {
    let (width, low) = (8 * S::LANES, s.splat(repeated(0x0f)));
    for (pivot, pair) in pivot
        .chunks_exact_mut(width)
        .zip(pair.chunks_exact_mut(width))
    {
        let (sums, rows) = (s.load_bytes(pivot), s.load_bytes(pair));
        s.store_bytes(pivot, s.and(s.xor(sums, s.shr(sums, 4)), low));
        s.store_bytes(pair, s.xor_and(rows, rows, low));
    }
}

/// Sets the pivot's strip, from byte `first` on, to the sum of `rows` up to the first that is not zero in `column`.
#[cfg_attr(optimised, inline(always))]
fn sum_rows<S: Bytewise, const REGS: usize>(
    s: S,
    (rows, stride): (&[u8], usize),
    [column, first]: [usize; 2],
    is_paired: bool,
    pivot: &mut [u8],
) {
    let (width, mut seen, mut sum) = (8 * S::LANES, s.zero(), [s.zero(); REGS]);
    for row in rows.chunks(stride) {
        let (entries, strip) = (
            s.splat_byte(&[row[column].into()], 0),
            &row[first..][..REGS * width],
        );
        let mut is_needed = s.equal_bytes(seen, s.zero());
        if is_paired {
            // The second row of a pair is needed only if the first has a zero too.
            let low = s.splat(repeated(0x0f));
            is_needed = s.and(
                is_needed,
                s.or(low, s.equal_bytes(s.and(entries, low), s.zero())),
            );
        }
        each!(i < REGS, at most REGS, sum[i] = s.xor_and(sum[i], is_needed, s.load_bytes(&strip[i * width..])));
        seen = s.or(seen, entries);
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
        // With a store between them, each product would load the factor again.
        let mut products = kept;
        each!(i < REGS, at most REGS, products[i] = s.map_each(kept[i], factor));
        each!(i < REGS, at most REGS, {
            let sum = s.xor(s.load_bytes(&strip[i * width..]), products[i]);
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
