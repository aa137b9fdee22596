//! The transform over a container.
//!
//! The lowest layers pair lanes of one chunk, so they run on a *tile* in Pease's constant geometry. Each layer
//! pairs the two halves of the tile, and then interleaves them. That rotates the bits of every index by one, and
//! after all the layers they are back in place.

use super::network::{Butterflies, Direction, Network, Room};
use super::twiddles::{Subspaces, Table, Twiddles, entry};
use crate::Block;
use crate::algorithms::take;
use crate::bulk::{Buffer, Engine, scratch};
use crate::layouts::MOST_WORDS;
use gf2_core::plan;
use gf2_core::plan::Operand::{Each, Output, Same};

/// The most blocks in a tile of more than two chunks. With its copy and its factors it fits the first-level cache.
const TILE: usize = 128;

/// A transform's constants in one layout's basis.
#[derive(Clone)]
pub(super) struct Tables {
    layers: usize,
    /// Those of a tile, which is padded with zeros if it has more than the transform.
    tile_layers: usize,
    at_basis: Table,
    /// For each layer of a tile, the part of each factor that depends on its place in the low half. It is one chunk
    /// where all are the same.
    patterns: Vec<Buffer>,
}

impl Tables {
    pub(super) fn new(engine: &Engine, subspaces: &Subspaces) -> Self {
        let (chunking, layers, words) = (engine.chunking, subspaces.layers, engine.field.words());
        let lane_layers = chunking.lanes().ilog2() as usize;
        let tile_layers = layers
            .min(lane_layers + (TILE / chunking.size).max(1).ilog2() as usize)
            .max(lane_layers + 1);
        let at_basis = subspaces
            .at_basis
            .converted(subspaces.entries(), words, |value, lane| {
                engine.layout.convert_into(engine.backend, value, lane)
            });
        let pattern = |layer: usize| {
            // The bits above this layer's have rotated to the bottom of a place.
            let higher = tile_layers.min(layers) - layer - 1;
            let places = if higher <= lane_layers {
                chunking.lanes()
            } else {
                1 << (tile_layers - 1)
            };
            let mut pattern = Buffer::zeros(chunking.blocks(places)).expect("a tile is small");
            for place in 0..places {
                let factor = &mut [0; MOST_WORDS][..words];
                for bit in (0..higher).filter(|bit| place >> bit & 1 == 1) {
                    gf2_core::xor_assign(factor, at_basis.get(entry(layer, layer + 1 + bit)));
                }
                chunking.set(
                    &mut pattern[place / chunking.lanes() * chunking.size..],
                    place % chunking.lanes(),
                    factor,
                );
            }
            pattern
        };
        Self {
            layers,
            tile_layers,
            patterns: (0..tile_layers.min(layers)).map(pattern).collect(),
            at_basis,
        }
    }

    /// `at_shift` has the coordinates of each Wⱼ at the shift.
    pub(super) fn transform(
        &self,
        engine: &Engine,
        at_shift: &Table,
        direction: Direction,
        chunks: &mut [Block],
    ) {
        let into_basis = |value: &[u64], lane: &mut [u64]| {
            engine.layout.convert_into(engine.backend, value, lane)
        };
        let twiddles = &Twiddles {
            at_basis: &self.at_basis,
            at_shift: at_shift.converted(self.layers, engine.field.words(), into_basis),
        };
        let butterflies = &InChunks {
            engine,
            tables: self,
            twiddles,
            direction,
        };
        Network {
            butterflies,
            twiddles,
            direction,
        }
        .run(chunks, self.layers, 0, &mut [0; MOST_WORDS]);
    }
}

struct InChunks<'a> {
    engine: &'a Engine<'a>,
    tables: &'a Tables,
    twiddles: &'a Twiddles<'a>,
    direction: Direction,
}

impl InChunks<'_> {
    fn tile(&self, tile: &mut [Block], first: usize, room: &mut Room, scratch: &mut [Block]) {
        let (
            Engine {
                backend, chunking, ..
            },
            Tables {
                layers,
                tile_layers,
                ..
            },
        ) = (*self.engine, self.tables);
        let (([mut to], scratch), half) = (take(scratch, tile.len()), tile.len() / 2);
        let mut from = tile;
        for step in 0..*tile_layers {
            let layer = if self.direction == Direction::Forward {
                tile_layers - 1 - step
            } else {
                step
            };
            // The layers of the padding only move values.
            let constant = (layer < *layers).then(|| self.twiddles.get(layer, first, room));
            if self.direction == Direction::Forward {
                constant.inspect(|constant| self.multiply(from, layer, constant, scratch));
                chunking.zip(
                    backend,
                    &from[..half],
                    &from[half..],
                    constant.is_some(),
                    to,
                );
            } else {
                let (low, high) = to.split_at_mut(half);
                chunking.unzip(backend, from, constant.is_some(), low, high);
                constant.inspect(|constant| self.multiply(to, layer, constant, scratch));
            }
            std::mem::swap(&mut from, &mut to);
        }
        if tile_layers % 2 == 1 {
            to.copy_from_slice(from);
        }
    }

    /// `low += factor * high` for one layer of a tile, where `constant` is what all its factors share.
    fn multiply(&self, tile: &mut [Block], layer: usize, constant: &[u64], scratch: &mut [Block]) {
        let Engine {
            backend,
            layout,
            chunking,
            ..
        } = *self.engine;
        let (pattern, (low, high)) = (
            &self.tables.patterns[layer],
            tile.split_at_mut(tile.len() / 2),
        );
        let ([shared], scratch) = take(scratch, chunking.size);
        let ([factors], scratch) = take(scratch, pattern.len());
        chunking.splat(constant, shared);
        plan::add(backend, chunking.size, Each(pattern), Same(shared), factors);
        let factors = if factors.len() == chunking.size {
            Same(factors)
        } else {
            Each(factors)
        };
        layout.mul(backend, [Each(high), factors], Some(Output), low, scratch);
    }
}

impl Butterflies for InChunks<'_> {
    type Unit = Block;

    fn leaf_layers(&self) -> usize {
        self.tables.tile_layers
    }

    fn leaf(&self, values: &mut [Block], first: usize, room: &mut Room) {
        let blocks = self.engine.chunking.blocks(1 << self.tables.tile_layers);
        scratch::with(
            3 * blocks + self.engine.layout.product_scratch(),
            |scratch| {
                if values.len() == blocks {
                    return self.tile(values, first, room, scratch);
                }
                let ([padded], scratch) = take(scratch, blocks);
                padded.fill(Block::ZERO);
                padded[..values.len()].copy_from_slice(values);
                self.tile(padded, first, room, scratch);
                values.copy_from_slice(&padded[..values.len()]);
            },
        );
    }

    fn butterflies(&self, low: &mut [Block], high: &mut [Block], factor: &[u64]) {
        let Engine {
            backend,
            layout,
            chunking,
            ..
        } = *self.engine;
        let piece = TILE.next_multiple_of(chunking.size);
        scratch::with(chunking.size + layout.product_scratch(), |scratch| {
            let ([factors], scratch) = take(scratch, chunking.size);
            chunking.splat(factor, factors);
            for (low, high) in low.chunks_mut(piece).zip(high.chunks_mut(piece)) {
                if self.direction == Direction::Inverse {
                    plan::add(backend, high.len(), Output, Each(low), high);
                }
                layout.mul(
                    backend,
                    [Each(high), Same(factors)],
                    Some(Output),
                    low,
                    scratch,
                );
                if self.direction == Direction::Forward {
                    plan::add(backend, high.len(), Output, Each(low), high);
                }
            }
        });
    }

    #[cfg(feature = "rayon")]
    fn granule(&self) -> usize {
        self.engine.chunking.size
    }
}
