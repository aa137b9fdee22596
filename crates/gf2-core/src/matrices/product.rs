//! Products of matrices over fields of up to eight bits, with an entry in each byte and no padding.
//!
//! ```text
//! for each row i and each strip of columns:  sum = Σ over j of a[i][j] * (that strip of row j of b)
//! ```
//!
//! If b is one column, a strip would use one byte of a register. The registers then run along the rows of a instead, and
//! each bit of an entry masks the column's multiple by that coordinate.
//!
//! A row's last register overlaps the one before. One that passes the end of a shorter row reads into the next, and those
//! bytes are never stored, or are multiplied by zero.

use super::factors::{MAP_BLOCKS, Mapper};
use super::{each_strip, load_padded};
use crate::bytes::FactorTable;
use crate::memory::casts::as_bytes_mut;
use crate::memory::stack::Stack;
use crate::simd::{Bytewise, Tier, repeat::each};
use crate::{Backend, Block, backend::dispatch};

/// `out = a * b`, where `a` has `inner` columns and `b` has `columns`. Neither is zero.
#[cfg_attr(not(feature = "prebuilt"), inline)]
pub fn multiply_bytes(
    backend: Backend,
    table: &FactorTable,
    [inner, columns]: [usize; 2],
    [a, b]: [&[u8]; 2],
    out: &mut [u8],
) {
    fn kernel<S: Bytewise + Tier>(
        s: S,
        table: &FactorTable,
        [inner, columns]: [usize; 2],
        [a, b]: [&[u8]; 2],
        out: &mut [u8],
    ) {
        s.enable(
            #[inline(always)]
            move || {
                if columns == 1 {
                    return by_column(s, table, a, b, out);
                }
                let (width, mapper) = (8 * S::LANES, &Mapper::new(s, table.columns));
                for (factors, out) in a.chunks_exact(inner).zip(out.chunks_exact_mut(columns)) {
                    each_strip!(0..columns.div_ceil(width), |first, REGS| {
                        sum_of_rows::<S, REGS>(s, mapper, factors, b, first, out)
                    });
                }
            },
        );
    }
    debug_assert!(b.len() == inner * columns && a.len() / inner * columns == out.len());
    dispatch!(backend, bytes kernel(table, [inner, columns], [a, b], out));
}

/// Sets `REGS` registers of `out`, from number `first` on, to the sum of `factors` times `rows`, which are as long as `out`.
#[cfg_attr(optimised, inline(always))]
fn sum_of_rows<S: Bytewise + Tier, const REGS: usize>(
    s: S,
    mapper: &Mapper,
    factors: &[u8],
    mut rows: &[u8],
    first: usize,
    out: &mut [u8],
) {
    let (width, columns) = (8 * S::LANES, out.len());
    let mut stack = Stack::<MAP_BLOCKS>::new();
    let (mut sum, room) = ([s.zero(); REGS], stack.blocks());
    let last = columns.checked_sub(width);
    let place = |i: usize, last: usize| last.min((first + i) * width);
    for start in (0..factors.len()).step_by(width) {
        let count = (factors.len() - start).min(width);
        let maps = mapper.maps(s, &factors[start..], count, room);
        // `sum` lives across a call, and so in memory. This one stays in registers.
        let mut part = [s.zero(); REGS];
        if let Some(last) = last {
            for factor in maps {
                let row;
                (row, rows) = rows.split_at(columns);
                each!(i < REGS, at most REGS, part[i] = s.xor(part[i], s.map_each(s.load_bytes(&row[place(i, last)..]), factor)));
            }
        } else if const { REGS == 1 } {
            for factor in maps {
                part[0] = s.xor(part[0], s.map_each(load_padded(s, rows), factor));
                rows = &rows[columns..];
            }
        }
        each!(i < REGS, at most REGS, sum[i] = s.xor(sum[i], s.opaque(part[i])));
    }
    if let Some(last) = last {
        each!(i < REGS, at most REGS, s.store_bytes(&mut out[place(i, last)..], sum[i]));
    } else {
        let mut room = [Block::ZERO];
        s.regs_mut(&mut room)[0] = sum[0];
        out.copy_from_slice(&as_bytes_mut(Block::as_words_mut(&mut room))[..columns]);
    }
}

/// `out = a * column`.
#[cfg_attr(optimised, inline(always))]
fn by_column<S: Bytewise>(s: S, table: &FactorTable, a: &[u8], column: &[u8], out: &mut [u8]) {
    const PARTS: usize = 5;
    let (width, mut multiples) = (8 * S::LANES, [[s.zero(); 8]; PARTS]);
    out.fill(0);
    for (first, strip) in (0..)
        .step_by(PARTS * width)
        .zip(column.chunks(PARTS * width))
    {
        let multiples = &mut multiples[..strip.len().div_ceil(width)];
        for (part, multiples) in strip.chunks(width).zip(&mut *multiples) {
            multiples.fill(load_padded(s, part));
        }
        for bit in 0..8 {
            let factor = table.byte_map(s, &[1 << bit]);
            for multiples in &mut *multiples {
                multiples[bit] = s.map_each(multiples[bit], &factor);
            }
        }
        for (i, out) in out.iter_mut().enumerate() {
            let mut sum = s.zero();
            for (part, multiples) in multiples.iter().enumerate() {
                let entries = load_padded(s, &a[i * column.len() + first + part * width..]);
                each!(bit < 8, at most 8, sum = s.xor_and(sum, multiples[bit], s.bit_masks(entries, bit)));
            }
            *out ^= [32, 16, 8]
                .into_iter()
                .fold(s.sum_of_lanes(sum), |sum, shift| sum ^ sum >> shift)
                as u8;
        }
    }
}
