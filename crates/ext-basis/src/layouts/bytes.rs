//! Byte planes: a block for each byte of 64 values, as polynomials over the field of AES. They are only for
//! little-endian targets.

use super::{Incoming, Layout};
use gf2_core::plan::{self, BytePlan, Chunking, Operand};
use gf2_core::{Backend, Block, Dense};

/// [`Layout::load`] for little-endian values of `size` bytes.
#[inline]
pub(super) fn load(
    basis: &BytePlan,
    backend: Backend,
    table: Option<&Dense>,
    values: &[u8],
    size: usize,
    tile: &mut [Block],
) {
    plan::to_byte_planes(backend, values, size, basis.modulus.planes, tile);
    if let Some(table) = table {
        plan::map_byte_planes(backend, table, tile);
    }
}

/// [`Layout::store`] for the same.
#[inline]
pub(super) fn store<'a>(
    basis: &BytePlan,
    backend: Backend,
    mut tile: &'a [Block],
    values: &mut [u8],
    size: usize,
    scratch: &'a mut [Block],
) {
    if let Some([_, back]) = &basis.maps {
        let mapped = &mut scratch[..tile.len()];
        mapped.copy_from_slice(tile);
        plan::map_byte_planes(backend, back, mapped);
        tile = mapped;
    }
    plan::from_byte_planes(backend, tile, basis.modulus.planes, size, values);
}

impl Layout for BytePlan {
    #[inline]
    fn degree(&self) -> usize {
        8 * self.modulus.planes
    }

    #[inline]
    fn chunking(&self) -> Chunking {
        Chunking {
            size: self.modulus.planes,
            bits: 8,
        }
    }

    #[inline]
    fn maps(&self) -> Option<&[Dense; 2]> {
        self.maps.as_ref()
    }

    #[cfg(feature = "std")]
    fn map_scratch(&self, _: Backend) -> usize {
        0
    }

    #[cfg(feature = "std")]
    fn product_scratch(&self) -> usize {
        0
    }

    #[inline]
    fn mul(
        &self,
        backend: Backend,
        factors: [Operand; 2],
        addend: Option<Operand>,
        out: &mut [Block],
        _: &mut [Block],
    ) {
        self.modulus.multiply(backend, factors, addend, out);
    }

    #[inline]
    fn add_inner_product(
        &self,
        backend: Backend,
        a: &[Block],
        b: &[Block],
        sum: &mut [Block],
        _: &mut [Block],
    ) {
        self.modulus.add_inner_product(backend, a, b, sum);
    }

    #[inline]
    fn load(
        &self,
        backend: Backend,
        incoming: Incoming,
        packed: &[u64],
        tile: &mut [Block],
        _: &mut [Block],
    ) {
        load(
            self,
            backend,
            incoming.table,
            plan::as_bytes(packed),
            8,
            tile,
        );
    }

    #[inline]
    fn store(&self, backend: Backend, tile: &[Block], packed: &mut [u64], scratch: &mut [Block]) {
        store(self, backend, tile, plan::as_bytes_mut(packed), 8, scratch);
    }

    #[inline]
    fn by_bytes(&self, size: usize) -> Option<&BytePlan> {
        size.is_power_of_two().then_some(self)
    }
}

#[cfg(feature = "std")]
impl super::vector::OwnBasis for plan::ByteModulus {
    #[inline]
    fn layout(basis: &BytePlan) -> &dyn Layout {
        basis
    }

    fn map_chunks(self, backend: Backend, table: &Dense, chunks: &mut [Block], _: &mut [Block]) {
        plan::map_byte_planes(backend, table, chunks);
    }

    fn square_chunks(self, backend: Backend, a: Operand, times: usize, out: &mut [Block]) {
        self.square(backend, a, times, out);
    }

    fn try_layer(self, backend: Backend, layer: &mut plan::Layer) -> bool {
        self.try_layer(backend, layer)
    }
}
