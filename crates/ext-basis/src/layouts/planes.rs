//! Bit planes: a block for each coordinate of 512 values, in the field's own basis or in its hub.

use super::{Incoming, Layout, VectorLayout};
use crate::algorithms::planes::{InPlanes, operand_at};
use crate::algorithms::{Unary, take};
use gf2_core::plan::{self, Chunking, Layer, Operand, PlanePlan};
use gf2_core::{Backend, Block, Dense, sliced};

const SIZED: &str = "a plan's tables fit its elements";

/// The planes that an inner product fills with products before it adds them up. Short products thereby share the cost of
/// a call.
fn terms_at_once(degree: usize) -> usize {
    64usize.next_multiple_of(degree)
}

#[inline]
fn degree(plan: &PlanePlan) -> usize {
    plan.sliced.top().degree
}

impl Layout for PlanePlan {
    #[inline]
    fn chunking(&self) -> Chunking {
        Chunking {
            size: degree(self),
            bits: 1,
        }
    }

    #[cfg_attr(not(feature = "std"), inline)]
    fn maps(&self) -> Option<&[Dense; 2]> {
        self.maps.as_ref()
    }

    #[cfg_attr(not(feature = "std"), inline)]
    fn map_one(&self, backend: Backend, table: &Dense, value: &[u64], image: &mut [u64]) {
        table.apply(backend, value, image).expect(SIZED);
    }

    #[cfg_attr(not(feature = "std"), inline)]
    fn one(&self) -> &[u64] {
        &self.sliced.one
    }

    /// Transposing to planes and back costs more than the products of slices do.
    #[cfg_attr(not(feature = "std"), inline)]
    fn suits_slices(&self, _: Backend) -> bool {
        false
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
        let Some(table) = table else {
            tile[bits..].fill(Block::ZERO);
            return sliced::to_planes(backend, packed, &mut tile[..bits]).expect(SIZED);
        };
        // The table of the whole field also takes the coordinates of a lower level.
        let planes = &mut scratch[..table.parts().0];
        planes[bits..].fill(Block::ZERO);
        sliced::to_planes(backend, packed, &mut planes[..bits]).expect(SIZED);
        table.apply_sliced(backend, planes, tile).expect(SIZED);
    }

    #[cfg_attr(not(feature = "std"), inline)]
    fn store(&self, backend: Backend, tile: &[Block], packed: &mut [u64], scratch: &mut [Block]) {
        let Some([_, back]) = &self.maps else {
            return sliced::from_planes(backend, tile, packed).expect(SIZED);
        };
        let coordinates = &mut scratch[..tile.len()];
        back.apply_sliced(backend, tile, coordinates).expect(SIZED);
        sliced::from_planes(backend, coordinates, packed).expect(SIZED);
    }

    #[cfg_attr(not(feature = "std"), inline)]
    fn mul(
        &self,
        backend: Backend,
        factors: [Operand; 2],
        addend: Option<Operand>,
        out: &mut [Block],
        scratch: &mut [Block],
    ) {
        self.sliced
            .top()
            .product
            .run(backend, factors, addend, out, scratch);
    }

    #[cfg_attr(not(feature = "std"), inline)]
    fn add_inner_product(
        &self,
        backend: Backend,
        a: &[Block],
        b: &[Block],
        sum: &mut [Block],
        scratch: &mut [Block],
    ) {
        let ([terms], scratch) = take(scratch, terms_at_once(sum.len()));
        for (a, b) in a.chunks(terms.len()).zip(b.chunks(terms.len())) {
            let terms = &mut terms[..a.len()];
            self.mul(backend, [a, b].map(Operand::Each), None, terms, scratch);
            plan::accumulate(backend, terms, sum);
        }
    }
}

impl VectorLayout for PlanePlan {
    #[cfg_attr(not(feature = "std"), inline)]
    fn map_scratch(&self, _: Backend) -> usize {
        0
    }

    #[cfg_attr(not(feature = "std"), inline)]
    fn product_scratch(&self) -> usize {
        terms_at_once(degree(self)) + self.sliced.top().product.scratch()
    }

    #[cfg_attr(not(feature = "std"), inline)]
    fn trace_form(&self) -> &[u64] {
        &self.sliced.trace
    }

    #[cfg_attr(not(feature = "std"), inline)]
    fn scratch(&self, _: Backend, operation: Unary) -> usize {
        match operation {
            Unary::Frobenius(1) => self.square_scratch() + degree(self),
            _ => self.sliced.scratch + degree(self),
        }
    }

    #[cfg_attr(not(feature = "std"), inline)]
    fn square_scratch(&self) -> usize {
        self.sliced.top().square.scratch()
    }

    #[cfg_attr(not(feature = "std"), inline)]
    fn apply(
        &self,
        backend: Backend,
        operation: Unary,
        a: Operand,
        out: &mut [Block],
        scratch: &mut [Block],
    ) {
        // A squaring is so short that the general path would add a fifth to its time.
        if let (Unary::Frobenius(1), Operand::Each(a)) = (operation, a) {
            return self.sliced.top().square.run(
                backend,
                [Operand::Each(a); 2],
                None,
                out,
                scratch,
            );
        }
        let ([spare], scratch) = take(scratch, degree(self));
        for (first, out) in (0..)
            .step_by(spare.len())
            .zip(out.chunks_exact_mut(spare.len()))
        {
            InPlanes::new(backend, &self.sliced).apply(
                operation,
                operand_at(a, first, out, spare),
                out,
                scratch,
            );
        }
    }

    #[cfg_attr(not(feature = "std"), inline)]
    fn inversion_tile(&self) -> (usize, usize) {
        // Through the norm, a tower's inverse costs about three products anyway.
        if self.sliced.levels.len() > 1 {
            (1, 1)
        } else {
            (16, 1)
        }
    }

    #[cfg_attr(not(feature = "std"), inline)]
    fn try_layer(&self, _: Backend, _: &mut Layer) -> bool {
        false
    }

    #[cfg_attr(not(feature = "std"), inline)]
    fn as_planes(&self, backend: Backend) -> Option<InPlanes<'_>> {
        self.maps
            .is_none()
            .then(|| InPlanes::new(backend, &self.sliced))
    }
}
