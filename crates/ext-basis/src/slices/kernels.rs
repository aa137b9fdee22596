//! Products, inner products and inverses of slices, whatever their type. Slices go through the stack a tile
//! at a time, in the fastest layout.

use super::elements::ElementLoops;
use crate::algorithms::inversion::{inversion_scratch, invert_or_zero_together};
use crate::algorithms::take;
use crate::field::tiles::TileLayouts;
use crate::layouts::{ChunksOf, Format, Layout};
use gf2_core::Block;
use gf2_core::plan::{self, CHUNK, Chunking, Operand, PackedKernel, PackedTask};

/// The blocks in a tile.
pub(super) const TILE: usize = 64;
pub(super) const TILE_WORDS: usize = 8 * TILE;

/// One field's kernels for one format. Their operands have been checked.
#[derive(Clone, Copy)]
pub(crate) struct Kernels<'a> {
    pub(crate) format: Format,
    pub(crate) layouts: TileLayouts<'a>,
    pub(super) elements: &'a dyn ElementLoops,
}

/// What a slice `out` is multiplied by. A single factor is given as its coordinates.
#[derive(Clone, Copy)]
pub(super) enum Factors<'a> {
    /// `out = a * b`, where no `a` means `out`.
    Each(Option<&'a [u8]>, &'a [u8]),
    /// `out *= factor`.
    Scale(&'a [u64]),
    /// `out += a * factor`.
    AddScaled(&'a [u8], &'a [u64]),
}

impl<'a> Factors<'a> {
    /// The first factors, unless those are `out` itself; and the second factors, unless there is a single one.
    #[inline]
    fn slices(self) -> [Option<&'a [u8]>; 2] {
        match self {
            Self::Each(a, b) => [a, Some(b)],
            Self::Scale(_) => [None, None],
            Self::AddScaled(a, _) => [Some(a), None],
        }
    }
}

/// Lends `work` `N` tiles of words on the stack, and as scratch the rest of nine tiles.
#[inline]
pub(super) fn with_tiles<const N: usize>(mut work: impl FnMut([&mut [u64]; N], &mut [Block])) {
    #[inline(never)]
    fn lend(work: &mut dyn FnMut(&mut [Block])) {
        plan::with_stack::<{ 9 * TILE }, _>(|blocks| work(blocks));
    }
    lend(&mut |scratch| {
        let (tiles, scratch) = take(scratch, TILE);
        work(tiles.map(Block::as_words_mut), scratch);
    });
}

impl<'a> Kernels<'a> {
    #[inline]
    fn packed(&self) -> Option<PackedKernel> {
        self.layouts
            .packed(self.format.backend, self.format.codec.degree)
    }

    #[inline]
    fn layout(&self) -> Option<&'a dyn Layout> {
        self.layouts.fastest(self.format.backend)
    }

    /// The bytes of the caller's slice that go into one tile of `layout`.
    #[inline]
    fn tile_bytes(&self, layout: &dyn Layout) -> usize {
        let chunking = layout.chunking();
        // The values must also fit a tile as they lie. Unless they load directly, so must their words.
        let room = if self.format.is_direct(layout) {
            self.format.count(8 * TILE_WORDS)
        } else {
            TILE_WORDS
        };
        self.format
            .bytes(room.min(TILE / chunking.size * chunking.lanes()))
    }

    /// The bytes of the caller's slice that go into one tile of words, in whole chunks of limbs.
    #[inline]
    pub(super) fn word_tile_bytes(&self) -> usize {
        self.format.bytes(TILE / self.format.words() * CHUNK)
    }

    #[inline]
    fn blocks(&self, layout: &dyn Layout, values: &[u8]) -> usize {
        layout.chunking().blocks(self.format.count(values.len()))
    }

    #[cfg_attr(not(feature = "std"), inline)]
    pub(super) fn multiply(&self, out: &mut [u8], factors: Factors) {
        if let Some(kernel) = self.packed() {
            return self.on_words(out, factors, &|out, a, b| {
                let task = match (factors, a) {
                    (Factors::Each(..), _) => PackedTask::Product(out, a, b),
                    (_, None) => PackedTask::Scale(out, b),
                    (_, Some(a)) => PackedTask::AddScaled(out, a, b),
                };
                kernel.run(self.format.backend, task);
            });
        }
        match self.layout() {
            _ if out.is_empty() => {}
            Some(layout) => self.multiply_in(layout, out, factors),
            None => self.on_words(out, factors, &|out, a, b| {
                self.elements
                    .multiply(out, a, b, matches!(factors, Factors::AddScaled(..)))
            }),
        }
    }

    /// Calls `work(out, a, b)` on coordinates, where `b` may be the single factor.
    #[inline]
    fn on_words(
        &self,
        out: &mut [u8],
        factors: Factors,
        work: &impl Fn(&mut [u64], Option<&[u64]>, &[u64]),
    ) {
        let format = self.format;
        let single = match factors {
            Factors::Each(..) => &[],
            Factors::Scale(factor) | Factors::AddScaled(_, factor) => factor,
        };
        let [a, b] = factors.slices();
        let a = a.map_or(Some(None), |a| format.as_words(a).map(Some));
        let b = b.map_or(Some(single), |b| format.as_words(b));
        if let (Some(out), Some(a), Some(b)) = (format.as_words_mut(out), a, b) {
            return work(out, a, b);
        }
        let step = self.word_tile_bytes();
        with_tiles(|[for_out, for_a, for_b], _| {
            for (first, out) in (0..).step_by(step).zip(out.chunks_mut(step)) {
                let [a, b] = factors
                    .slices()
                    .map(|values| values.map(|values| &values[first..][..out.len()]));
                let (a, b) = (
                    a.map(|a| format.read(a, for_a)),
                    b.map_or(single, |b| format.read(b, for_b)),
                );
                let reads = !matches!(factors, Factors::Each(Some(_), _));
                format.update(out, reads, for_out, |out| work(out, a, b));
            }
        });
    }

    #[inline]
    fn multiply_in(&self, layout: &dyn Layout, out: &mut [u8], factors: Factors) {
        let (format, backend, step) = (self.format, self.format.backend, self.tile_bytes(layout));
        with_tiles(|[spare, products], scratch| {
            let ([a_tile, b_tile], scratch) = take(scratch, TILE);
            if let Factors::Scale(factor) | Factors::AddScaled(_, factor) = factors {
                layout.splat(backend, factor, b_tile);
            }
            for (first, out) in (0..).step_by(step).zip(out.chunks_mut(step)) {
                let [a, b] = factors
                    .slices()
                    .map(|values| values.map(|values| &values[first..][..out.len()]));
                let tile = &mut a_tile[..self.blocks(layout, out)];
                format.load(layout, a.unwrap_or(out), tile, spare, scratch);
                if let Some(b) = b {
                    format.load(layout, b, &mut b_tile[..tile.len()], spare, scratch);
                }
                let b = if b.is_some() {
                    Operand::Each(b_tile)
                } else {
                    Operand::Same(b_tile)
                };
                layout.mul(backend, [Operand::Output, b], None, tile, scratch);
                if let Factors::AddScaled(..) = factors {
                    // Every format is linear, so the products are added in the caller's format, and `out` is never converted.
                    let products = &mut plan::as_bytes_mut(products)[..out.len()];
                    format.store(layout, tile, products, spare, scratch);
                    plan::add_bytes(backend, out, products);
                } else {
                    format.store(layout, tile, out, spare, scratch);
                }
            }
        });
    }

    /// Writes the coordinates of the inner product to `sum`, which starts as zero.
    #[cfg_attr(not(feature = "std"), inline)]
    pub(crate) fn inner_product(&self, a: &[u8], b: &[u8], sum: &mut [u64]) {
        let (format, backend, packed) = (self.format, self.format.backend, self.packed());
        let Some(layout) = self.layout().filter(|_| packed.is_none()) else {
            if let Some((a, b)) = format.as_words(a).zip(format.as_words(b)) {
                return self.add_inner_product_of_words(packed, a, b, sum);
            }
            let step = self.word_tile_bytes();
            return with_tiles(|[for_a, for_b], _| {
                for (a, b) in a.chunks(step).zip(b.chunks(step)) {
                    self.add_inner_product_of_words(
                        packed,
                        format.read(a, for_a),
                        format.read(b, for_b),
                        sum,
                    );
                }
            });
        };
        with_tiles(|[for_a], scratch| {
            let ([a_tile, b_tile], scratch) = take(scratch, TILE);
            let (total, scratch) = scratch.split_at_mut(layout.chunking().size);
            total.fill(Block::ZERO);
            for (a, b) in a
                .chunks(self.tile_bytes(layout))
                .zip(b.chunks(self.tile_bytes(layout)))
            {
                let blocks = self.blocks(layout, a);
                format.load(layout, a, &mut a_tile[..blocks], for_a, scratch);
                format.load(layout, b, &mut b_tile[..blocks], for_a, scratch);
                layout.add_inner_product(
                    backend,
                    &a_tile[..blocks],
                    &b_tile[..blocks],
                    total,
                    scratch,
                );
            }
            layout.sum(backend, total, sum);
        });
    }

    #[inline]
    fn add_inner_product_of_words(
        &self,
        packed: Option<PackedKernel>,
        a: &[u64],
        b: &[u64],
        sum: &mut [u64],
    ) {
        match packed {
            Some(kernel) => kernel.run(self.format.backend, PackedTask::InnerProduct(sum, a, b)),
            None => self.elements.add_inner_product(a, b, sum),
        }
    }

    /// Inverts the values in place. `invert_elements(words, scratch)` does that for elements that lie as words.
    #[cfg_attr(not(feature = "std"), inline)]
    pub(super) fn invert(
        &self,
        values: &mut [u8],
        invert_elements: &dyn Fn(&mut [u64], &mut [u64]),
    ) {
        let (format, backend) = (self.format, self.format.backend);
        with_tiles(|[spare], scratch| {
            let Some(layout) = self.layout() else {
                for values in values.chunks_mut(self.word_tile_bytes()) {
                    format.update(values, true, spare, |words| {
                        invert_elements(words, Block::as_words_mut(scratch))
                    });
                }
                return;
            };
            let ([tile], scratch) = take(scratch, TILE);
            debug_assert!(scratch.len() >= inversion_scratch(TILE) + 2 * TILE);
            // The pairing of chunks ends at one, whose lanes go on as single elements.
            let invert_lanes = |chunk: &mut [Block], scratch: &mut [Block]| {
                let (lanes, scratch) =
                    scratch.split_at_mut(layout.chunking().lanes() * format.words() / 8);
                let lanes = Block::as_words_mut(lanes);
                layout.store(backend, chunk, lanes, scratch);
                invert_elements(lanes, Block::as_words_mut(scratch));
                layout.load(
                    backend,
                    layout.coordinates(format.codec.degree),
                    lanes,
                    chunk,
                    scratch,
                );
            };
            for values in values.chunks_mut(self.tile_bytes(layout)) {
                let tile = &mut tile[..self.blocks(layout, values)];
                format.load(layout, values, tile, spare, scratch);
                invert_or_zero_together(
                    &ChunksOf(layout, backend),
                    None,
                    tile,
                    scratch,
                    1,
                    invert_lanes,
                );
                format.store(layout, tile, values, spare, scratch);
            }
        });
    }
}

/// Writes the sum of the values whose bits are set. A sum needs no change of basis, so any field goes as limbs.
#[cfg_attr(not(feature = "std"), inline)]
pub(super) fn masked_sum(format: Format, values: &[u8], bits: &[u64], sum: &mut [u64]) {
    let (backend, chunking) = (
        format.backend,
        Chunking {
            size: sum.len(),
            bits: 64,
        },
    );
    with_tiles(|[spare], scratch| {
        let ([tile, masks, total], _) = take(scratch, TILE);
        total[..chunking.size].fill(Block::ZERO);
        // The values in a tile are a power of two, so that their bits start a word or lie within one.
        let count = CHUNK << (TILE / chunking.size).ilog2();
        for (first, values) in (0..).step_by(count).zip(values.chunks(format.bytes(count))) {
            let chunks = format.count(values.len()).div_ceil(CHUNK);
            plan::to_limbs(backend, format.read(values, spare), chunking.size, tile);
            let within_word = [bits[first / 64] >> (first % 64)];
            let bits = if count < 64 {
                &within_word
            } else {
                &bits[first / 64..]
            };
            chunking.expand(backend, bits, &mut masks[..chunks]);
            chunking.accumulate_masked(backend, tile, &masks[..chunks], total);
        }
        chunking.sum(total, sum);
    });
}
