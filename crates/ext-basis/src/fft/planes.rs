//! The transform over bit planes.
//!
//! The lowest ten layers run on a *tile* of two chunks, and each pairs the same lane of both. Between layers, an exchange
//! swaps the choice of chunk with the next lower bit of a lane's number. After the last layer one chunk holds the even
//! values and the other the odd ones, so interleaving them restores the order.

use super::network::{Butterflies, Room};
use super::twiddles::Twiddles;
use crate::Block;
use crate::algorithms::{Direction, take};
use crate::bulk::{Buffer, Engine, scratch};
use gf2_core::plan::Operand::{Each, Same};
use gf2_core::plan::{self, Exchange};

/// The layers within a tile.
pub(super) const TILE_LAYERS: usize = Block::BITS.ilog2() as usize + 1;

pub(super) struct InPlanes<'a> {
    pub(super) engine: &'a Engine<'a>,
    /// For each layer of the transform that is within a tile, the part of each lane's factor that depends on the lane.
    pub(super) patterns: &'a [Buffer],
    pub(super) twiddles: &'a Twiddles<'a>,
    pub(super) direction: Direction,
}

/// The bit of a lane's number that picks the other chunk of `layer`, unless that is the tile's top layer.
fn lane_bit(layer: usize) -> Option<usize> {
    Some(layer).filter(|&layer| layer < TILE_LAYERS - 1)
}

impl InPlanes<'_> {
    fn tile(&self, tile: &mut [Block], first: usize, room: &mut Room, scratch: &mut [Block]) {
        let Engine {
            backend,
            layout,
            chunking,
            ..
        } = *self.engine;
        let (([low, high, factors, products], scratch), layers) =
            (take(scratch, chunking.size), self.patterns.len());
        let is_inverse = self.direction == Direction::Inverse;
        if is_inverse {
            chunking.unzip(backend, tile, true, low, high);
        } else {
            low.copy_from_slice(&tile[..chunking.size]);
            high.copy_from_slice(&tile[chunking.size..]);
            if let bit @ Some(_) = lane_bit(layers - 1) {
                products.fill(Block::ZERO);
                Exchange {
                    adds_before: false,
                    bit,
                    adds_after: false,
                }
                .run(backend, low, high, products);
            }
        }
        for step in 0..layers {
            let layer = if is_inverse { step } else { layers - 1 - step };
            let shared = self.twiddles.get(layer, first, &mut room[0]);
            plan::add_to_lanes(backend, &self.patterns[layer], shared, factors);
            layout.mul(
                backend,
                [Each(high), Each(factors)],
                None,
                products,
                scratch,
            );
            let exchange = Exchange {
                adds_before: !is_inverse,
                bit: if is_inverse {
                    lane_bit(layer)
                } else {
                    layer.checked_sub(1)
                },
                adds_after: is_inverse && layer + 1 < layers,
            };
            exchange.run(backend, low, high, products);
        }
        if is_inverse {
            tile[..chunking.size].copy_from_slice(low);
            tile[chunking.size..].copy_from_slice(high);
        } else {
            chunking.zip(backend, low, high, false, tile);
        }
    }
}

impl Butterflies for InPlanes<'_> {
    type Unit = Block;

    fn leaf_layers(&self) -> usize {
        TILE_LAYERS
    }

    fn leaf(&self, values: &mut [Block], first: usize, room: &mut Room) {
        if self.patterns.is_empty() {
            return;
        }
        let blocks = 2 * self.engine.chunking.size;
        scratch::with(
            3 * blocks + self.engine.vector.product_scratch(),
            |scratch| {
                super::chunks::padded_to(blocks, values, scratch, |tile, scratch| {
                    self.tile(tile, first, room, scratch)
                });
            },
        );
    }

    fn butterflies(&self, low: &mut [Block], high: &mut [Block], shared: &[u64]) {
        let Engine {
            backend,
            layout,
            vector,
            chunking,
            ..
        } = *self.engine;
        let is_inverse = self.direction == Direction::Inverse;
        scratch::with(2 * chunking.size + vector.product_scratch(), |scratch| {
            let ([factor, products], scratch) = take(scratch, chunking.size);
            chunking.splat(shared, factor);
            for (low, high) in low
                .chunks_exact_mut(chunking.size)
                .zip(high.chunks_exact_mut(chunking.size))
            {
                if is_inverse {
                    plan::add(
                        backend,
                        chunking.size,
                        plan::Operand::Output,
                        Each(low),
                        high,
                    );
                }
                layout.mul(backend, [Each(high), Same(factor)], None, products, scratch);
                Exchange {
                    adds_before: !is_inverse,
                    bit: None,
                    adds_after: false,
                }
                .run(backend, low, high, products);
            }
        });
    }

    fn piece(&self) -> usize {
        super::chunks::TILE.next_multiple_of(self.engine.chunking.size)
    }
}
