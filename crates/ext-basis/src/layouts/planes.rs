//! Bit planes: a block for each coordinate of 512 values, in the field's own basis.

use super::{Incoming, Layout, SIZED, VectorLayout};
use crate::Field;
use crate::algorithms::planes::{InPlanes, operand_at};
use crate::algorithms::{Unary, take};
use ext_basis_compiler::InnerProduct;
use ext_basis_model::algebra::Matrix;
use gf2_core::plan::{Chunking, Operand, SlicedLevel, SlicedPlan};
use gf2_core::{Backend, Block, Dense, sliced};

#[inline]
fn top(plan: &SlicedPlan) -> &SlicedLevel {
    &plan.levels[plan.levels.len() - 1]
}

impl Layout for SlicedPlan {
    #[inline]
    fn degree(&self) -> usize {
        top(self).degree
    }

    #[inline]
    fn chunking(&self) -> Chunking {
        Chunking {
            size: self.degree(),
            bits: 1,
        }
    }

    fn maps(&self) -> Option<&[Dense; 2]> {
        None
    }

    fn map_scratch(&self, _: Backend) -> usize {
        0
    }

    fn product_scratch(&self) -> usize {
        SlicedPlan::product_scratch(self)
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
        sliced::to_planes(backend, packed, &mut scratch[..bits]).expect(SIZED);
        table
            .apply_sliced(backend, &scratch[..bits], tile)
            .expect(SIZED);
    }

    fn store(&self, backend: Backend, tile: &[Block], packed: &mut [u64], _: &mut [Block]) {
        sliced::from_planes(backend, tile, packed).expect(SIZED);
    }

    fn mul(
        &self,
        backend: Backend,
        factors: [Operand; 2],
        addend: Option<Operand>,
        out: &mut [Block],
        scratch: &mut [Block],
    ) {
        InPlanes::new(backend, self).mul_each(factors, addend, out, scratch);
    }

    fn add_inner_product(
        &self,
        backend: Backend,
        a: &[Block],
        b: &[Block],
        sum: &mut [Block],
        scratch: &mut [Block],
    ) {
        for (a, b) in a.chunks_exact(sum.len()).zip(b.chunks_exact(sum.len())) {
            self.mul(
                backend,
                [a, b].map(Operand::Each),
                Some(Operand::Output),
                sum,
                scratch,
            );
        }
    }
}

impl VectorLayout for SlicedPlan {
    #[inline]
    fn layout(&self) -> &dyn Layout {
        self
    }

    fn matrix_into(&self) -> Option<&Matrix> {
        None
    }

    fn trace_form(&self) -> &[u64] {
        &self.trace
    }

    fn scratch(&self, _: Backend, operation: Unary) -> usize {
        match operation {
            Unary::Frobenius(1) => self.square_scratch() + self.degree(),
            _ => self.scratch + self.degree(),
        }
    }

    fn square_scratch(&self) -> usize {
        top(self).square.scratch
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
            return top(self)
                .square
                .run(backend, [Operand::Each(a); 2], None, out, scratch);
        }
        let ([spare], scratch) = take(scratch, self.degree());
        for (first, out) in (0..)
            .step_by(spare.len())
            .zip(out.chunks_exact_mut(spare.len()))
        {
            InPlanes::new(backend, self).apply(
                operation,
                operand_at(a, first, out, spare),
                out,
                scratch,
            );
        }
    }

    fn inversion_tile(&self) -> (usize, usize) {
        // Through the norm, a tower's inverse costs about three products anyway.
        if self.levels.len() > 1 {
            (1, 1)
        } else {
            (16, 1)
        }
    }

    fn inner_product_plan<'f>(&self, field: &'f Field, chunks: usize) -> Option<&'f InnerProduct> {
        // Clearing the unreduced sums and reducing them costs about as much as a product.
        (chunks > 2).then(|| field.sliced_inner_product())?
    }

    fn as_planes(&self, backend: Backend) -> Option<InPlanes<'_>> {
        Some(InPlanes::new(backend, self))
    }
}
