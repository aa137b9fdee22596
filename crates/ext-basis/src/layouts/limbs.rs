//! Limbs: a block for each word of eight values, in a sparse polynomial basis.

use super::{Incoming, Layout};
use gf2_core::plan::{self, Chunking, LimbPlan, Operand};
use gf2_core::{Backend, Block, Dense};

impl Layout for LimbPlan {
    #[inline]
    fn degree(&self) -> usize {
        self.modulus.degree()
    }

    #[inline]
    fn chunking(&self) -> Chunking {
        Chunking {
            size: self.modulus.limbs(),
            bits: 64,
        }
    }

    #[inline]
    fn maps(&self) -> Option<&[Dense; 2]> {
        self.maps.as_ref()
    }

    #[cfg(feature = "std")]
    fn map_scratch(&self, backend: Backend) -> usize {
        plan::map_scratch(backend, self.modulus.limbs())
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
        plan::map(backend, table, bits, Some(unmapped), tile, scratch);
    }

    #[inline]
    fn store(&self, backend: Backend, tile: &[Block], packed: &mut [u64], scratch: &mut [Block]) {
        let Some([_, back]) = &self.maps else {
            return plan::from_limbs(backend, tile, self.modulus.limbs(), packed);
        };
        if plan::try_map_words(backend, back, self.degree(), Block::as_words(tile), packed) {
            return;
        }
        let (mapped, scratch) = scratch.split_at_mut(tile.len());
        plan::map(backend, back, self.degree(), Some(tile), mapped, scratch);
        plan::from_limbs(backend, mapped, self.modulus.limbs(), packed);
    }
}

#[cfg(feature = "std")]
impl super::vector::OwnBasis for plan::LimbModulus {
    #[inline]
    fn layout(basis: &LimbPlan) -> &dyn Layout {
        basis
    }

    fn map_chunks(
        self,
        backend: Backend,
        table: &Dense,
        chunks: &mut [Block],
        scratch: &mut [Block],
    ) {
        plan::map(backend, table, self.degree(), None, chunks, scratch);
    }

    fn square_chunks(self, backend: Backend, a: Operand, times: usize, out: &mut [Block]) {
        self.square(backend, a, times, out);
    }

    fn try_layer(self, backend: Backend, layer: &mut plan::Layer) -> bool {
        self.try_layer(backend, layer)
    }
}
