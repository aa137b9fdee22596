//! Dense maps on chunks of limbs through bit planes, for CPUs that cannot look bytes up in a register.
//!
//! ```text
//! for each 64 chunks:  transpose each limb into 64 bit planes, apply the table to the planes, and transpose back
//! ```

use super::Inputs;
use crate::memory::view::{In, Out};
use crate::simd::Tier;
use crate::sliced::{dense, transpose::transpose};
use crate::{Block, Dense};

/// Maps 64 chunks at a time. The planes hold the vectors in another order, which the transpose back undoes.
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
