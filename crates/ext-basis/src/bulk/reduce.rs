//! Sums, inner products and polynomial evaluation. Each writes the coordinates of one element.

use super::engine::{Chunk, Engine};
use super::{buffer::Buffer, scratch};
use crate::field::element::SingleProducts;
use crate::layouts::MOST_WORDS;
use crate::{Block, Error};
use core::ops::Range;
use gf2_core::plan::Operand::{Each, Output, Same};
use gf2_core::plan::{self, InnerProduct, SlicedPlan};

impl Engine<'_> {
    /// Splits `blocks` blocks into ranges, lets `part` add each range up into a chunk of zeros, and writes the sum of the
    /// elements of all those chunks.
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

    /// The plan of the field's own planes, if that is the layout and an inner product of so many blocks should add its
    /// terms up unreduced. Clearing such sums and reducing them costs about as much as a product.
    pub(super) fn unreduced_planes(&self, blocks: usize) -> Option<&SlicedPlan> {
        let planes = self
            .vector
            .as_planes(self.backend)
            .filter(|_| blocks > 2 * self.chunking.size)?;
        Some(planes.plan)
    }

    /// `programs` are the field's for [`unreduced_planes`](Self::unreduced_planes), if it has any.
    pub(super) fn inner_product(
        &self,
        programs: Option<&InnerProduct>,
        a: &[Block],
        b: &[Block],
        out: &mut [u64],
    ) {
        self.total(a.len(), out, |range, sum| {
            let (a, b) = (&a[range.clone()], &b[range]);
            match programs {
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
                None => scratch::with(self.vector.product_scratch(), |scratch| {
                    self.layout
                        .add_inner_product(self.backend, a, b, sum, scratch)
                }),
            }
        });
    }

    /// Writes the value at `point` of the polynomial whose `len` coefficients are in `chunks`.
    pub(super) fn horner(
        &self,
        field: &dyn SingleProducts,
        len: usize,
        chunks: &[Block],
        point: &[u64],
        out: &mut [u64],
    ) -> Result<(), Error> {
        // With w lanes, lane i evaluates the coefficients i, i + w, … at the wth power of the point.
        let (lanes, temporary) = (
            self.chunking.lanes().max(64),
            &mut [0; MOST_WORDS][..out.len()],
        );
        temporary.copy_from_slice(point);
        for _ in 0..lanes.ilog2() {
            field.square(temporary, out);
            temporary.copy_from_slice(out);
        }
        out.fill(0);
        let (stride, mut sums) = (
            self.splat(temporary),
            Buffer::zeros(self.chunking.blocks(lanes))?,
        );
        scratch::with(self.vector.product_scratch(), |scratch| {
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
