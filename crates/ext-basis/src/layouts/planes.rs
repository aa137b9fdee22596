//! Bit planes: a block for each coordinate of 512 values, in the field's own basis or in its hub.

use super::{Incoming, Layout, SIZED, VectorLayout};
use crate::Field;
use crate::algorithms::planes::{InPlanes, operand_at};
use crate::algorithms::{Unary, take};
use ext_basis_compiler::{InnerProduct, PlanePlan};
use ext_basis_model::algebra::Matrix;
use gf2_core::plan::{self, Chunking, Operand};
use gf2_core::{Backend, Block, Dense, sliced};

/// The planes of the products that an inner product makes before it adds them up, so that short ones share the costs
/// of a call.
fn terms_at_once(degree: usize) -> usize {
    64usize.next_multiple_of(degree)
}

impl Layout for PlanePlan {
    #[inline]
    fn degree(&self) -> usize {
        self.sliced.top().degree
    }

    #[inline]
    fn chunking(&self) -> Chunking {
        Chunking {
            size: self.degree(),
            bits: 1,
        }
    }

    fn maps(&self) -> Option<&[Dense; 2]> {
        self.maps.as_ref()
    }

    fn map_scratch(&self, _: Backend) -> usize {
        0
    }

    fn product_scratch(&self) -> usize {
        terms_at_once(self.degree()) + self.sliced.top().product.scratch()
    }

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

    fn store(&self, backend: Backend, tile: &[Block], packed: &mut [u64], scratch: &mut [Block]) {
        let Some([_, back]) = &self.maps else {
            return sliced::from_planes(backend, tile, packed).expect(SIZED);
        };
        let coordinates = &mut scratch[..tile.len()];
        back.apply_sliced(backend, tile, coordinates).expect(SIZED);
        sliced::from_planes(backend, coordinates, packed).expect(SIZED);
    }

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
    #[inline]
    fn layout(&self) -> &dyn Layout {
        self
    }

    fn matrix_into(&self) -> Option<&Matrix> {
        self.into.as_ref()
    }

    fn trace_form(&self) -> &[u64] {
        &self.sliced.trace
    }

    fn scratch(&self, _: Backend, operation: Unary) -> usize {
        match operation {
            Unary::Frobenius(1) => self.square_scratch() + self.degree(),
            _ => self.sliced.scratch + self.degree(),
        }
    }

    fn square_scratch(&self) -> usize {
        self.sliced.top().square.scratch()
    }

    fn apply(
        &self,
        backend: Backend,
        operation: Unary,
        a: Operand,
        out: &mut [Block],
        scratch: &mut [Block],
    ) {
        // A squaring is so short that the general path would be a fifth of it.
        if let (Unary::Frobenius(1), Operand::Each(a)) = (operation, a) {
            return self.sliced.top().square.run(
                backend,
                [Operand::Each(a); 2],
                None,
                out,
                scratch,
            );
        }
        let ([spare], scratch) = take(scratch, self.degree());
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

    fn inversion_tile(&self) -> (usize, usize) {
        // Through the norm, a tower's inverse costs about three products anyway.
        if self.sliced.levels.len() > 1 {
            (1, 1)
        } else {
            (16, 1)
        }
    }

    fn inner_product_plan<'f>(&self, field: &'f Field, chunks: usize) -> Option<&'f InnerProduct> {
        // Clearing the unreduced sums and reducing them costs about as much as a product.
        (chunks > 2 && self.maps.is_none()).then(|| field.sliced_inner_product())?
    }

    fn as_planes(&self, backend: Backend) -> Option<InPlanes<'_>> {
        self.maps
            .is_none()
            .then(|| InPlanes::new(backend, &self.sliced))
    }
}
