//! The layouts of many values: bit planes, byte planes and limbs. Each is one module here, and the code above
//! them sees only chunks of lanes.
//!
//! A layout may hold values in a basis of its own. Methods are `inline`, so that a crate without `std`
//! compiles the kernels behind them only if it uses them.

mod bytes;
#[cfg(feature = "std")]
mod choice;
mod format;
mod invert;
mod limbs;
#[cfg(feature = "std")]
mod planes;
#[cfg(feature = "std")]
mod vector;

#[cfg(feature = "std")]
pub(crate) use {choice::LayoutKind, vector::VectorLayout};
pub(crate) use {
    format::{Format, Twist},
    invert::{invert_chunks, invert_scratch, invert_together},
};

use gf2_core::plan::{Chunking, Operand};
use gf2_core::{Backend, Block, Dense};

/// The most words in an element.
pub(crate) const MOST_WORDS: usize = 64;

const SIZED: &str = "a plan's tables fit its elements";

/// Values on their way into a layout.
#[derive(Clone, Copy)]
pub(crate) struct Incoming<'a> {
    /// The bits in each, which may be fewer than the field has.
    pub(crate) bits: usize,
    /// From those bits to the layout's basis, unless they are its first coordinates already.
    pub(crate) table: Option<&'a Dense>,
}

/// What slices and vectors both need of a layout. A *tile* is at most 512 values, or as many as fill 64 blocks.
pub(crate) trait Layout: Sync {
    fn degree(&self) -> usize;
    fn chunking(&self) -> Chunking;
    /// The maps from the field's coordinates to the layout's basis and back, unless they are the same.
    fn maps(&self) -> Option<&[Dense; 2]>;
    /// The blocks of scratch that a map needs. Loading or storing a tile needs the tile's own size more.
    #[cfg(feature = "std")]
    fn map_scratch(&self, backend: Backend) -> usize;
    /// The blocks of scratch that a product needs.
    #[cfg(feature = "std")]
    fn product_scratch(&self) -> usize;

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
    /// The shortcut for little-endian values of `size` bytes, if there is one.
    #[inline]
    fn by_bytes(&self, _size: usize) -> Option<&gf2_core::plan::BytePlan> {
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
    /// Adds the products of chunks to the one chunk `sum`.
    fn add_inner_product(
        &self,
        backend: Backend,
        a: &[Block],
        b: &[Block],
        sum: &mut [Block],
        scratch: &mut [Block],
    );
}

impl dyn Layout + '_ {
    /// How the coordinates of the field, or of its level of this degree, come in.
    #[inline]
    pub(crate) fn coordinates(&self, bits: usize) -> Incoming<'_> {
        Incoming {
            bits,
            table: self.maps().map(|[into, _]| into),
        }
    }

    /// One value, from coordinates to the layout's basis.
    #[inline]
    pub(crate) fn convert_into(&self, backend: Backend, coordinates: &[u64], lane: &mut [u64]) {
        match self.maps() {
            Some([into, _]) => into.apply(backend, coordinates, lane).expect(SIZED),
            None => lane.copy_from_slice(coordinates),
        }
    }

    /// The coordinates of the value that `read` gives in the layout's basis.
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
        back.apply(backend, lane, coordinates).expect(SIZED);
    }

    /// Fills a chunk with copies of the value that has these coordinates.
    #[inline]
    pub(crate) fn splat(&self, backend: Backend, coordinates: &[u64], chunk: &mut [Block]) {
        let lane = &mut [0; MOST_WORDS][..coordinates.len()];
        self.convert_into(backend, coordinates, lane);
        self.chunking().splat(lane, chunk);
    }

    /// The coordinates of the sum of a chunk's values.
    #[inline]
    pub(crate) fn sum(&self, backend: Backend, chunk: &[Block], coordinates: &mut [u64]) {
        self.convert_back(
            backend,
            |lane| self.chunking().sum(chunk, lane),
            coordinates,
        );
    }
}
