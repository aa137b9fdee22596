//! The layouts of many values: bit planes, byte planes and limbs. Each is one module here, behind the trait [`Layout`].
//! The code above them sees only chunks of lanes.
//!
//! A value of a layout's type holds one field's plan, with pointers to the kernels for that plan. So a program links a
//! layout, and a copy of a kernel, only if one of its fields holds it.
//!
//! Without `std` these methods are `inline`, so that a crate compiles the kernels behind them only if it uses them.

mod bytes;
#[cfg(feature = "alloc")]
mod choice;
mod format;
mod limbs;
#[cfg(feature = "alloc")]
mod own_basis;
#[cfg(feature = "alloc")]
mod planes;
mod shape;
#[cfg(feature = "alloc")]
mod vector;

pub(crate) use format::Format;
pub(crate) use shape::{Packing, Shape, Twist};
pub use {bytes::BytePlanes, limbs::Limbs};
#[cfg(feature = "alloc")]
pub(crate) use {choice::LayoutKind, vector::VectorLayout};

use crate::algorithms::inversion::Items;
use gf2_core::plan::{self, Chunking, Operand};
use gf2_core::{Backend, Block, Dense};

/// The most words in an element.
pub(crate) const MOST_WORDS: usize = 64;

/// The polynomial 1, which is one in the bases of byte planes and of limbs.
static POLYNOMIAL_ONE: [u64; MOST_WORDS] = {
    let mut one = [0; MOST_WORDS];
    one[0] = 1;
    one
};

/// Describes values that are about to be loaded into a layout.
#[derive(Clone, Copy)]
pub(crate) struct Incoming<'a> {
    /// The bits in each value. A value of a subfield has fewer than the field has.
    pub(crate) bits: usize,
    /// The map from those bits to the layout's basis. `None` if they are the first coordinates in that basis.
    pub(crate) table: Option<&'a Dense>,
}

/// What slices and vectors both need of a layout. A *tile* is at most 512 values, or as many as fill 64 blocks.
pub(crate) trait Layout: Sync {
    /// The shape of a chunk.
    fn chunking(&self) -> Chunking;
    /// The map from the field's coordinates to the layout's basis, and the map back. `None` if the bases are the same.
    fn maps(&self) -> Option<&[Dense; 2]>;
    /// Takes a single value through one of the [`maps`](Self::maps).
    fn map_one(&self, backend: Backend, table: &Dense, value: &[u64], image: &mut [u64]);
    /// The coordinates of one in the layout's basis. Words beyond those of an element may follow.
    fn one(&self) -> &[u64];

    /// Whether slices multiply faster in this layout than element by element, once their conversions are counted.
    fn suits_slices(&self, backend: Backend) -> bool;

    /// Fills a tile from values of whole words, with zeros after the last.
    fn load(
        &self,
        backend: Backend,
        incoming: Incoming,
        packed: &[u64],
        tile: &mut [Block],
        scratch: &mut [Block],
    );

    /// Writes the coordinates of a tile's values, as far as `packed` has room.
    fn store(&self, backend: Backend, tile: &[Block], packed: &mut [u64], scratch: &mut [Block]);

    /// The way to load and store little-endian values of `size` bytes without first making words of them, if this layout
    /// has one.
    #[inline]
    fn by_bytes(&self, _size: usize) -> Option<&dyn ByBytes> {
        None
    }

    /// `out = a * b + addend`.
    fn mul(
        &self,
        backend: Backend,
        factors: [Operand; 2],
        addend: Option<Operand>,
        out: &mut [Block],
        scratch: &mut [Block],
    );

    /// Adds the products of the chunks of `a` and `b` to the one chunk `sum`.
    fn add_inner_product(
        &self,
        backend: Backend,
        a: &[Block],
        b: &[Block],
        sum: &mut [Block],
        scratch: &mut [Block],
    );
}

/// [`Layout::load`] and [`Layout::store`] for little-endian values of `size` bytes.
pub(crate) trait ByBytes {
    fn load_bytes(
        &self,
        backend: Backend,
        table: Option<&Dense>,
        values: &[u8],
        size: usize,
        tile: &mut [Block],
    );
    fn store_bytes(
        &self,
        backend: Backend,
        tile: &[Block],
        values: &mut [u8],
        size: usize,
        scratch: &mut [Block],
    );
}

impl dyn Layout + '_ {
    /// Describes the coordinates of the field, or those of its level of degree `bits`, for [`Layout::load`].
    #[inline]
    pub(crate) fn coordinates(&self, bits: usize) -> Incoming<'_> {
        Incoming {
            bits,
            table: self.maps().map(|[into, _]| into),
        }
    }

    /// Converts one value from the field's coordinates to the layout's basis.
    #[inline]
    pub(crate) fn convert_into(&self, backend: Backend, coordinates: &[u64], lane: &mut [u64]) {
        match self.maps() {
            Some([into, _]) => self.map_one(backend, into, coordinates, lane),
            None => lane.copy_from_slice(coordinates),
        }
    }

    /// Writes the field's coordinates of the one value that `read` gives in the layout's basis.
    #[inline]
    pub(crate) fn convert_back(
        &self,
        backend: Backend,
        read: impl FnOnce(&mut [u64]),
        coordinates: &mut [u64],
    ) {
        let Some([_, back]) = self.maps() else {
            return read(coordinates);
        };
        let lane = &mut [0; MOST_WORDS][..coordinates.len()];
        read(lane);
        self.map_one(backend, back, lane, coordinates);
    }

    /// Fills a chunk with copies of the value that has these coordinates.
    #[inline]
    pub(crate) fn splat(&self, backend: Backend, coordinates: &[u64], chunk: &mut [Block]) {
        let lane = &mut [0; MOST_WORDS][..coordinates.len()];
        self.convert_into(backend, coordinates, lane);
        self.chunking().splat(lane, chunk);
    }

    /// Writes the coordinates of the sum of a chunk's values.
    #[inline]
    pub(crate) fn sum(&self, backend: Backend, chunk: &[Block], coordinates: &mut [u64]) {
        self.convert_back(
            backend,
            |lane| self.chunking().sum(chunk, lane),
            coordinates,
        );
    }
}

/// The chunks of a layout, as the items that are inverted together.
pub(crate) struct ChunksOf<'a>(pub(crate) &'a dyn Layout, pub(crate) Backend);

impl Items for ChunksOf<'_> {
    type Word = Block;

    #[inline]
    fn size(&self) -> usize {
        self.0.chunking().size
    }

    #[inline]
    fn write_one(&self, chunk: &mut [Block]) {
        self.0.chunking().splat(self.0.one(), chunk);
    }

    #[inline]
    fn mark_nonzero(&self, chunks: &[Block], masks: &mut [Block]) {
        self.0.chunking().nonzero(self.1, chunks, masks);
    }

    #[inline]
    fn replace_unmarked(
        &self,
        from: Option<&[Block]>,
        masks: &[Block],
        filler: &[Block],
        out: &mut [Block],
    ) {
        let from = from.map_or(Operand::Output, Operand::Each);
        plan::select(
            self.1,
            filler.len(),
            Operand::Same(filler),
            from,
            masks,
            out,
        );
    }

    #[inline]
    fn multiply(&self, a: &[Block], b: &[Block], out: &mut [Block], scratch: &mut [Block]) {
        self.0
            .mul(self.1, [a, b].map(Operand::Each), None, out, scratch);
    }
}
