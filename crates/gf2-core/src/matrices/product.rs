//! Products of matrices over fields of up to eight bits, with an entry in each byte and no padding.
//!
//! ```text
//! for each row i and each strip of columns:  sum = Σ over j of a[i][j] * (that strip of row j of b)
//! ```
//!
//! If b is one column, a strip would use one byte of a register. The registers then run along the rows of a instead, and
//! each bit of an entry masks the column's multiple by that coordinate.
//!
//! A register that passes the end of a row reads into the next. Those bytes are never stored, or are multiplied by zero.

use super::factors::{Mapper, Room};
use super::{each_strip, load_padded};
use crate::bytes::FactorTable;
use crate::memory::casts::as_bytes_mut;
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
                let (width, mapper) = (8 * S::LANES, &Mapper::new(s, table));
                for (factors, out) in a.chunks_exact(inner).zip(out.chunks_exact_mut(columns)) {
                    each_strip!(0..columns.div_ceil(width), |first, REGS| {
                        sum_of_rows::<S, REGS>(
                            s,
                            mapper,
                            factors,
                            (&b[first * width..], columns),
                            &mut out[first * width..],
                        )
                    });
                }
            },
        );
    }
    debug_assert!(b.len() == inner * columns && a.len() / inner * columns == out.len());
    dispatch!(backend, bytes kernel(table, [inner, columns], [a, b], out));
}

/// Sets the first `REGS` registers of `out`, as far as it has them, to the sum of `factors` times rows `stride` apart.
#[cfg_attr(optimised, inline(always))]
fn sum_of_rows<S: Bytewise + Tier, const REGS: usize>(
    s: S,
    mapper: &Mapper,
    factors: &[u8],
    (rows, stride): (&[u8], usize),
    out: &mut [u8],
) {
    let (mut sum, mut rows, mut room) = ([s.zero(); REGS], rows, Room::new());
    for first in (0..factors.len()).step_by(8 * S::LANES) {
        let count = (factors.len() - first).min(8 * S::LANES);
        for factor in mapper.maps(s, &factors[first..], count, &mut room) {
            let row = load_padded::<S, REGS>(s, rows);
            each!(i < REGS, at most REGS, sum[i] = s.xor(sum[i], s.map_each(row[i], factor)));
            rows = rows.get(stride..).unwrap_or_default();
        }
    }
    let (mut room, len) = ([Block::ZERO; REGS], out.len().min(REGS * 8 * S::LANES));
    s.regs_mut(&mut room)[..REGS].copy_from_slice(&sum);
    out[..len].copy_from_slice(&as_bytes_mut(Block::as_words_mut(&mut room))[..len]);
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
            multiples.fill(load_padded::<S, 1>(s, part)[0]);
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
                let [entries] = load_padded(s, &a[i * column.len() + first + part * width..]);
                each!(bit < 8, at most 8, sum = s.xor_and(sum, multiples[bit], s.bit_masks(entries, bit)));
            }
            *out ^= [32, 16, 8]
                .into_iter()
                .fold(s.sum_of_lanes(sum), |sum, shift| sum ^ sum >> shift)
                as u8;
        }
    }
}
