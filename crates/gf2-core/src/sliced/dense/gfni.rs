//! A dense linear map on planes, with GFNI.
//!
//! Eight planes are transposed into eight blocks of bytes, each byte eight coordinates of one element. One affine
//! instruction then takes a register of elements through an 8 × 8 piece of the table.
//!
//! ```text
//! for each strip of up to 24 input bytes:
//!     transpose the strip's planes to bytes
//!     for each output byte:
//!         sum the affine maps of the strip's bytes, transpose back, and add to the output's planes
//! ```

use crate::memory::view::{In, Out};
use crate::simd::repeat::each;
use crate::simd::{Gfni, Tier};
use crate::sliced::transpose::exchange;
use crate::{Dense, memory::stack::Stack};

/// The most bytes of input that are held at once: 12 KiB.
const BYTES_AT_ONCE: usize = 24;

/// `to = table * from + addend`.
pub(super) fn apply<S: Gfni + Tier>(s: S, table: &Dense, from: In, addend: Option<In>, to: Out) {
    s.enable(
        #[inline(always)]
        move || {
            let mut stack = Stack::<{ 8 * BYTES_AT_ONCE }>::new();
            let bytes = Out::new(stack.blocks());
            let (from, to) = (from.range(0, table.inputs), to.range(0, table.outputs));
            let (columns, rows) = (table.inputs.div_ceil(8), table.outputs.div_ceil(8));
            let mut first = 0;
            while first < columns {
                let count = (columns - first).min(BYTES_AT_ONCE);
                for column in 0..count {
                    to_bytes(
                        s,
                        from.skip(8 * (first + column)),
                        bytes.range(8 * column, 8),
                    );
                }
                let strip = Strip {
                    table,
                    first,
                    count,
                    bytes: bytes.0,
                    addend: if first > 0 { Some(to.0) } else { addend },
                    to,
                };
                // With 32 registers, two rows share each load of the input.
                let paired = if S::PARTS == 1 { rows & !1 } else { 0 };
                for pair in 0..paired / 2 {
                    strip.rows::<S, 2>(s, 2 * pair);
                }
                for row in paired..rows {
                    strip.rows::<S, 1>(s, row);
                }
                first += count;
            }
        },
    );
}

/// `count` byte columns of a table from `first` on, and their input as bytes.
struct Strip<'a> {
    table: &'a Dense,
    first: usize,
    count: usize,
    bytes: In<'a>,
    addend: Option<In<'a>>,
    to: Out<'a>,
}

impl Strip<'_> {
    /// Computes this strip's share of `ROWS` bytes of the output from byte `row` on, which is a multiple of `ROWS`.
    #[inline(always)]
    fn rows<S: Gfni, const ROWS: usize>(&self, s: S, row: usize) {
        let (count, columns) = (self.count, self.table.inputs.div_ceil(8));
        let blocks = &self.table.blocks[row / 8 * columns + self.first..][..count];
        let bytes = self.bytes.runs(count, 8, 8);
        for part in 0..S::PARTS {
            let mut sums = [[s.zero(); 8]; ROWS];
            macro_rules! add_columns {
                ($add:ident: $($column:ident),+) => {{
                    $(let $column = (bytes.at($column), &blocks[$column].0[row % 8 / ROWS * ROWS..][..ROWS]);)+
                    each!(i < 8, at most 8, each!(r < ROWS, at most ROWS, {
                        sums[r][i] = s.$add(sums[r][i], $(s.affine($column.0.get(s, i, part), s.splat($column.1[r]))),+);
                    }));
                }};
            }
            let mut column = 0;
            while column + 1 < count {
                let next = column + 1;
                add_columns!(xor3: column, next);
                column += 2;
            }
            if column < count {
                add_columns!(xor: column);
            }
            each!(r < ROWS, at most ROWS, {
                let addend = self.addend.map(|addend| addend.skip(8 * (row + r)));
                to_planes(s, sums[r], addend, self.to.skip(8 * (row + r)), part);
            });
        }
    }
}

/// Transposes the first eight `planes` into eight blocks of bytes. Missing planes count as zeros.
#[inline(always)]
fn to_bytes<S: Gfni>(s: S, planes: In, bytes: Out) {
    for part in 0..S::PARTS {
        let mut regs = [s.zero(); 8];
        each!(i < 8, at most 8, if i < planes.len() {
            regs[i] = planes.get(s, i, part);
        });
        exchange::<S, 1>(s, &mut regs);
        each!(i < 8, at most 8, bytes.set(s, i, part, regs[i]));
    }
}

/// Transposes eight registers of bytes back, adds `addend`, and stores register `part` of up to eight `planes`.
#[inline(always)]
fn to_planes<S: Gfni>(s: S, mut regs: [S::Reg; 8], addend: Option<In>, planes: Out, part: usize) {
    exchange::<S, 1>(s, &mut regs);
    if let Some(addend) = addend {
        each!(i < 8, at most 8, if i < planes.0.len() {
            regs[i] = s.xor(regs[i], addend.get(s, i, part));
        });
    }
    each!(i < 8, at most 8, if i < planes.0.len() {
        planes.set(s, i, part, regs[i]);
    });
}
