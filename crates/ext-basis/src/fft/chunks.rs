//! The transform over a container.
//!
//! The lowest layers pair lanes of one chunk, so they run on a *tile*. [`planes`](super::planes) has those of bit planes.
//! Byte planes and limbs take Pease's constant geometry: each layer pairs the two halves of the tile, and then interleaves them. That rotates the bits of every index by one, and
//! after all the layers they are back in place.

use super::network::{Butterflies, Network, Room};
use super::planes::{self, InPlanes};
use super::twiddles::{Subspaces, Table, Twiddles, entry};
use crate::Block;
use crate::algorithms::{Direction, take};
use crate::bulk::{Buffer, Engine, scratch};
use crate::layouts::MOST_WORDS;
use alloc::vec::Vec;
use gf2_core::plan::Operand::{Each, Output, Same};
use gf2_core::plan::{self, InTile, Layer};

/// The most blocks in a tile of more than two chunks. With its copy and its factors it fits the first-level cache.
pub(super) const TILE: usize = 128;

/// A transform's constants in one layout's basis.
#[derive(Clone)]
pub(super) struct LayoutFactors {
    layers: usize,
    /// The layers that run within a tile. If they are more than the transform has, the tile is padded with zeros.
    tile_layers: usize,
    at_basis: Table,
    /// For each layer of a tile, the part of each factor that depends on its place in the low half. A pattern is a
    /// single chunk if all its chunks would be the same.
    patterns: Vec<Buffer>,
}

impl LayoutFactors {
    pub(super) fn new(engine: &Engine, subspaces: &Subspaces) -> Self {
        let (chunking, layers, words) = (engine.chunking, subspaces.layers, engine.field.words());
        let lane_layers = chunking.lanes().ilog2() as usize;
        let is_planes = chunking.bits == 1;
        let tile_layers = match is_planes {
            true => planes::TILE_LAYERS,
            false => layers
                .min(lane_layers + (TILE / chunking.size).max(1).ilog2() as usize)
                .max(lane_layers + 1),
        };
        let at_basis = subspaces
            .at_basis
            .converted(subspaces.entries(), words, |value, lane| {
                engine.layout.convert_into(engine.backend, value, lane)
            });
        let pattern = |layer: usize| {
            // By this layer, the higher bits of a value's index have moved to its place in the tile, from bit `lowest` on.
            let (higher, lowest) = (
                tile_layers.min(layers) - layer - 1,
                if is_planes { layer } else { 0 },
            );
            let places = if higher <= lane_layers {
                chunking.lanes()
            } else {
                1 << (tile_layers - 1)
            };
            let mut pattern = Buffer::zeros(chunking.blocks(places)).expect("a tile is small");
            for place in 0..places {
                let factor = &mut [0; MOST_WORDS][..words];
                for bit in (0..higher).filter(|bit| place >> (lowest + bit) & 1 == 1) {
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

    /// Transforms `chunks` in place. `at_shift` has the coordinates of each Wⱼ at the shift.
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
        let room = &mut [[0; MOST_WORDS]; 3];
        if engine.chunking.bits == 1 {
            let butterflies = &InPlanes {
                engine,
                patterns: &self.patterns,
                twiddles,
                direction,
            };
            Network {
                butterflies,
                twiddles,
                direction,
            }
            .run(chunks, self.layers, 0, room);
        } else {
            let butterflies = &InChunks {
                engine,
                factors: self,
                twiddles,
                direction,
            };
            Network {
                butterflies,
                twiddles,
                direction,
            }
            .run(chunks, self.layers, 0, room);
        }
    }
}

/// Calls `work(tile, scratch)` on `values`, by way of a copy that is padded with zeros if they are fewer than `blocks`.
pub(super) fn padded_to(
    blocks: usize,
    values: &mut [Block],
    scratch: &mut [Block],
    work: impl FnOnce(&mut [Block], &mut [Block]),
) {
    if values.len() == blocks {
        return work(values, scratch);
    }
    let ([padded], scratch) = take(scratch, blocks);
    padded.fill(Block::ZERO);
    padded[..values.len()].copy_from_slice(values);
    work(padded, scratch);
    values.copy_from_slice(&padded[..values.len()]);
}

/// The butterflies on byte planes and on limbs.
struct InChunks<'a> {
    engine: &'a Engine<'a>,
    factors: &'a LayoutFactors,
    twiddles: &'a Twiddles<'a>,
    direction: Direction,
}

impl InChunks<'_> {
    fn tile(&self, tile: &mut [Block], first: usize, room: &mut Room, scratch: &mut [Block]) {
        let (
            Engine {
                backend, chunking, ..
            },
            tile_layers,
        ) = (*self.engine, self.factors.tile_layers);
        let (([mut to], scratch), half) = (take(scratch, tile.len()), tile.len() / 2);
        let (mut from, is_inverse) = (tile, self.direction == Direction::Inverse);
        for step in 0..tile_layers {
            let (layer, halves, zipped) = if is_inverse {
                (step, &mut *to, &mut *from)
            } else {
                (tile_layers - 1 - step, &mut *from, &mut *to)
            };
            let (low, high) = halves.split_at_mut(half);
            match self.factors.patterns.get(layer) {
                Some(pattern) => {
                    let shared = self.twiddles.get(layer, first, &mut room[0]);
                    self.layer(
                        Layer {
                            is_inverse,
                            shared,
                            low,
                            high,
                            in_tile: Some(InTile { pattern, zipped }),
                        },
                        scratch,
                    );
                }
                // The layers of the padding only move values.
                None if is_inverse => chunking.unzip(backend, zipped, false, low, high),
                None => chunking.zip(backend, low, high, false, zipped),
            }
            core::mem::swap(&mut from, &mut to);
        }
        if tile_layers % 2 == 1 {
            to.copy_from_slice(from);
        }
    }

    #[inline]
    fn layer(&self, mut layer: Layer, scratch: &mut [Block]) {
        if !self
            .engine
            .vector
            .try_layer(self.engine.backend, &mut layer)
        {
            self.layer_in_passes(layer, scratch);
        }
    }

    fn layer_in_passes(&self, layer: Layer, scratch: &mut [Block]) {
        let Engine {
            backend,
            layout,
            chunking,
            ..
        } = *self.engine;
        let Layer {
            is_inverse,
            shared,
            low,
            high,
            in_tile,
        } = layer;
        let (pattern, mut zipped) =
            in_tile.map_or((&[][..], None), |tile| (tile.pattern, Some(tile.zipped)));
        let ([constant], scratch) = take(scratch, chunking.size);
        let ([sums], scratch) = take(scratch, pattern.len());
        chunking.splat(shared, constant);
        let factors = if pattern.is_empty() {
            Same(constant)
        } else {
            plan::add(backend, chunking.size, Each(pattern), Same(constant), sums);
            if sums.len() == chunking.size {
                Same(sums)
            } else {
                Each(sums)
            }
        };
        match &mut zipped {
            _ if !is_inverse => {}
            Some(zipped) => chunking.unzip(backend, zipped, true, low, high),
            None => plan::add(backend, high.len(), Output, Each(low), high),
        }
        layout.mul(backend, [Each(high), factors], Some(Output), low, scratch);
        match zipped {
            _ if is_inverse => {}
            Some(zipped) => chunking.zip(backend, low, high, true, zipped),
            None => plan::add(backend, high.len(), Output, Each(low), high),
        }
    }
}

impl Butterflies for InChunks<'_> {
    type Unit = Block;

    fn leaf_layers(&self) -> usize {
        self.factors.tile_layers
    }

    fn leaf(&self, values: &mut [Block], first: usize, room: &mut Room) {
        let blocks = self.engine.chunking.blocks(1 << self.factors.tile_layers);
        scratch::with(
            3 * blocks + self.engine.vector.product_scratch(),
            |scratch| {
                padded_to(blocks, values, scratch, |tile, scratch| {
                    self.tile(tile, first, room, scratch)
                })
            },
        );
    }

    fn butterflies(&self, low: &mut [Block], high: &mut [Block], shared: &[u64]) {
        let Engine {
            vector, chunking, ..
        } = *self.engine;
        let (piece, is_inverse) = (self.piece(), self.direction == Direction::Inverse);
        scratch::with(chunking.size + vector.product_scratch(), |scratch| {
            for (low, high) in low.chunks_mut(piece).zip(high.chunks_mut(piece)) {
                self.layer(
                    Layer {
                        is_inverse,
                        shared,
                        low,
                        high,
                        in_tile: None,
                    },
                    scratch,
                );
            }
        });
    }

    fn piece(&self) -> usize {
        TILE.next_multiple_of(self.engine.chunking.size)
    }
}
