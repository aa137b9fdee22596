//! Masks, a bit for each element, to and from the lanes of chunks.

use super::engine::{Engine, Layout};
use super::storage::Storage;
use crate::Block;
use crate::algorithms::planes::skip;
use crate::algorithms::{Unary, take};
use gf2_core::plan::{self, Operand};
use std::hint::black_box;

/// Chunks whose masks are expanded at once.
const TILE: usize = 8;

impl Engine<'_> {
    /// Replaces the elements of `out` whose bits are set in `mask` by those of `other`.
    pub(super) fn select(self, other: Operand, mask: &[u64], out: &mut [Block]) {
        let word = |index: usize| mask.get(index).copied().unwrap_or(0);
        for (tile, out) in out.chunks_mut(TILE * self.size()).enumerate() {
            let masks: [Block; TILE] = std::array::from_fn(|chunk| {
                Block(std::array::from_fn(|lane| match self.layout {
                    Layout::Planes(_) => word(8 * (TILE * tile + chunk) + lane),
                    Layout::Limbs(_) => {
                        black_box((word(tile) >> (8 * chunk + lane) & 1).wrapping_neg())
                    }
                }))
            });
            plan::select(
                self.backend,
                self.size(),
                Operand::Output,
                skip(other, tile * TILE * self.size()),
                &masks,
                out,
            );
        }
    }

    /// Sets each block of `masks` in the lanes where its chunk is not zero.
    pub(super) fn nonzero(self, chunks: &[Block], masks: &mut [Block]) {
        plan::nonzero(
            self.backend,
            self.size(),
            matches!(self.layout, Layout::Limbs(_)),
            chunks,
            masks,
        );
    }

    /// A block that is set in the lanes where `chunk` has trace 1.
    pub(super) fn trace(self, chunk: &[Block]) -> Block {
        match self.layout {
            Layout::Planes(tower) => tower.trace(chunk),
            Layout::Limbs(plan) => Block(std::array::from_fn(|lane| {
                let terms = chunk
                    .iter()
                    .zip(&plan.trace)
                    .fold(0, |sum, (limb, mask)| sum ^ (limb.0[lane] & mask));
                black_box(u64::from(plan::inner_product(&[terms], &[!0])).wrapping_neg())
            })),
        }
    }

    /// Solves z² + z = a in place, with zero where a has trace 1.
    pub(super) fn solve_or_zero(self, chunks: &mut [Block]) {
        const CHUNKS: usize = 64;
        let size = self.size();
        self.in_parts(
            chunks,
            size + CHUNKS + self.scratch(),
            |_, chunks, scratch| {
                let ([zero], scratch) = take(scratch, size);
                let ([traces], scratch) = take(scratch, CHUNKS);
                zero.fill(Block::ZERO);
                for tile in chunks.chunks_mut(CHUNKS * size) {
                    traces
                        .iter_mut()
                        .zip(tile.chunks_exact(size))
                        .for_each(|(trace, chunk)| *trace = self.trace(chunk));
                    self.apply(Unary::Solve, Operand::Output, tile, scratch);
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

impl Storage {
    /// Collects the lanes that `test` sets in each chunk.
    pub(super) fn mask(&self, test: impl Fn(Engine, &[Block]) -> Block) -> Vec<u64> {
        let engine = self.engine();
        let mut mask = vec![0; self.len.next_multiple_of(Block::BITS) / 64];
        for (index, chunk) in self.blocks.chunks_exact(engine.size()).enumerate() {
            let lanes = test(engine, chunk).0;
            if self.in_limbs {
                mask[index / 8] |=
                    lanes.iter().rfold(0, |bits, lane| bits << 1 | lane & 1) << (index % 8 * 8);
            } else {
                mask[8 * index..][..8].copy_from_slice(&lanes);
            }
        }
        mask.truncate(self.len.div_ceil(64));
        if let Some(last) = mask.last_mut() {
            *last &= plan::top_mask(self.len);
        }
        mask
    }
}
