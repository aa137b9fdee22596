//! What only vectors need of a layout, and how the layouts with a basis of their own give it.

use super::Layout;
use crate::algorithms::planes::{InPlanes, operand_at};
use crate::algorithms::powers::{itoh_tsujii, pow, pow_vartime};
use crate::algorithms::{FieldOps, Unary, take};
use crate::{Backend, Block, Field};
use ext_basis_compiler::{InnerProduct, VectorPlan};
use ext_basis_model::algebra::Matrix;
use gf2_core::Dense;
use gf2_core::plan::{self, InBasis, Layer, Operand};

pub(crate) trait VectorLayout: Sync {
    fn layout(&self) -> &dyn Layout;
    /// From the field's coordinates to the layout's basis, unless it has none of its own.
    fn matrix_into(&self) -> Option<&Matrix>;
    /// The coordinates in its basis that sum to the trace.
    fn trace_form(&self) -> &[u64];
    /// The blocks of scratch that suffice for `apply` with this operation.
    fn scratch(&self, backend: Backend, operation: Unary) -> usize;
    /// Those that suffice to square into another run.
    fn square_scratch(&self) -> usize {
        0
    }
    /// `out = operation(a)`.
    fn apply(
        &self,
        backend: Backend,
        operation: Unary,
        a: Operand,
        out: &mut [Block],
        scratch: &mut [Block],
    );
    /// How many chunks share their inverses, and how few of them are left to `apply`.
    fn inversion_tile(&self) -> (usize, usize);

    /// The programs for an inner product of so many chunks, if [`Layout::add_inner_product`] would reduce
    /// more often than they do.
    fn inner_product_plan<'f>(&self, _: &'f Field, _chunks: usize) -> Option<&'f InnerProduct> {
        None
    }

    /// Does a layer of an additive FFT in one pass and says so, if there is a kernel for that.
    fn try_layer(&self, _: Backend, _: &mut Layer) -> bool {
        false
    }

    /// The operations on bit planes, if the chunks are those of the field's own basis.
    fn as_planes(&self, _: Backend) -> Option<InPlanes<'_>> {
        None
    }
}

/// The modulus of a layout that has a basis of its own, in which one is the polynomial 1.
pub(crate) trait OwnBasis: Copy + Sync {
    fn layout(basis: &InBasis<Self>) -> &dyn Layout;
    fn map_chunks(
        self,
        backend: Backend,
        table: &Dense,
        chunks: &mut [Block],
        scratch: &mut [Block],
    );
    /// `out = a^(2^times)`, for `times >= 1`.
    fn square_chunks(self, backend: Backend, a: Operand, times: usize, out: &mut [Block]);
    fn try_layer(self, backend: Backend, layer: &mut Layer) -> bool;
}

/// Chunks that go through a chain of products together: enough to hide latency and dispatch.
const CHUNKS: usize = 16;

#[derive(Clone, Copy)]
struct InChunks<'a, M>(Backend, &'a InBasis<M>);

impl<M: OwnBasis> FieldOps for InChunks<'_, M> {
    type Word = Block;

    fn mul(self, a: &[Block], b: &[Block], out: &mut [Block], scratch: &mut [Block]) {
        M::layout(self.1).mul(self.0, [a, b].map(Operand::Each), None, out, scratch);
    }

    fn frobenius(self, a: &[Block], k: usize, out: &mut [Block], _: &mut [Block]) {
        match k {
            0 => out.copy_from_slice(a),
            _ => self
                .1
                .modulus
                .square_chunks(self.0, Operand::Each(a), k, out),
        }
    }

    fn select(self, target: &mut [Block], other: &[Block], mask: u64) {
        plan::select(
            self.0,
            target.len(),
            Operand::Output,
            Operand::Each(other),
            &[Block([mask; 8])],
            target,
        );
    }
}

impl<M: OwnBasis> VectorLayout for VectorPlan<M> {
    #[inline]
    fn layout(&self) -> &dyn Layout {
        M::layout(&self.basis)
    }

    fn matrix_into(&self) -> Option<&Matrix> {
        Some(&self.into)
    }

    fn trace_form(&self) -> &[u64] {
        &self.trace
    }

    fn scratch(&self, backend: Backend, operation: Unary) -> usize {
        match operation {
            Unary::Frobenius(1) => 0,
            _ => self
                .layout()
                .map_scratch(backend)
                .max(3 * CHUNKS * self.layout().chunking().size),
        }
    }

    fn apply(
        &self,
        backend: Backend,
        operation: Unary,
        a: Operand,
        out: &mut [Block],
        scratch: &mut [Block],
    ) {
        let (modulus, degree, chunking) = (
            self.basis.modulus,
            self.layout().degree(),
            self.layout().chunking(),
        );
        let table = match operation {
            Unary::Frobenius(1) => return modulus.square_chunks(backend, a, 1, out),
            Unary::Frobenius(k) if k % degree == degree - 1 => Some(&self.sqrt),
            Unary::Solve => Some(&self.solve),
            _ => None,
        };
        if let Some(table) = table {
            if let Operand::Each(a) = a {
                out.copy_from_slice(&a[..out.len()]);
            }
            return modulus.map_chunks(backend, table, out, scratch);
        }
        let (field, mut one) = (InChunks(backend, &self.basis), [0; super::MOST_WORDS]);
        one[0] = 1;
        let set_ones = |out: &mut [Block]| {
            out.chunks_exact_mut(chunking.size)
                .for_each(|chunk| chunking.splat(&one, chunk))
        };
        let ([spare], scratch) = take(scratch, CHUNKS * chunking.size);
        for (first, out) in (0..).step_by(spare.len()).zip(out.chunks_mut(spare.len())) {
            let a = operand_at(a, first, out, spare);
            match operation {
                Unary::Frobenius(k) => field.frobenius(a, k % degree, out, scratch),
                Unary::Pow(exponent) => {
                    set_ones(out);
                    pow(field, a, exponent, out, scratch);
                }
                Unary::PowVartime(exponent) => {
                    set_ones(out);
                    pow_vartime(field, a, exponent, out, scratch);
                }
                _ => itoh_tsujii(field, degree, a, out, scratch),
            }
        }
    }

    fn try_layer(&self, backend: Backend, layer: &mut Layer) -> bool {
        self.basis.modulus.try_layer(backend, layer)
    }

    fn inversion_tile(&self) -> (usize, usize) {
        let left = 8usize.div_ceil(self.layout().chunking().size);
        (128 * left, left)
    }
}
