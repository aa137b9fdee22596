//! Operations on containers of two fields. The first is the source of a linear map into the second, which is
//! either a [`LinearImage`] or the inclusion of a tower's level.

use super::span::{Span, SpanMut};
use super::transfer::TILE;
use super::{engine::Chunk, engine::Engine, scratch, storage::Storage};
use crate::algorithms::{Unary, take};
use crate::layouts::{Incoming, LayoutKind, MOST_WORDS};
use crate::maps::LinearImage;
use crate::{Block, Error, Field};
use gf2_core::plan::{self, Operand};

impl Span<'_> {
    /// Calls `work` with the offset of each tile of a container in `kind`, the images that belong there, and
    /// scratch for a product.
    fn for_each_image(
        self,
        (target, kind): (&Engine, LayoutKind),
        map: Option<&LinearImage>,
        mut work: impl FnMut(usize, &[Block], &mut [Block]),
    ) {
        let (bits, blocks) = (self.field.degree(), target.chunking.blocks(TILE));
        let incoming = map.map_or(target.layout.coordinates(bits), |map| Incoming {
            bits,
            table: Some(map.table_into(kind)),
        });
        let scratch = blocks
            + target
                .transfer_scratch()
                .max(target.layout.product_scratch());
        let (source, chunks) = (self.engine(), self.chunks());
        if self.kind == LayoutKind::Planes && kind == LayoutKind::Planes {
            return scratch::with(scratch, |scratch| {
                let ([images], scratch) = take(scratch, blocks);
                images.fill(Block::ZERO);
                for (index, planes) in chunks.chunks_exact(bits).enumerate() {
                    match incoming.table {
                        Some(table) => table
                            .apply_sliced(target.backend, planes, images)
                            .expect("the table has the degrees of the fields"),
                        None => images[..bits].copy_from_slice(planes),
                    }
                    work(index * blocks, images, scratch);
                }
            });
        }
        source.read_tiles(self.len, &chunks, scratch, |index, words, scratch| {
            let ([images], scratch) = take(
                scratch,
                target.chunking.blocks(words.len() / self.field.words()),
            );
            target
                .layout
                .load(target.backend, incoming, words, images, scratch);
            work(index * blocks, images, scratch);
        });
    }

    /// The images in `field`.
    pub(crate) fn image(
        self,
        field: &Field,
        kind: LayoutKind,
        map: Option<&LinearImage>,
    ) -> Result<Storage, Error> {
        let mut images = Storage::zeros(field, kind, self.len)?;
        self.for_each_image((&Engine::new(field, kind), kind), map, |first, tile, _| {
            images.blocks[first..][..tile.len()].copy_from_slice(tile)
        });
        Ok(images)
    }

    /// Multiplies `values` by the images.
    pub(crate) fn multiply_into(
        self,
        values: SpanMut,
        map: Option<&LinearImage>,
    ) -> Result<(), Error> {
        Error::check_length(values.len, self.len)?;
        let (engine, kind) = (values.engine(), values.kind);
        match engine
            .vector
            .as_planes(engine.backend)
            .filter(|_| map.is_none())
        {
            // Each coefficient over the level takes one short product.
            Some(tower) => {
                let (degree, factors) = (self.field.degree(), self.chunks_in(kind)?);
                values.update(|engine, out| {
                    engine.in_parts(
                        out,
                        engine.vector.scratch(engine.backend, Unary::Invert),
                        |first, out, scratch| {
                            let ([before], scratch) = take(scratch, engine.chunking.size);
                            for (out, factor) in out
                                .chunks_exact_mut(before.len())
                                .zip(factors[first / before.len() * degree..].chunks_exact(degree))
                            {
                                before.copy_from_slice(out);
                                tower.mul_subfield(before, degree, factor, out, scratch);
                            }
                        },
                    );
                });
            }
            None => values.update(|engine, out| {
                self.for_each_image((engine, kind), map, |first, factors, scratch| {
                    engine.layout.mul(
                        engine.backend,
                        [Operand::Output, Operand::Each(factors)],
                        None,
                        &mut out[first..][..factors.len()],
                        scratch,
                    );
                });
            }),
        }
        Ok(())
    }

    /// The coordinates of the sum of the products of the images and `values`, into `out`, which is zero.
    pub(crate) fn inner_product_with(
        self,
        values: Span,
        map: Option<&LinearImage>,
        out: &mut [u64],
    ) -> Result<(), Error> {
        Error::check_length(values.len, self.len)?;
        let (engine, chunks) = (values.engine(), values.chunks());
        if self.field.degree() <= 8 && values.kind == LayoutKind::Limbs {
            self.sum_by_bits(&engine, &chunks, map, out);
            return Ok(());
        }
        let mut sum = Chunk::zeros(engine.chunking);
        self.for_each_image((&engine, values.kind), map, |first, images, scratch| {
            engine.layout.add_inner_product(
                engine.backend,
                images,
                &chunks[first..][..images.len()],
                &mut sum,
                scratch,
            );
        });
        engine.layout.sum(engine.backend, &sum, out);
        Ok(())
    }

    /// An element of a few bits multiplies a value by adding it to one sum for each bit that it has.
    fn sum_by_bits(
        self,
        target: &Engine,
        limbs: &[Block],
        map: Option<&LinearImage>,
        out: &mut [u64],
    ) {
        const BYTES: usize = 8 * TILE;
        let (source, chunks, words) = (self.engine(), self.chunks(), out.len());
        // Clearing room for the longest values would take as long as a thousand products.
        plan::with_stack::<{ BYTES / 64 + MOST_WORDS }, _>(|room| {
            let (bytes, sums) = Block::as_words_mut(room).split_at_mut(BYTES / 8);
            let sums = &mut sums[..8 * words];
            sums.fill(0);
            for (tile, limbs) in chunks
                .chunks(source.chunking.blocks(BYTES))
                .zip(limbs.chunks(target.chunking.blocks(BYTES)))
            {
                let bytes = &mut bytes[..limbs.len() / words];
                source.store(
                    source.format(Some(crate::Order::Native)),
                    tile,
                    plan::as_bytes_mut(bytes),
                );
                bytes
                    .iter_mut()
                    .for_each(|word| *word = u64::from_le(*word));
                plan::sum_by_bits(target.backend, bytes, limbs, words, sums);
            }
            let sums = sums.chunks_exact(words).take(self.field.degree());
            let coordinates = |sum: &[u64], out: &mut [u64]| {
                target
                    .layout
                    .convert_back(target.backend, |lane| lane.copy_from_slice(sum), out)
            };
            crate::maps::add_by_basis(target.field, map, sums, coordinates, out);
        });
    }
}
