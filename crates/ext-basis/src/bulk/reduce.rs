//! Sums, inner products and polynomial evaluation. Each writes the coordinates of one element.

use super::engine::{Chunk, Engine};
use super::{buffer::Buffer, scratch};
use crate::layouts::MOST_WORDS;
use crate::{Block, Error};
use gf2_core::plan;
use gf2_core::plan::Operand::{Each, Output, Same};
use std::ops::Range;

impl Engine<'_> {
    /// The sum of the elements of the chunks that `part` makes of ranges of `blocks` blocks.
    fn total(
        &self,
        blocks: usize,
        out: &mut [u64],
        part: impl Fn(Range<usize>, &mut [Block]) + Sync,
    ) {
        let chunk_of = |range| {
            let mut chunk = Chunk::zeros(self.chunking);
            part(range, &mut chunk);
            chunk
        };
        #[cfg(feature = "rayon")]
        if let Some(share) = self.share(blocks) {
            use rayon::prelude::*;
            let parts = (0..blocks)
                .into_par_iter()
                .step_by(share)
                .map(|first| chunk_of(first..blocks.min(first + share)));
            let sum = parts.reduce(
                || Chunk::zeros(self.chunking),
                |mut sum, chunk| {
                    plan::accumulate(self.backend, &chunk, &mut sum);
                    sum
                },
            );
            return self.layout.sum(self.backend, &sum, out);
        }
        self.layout.sum(self.backend, &chunk_of(0..blocks), out);
    }

    pub(super) fn sum(&self, chunks: &[Block], out: &mut [u64]) {
        self.total(chunks.len(), out, |range, sum| {
            plan::accumulate(self.backend, &chunks[range], sum)
        });
    }

    pub(super) fn masked_sum(&self, chunks: &[Block], mask: &[u64], out: &mut [u64]) {
        self.total(chunks.len(), out, |range, sum| {
            let (mask, chunks) = (
                &mask[range.start / self.chunking.size * self.chunking.lanes() / 64..],
                &chunks[range],
            );
            self.with_lane_masks(chunks.len(), mask, |first, masks| {
                self.chunking
                    .accumulate_masked(self.backend, &chunks[first..], masks, sum)
            });
        });
    }

    pub(super) fn inner_product(&self, a: &[Block], b: &[Block], out: &mut [u64]) {
        self.total(a.len(), out, |range, sum| {
            let (a, b) = (&a[range.clone()], &b[range]);
            match self
                .vector
                .inner_product_plan(self.field, a.len() / sum.len())
            {
                Some(plan) => scratch::with(
                    plan.accumulate
                        .scratch()
                        .max(plan.finish.scratch())
                        .max(plan.sums),
                    |scratch| {
                        scratch[..plan.sums].fill(Block::ZERO);
                        // This program has no result, and leaves `sum` as it is.
                        for (a, b) in a.chunks_exact(sum.len()).zip(b.chunks_exact(sum.len())) {
                            plan.accumulate.run(
                                self.backend,
                                [Each(a), Each(b)],
                                None,
                                sum,
                                scratch,
                            );
                        }
                        plan.finish
                            .run(self.backend, [Output; 2], None, sum, scratch);
                    },
                ),
                None => scratch::with(self.layout.product_scratch(), |scratch| {
                    self.layout
                        .add_inner_product(self.backend, a, b, sum, scratch)
                }),
            }
        });
    }

    /// The value at `point` of the polynomial with `len` coefficients, into `out`, which is zero.
    pub(super) fn horner(
        &self,
        len: usize,
        chunks: &[Block],
        point: &[u64],
        out: &mut [u64],
    ) -> Result<(), Error> {
        // With w lanes, lane i evaluates the coefficients i, i + w, … at the wth power of the point.
        let (field, lanes, temporary) = (
            self.field.elements(),
            self.chunking.lanes().max(64),
            &mut [0; MOST_WORDS][..out.len()],
        );
        field.frobenius_power(point, lanes.ilog2() as usize, temporary);
        let (stride, mut sums) = (
            self.splat(temporary),
            Buffer::zeros(self.chunking.blocks(lanes))?,
        );
        scratch::with(self.layout.product_scratch(), |scratch| {
            // Only the highest row can be short, and it comes first.
            for coefficients in chunks.chunks(sums.len()).rev() {
                self.layout.mul(
                    self.backend,
                    [Output, Same(&stride)],
                    Some(Each(coefficients)),
                    &mut sums[..coefficients.len()],
                    scratch,
                );
            }
        });
        self.read_tiles(lanes.min(len), &sums, 0, |_, values, _| {
            for value in values.chunks_exact(out.len()).rev() {
                field.product(out, point, temporary);
                out.copy_from_slice(temporary);
                gf2_core::xor_assign(out, value);
            }
        });
        Ok(())
    }
}
