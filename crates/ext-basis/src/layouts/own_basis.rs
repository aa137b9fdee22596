//! What byte planes and limbs have in common: each computes in a basis of its own, where only products, squares and
//! dense maps have kernels. The other operations of a vector are put together from those here.

use super::Layout;
use crate::algorithms::planes::operand_at;
use crate::algorithms::powers::{itoh_tsujii, pow, pow_vartime};
use crate::algorithms::{FieldOps, Unary, take};
use crate::{Backend, Block};
use gf2_core::Dense;
use gf2_core::plan::{self, Layer, LinearOperations, Operand};

/// The kernels of a layout that has a basis of its own.
pub(super) trait OwnBasis: Layout {
    /// The field's degree.
    fn degree(&self) -> usize;
    /// The square root, the solver and the trace. `None` if the layout was made for slices.
    fn linear_operations(&self) -> Option<&LinearOperations>;
    /// The blocks of scratch that [`map_chunks`](Self::map_chunks) needs.
    fn map_chunks_scratch(&self, backend: Backend) -> usize;
    /// Multiplies the values in `chunks` by a square table, in place.
    fn map_chunks(
        &self,
        backend: Backend,
        table: &Dense,
        chunks: &mut [Block],
        scratch: &mut [Block],
    );
    /// `out = a^(2^times)`, for `times >= 1`.
    fn square_chunks(&self, backend: Backend, a: Operand, times: usize, out: &mut [Block]);
    /// See [`VectorLayout::try_layer`](super::VectorLayout::try_layer).
    fn try_layer_kernel(&self, backend: Backend, layer: &mut Layer) -> bool;
}

/// Chunks that go through a chain of products together: enough to hide latency and dispatch.
const CHUNKS: usize = 16;

/// The operations of a field on runs of chunks, on one back end.
#[derive(Clone, Copy)]
pub(super) struct InChunks<'a>(pub(super) &'a dyn OwnBasis, pub(super) Backend);

impl FieldOps for InChunks<'_> {
    type Word = Block;

    #[inline]
    fn mul(self, a: &[Block], b: &[Block], out: &mut [Block], scratch: &mut [Block]) {
        self.0
            .mul(self.1, [a, b].map(Operand::Each), None, out, scratch);
    }

    #[inline]
    fn frobenius(self, a: &[Block], k: usize, out: &mut [Block], _: &mut [Block]) {
        match k {
            0 => out.copy_from_slice(a),
            _ => self.0.square_chunks(self.1, Operand::Each(a), k, out),
        }
    }

    #[inline]
    fn select(self, target: &mut [Block], other: &[Block], mask: u64) {
        plan::select(
            self.1,
            target.len(),
            Operand::Output,
            Operand::Each(other),
            &[Block([mask; 8])],
            target,
        );
    }
}

#[inline]
pub(super) fn linear_operations(layout: &dyn OwnBasis) -> &LinearOperations {
    layout
        .linear_operations()
        .expect("a vector's layout was made for vectors")
}

impl InChunks<'_> {
    /// See [`VectorLayout::scratch`](super::VectorLayout::scratch).
    #[inline]
    pub(super) fn scratch(self, operation: Unary) -> usize {
        match operation {
            Unary::Frobenius(1) => 0,
            _ => self
                .0
                .map_chunks_scratch(self.1)
                .max(3 * CHUNKS * self.0.chunking().size),
        }
    }

    /// `out = operation(a)`.
    #[cfg_attr(not(feature = "std"), inline)]
    pub(super) fn apply(
        self,
        operation: Unary,
        a: Operand,
        out: &mut [Block],
        scratch: &mut [Block],
    ) {
        let Self(layout, backend) = self;
        let (degree, chunking) = (layout.degree(), layout.chunking());
        let table = match operation {
            Unary::Frobenius(k) if k % degree == degree - 1 => {
                Some(&linear_operations(layout).sqrt)
            }
            Unary::Solve => Some(&linear_operations(layout).solve),
            _ => None,
        };
        if let Some(table) = table {
            if let Operand::Each(a) = a {
                out.copy_from_slice(&a[..out.len()]);
            }
            return layout.map_chunks(backend, table, out, scratch);
        }
        let set_ones = |out: &mut [Block]| {
            out.chunks_exact_mut(chunking.size)
                .for_each(|chunk| chunking.splat(layout.one(), chunk))
        };
        let ([spare], scratch) = take(scratch, CHUNKS * chunking.size);
        for (first, out) in (0..).step_by(spare.len()).zip(out.chunks_mut(spare.len())) {
            let a = operand_at(a, first, out, spare);
            match operation {
                Unary::Frobenius(k) => self.frobenius(a, k % degree, out, scratch),
                Unary::Pow(exponent) => {
                    set_ones(out);
                    pow(self, a, exponent, out, scratch);
                }
                Unary::PowVartime(exponent) => {
                    set_ones(out);
                    pow_vartime(self, a, exponent, out, scratch);
                }
                Unary::Invert => itoh_tsujii(self, degree, a, out, scratch),
                Unary::Solve => unreachable!("its table has done that"),
            }
        }
    }
}

/// Implements `VectorLayout` for a type that implements [`OwnBasis`]. A generic implementation would be compiled again
/// in each crate that has a vector of a `field!` type.
macro_rules! vector_layout {
    ($type:ty) => {
        const _: () = {
            use $crate::algorithms::{Unary, planes::InPlanes};
            use $crate::layouts::own_basis::{InChunks, OwnBasis, linear_operations};

            impl $crate::layouts::VectorLayout for $type {
                #[cfg_attr(not(feature = "std"), inline)]
                fn trace_form(&self) -> &[u64] {
                    &linear_operations(self).trace
                }

                #[inline]
                fn map_scratch(&self, backend: Backend) -> usize {
                    self.map_chunks_scratch(backend)
                }

                #[inline]
                fn product_scratch(&self) -> usize {
                    0
                }

                #[inline]
                fn square_scratch(&self) -> usize {
                    0
                }

                #[cfg_attr(not(feature = "std"), inline)]
                fn scratch(&self, backend: Backend, operation: Unary) -> usize {
                    InChunks(self, backend).scratch(operation)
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
                    match operation {
                        Unary::Frobenius(1) => self.square_chunks(backend, a, 1, out),
                        _ => InChunks(self, backend).apply(operation, a, out, scratch),
                    }
                }

                #[inline]
                fn inversion_tile(&self) -> (usize, usize) {
                    let left = 8usize.div_ceil(self.chunking().size);
                    (128 * left, left)
                }

                #[cfg_attr(not(feature = "std"), inline)]
                fn try_layer(&self, backend: Backend, layer: &mut plan::Layer) -> bool {
                    self.try_layer_kernel(backend, layer)
                }

                #[inline]
                fn as_planes(&self, _: Backend) -> Option<InPlanes<'_>> {
                    None
                }
            }
        };
    };
}
pub(super) use vector_layout;
