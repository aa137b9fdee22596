//! Dense maps on chunks of limbs, by GFNI.
//!
//! A block of the table holds the eight 8 × 8 matrices that take one byte of the input to one word of the output.
//!
//! ```text
//! transpose the bytes of each input limb, so that a word holds the same byte of eight vectors
//! for each output limb:
//!     for each input byte:  broadcast its word, multiply it by the block's eight matrices in one instruction, and add
//!     transpose the bytes of the sum back
//! ```

use super::{GROUP, Inputs};
use crate::simd::repeat::each;
use crate::simd::{Gfni, Tier};
use crate::{Block, Dense};

pub(super) fn map<S: Gfni + Tier>(
    s: S,
    table: &Dense,
    inputs: Inputs,
    out: &mut [Block],
    scratch: &mut [Block],
) {
    if inputs.bits <= 64 && table.outputs <= 64 {
        let (from, out) = (inputs.chunks.map(Block::as_words), Block::as_words_mut(out));
        return map_words(s, table, inputs.bits, from, out);
    }
    s.enable(
        #[inline(always)]
        move || {
            let (from_limbs, limbs) = (inputs.bits.div_ceil(64), table.outputs.div_ceil(64));
            let mut from = inputs.chunks;
            let mut groups = out.chunks_exact_mut(GROUP * limbs);
            for group in &mut groups {
                map_group::<S, GROUP>(s, table, inputs.bits, from, group, scratch);
                from = from.map(|chunks| &chunks[GROUP * from_limbs..]);
            }
            for chunk in groups.into_remainder().chunks_exact_mut(limbs) {
                map_group::<S, 1>(s, table, inputs.bits, from, chunk, scratch);
                from = from.map(|chunks| &chunks[from_limbs..]);
            }
        },
    );
}

/// Maps whole chunks of vectors of one word, at any alignment. The table stays in registers.
pub(super) fn map_words<S: Gfni + Tier>(
    s: S,
    table: &Dense,
    bits: usize,
    from: Option<&[u64]>,
    out: &mut [u64],
) {
    #[inline(always)]
    fn run<S: Gfni, const COLUMNS: usize>(
        s: S,
        columns: &[Block],
        from: Option<&[u64]>,
        out: &mut [u64],
    ) {
        let (mut table, out) = ([Block::ZERO; COLUMNS], out.as_chunks_mut::<8>().0);
        each!(j < COLUMNS, at most COLUMNS, table[j] = columns.get(j).copied().unwrap_or(Block::ZERO));
        let from = from.map(|words| &words.as_chunks::<8>().0[..out.len()]);
        for (index, out) in out.iter_mut().enumerate() {
            let (words, mut sums) = (Block(from.map_or(*out, |from| from[index])), Block::ZERO);
            each!(j < COLUMNS, at most COLUMNS, {
                let bytes = s.splat_transposed(words, j);
                for (sum, &matrices) in s.parts_mut(&mut sums).iter_mut().zip(s.parts(&table[j])) {
                    *sum = s.xor(*sum, s.affine(bytes, matrices));
                }
            });
            *out = s.transpose_bytes(sums).0;
        }
    }
    let columns = &table.blocks[..bits.div_ceil(8)];
    match columns.len() {
        ..=2 => s.enable(
            #[inline(always)]
            move || run::<S, 2>(s, columns, from, out),
        ),
        3 | 4 => s.enable(
            #[inline(always)]
            move || run::<S, 4>(s, columns, from, out),
        ),
        5 | 6 => s.enable(
            #[inline(always)]
            move || run::<S, 6>(s, columns, from, out),
        ),
        _ => s.enable(
            #[inline(always)]
            move || run::<S, 8>(s, columns, from, out),
        ),
    }
}

#[inline(always)]
fn map_group<S: Gfni, const CHUNKS: usize>(
    s: S,
    table: &Dense,
    bits: usize,
    from: Option<&[Block]>,
    chunks: &mut [Block],
    scratch: &mut [Block],
) {
    let limbs = table.outputs.div_ceil(64);
    for (bytes, &block) in scratch[..CHUNKS * bits.div_ceil(64)]
        .iter_mut()
        .zip(from.unwrap_or(chunks))
    {
        *bytes = s.transpose_bytes(block);
    }
    let bytes = Block::as_words(scratch);
    // As many output limbs at once as make two registers.
    let paired = if S::PARTS == 1 { limbs & !1 } else { 0 };
    for limb in (0..paired).step_by(2) {
        map_limbs::<S, CHUNKS, 2>(s, table, bits, bytes, limb, chunks);
    }
    for limb in paired..limbs {
        map_limbs::<S, CHUNKS, 1>(s, table, bits, bytes, limb, chunks);
    }
}

#[inline(always)]
fn map_limbs<S: Gfni, const CHUNKS: usize, const LIMBS: usize>(
    s: S,
    table: &Dense,
    bits: usize,
    bytes: &[u64],
    first: usize,
    chunks: &mut [Block],
) {
    let (limbs, columns) = (table.outputs.div_ceil(64), bits.div_ceil(8));
    let mut rows: [&[Block]; LIMBS] = [&[]; LIMBS];
    for (limb, row) in rows.iter_mut().enumerate() {
        *row = &table.blocks[(first + limb) * table.inputs.div_ceil(8)..][..columns];
    }
    let mut inputs: [&[u64]; CHUNKS] = [&[]; CHUNKS];
    for (chunk, input) in inputs.iter_mut().enumerate() {
        *input = &bytes[8 * chunk * bits.div_ceil(64)..][..columns];
    }
    let mut sums = [[Block::ZERO; LIMBS]; CHUNKS];
    macro_rules! add_columns {
            ($add:ident: $($column:expr),+) => {
                for chunk in 0..CHUNKS {
                    for limb in 0..LIMBS {
                        for (part, sum) in s.parts_mut(&mut sums[chunk][limb]).iter_mut().enumerate() {
                            *sum = s.$add(*sum, $(s.affine(s.splat(inputs[chunk][$column]), s.parts(&rows[limb][$column])[part])),+);
                        }
                    }
                }
            };
        }
    let mut column = 0;
    while column + 1 < columns {
        add_columns!(xor3: column, column + 1);
        column += 2;
    }
    if column < columns {
        add_columns!(xor: column);
    }
    for chunk in 0..CHUNKS {
        for limb in 0..LIMBS {
            chunks[chunk * limbs + first + limb] = s.transpose_bytes(sums[chunk][limb]);
        }
    }
}
