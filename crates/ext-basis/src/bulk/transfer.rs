//! Moving elements' coordinates into and out of chunks.

use super::engine::{Engine, Layout};
use super::limbs::{self, BACK, INTO};
use super::{scratch, storage::Storage};
use crate::algorithms::planes;
use crate::{Block, FieldElement};
use ext_basis_compiler::LimbPlan;
use gf2_core::plan::{self, CHUNK};
use gf2_core::sliced;

const SIZED: &str = "512 elements fit a chunk of planes";

/// Elements that are converted at once, while they are in the cache.
const TILE: usize = Block::BITS;

/// Blocks of scratch for converting a tile of elements of so many words.
pub(super) fn scratch(words: usize) -> usize {
    TILE / CHUNK * words + plan::map_scratch(words)
}

impl Engine<'_> {
    fn words(self) -> usize {
        match self.layout {
            Layout::Planes(_) => self.size().div_ceil(64),
            Layout::Limbs(_) => self.size(),
        }
    }

    fn blocks_in_tile(self) -> usize {
        TILE / self.lanes() * self.size()
    }

    /// Fills the chunks that the elements in `packed` need, with zeros after the last.
    fn load(self, packed: &[u64], blocks: &mut [Block], scratch: &mut [Block]) {
        let words = self.words();
        for (packed, tile) in packed
            .chunks(TILE * words)
            .zip(blocks.chunks_mut(self.blocks_in_tile()))
        {
            let Layout::Limbs(plan) = self.layout else {
                sliced::to_planes(self.backend, packed, tile).expect(SIZED);
                continue;
            };
            plan::to_limbs(packed, words, tile);
            if let Some(maps) = &plan.maps {
                plan::map(self.backend, &maps[INTO], tile, scratch);
            }
        }
    }

    /// Writes the coordinates of the elements in `blocks`, as far as `packed` has room.
    pub(super) fn store(self, blocks: &[Block], packed: &mut [u64], scratch: &mut [Block]) {
        let words = self.words();
        for (packed, tile) in packed
            .chunks_mut(TILE * words)
            .zip(blocks.chunks(self.blocks_in_tile()))
        {
            match self.layout {
                Layout::Planes(_) => sliced::from_planes(self.backend, tile, packed).expect(SIZED),
                Layout::Limbs(LimbPlan { maps: None, .. }) => plan::from_limbs(tile, words, packed),
                Layout::Limbs(LimbPlan {
                    maps: Some(maps), ..
                }) => {
                    let (converted, scratch) = scratch.split_at_mut(tile.len());
                    converted.copy_from_slice(tile);
                    plan::map(self.backend, &maps[BACK], converted, scratch);
                    plan::from_limbs(converted, words, packed);
                }
            }
        }
    }
}

/// Most elements are one word, for which a call of `memcpy` would cost more than all the rest.
#[inline]
fn copy_element(to: &mut [u64], from: &[u64]) {
    match (to, from) {
        ([to], [from]) => *to = *from,
        (to, from) => to.copy_from_slice(from),
    }
}

/// Lends `work` room for a tile of packed elements, and the scratch to convert it.
fn with_packed_tile(words: usize, mut work: impl FnMut(&mut [u64], &mut [Block])) {
    scratch::with(TILE / CHUNK * words + scratch(words), |scratch| {
        let (packed, scratch) = scratch.split_at_mut(TILE / CHUNK * words);
        work(Block::as_words_mut(packed), scratch);
    });
}

impl Storage {
    /// Replaces the elements by `len` others, which lie back to back.
    pub(super) fn load_words(&mut self, packed: &[u64]) {
        let (engine, blocks) = self.engine_mut();
        scratch::with(scratch(engine.words()), |scratch| {
            engine.load(packed, blocks, scratch)
        });
    }

    pub(super) fn store_words(&self, packed: &mut [u64]) {
        let engine = self.engine();
        scratch::with(scratch(engine.words()), |scratch| {
            engine.store(&self.blocks, packed, scratch)
        });
    }

    /// Replaces the elements by `len` others.
    pub(super) fn load<E: FieldElement>(&mut self, elements: &[E]) {
        if let Some(packed) = plan::as_words(elements, E::words) {
            return self.load_words(packed);
        }
        let (engine, blocks) = self.engine_mut();
        with_packed_tile(engine.words(), |packed, scratch| {
            for (elements, tile) in elements
                .chunks(TILE)
                .zip(blocks.chunks_mut(engine.blocks_in_tile()))
            {
                let packed = &mut packed[..elements.len() * engine.words()];
                for (words, element) in packed.chunks_exact_mut(engine.words()).zip(elements) {
                    copy_element(words, element.words());
                }
                engine.load(packed, tile, scratch);
            }
        });
    }

    pub(super) fn store<E: FieldElement>(&self, out: &mut [E]) {
        if let Some(packed) = plan::as_words_mut(out, E::words_mut) {
            return self.store_words(packed);
        }
        let engine = self.engine();
        with_packed_tile(engine.words(), |packed, scratch| {
            for (elements, tile) in out
                .chunks_mut(TILE)
                .zip(self.blocks.chunks(engine.blocks_in_tile()))
            {
                let packed = &mut packed[..elements.len() * engine.words()];
                engine.store(tile, packed, scratch);
                for (words, element) in packed.chunks_exact(engine.words()).zip(elements) {
                    copy_element(element.words_mut(), words);
                }
            }
        });
    }

    pub(super) fn to_words(&self) -> Vec<u64> {
        let mut words = vec![0; self.len * self.field.words()];
        self.store_words(&mut words);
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
