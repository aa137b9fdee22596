//! Arithmetic on runs of whole chunks, in any layout and on all threads.

use super::scratch;
use crate::algorithms::inversion::{inversion_scratch, invert_or_zero_together};
use crate::algorithms::planes::skip;
use crate::algorithms::{Unary, take};
use crate::layouts::{ChunksOf, Layout, LayoutKind, VectorLayout};
use crate::{Backend, Block, Field};
use gf2_core::plan::{self, Chunking, Operand};
use smallvec::SmallVec;

/// One field's layout, on one back end.
#[derive(Clone, Copy)]
pub(crate) struct Engine<'a> {
    pub(crate) field: &'a Field,
    pub(crate) backend: Backend,
    #[cfg_attr(
        not(feature = "std"),
        expect(dead_code, reason = "only maps between fields read it")
    )]
    pub(crate) kind: LayoutKind,
    pub(crate) vector: &'a dyn VectorLayout,
    /// The same object as `vector`, for the methods of `dyn Layout`.
    pub(crate) layout: &'a dyn Layout,
    pub(crate) chunking: Chunking,
}

/// One chunk, on the stack unless it is large.
pub(super) struct Chunk(SmallVec<[Block; 10]>);

impl Chunk {
    pub(super) fn zeros(chunking: Chunking) -> Self {
        Self(SmallVec::from_elem(Block::ZERO, chunking.size))
    }
}

impl core::ops::Deref for Chunk {
    type Target = [Block];

    fn deref(&self) -> &[Block] {
        &self.0
    }
}

impl core::ops::DerefMut for Chunk {
    fn deref_mut(&mut self) -> &mut [Block] {
        &mut self.0
    }
}

impl Drop for Chunk {
    fn drop(&mut self) {
        if self.0.spilled() {
            super::buffer::clear(self);
        }
    }
}

impl<'a> Engine<'a> {
    #[inline(always)]
    pub(crate) fn new(field: &'a Field, kind: LayoutKind) -> Self {
        let vector = field
            .layout(kind)
            .expect("a container's field has its layout");
        Self {
            field,
            backend: field.backend(),
            kind,
            vector,
            layout: vector,
            chunking: kind.chunking(field.degree()),
        }
    }

    /// Blocks in each thread's share of a long run, or `None` if one thread should do it all.
    #[cfg(feature = "rayon")]
    #[inline]
    pub(super) fn share(&self, blocks: usize) -> Option<usize> {
        /// Half a mebibyte: enough work to pay for waking a thread.
        const SHARE: usize = 1 << 13;
        (blocks >= 2 * SHARE).then(|| SHARE.next_multiple_of(self.chunking.blocks(Block::BITS)))
    }

    /// Calls `work` on parts of `out`, with each part's offset and `scratch` blocks of scratch.
    #[inline(always)]
    pub(super) fn in_parts(
        &self,
        out: &mut [Block],
        scratch: usize,
        work: impl Fn(usize, &mut [Block], &mut [Block]) + Sync,
    ) {
        #[cfg(feature = "rayon")]
        if let Some(share) = self.share(out.len()) {
            use rayon::prelude::*;
            let parts = out.par_chunks_mut(share).enumerate();
            return parts.for_each(|(index, out)| {
                scratch::with(scratch, |scratch| work(index * share, out, scratch))
            });
        }
        match scratch {
            0 => work(0, out, &mut []),
            _ => scratch::with(scratch, |scratch| work(0, out, scratch)),
        }
    }

    /// A chunk of copies of the element with these coordinates.
    pub(super) fn splat(&self, coordinates: &[u64]) -> Chunk {
        let mut chunk = Chunk::zeros(self.chunking);
        self.layout.splat(self.backend, coordinates, &mut chunk);
        chunk
    }

    /// Clears the lanes after the first `len` values, which an operation may have filled.
    pub(super) fn clear_unused_lanes(&self, len: usize, chunks: &mut [Block]) {
        if let used @ 1.. = len % self.chunking.lanes() {
            let last = chunks.len() - self.chunking.size;
            self.chunking.clear_from(&mut chunks[last..], used);
        }
    }

    pub(super) fn add(&self, a: Operand, b: Operand, out: &mut [Block]) {
        let is_uniform = !matches!(a, Operand::Same(_)) && !matches!(b, Operand::Same(_));
        self.in_parts(out, 0, |first, out, _| {
            let size = if is_uniform {
                out.len().max(1)
            } else {
                self.chunking.size
            };
            plan::add(self.backend, size, skip(a, first), skip(b, first), out);
        });
    }

    /// `out = a * b + addend`.
    #[inline(always)]
    pub(super) fn mul_add(
        &self,
        a: Operand,
        b: Operand,
        addend: Option<Operand>,
        out: &mut [Block],
    ) {
        self.in_parts(
            out,
            self.vector.product_scratch(),
            #[inline(always)]
            |first, out, scratch| {
                self.layout.mul(
                    self.backend,
                    [skip(a, first), skip(b, first)],
                    addend.map(|addend| skip(addend, first)),
                    out,
                    scratch,
                );
            },
        );
    }

    /// `out = operation(a)`.
    #[inline(always)]
    pub(super) fn unary(&self, operation: Unary, a: Operand, out: &mut [Block]) {
        self.in_parts(
            out,
            match (operation, a) {
                (Unary::Frobenius(1), Operand::Each(_)) => self.vector.square_scratch(),
                _ => self.vector.scratch(self.backend, operation),
            },
            #[inline(always)]
            |first, out, scratch| {
                self.vector
                    .apply(self.backend, operation, skip(a, first), out, scratch);
            },
        );
    }

    /// Inverts `a` into `out`, with zero for zero, sharing inverses where that is faster.
    pub(super) fn invert_together(&self, a: Operand, out: &mut [Block]) {
        let (chunks, left) = self.vector.inversion_tile();
        if chunks == left {
            return self.unary(Unary::Invert, a, out);
        }
        let tile = chunks * self.chunking.size;
        let scratch = inversion_scratch(tile) + self.vector.scratch(self.backend, Unary::Invert);
        let invert = |chunks: &mut [Block], scratch: &mut [Block]| {
            self.vector.apply(
                self.backend,
                Unary::Invert,
                Operand::Output,
                chunks,
                scratch,
            )
        };
        self.in_parts(out, scratch, |first, out, scratch| {
            for (first, out) in (first..).step_by(tile).zip(out.chunks_mut(tile)) {
                let from = if let Operand::Each(a) = a {
                    Some(&a[first..])
                } else {
                    None
                };
                invert_or_zero_together(
                    &ChunksOf(self.layout, self.backend),
                    from,
                    out,
                    scratch,
                    left,
                    invert,
                );
            }
        });
    }

    /// `low += factor * (low + high)`.
    pub(super) fn fold(&self, low: &mut [Block], high: &[Block], factor: &[u64]) {
        let (factor, tile) = (
            self.splat(factor),
            64usize.next_multiple_of(self.chunking.size),
        );
        self.in_parts(
            low,
            tile + self.vector.product_scratch(),
            |first, low, scratch| {
                let ([sums], scratch) = take(scratch, tile);
                for (low, high) in low.chunks_mut(tile).zip(high[first..].chunks(tile)) {
                    plan::add(
                        self.backend,
                        low.len(),
                        Operand::Each(low),
                        Operand::Each(high),
                        &mut sums[..low.len()],
                    );
                    self.layout.mul(
                        self.backend,
                        [Operand::Each(sums), Operand::Same(&factor)],
                        Some(Operand::Output),
                        low,
                        scratch,
                    );
                }
            },
        );
    }

    /// Evaluates a polynomial at each value in `out`, in place. The coefficients come highest first.
    pub(super) fn horner_each<'c>(
        &self,
        coefficients: impl Iterator<Item = &'c [u64]> + Clone + Sync,
        out: &mut [Block],
    ) {
        // A tile is short enough to stay in the cache for all the coefficients, and long enough to pay for converting each.
        let tile = 256usize.next_multiple_of(self.chunking.size);
        self.in_parts(
            out,
            tile + self.vector.product_scratch(),
            |_, out, scratch| {
                let ([points], scratch) = take(scratch, tile);
                for values in out.chunks_mut(tile) {
                    points[..values.len()].copy_from_slice(values);
                    values.fill(Block::ZERO);
                    for (done, coefficient) in coefficients.clone().enumerate() {
                        let coefficient = &self.splat(coefficient);
                        match done {
                            0 => plan::add(
                                self.backend,
                                self.chunking.size,
                                Operand::Output,
                                Operand::Same(coefficient),
                                values,
                            ),
                            _ => self.layout.mul(
                                self.backend,
                                [Operand::Output, Operand::Each(points)],
                                Some(Operand::Same(coefficient)),
                                values,
                                scratch,
                            ),
                        }
                    }
                }
            },
        );
    }
}
