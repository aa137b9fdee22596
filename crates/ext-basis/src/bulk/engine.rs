//! Arithmetic on runs of *chunks*: 512 elements in m planes, or 8 elements in ⌈m/64⌉ limbs.

use super::{limbs, scratch};
use crate::algorithms::Unary;
use crate::algorithms::planes::{self, InPlanes, operand_at, skip};
use crate::algorithms::steps::Level;
use crate::algorithms::take;
use crate::{Backend, Block};
use ext_basis_compiler::LimbPlan;
use gf2_core::plan::{self, Operand};
use smallvec::SmallVec;

#[derive(Clone, Copy)]
pub(super) enum Layout<'a> {
    Planes(InPlanes<'a>),
    Limbs(&'a LimbPlan),
}

#[derive(Clone, Copy)]
pub(super) struct Engine<'a> {
    pub(super) backend: Backend,
    pub(super) layout: Layout<'a>,
}

/// One chunk, on the stack unless it is large.
pub(super) type Chunk = SmallVec<[Block; 24]>;

impl Engine<'_> {
    /// Blocks in a chunk.
    #[inline]
    pub(super) fn size(self) -> usize {
        match self.layout {
            Layout::Planes(tower) => tower.degree(),
            Layout::Limbs(plan) => plan.modulus.limbs(),
        }
    }

    /// Elements in a chunk.
    #[inline]
    pub(super) fn lanes(self) -> usize {
        match self.layout {
            Layout::Planes(_) => Block::BITS,
            Layout::Limbs(_) => plan::CHUNK,
        }
    }

    /// Blocks of scratch that `mul` and `apply` need.
    #[inline]
    pub(super) fn scratch(self) -> usize {
        match self.layout {
            Layout::Planes(tower) => tower.plan.scratch + tower.degree(),
            Layout::Limbs(plan) => limbs::scratch(plan),
        }
    }

    /// Blocks in each thread's share of a long run, or `None` if one thread should do it all.
    #[cfg(feature = "rayon")]
    #[inline]
    pub(super) fn span(self, blocks: usize) -> Option<usize> {
        /// Half a mebibyte: enough work to pay for waking a thread.
        const SPAN: usize = 1 << 13;
        (blocks >= 2 * SPAN).then(|| SPAN.next_multiple_of(self.size()))
    }

    /// Calls `work` on parts of `out`, with each part's offset and `scratch` blocks of scratch.
    #[inline(always)]
    pub(super) fn in_parts(
        self,
        out: &mut [Block],
        scratch: usize,
        work: impl Fn(usize, &mut [Block], &mut [Block]) + Sync,
    ) {
        #[cfg(feature = "rayon")]
        if let Some(span) = self.span(out.len()) {
            use rayon::prelude::*;
            let parts = out.par_chunks_mut(span).enumerate();
            return parts.for_each(|(index, out)| {
                scratch::with(scratch, |scratch| work(index * span, out, scratch))
            });
        }
        match scratch {
            0 => work(0, out, &mut []),
            _ => scratch::with(scratch, |scratch| work(0, out, scratch)),
        }
    }

    /// A chunk of copies of the element with these coordinates.
    pub(super) fn splat(self, coordinates: &[u64]) -> Chunk {
        let mut chunk = Chunk::from_elem(Block::ZERO, self.size());
        match self.layout {
            Layout::Planes(_) => planes::splat(coordinates, &mut chunk),
            Layout::Limbs(plan) => limbs::splat(self.backend, plan, coordinates, &mut chunk),
        }
        chunk
    }

    pub(super) fn add(self, a: Operand, b: Operand, out: &mut [Block]) {
        let is_uniform = !matches!(a, Operand::Same(_)) && !matches!(b, Operand::Same(_));
        self.in_parts(out, 0, |first, out, _| {
            let size = if is_uniform {
                out.len().max(1)
            } else {
                self.size()
            };
            plan::add(self.backend, size, skip(a, first), skip(b, first), out);
        });
    }

    /// `out = a * b + addend`, on all threads.
    #[inline]
    pub(super) fn mul_add(
        self,
        a: Operand,
        b: Operand,
        addend: Option<Operand>,
        out: &mut [Block],
    ) {
        let scratch = match self.layout {
            Layout::Limbs(_) => 0,
            Layout::Planes(tower) => tower.plan.product_scratch(),
        };
        self.in_parts(out, scratch, |first, out, scratch| {
            self.mul(
                skip(a, first),
                skip(b, first),
                addend.map(|addend| skip(addend, first)),
                out,
                scratch,
            );
        });
    }

    /// `out = a * b + addend`.
    #[inline]
    pub(super) fn mul(
        self,
        a: Operand,
        b: Operand,
        addend: Option<Operand>,
        out: &mut [Block],
        scratch: &mut [Block],
    ) {
        match self.layout {
            Layout::Limbs(plan) => plan.modulus.multiply(self.backend, a, b, addend, out),
            Layout::Planes(tower) => tower.mul_each([a, b], addend, out, scratch),
        }
    }

    /// `out = operation(a)`, on all threads.
    #[inline(always)]
    pub(super) fn unary(self, operation: Unary, a: Operand, out: &mut [Block]) {
        // A squaring is so short that the general path would be a fifth of it.
        if let (Unary::Frobenius(1), Operand::Each(_), Layout::Planes(tower)) =
            (operation, a, self.layout)
        {
            let square = &tower.level().square;
            return self.in_parts(out, square.scratch, |first, out, scratch| {
                square.run(self.backend, [skip(a, first); 2], None, out, scratch);
            });
        }
        self.in_parts(out, self.scratch(), |first, out, scratch| {
            self.apply(operation, skip(a, first), out, scratch)
        });
    }

    /// `out = operation(a)`.
    #[inline]
    pub(super) fn apply(
        self,
        operation: Unary,
        a: Operand,
        out: &mut [Block],
        scratch: &mut [Block],
    ) {
        let tower = match self.layout {
            Layout::Limbs(plan) => {
                return limbs::apply(self.backend, plan, operation, a, out, scratch);
            }
            Layout::Planes(tower) => tower,
        };
        let ([spare], scratch) = take(scratch, tower.degree());
        for (first, out) in (0..)
            .step_by(spare.len())
            .zip(out.chunks_exact_mut(spare.len()))
        {
            tower.apply(operation, operand_at(a, first, out, spare), out, scratch);
        }
    }
}
