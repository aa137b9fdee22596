//! Byte planes: a block for each byte of 64 values, as polynomials over the field of AES. They are only for
//! little-endian targets.

use super::{ByBytes, Incoming, Layout, POLYNOMIAL_ONE};
use gf2_core::plan::{self, BytePlan, ByteProducts, Chunking, Operand, PlaneMapKernel};
use gf2_core::{Backend, Block, Dense};

/// One field as byte planes, with its kernels.
pub struct BytePlanes {
    plan: BytePlan,
    products: ByteProducts,
    map: PlaneMapKernel,
    /// What only vectors need.
    #[cfg(feature = "alloc")]
    for_vectors: Option<(plan::LinearOperations, plan::ByteLayerKernel)>,
}

impl BytePlanes {
    /// Picks the kernels that slices need.
    #[inline]
    pub const fn for_slices(plan: BytePlan) -> Self {
        Self {
            products: ByteProducts::new(plan.modulus),
            map: PlaneMapKernel::new(plan.modulus.planes),
            plan,
            #[cfg(feature = "alloc")]
            for_vectors: None,
        }
    }

    /// Picks the kernels that vectors need.
    #[cfg(feature = "alloc")]
    #[inline]
    pub const fn for_vectors(plan: BytePlan, linear: plan::LinearOperations) -> Self {
        Self {
            products: ByteProducts::new(plan.modulus),
            map: PlaneMapKernel::new(plan.modulus.planes),
            for_vectors: Some((linear, plan::ByteLayerKernel::new(plan.modulus))),
            plan,
        }
    }
}

impl ByBytes for BytePlanes {
    #[cfg_attr(not(feature = "std"), inline)]
    fn load_bytes(
        &self,
        backend: Backend,
        table: Option<&Dense>,
        values: &[u8],
        size: usize,
        tile: &mut [Block],
    ) {
        plan::to_byte_planes(backend, values, size, self.plan.modulus.planes, tile);
        if let Some(table) = table {
            self.map.run(backend, table, tile);
        }
    }

    #[cfg_attr(not(feature = "std"), inline)]
    fn store_bytes(
        &self,
        backend: Backend,
        tile: &[Block],
        values: &mut [u8],
        size: usize,
        scratch: &mut [Block],
    ) {
        let coordinates = match &self.plan.maps {
            Some([_, back]) => {
                let mapped = &mut scratch[..tile.len()];
                mapped.copy_from_slice(tile);
                self.map.run(backend, back, mapped);
                mapped
            }
            None => tile,
        };
        plan::from_byte_planes(backend, coordinates, self.plan.modulus.planes, size, values);
    }
}

impl Layout for BytePlanes {
    #[inline]
    fn chunking(&self) -> Chunking {
        Chunking {
            size: self.plan.modulus.planes,
            bits: 8,
        }
    }

    #[inline]
    fn maps(&self) -> Option<&[Dense; 2]> {
        self.plan.maps.as_ref()
    }

    #[cfg_attr(not(feature = "std"), inline)]
    fn map_one(&self, backend: Backend, table: &Dense, value: &[u64], image: &mut [u64]) {
        table.apply_to_word(backend, value, image);
    }

    #[inline]
    fn one(&self) -> &[u64] {
        &POLYNOMIAL_ONE
    }

    /// Without GFNI a product of bytes takes eight steps, and only one or two planes are still worth it.
    #[inline]
    fn suits_slices(&self, backend: Backend) -> bool {
        cfg!(target_endian = "little") && (self.plan.modulus.planes <= 2 || backend.has_gfni())
    }

    #[cfg_attr(not(feature = "std"), inline)]
    fn load(
        &self,
        backend: Backend,
        incoming: Incoming,
        packed: &[u64],
        tile: &mut [Block],
        _: &mut [Block],
    ) {
        self.load_bytes(backend, incoming.table, plan::as_bytes(packed), 8, tile);
    }

    #[cfg_attr(not(feature = "std"), inline)]
    fn store(&self, backend: Backend, tile: &[Block], packed: &mut [u64], scratch: &mut [Block]) {
        self.store_bytes(backend, tile, plan::as_bytes_mut(packed), 8, scratch);
    }

    #[inline]
    fn by_bytes(&self, size: usize) -> Option<&dyn ByBytes> {
        size.is_power_of_two().then_some(self)
    }

    #[cfg_attr(not(feature = "std"), inline)]
    fn mul(
        &self,
        backend: Backend,
        factors: [Operand; 2],
        addend: Option<Operand>,
        out: &mut [Block],
        _: &mut [Block],
    ) {
        self.products.multiply(backend, factors, addend, out);
    }

    #[cfg_attr(not(feature = "std"), inline)]
    fn add_inner_product(
        &self,
        backend: Backend,
        a: &[Block],
        b: &[Block],
        sum: &mut [Block],
        _: &mut [Block],
    ) {
        self.products.add_inner_product(backend, a, b, sum);
    }
}

#[cfg(feature = "alloc")]
impl super::own_basis::OwnBasis for BytePlanes {
    #[inline]
    fn degree(&self) -> usize {
        8 * self.plan.modulus.planes
    }

    #[inline]
    fn linear_operations(&self) -> Option<&plan::LinearOperations> {
        self.for_vectors.as_ref().map(|(linear, _)| linear)
    }

    #[inline]
    fn map_chunks_scratch(&self, _: Backend) -> usize {
        0
    }

    #[inline]
    fn map_chunks(&self, backend: Backend, table: &Dense, chunks: &mut [Block], _: &mut [Block]) {
        self.map.run(backend, table, chunks);
    }

    #[inline]
    fn square_chunks(&self, backend: Backend, a: Operand, times: usize, out: &mut [Block]) {
        self.products.square(backend, a, times, out);
    }

    #[inline]
    fn try_layer_kernel(&self, backend: Backend, layer: &mut plan::Layer) -> bool {
        matches!(&self.for_vectors, Some((_, kernel)) if kernel.try_run(backend, layer))
    }
}

#[cfg(feature = "alloc")]
super::own_basis::vector_layout!(BytePlanes);
