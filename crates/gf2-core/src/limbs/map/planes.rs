//! Maps through bit planes, for CPUs that cannot shuffle bytes.

use super::Inputs;
use crate::memory::view::{In, Out};
use crate::simd::Tier;
use crate::sliced::{dense, transpose::transpose};
use crate::{Block, Dense};

/// Slices 64 chunks at a time. The order of the lanes does not matter, as it is undone after.
pub(super) fn map<S: Tier>(
    s: S,
    table: &Dense,
    inputs: Inputs,
    out: &mut [Block],
    scratch: &mut [Block],
) {
    let (from_limbs, limbs) = (inputs.bits.div_ceil(64), table.outputs.div_ceil(64));
    let (from, to) = scratch[..64 * (from_limbs + limbs)].split_at_mut(64 * from_limbs);
    for (tile, out) in out.chunks_mut(64 * limbs).enumerate() {
        let chunks = inputs
            .chunks
            .map_or(&*out, |chunks| &chunks[64 * from_limbs * tile..]);
        for (limb, square) in from.as_chunks_mut().0.iter_mut().enumerate() {
            for (i, row) in square.iter_mut().enumerate() {
                *row = chunks
                    .get(i * from_limbs + limb)
                    .copied()
                    .unwrap_or_default();
            }
            transpose(s, square);
        }
        dense::by_subsets(s, table, In::new(&from[..inputs.bits]), None, Out::new(to));
        to[table.outputs..].fill(Block::ZERO);
        for (limb, square) in to.as_chunks_mut().0.iter_mut().enumerate() {
            transpose(s, square);
            for (chunk, row) in out.chunks_exact_mut(limbs).zip(square) {
                chunk[limb] = *row;
            }
        }
    }
}
