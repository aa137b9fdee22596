//! Moving elements into and out of chunks, a tile at a time.

use super::{engine::Engine, scratch};
use crate::algorithms::take;
use crate::layouts::{Format, Packing, Shape};
use crate::{Block, FieldElement, Order};
use gf2_core::plan;

/// Elements that are converted at once, while they are in the cache.
pub(super) const TILE: usize = Block::BITS;

/// Copies one element. Most have one word, and for those a call of `memcpy` would cost more than the whole conversion.
#[inline]
fn copy_element(to: &mut [u64], from: &[u64]) {
    match (to, from) {
        ([to], [from]) => *to = *from,
        (to, from) => to.copy_from_slice(from),
    }
}

impl Engine<'_> {
    pub(super) fn format(&self, order: Option<Order>) -> Format {
        Format {
            backend: self.backend,
            shape: Shape {
                codec: self.field.codec(),
                packing: order.map_or(Packing::Words, Packing::Bytes),
            },
        }
    }

    /// The blocks of scratch for loading or storing a tile.
    pub(super) fn transfer_scratch(&self) -> usize {
        self.chunking.blocks(TILE) + self.vector.map_scratch(self.backend)
    }

    /// Lends room for a tile of words, and at least `least` blocks of scratch that also suffice to convert it.
    fn with_tile(&self, least: usize, mut work: impl FnMut(&mut [u64], &mut [Block])) {
        let room = TILE / 8 * self.field.words();
        scratch::with(room + least.max(self.transfer_scratch()), |scratch| {
            let ([words], scratch) = take(scratch, room);
            work(Block::as_words_mut(words), scratch);
        });
    }

    /// Fills `chunks` from valid elements, with zeros after the last.
    pub(super) fn load(&self, format: Format, values: &[u8], chunks: &mut [Block]) {
        self.with_tile(0, |spare, scratch| {
            for (values, tile) in values
                .chunks(TILE * format.size())
                .zip(chunks.chunks_mut(self.chunking.blocks(TILE)))
            {
                format.load(self.layout, values, tile, spare, scratch);
            }
        });
    }

    /// Writes the elements, as far as `values` has room.
    pub(super) fn store(&self, format: Format, chunks: &[Block], values: &mut [u8]) {
        self.with_tile(0, |spare, scratch| {
            for (values, tile) in values
                .chunks_mut(TILE * format.size())
                .zip(chunks.chunks(self.chunking.blocks(TILE)))
            {
                format.store(self.layout, tile, values, spare, scratch);
            }
        });
    }

    /// Calls `work` with the index of each tile of the first `len` elements, their coordinates, and at least
    /// `least` blocks of scratch.
    pub(super) fn read_tiles(
        &self,
        len: usize,
        chunks: &[Block],
        least: usize,
        mut work: impl FnMut(usize, &[u64], &mut [Block]),
    ) {
        self.with_tile(least, |words, scratch| {
            for (index, tile) in chunks.chunks(self.chunking.blocks(TILE)).enumerate() {
                let words = &mut words[..TILE.min(len - index * TILE) * self.field.words()];
                self.layout.store(self.backend, tile, words, scratch);
                work(index, words, scratch);
            }
        });
    }

    pub(super) fn load_elements<E: FieldElement>(&self, elements: &[E], chunks: &mut [Block]) {
        if let Some(words) = plan::as_words(elements, E::words) {
            return self.load(self.format(None), plan::as_bytes(words), chunks);
        }
        let (size, incoming) = (
            self.field.words(),
            self.layout.coordinates(self.field.degree()),
        );
        self.with_tile(0, |words, scratch| {
            for (elements, tile) in elements
                .chunks(TILE)
                .zip(chunks.chunks_mut(self.chunking.blocks(TILE)))
            {
                words
                    .chunks_exact_mut(size)
                    .zip(elements)
                    .for_each(|(words, element)| copy_element(words, element.words()));
                self.layout.load(
                    self.backend,
                    incoming,
                    &words[..elements.len() * size],
                    tile,
                    scratch,
                );
            }
        });
    }

    pub(super) fn store_elements<E: FieldElement>(&self, chunks: &[Block], out: &mut [E]) {
        if let Some(words) = plan::as_words_mut(out, E::words_mut) {
            return self.store(self.format(None), chunks, plan::as_bytes_mut(words));
        }
        self.read_tiles(out.len(), chunks, 0, |index, words, _| {
            let elements = words
                .chunks_exact(self.field.words())
                .zip(&mut out[index * TILE..]);
            elements.for_each(|(words, element)| copy_element(element.words_mut(), words));
        });
    }
}
