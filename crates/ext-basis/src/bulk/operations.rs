//! The operations on spans that are the same for every type of element, and so are compiled once.

use super::span::{Span, SpanMut};
use super::{engine::Engine, storage::Storage};
use crate::algorithms::Unary;
use crate::{Block, Error, Order};
use gf2_core::plan::Operand;

impl Span<'_> {
    pub(super) fn interleave(self, odd: Span) -> Result<Storage, Error> {
        let (engine, odd) = (self.engine(), self.operand(odd)?);
        // Each pair of chunks becomes two chunks. The very last may hold no element, and is cut off afterwards.
        let mut both = Storage::zeros(
            self.field,
            self.kind,
            2 * self.len.next_multiple_of(engine.chunking.lanes()),
        )?;
        engine.chunking.zip(
            engine.backend,
            &self.chunks(),
            &odd,
            false,
            &mut both.blocks,
        );
        both.resize(2 * self.len).map(|()| both)
    }

    pub(super) fn deinterleave(self) -> Result<[Storage; 2], Error> {
        let (engine, chunks, half) = (
            self.engine(),
            self.chunks(),
            Error::check_multiple(self.len, 2)?,
        );
        let [mut even, mut odd] = [
            Storage::zeros(self.field, self.kind, half)?,
            Storage::zeros(self.field, self.kind, half)?,
        ];
        let (chunking, paired) = (
            engine.chunking,
            chunks.len() / (2 * engine.chunking.size) * engine.chunking.size,
        );
        let (pairs, last) = chunks.split_at(2 * paired);
        chunking.unzip(
            engine.backend,
            pairs,
            false,
            &mut even.blocks[..paired],
            &mut odd.blocks[..paired],
        );
        if !last.is_empty() {
            let mut padded = Storage::zeros(self.field, self.kind, 2 * chunking.lanes())?;
            padded.blocks[..last.len()].copy_from_slice(last);
            chunking.unzip(
                engine.backend,
                &padded.blocks,
                false,
                &mut even.blocks[paired..],
                &mut odd.blocks[paired..],
            );
        }
        Ok([even, odd])
    }
}

impl SpanMut<'_> {
    /// [`update`](Self::update), for work that may write to the unused lanes. This clears them afterwards.
    pub(crate) fn update_all_lanes(self, work: impl FnOnce(&Engine, &mut [Block])) {
        let len = self.len;
        self.update(|engine, out| {
            work(engine, out);
            engine.clear_unused_lanes(len, out);
        });
    }

    pub(super) fn fill(self, coordinates: &[u64]) {
        self.update_all_lanes(|engine, out| {
            let chunk = engine.splat(coordinates);
            out.chunks_exact_mut(chunk.len())
                .for_each(|out| out.copy_from_slice(&chunk));
        });
    }

    pub(super) fn add_constant(self, coordinates: &[u64]) {
        self.update_all_lanes(|engine, out| {
            engine.add(
                Operand::Output,
                Operand::Same(&engine.splat(coordinates)),
                out,
            )
        });
    }

    /// Replaces the elements by those in `values`, whose length the caller has checked.
    pub(super) fn load(self, order: Option<Order>, values: &[u8]) -> Result<(), Error> {
        let format = self.engine().format(order);
        format
            .check(values)
            .map(|()| self.update(|engine, out| engine.load(format, values, out)))
    }

    /// Applies `operation` in place. With `is_vector`, inverses share their work. This is inlined, so that a program links
    /// only the arms that it uses.
    #[inline(always)]
    pub(super) fn unary(self, operation: Unary, is_vector: bool) {
        match operation {
            Unary::Invert => self.invert(Operand::Output, is_vector),
            Unary::Solve => self.solve(),
            _ => self.apply(operation),
        }
    }

    fn apply(self, operation: Unary) {
        self.update_all_lanes(|engine, out| engine.unary(operation, Operand::Output, out));
    }

    fn solve(self) {
        self.update(|engine, out| engine.solve(out));
    }

    /// Replaces the elements by the inverses of `a`. With `together`, they share their work where that is faster.
    pub(super) fn invert(self, a: Operand, together: bool) {
        self.update(|engine, out| {
            if together {
                engine.invert_together(a, out)
            } else {
                engine.unary(Unary::Invert, a, out)
            }
        });
    }

    pub(super) fn fold(self, high: Span, challenge: &[u64]) -> Result<(), Error> {
        let high = self.operand(high)?;
        self.update(|engine, low| engine.fold(low, &high, challenge));
        Ok(())
    }
}
