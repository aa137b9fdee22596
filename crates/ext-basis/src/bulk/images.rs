//! The images of a container's elements in another layout or another field, a tile at a time.

use super::{buffer::Buffer, engine::Engine, scratch, transfer::TILE};
use crate::algorithms::take;
use crate::layouts::Incoming;
use crate::{Block, Error};
use gf2_core::Dense;

/// A map from one field to another that is linear over GF(2). Wherever one is optional, its absence means that the
/// source is the target or a level of it, whose coordinates stay as they are.
pub(crate) trait LinearMap {
    /// The map from the source's coordinates to the basis of `target`'s layout.
    fn table_into(&self, target: &Engine) -> &Dense;
    /// The coordinates of the image of the source's basis element `index`. Words of zeros at the end may be missing.
    fn image_of_unit(&self, index: usize) -> &[u64];
}

impl Engine<'_> {
    /// Maps the `len` elements in `chunks` to `target`. For each tile, it calls `work` with the tile's offset in a
    /// container of the target, the images that belong there, and scratch for a product.
    pub(super) fn for_each_image(
        &self,
        (len, chunks): (usize, &[Block]),
        target: &Engine,
        map: Option<&dyn LinearMap>,
        mut work: impl FnMut(usize, &[Block], &mut [Block]),
    ) {
        let (bits, blocks) = (self.field.degree(), target.chunking.blocks(TILE));
        let incoming = map.map_or(target.layout.coordinates(bits), |map| Incoming {
            bits,
            table: Some(map.table_into(target)),
        });
        let scratch = blocks
            + target
                .transfer_scratch()
                .max(target.vector.product_scratch());
        // Between the planes of both fields' own coordinates, nothing needs to be transposed.
        if [self, target]
            .iter()
            .all(|engine| engine.vector.as_planes(engine.backend).is_some())
        {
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
        self.read_tiles(len, chunks, scratch, |index, words, scratch| {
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

    /// The images of the `len` elements in `chunks`, as the chunks of a container of `target`.
    pub(super) fn images(
        &self,
        len: usize,
        chunks: &[Block],
        target: &Engine,
        map: Option<&dyn LinearMap>,
    ) -> Result<Buffer, Error> {
        let mut images = Buffer::zeros(target.chunking.blocks(len))?;
        self.for_each_image((len, chunks), target, map, |first, tile, _| {
            images[first..][..tile.len()].copy_from_slice(tile)
        });
        Ok(images)
    }
}
