//! Masks, a bit for each element, to and from the lanes of chunks.

use super::{engine::Engine, scratch};
use crate::Block;
use crate::algorithms::elements::is_zero;
use crate::algorithms::planes::skip;
use crate::algorithms::{Unary, take};
use alloc::{vec, vec::Vec};
use gf2_core::plan::{self, Operand};
use subtle::Choice;

/// The number of chunks whose lane masks are held at once. The bit mask of that many is whole words in every layout.
const CHUNKS: usize = 64;

/// What a mask says of each element.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Test {
    IsZero,
    HasTraceOne,
}

/// Whether no bit of `mask` is set. A mask is as secret as its elements, so with the feature `zeroize` this
/// clears it before its memory is given back.
pub(super) fn none_set(mask: Vec<u64>) -> Choice {
    let is_clear = is_zero(&mask);
    #[cfg(feature = "zeroize")]
    zeroize::Zeroize::zeroize(&mut { mask }[..]);
    is_clear
}

impl Engine<'_> {
    /// Calls `work` with the offset of each tile of `blocks` blocks, and with its lane masks.
    pub(super) fn with_lane_masks(
        &self,
        blocks: usize,
        mask: &[u64],
        mut work: impl FnMut(usize, &[Block]),
    ) {
        let (size, words) = (self.chunking.size, CHUNKS * self.chunking.lanes() / 64);
        scratch::with(CHUNKS, |masks| {
            for (first, mask) in (0..blocks).step_by(CHUNKS * size).zip(mask.chunks(words)) {
                let masks = &mut masks[..CHUNKS.min((blocks - first) / size)];
                self.chunking.expand(self.backend, mask, masks);
                work(first, masks);
            }
        });
    }

    /// Replaces the elements of `out` whose bits are set in `mask` by those of `other`.
    pub(super) fn select(&self, other: Operand, mask: &[u64], out: &mut [Block]) {
        let size = self.chunking.size;
        self.with_lane_masks(out.len(), mask, |first, masks| {
            plan::select(
                self.backend,
                size,
                Operand::Output,
                skip(other, first),
                masks,
                &mut out[first..][..masks.len() * size],
            );
        });
    }

    /// The bit mask of the first `len` elements of `chunks` that pass `test`.
    pub(super) fn mask(&self, test: Test, len: usize, chunks: &[Block]) -> Vec<u64> {
        let (size, words) = (self.chunking.size, CHUNKS * self.chunking.lanes() / 64);
        let mut mask = vec![0; len.div_ceil(64)];
        scratch::with(size + CHUNKS, |scratch| {
            let ([form], masks) = take(scratch, size);
            self.chunking.splat(self.vector.trace_form(), form);
            for (tile, mask) in chunks.chunks(CHUNKS * size).zip(mask.chunks_mut(words)) {
                let masks = &mut masks[..tile.len() / size];
                match test {
                    Test::IsZero => self.chunking.nonzero(self.backend, tile, masks),
                    Test::HasTraceOne => self.chunking.parity(self.backend, tile, form, masks),
                }
                self.chunking.compress(masks, mask);
            }
        });
        if test == Test::IsZero {
            mask.iter_mut().for_each(|word| *word = !*word);
        }
        if let Some(last) = mask.last_mut() {
            *last &= plan::top_mask(len);
        }
        mask
    }

    /// Solves z² + z = a in place, with zero where a has trace 1.
    pub(super) fn solve(&self, chunks: &mut [Block]) {
        let size = self.chunking.size;
        self.in_parts(
            chunks,
            2 * size + CHUNKS + self.vector.scratch(self.backend, Unary::Solve),
            |_, chunks, scratch| {
                let ([zero, form], scratch) = take(scratch, size);
                let ([traces], scratch) = take(scratch, CHUNKS);
                zero.fill(Block::ZERO);
                self.chunking.splat(self.vector.trace_form(), form);
                for tile in chunks.chunks_mut(CHUNKS * size) {
                    self.chunking.parity(self.backend, tile, form, traces);
                    self.vector
                        .apply(self.backend, Unary::Solve, Operand::Output, tile, scratch);
                    plan::select(
                        self.backend,
                        size,
                        Operand::Output,
                        Operand::Same(zero),
                        traces,
                        tile,
                    );
                }
            },
        );
    }
}
