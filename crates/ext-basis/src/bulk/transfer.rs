//! Moving elements' coordinates into and out of chunks.

use super::engine::{Engine, Layout};
use super::limbs::{self, BACK, INTO};
use super::{scratch, storage::Storage};
use crate::Block;
use crate::algorithms::planes;
use gf2_core::plan::{self, CHUNK};
use gf2_core::sliced;

const SIZED: &str = "512 elements fit a chunk of planes";

/// Chunks of limbs that are converted at once, while they are in the cache.
const TILE: usize = 64;

impl Engine<'_> {
    /// Scratch for a tile of packed elements, and for converting it.
    fn transfer_scratch(self, words: usize) -> usize {
        TILE * words + plan::map_scratch(words)
    }

    /// Writes the coordinates of the elements in `blocks`, as far as `out` has room.
    #[inline]
    pub(super) fn store<'a>(
        self,
        blocks: &[Block],
        words: usize,
        mut out: impl Iterator<Item = &'a mut [u64]>,
    ) {
        scratch::with(self.transfer_scratch(words), |scratch| {
            let (tile, scratch) = scratch.split_at_mut(TILE * words);
            let Layout::Limbs(plan) = self.layout else {
                let tile = Block::as_words_mut(tile);
                for planes in blocks.chunks_exact(self.size()) {
                    sliced::from_planes(self.backend, planes, tile).expect(SIZED);
                    for (packed, element) in tile.chunks_exact(words).zip(&mut out) {
                        element.copy_from_slice(packed);
                    }
                }
                return;
            };
            for mut chunks in blocks.chunks(TILE * words) {
                if let Some(maps) = &plan.maps {
                    let tile = &mut tile[..chunks.len()];
                    tile.copy_from_slice(chunks);
                    plan::map(self.backend, &maps[BACK], tile, scratch);
                    chunks = tile;
                }
                for chunk in chunks.chunks_exact(words) {
                    for (lane, element) in (0..CHUNK).zip(&mut out) {
                        let limbs = &chunk[..element.len()];
                        element
                            .iter_mut()
                            .zip(limbs)
                            .for_each(|(word, limb)| *word = limb.0[lane]);
                    }
                }
            }
        });
    }
}

impl Storage {
    /// Replaces the elements by `len` others.
    #[inline]
    pub(super) fn load<'a>(&mut self, mut elements: impl Iterator<Item = &'a [u64]>) {
        let words = self.field.words();
        let (engine, blocks) = self.engine_mut();
        scratch::with(engine.transfer_scratch(words), |scratch| {
            let Layout::Limbs(plan) = engine.layout else {
                let tile = Block::as_words_mut(&mut scratch[..TILE * words]);
                for planes in blocks.chunks_exact_mut(engine.size()) {
                    let copy = |(packed, element): (&mut [u64], _)| packed.copy_from_slice(element);
                    let count = tile
                        .chunks_exact_mut(words)
                        .zip(&mut elements)
                        .map(copy)
                        .count();
                    sliced::to_planes(engine.backend, &tile[..count * words], planes).expect(SIZED);
                }
                return;
            };
            for chunks in blocks.chunks_mut(TILE * words) {
                for chunk in chunks.chunks_exact_mut(words) {
                    for lane in 0..CHUNK {
                        match elements.next() {
                            Some(element) => {
                                let limbs = &mut chunk[..element.len()];
                                limbs
                                    .iter_mut()
                                    .zip(element)
                                    .for_each(|(limb, &word)| limb.0[lane] = word);
                            }
                            None => chunk.iter_mut().for_each(|limb| limb.0[lane] = 0),
                        }
                    }
                }
                if let Some(maps) = &plan.maps {
                    plan::map(engine.backend, &maps[INTO], chunks, scratch);
                }
            }
        });
    }

    #[inline]
    pub(super) fn store<'a>(&self, out: impl Iterator<Item = &'a mut [u64]>) {
        self.engine().store(&self.blocks, self.field.words(), out);
    }

    pub(super) fn to_words(&self) -> Vec<u64> {
        let mut words = vec![0; self.len * self.field.words()];
        self.store(words.chunks_exact_mut(self.field.words()));
        words
    }

    /// One element's coordinates, into `out`, which is zero.
    pub(super) fn get(&self, index: usize, out: &mut [u64]) {
        let engine = self.engine();
        let chunk = &self.blocks[index / engine.lanes() * engine.size()..][..engine.size()];
        match engine.layout {
            Layout::Planes(_) => planes::lane(chunk, index % Block::BITS, out),
            Layout::Limbs(plan) => {
                let limbs = &mut [0; 64][..chunk.len()];
                limbs
                    .iter_mut()
                    .zip(chunk)
                    .for_each(|(word, limb)| *word = limb.0[index % CHUNK]);
                limbs::convert(engine.backend, plan, BACK, limbs, out);
            }
        }
    }
}
