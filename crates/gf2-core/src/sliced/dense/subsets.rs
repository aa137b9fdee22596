//! A dense linear map on planes, by the method of the four Russians. The table is public, so its bits may be indices.
//!
//! ```text
//! for each strip of up to 48 input planes:
//!     for each four planes of the strip:  store all sixteen of their sums
//!     for each output plane:  add one stored sum for each four, picked by that row's bits in the table
//! ```

use crate::memory::view::{In, Out};
use crate::simd::repeat::each;
use crate::simd::{Simd, Tier, byte};
use crate::{Dense, memory::stack::Stack};

/// Bytes of input whose sums are held at once: 12 KiB of planes.
const BYTES_AT_ONCE: usize = 6;

/// `to = table * from + addend`. If `from` has fewer planes than the table has columns, the rest count as zeros.
pub(crate) fn by_subsets<S: Tier>(s: S, table: &Dense, from: In, addend: Option<In>, to: Out) {
    let mut stack = Stack::<{ 32 * BYTES_AT_ONCE }>::new();
    let sums = Out::new(stack.blocks());
    let (from, to) = (
        from.range(0, from.len().min(table.inputs)),
        to.range(0, table.outputs),
    );
    let columns = from.len().div_ceil(8);
    for first in (0..columns).step_by(BYTES_AT_ONCE) {
        let bytes = (columns - first).min(BYTES_AT_ONCE);
        s.enable(
            #[inline(always)]
            move || {
                for nibble in 0..2 * bytes {
                    all_sums(s, from, 8 * first + 4 * nibble, sums.range(16 * nibble, 16));
                }
            },
        );
        let addend = if first > 0 { Some(to.0) } else { addend };
        macro_rules! by_bytes {
            ($($bytes:literal)*) => {$(if bytes == $bytes {
                s.enable(#[inline(always)] move || pick::<S, $bytes>(s, table, first, sums.0, addend, to));
            })*};
        }
        by_bytes!(1 2 3 4 5 6);
    }
}

/// Stores all sixteen sums of the four planes from `first` on. The bits of an index say which planes its sum has.
#[inline(always)]
fn all_sums<S: Simd>(s: S, from: In, first: usize, sums: Out) {
    for part in 0..S::PARTS {
        let mut planes = [s.zero(); 4];
        each!(bit < 4, at most 4, if first + bit < from.len() {
            planes[bit] = from.get(s, first + bit, part);
        });
        // In Gray code order, each sum is one addition from the last.
        let mut sum = s.zero();
        each!(step < 16, at most 16, {
            if step > 0 {
                sum = s.xor(sum, planes[step.trailing_zeros() as usize % 4]);
            }
            sums.set(s, step ^ step >> 1, part, sum);
        });
    }
}

/// Sets each plane of `to` to its addend plus the `sums` that its row picks, in `BYTES` byte columns from `first` on.
#[inline(always)]
fn pick<S: Simd, const BYTES: usize>(
    s: S,
    table: &Dense,
    first: usize,
    sums: In,
    addend: Option<In>,
    to: Out,
) {
    let (columns, sums) = (table.inputs.div_ceil(8), sums.range(0, 32 * BYTES));
    for word in 0..table.outputs.div_ceil(64) {
        let blocks = &table.blocks[word * columns + first..][..BYTES];
        let rows = (table.outputs - 64 * word).min(64);
        let (addend, to) = (
            addend.map(|addend| addend.range(64 * word, rows)),
            to.range(64 * word, rows),
        );
        for row in 0..rows {
            let mut regs = [s.zero(); 4];
            if let Some(addend) = addend {
                each!(part < S::PARTS, at most S::PARTS, regs[part] = addend.get(s, row, part));
            }
            each!(column < BYTES, at most BYTES, {
                let bits = usize::from(byte(&blocks[column].0, row ^ 7));
                let (low, high) = (sums.range(32 * column, 16), sums.range(32 * column + 16, 16));
                each!(part < S::PARTS, at most S::PARTS, {
                    regs[part] = s.xor3(regs[part], low.get(s, bits % 16, part), high.get(s, bits / 16, part));
                });
            });
            each!(part < S::PARTS, at most S::PARTS, to.set(s, row, part, regs[part]));
        }
    }
}
