//! Limbs: a block for each word of eight values, in a sparse polynomial basis.

use super::{Incoming, Layout, POLYNOMIAL_ONE};
use gf2_core::plan::{
    self, Chunking, LimbMapKernel, LimbModulus, LimbPlan, LimbProducts, Operand, PackedKernel,
};
use gf2_core::{Backend, Block, Dense};

/// One field as limbs, with its kernels.
pub struct Limbs {
    plan: LimbPlan,
    products: LimbProducts,
    /// `None` for slices in the limbs' own basis, which never map.
    map: Option<LimbMapKernel>,
    /// What only vectors need.
    #[cfg(feature = "alloc")]
    for_vectors: Option<(plan::LinearOperations, plan::LimbLayerKernel)>,
}

impl Limbs {
    /// Picks the kernels that slices need.
    #[inline]
    pub const fn for_slices(plan: LimbPlan) -> Self {
        Self {
            products: LimbProducts::with_multiplier(plan.modulus),
            map: match (&plan.maps, plan.modulus.limbs()) {
                (None, _) => None,
                (Some(_), 1) => Some(LimbMapKernel::ONE_WORD),
                (Some(_), _) => Some(LimbMapKernel::ANY),
            },
            plan,
            #[cfg(feature = "alloc")]
            for_vectors: None,
        }
    }

    /// Picks the kernels that vectors need.
    #[cfg(feature = "alloc")]
    #[inline]
    pub const fn for_vectors(plan: LimbPlan, linear: plan::LinearOperations) -> Self {
        Self {
            products: LimbProducts::new(plan.modulus),
            map: Some(LimbMapKernel::ANY),
            for_vectors: Some((linear, plan::LimbLayerKernel::new(plan.modulus))),
            plan,
        }
    }

    /// The same limbs, for slices whose values are already in their basis, with the kernel that multiplies such values
    /// where they lie.
    #[inline]
    pub(crate) const fn without_maps(&self) -> (Self, Option<PackedKernel>) {
        let modulus = self.plan.modulus;
        let limbs = Self {
            plan: LimbPlan {
                modulus,
                maps: None,
            },
            products: self.products,
            map: None,
            #[cfg(feature = "alloc")]
            for_vectors: None,
        };
        (limbs, PackedKernel::new(modulus))
    }

    /// The kernel that multiplies elements where they lie, if they are short and already in the limbs' basis.
    #[inline]
    pub(crate) const fn packed_kernel(&self) -> Option<PackedKernel> {
        match self.plan.maps {
            None => PackedKernel::new(self.plan.modulus),
            Some(_) => None,
        }
    }

    #[inline]
    pub(crate) fn modulus(&self) -> LimbModulus {
        self.plan.modulus
    }

    #[inline]
    fn map_kernel(&self) -> LimbMapKernel {
        self.map
            .expect("limbs that meet a table have the kernel for it")
    }
}

impl Layout for Limbs {
    #[inline]
    fn chunking(&self) -> Chunking {
        Chunking {
            size: self.modulus().limbs(),
            bits: 64,
        }
    }

    #[inline]
    fn maps(&self) -> Option<&[Dense; 2]> {
        self.plan.maps.as_ref()
    }

    #[cfg_attr(not(feature = "std"), inline)]
    fn map_one(&self, backend: Backend, table: &Dense, value: &[u64], image: &mut [u64]) {
        self.map_kernel().run_once(backend, table, value, image);
    }

    #[inline]
    fn one(&self) -> &[u64] {
        &POLYNOMIAL_ONE
    }

    /// Without GFNI, a tile of long elements is too short to pay for preparing the tables of its maps.
    #[inline]
    fn suits_slices(&self, backend: Backend) -> bool {
        let maps_pay =
            || backend.has_gfni() || backend.maps_bytes_quickly() && self.modulus().limbs() <= 2;
        backend.carryless_width() > 0 && (self.plan.maps.is_none() || maps_pay())
    }

    #[cfg_attr(not(feature = "std"), inline)]
    fn load(
        &self,
        backend: Backend,
        Incoming { bits, table }: Incoming,
        packed: &[u64],
        tile: &mut [Block],
        scratch: &mut [Block],
    ) {
        let limbs = bits.div_ceil(64);
        let Some(table) = table else {
            return plan::to_limbs(backend, packed, limbs, tile);
        };
        if plan::try_map_words(backend, table, bits, packed, Block::as_words_mut(tile)) {
            return;
        }
        let (unmapped, scratch) = scratch.split_at_mut(tile.len());
        plan::to_limbs(backend, packed, limbs, unmapped);
        self.map_kernel()
            .run(backend, table, bits, Some(unmapped), tile, scratch);
    }

    #[cfg_attr(not(feature = "std"), inline)]
    fn store(&self, backend: Backend, tile: &[Block], packed: &mut [u64], scratch: &mut [Block]) {
        let (degree, limbs) = (self.modulus().degree(), self.modulus().limbs());
        let Some([_, back]) = &self.plan.maps else {
            return plan::from_limbs(backend, tile, limbs, packed);
        };
        if plan::try_map_words(backend, back, degree, Block::as_words(tile), packed) {
            return;
        }
        let (mapped, scratch) = scratch.split_at_mut(tile.len());
        self.map_kernel()
            .run(backend, back, degree, Some(tile), mapped, scratch);
        plan::from_limbs(backend, mapped, limbs, packed);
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
impl super::own_basis::OwnBasis for Limbs {
    #[inline]
    fn degree(&self) -> usize {
        self.modulus().degree()
    }

    #[inline]
    fn linear_operations(&self) -> Option<&plan::LinearOperations> {
        self.for_vectors.as_ref().map(|(linear, _)| linear)
    }

    #[inline]
    fn map_chunks_scratch(&self, backend: Backend) -> usize {
        plan::map_scratch(backend, self.modulus().limbs())
    }

    #[inline]
    fn map_chunks(
        &self,
        backend: Backend,
        table: &Dense,
        chunks: &mut [Block],
        scratch: &mut [Block],
    ) {
        self.map_kernel().run(
            backend,
            table,
            self.modulus().degree(),
            None,
            chunks,
            scratch,
        );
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
super::own_basis::vector_layout!(Limbs);
