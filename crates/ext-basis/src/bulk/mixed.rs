//! Products of the elements of two containers, of which the first is in a subfield of the second's field.

use super::images::LinearMap;
use super::span::{Chunks, Span, SpanMut};
use super::{buffer::Buffer, engine::Chunk, engine::Engine, transfer::TILE};
use crate::algorithms::{Unary, take};
use crate::field::element::SingleProducts;
use crate::layouts::MOST_WORDS;
use crate::{Block, Error};
use gf2_core::plan::{self, Operand};

impl<'a> Span<'a> {
    /// The elements as the bit planes of their own coordinates, whatever layouts their field has.
    fn own_planes(self) -> Result<Chunks<'a>, Error> {
        let (engine, degree) = (self.engine(), self.field.degree());
        if engine.vector.as_planes(engine.backend).is_some() {
            return Ok(self.chunks());
        }
        let mut planes = Buffer::zeros(self.len.div_ceil(TILE) * degree)?;
        engine.read_tiles(self.len, &self.chunks(), 0, |index, words, _| {
            gf2_core::sliced::to_planes(
                engine.backend,
                words,
                &mut planes[index * degree..][..degree],
            )
            .expect("a tile is one batch");
        });
        Ok(Chunks::Copied(planes))
    }

    /// Multiplies `values` by the images of this span's elements.
    pub(crate) fn multiply_into(
        self,
        values: SpanMut,
        map: Option<&dyn LinearMap>,
    ) -> Result<(), Error> {
        Error::check_length(values.len, self.len)?;
        let engine = values.engine();
        match engine
            .vector
            .as_planes(engine.backend)
            .filter(|_| map.is_none())
        {
            // In a tower's own planes, each coefficient over the factors' level takes one product in that level.
            Some(tower) => {
                let (degree, factors) = (self.field.degree(), self.own_planes()?);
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
                self.engine().for_each_image(
                    (self.len, &self.chunks()),
                    engine,
                    map,
                    |first, factors, scratch| {
                        engine.layout.mul(
                            engine.backend,
                            [Operand::Output, Operand::Each(factors)],
                            None,
                            &mut out[first..][..factors.len()],
                            scratch,
                        );
                    },
                );
            }),
        }
        Ok(())
    }

    /// Writes the inner product of `values` with the images of this span's elements to `out`, which starts as zero.
    pub(crate) fn inner_product_with(
        self,
        values: Span,
        map: Option<&dyn LinearMap>,
        products: &dyn SingleProducts,
        out: &mut [u64],
    ) -> Result<(), Error> {
        Error::check_length(values.len, self.len)?;
        let (engine, chunks) = (values.engine(), values.chunks());
        // The kernel for sums by bits takes any chunks whose lanes are whole words.
        if self.field.degree() <= 8 && engine.chunking.bits == 64 {
            self.sum_by_bits(&engine, &chunks, map, products, out);
            return Ok(());
        }
        let mut sum = Chunk::zeros(engine.chunking);
        self.engine().for_each_image(
            (self.len, &self.chunks()),
            &engine,
            map,
            |first, images, scratch| {
                engine.layout.add_inner_product(
                    engine.backend,
                    images,
                    &chunks[first..][..images.len()],
                    &mut sum,
                    scratch,
                );
            },
        );
        engine.layout.sum(engine.backend, &sum, out);
        Ok(())
    }

    /// The inner product for factors of at most 8 bits. Each value goes into one partial sum for each bit that its factor
    /// has, and only those sums are multiplied.
    fn sum_by_bits(
        self,
        target: &Engine,
        limbs: &[Block],
        map: Option<&dyn LinearMap>,
        products: &dyn SingleProducts,
        out: &mut [u64],
    ) {
        const BYTES: usize = 8 * TILE;
        let (source, chunks, words) = (self.engine(), self.chunks(), out.len());
        // This room is not cleared first, which would take as long as a thousand products.
        plan::with_stack::<{ BYTES / 64 + MOST_WORDS }, _>(|room| {
            let (bytes, sums) = Block::as_words_mut(room).split_at_mut(BYTES / 8);
            let sums = &mut sums[..8 * words];
            sums.fill(0);
            if source.chunking.bits == 1 && !target.backend.has_gfni() {
                let mapped = &mut [Block::ZERO; 8][..source.chunking.size];
                for (planes, limbs) in chunks
                    .chunks(mapped.len())
                    .zip(limbs.chunks(target.chunking.blocks(TILE)))
                {
                    let planes = match source.layout.maps() {
                        Some([_, back]) => {
                            back.apply_sliced(source.backend, planes, mapped)
                                .expect("the map has the field's degree");
                            &*mapped
                        }
                        None => planes,
                    };
                    plan::sum_by_planes(target.backend, planes, limbs, words, sums);
                }
            } else {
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
            }
            let sums = sums.chunks_exact(words).take(self.field.degree());
            let coordinates = |sum: &[u64], out: &mut [u64]| {
                target
                    .layout
                    .convert_back(target.backend, |lane| lane.copy_from_slice(sum), out)
            };
            add_by_basis(products, map, sums, coordinates, out);
        });
    }
}

/// Adds to `out` the product of each of `sums` with the image of the basis element of its index. `coordinates` converts
/// a sum to the field's coordinates.
pub(crate) fn add_by_basis<'s>(
    products: &dyn SingleProducts,
    map: Option<&dyn LinearMap>,
    sums: impl Iterator<Item = &'s [u64]>,
    coordinates: impl Fn(&[u64], &mut [u64]),
    out: &mut [u64],
) {
    plan::with_stack::<{ 3 * MOST_WORDS / 8 }, _>(|room| {
        let ([factor, term, product], _) = take(Block::as_words_mut(room), out.len());
        for (index, sum) in sums.enumerate() {
            let image = map.map(|map| map.image_of_unit(index));
            let factor = match image {
                Some(image) if image.len() == out.len() => image,
                _ => {
                    factor.fill(0);
                    match image {
                        Some(image) => factor[..image.len()].copy_from_slice(image),
                        None => factor[index / 64] = 1 << (index % 64),
                    }
                    &*factor
                }
            };
            coordinates(sum, term);
            products.product(factor, term, product);
            gf2_core::xor_assign(out, product);
        }
    });
}
