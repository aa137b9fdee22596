//! Bit-sliced batches: a plane for each coordinate of 512 elements.

use super::steps::{self, Level};
use super::{FieldOps, Unary, powers, take};
use gf2_core::plan::{self, Chunking, Kind, Operand, Program, SlicedLevel, SlicedPlan};
use gf2_core::{Backend, Block, sliced};

/// The operations of one level of a tower on planes.
///
/// The methods of this type are all `inline`, so that a crate without `std` compiles the kernels behind them only
/// if it uses a batch.
#[derive(Clone, Copy)]
pub(crate) struct InPlanes<'a> {
    backend: Backend,
    pub(crate) plan: &'a SlicedPlan,
    height: usize,
}

impl FieldOps for InPlanes<'_> {
    type Word = Block;

    #[inline]
    fn mul(self, a: &[Block], b: &[Block], out: &mut [Block], scratch: &mut [Block]) {
        self.level().product.run(
            self.backend,
            [Operand::Each(a), Operand::Each(b)],
            None,
            out,
            scratch,
        );
    }

    #[inline]
    fn frobenius(self, a: &[Block], k: usize, out: &mut [Block], scratch: &mut [Block]) {
        let square = &self.level().square;
        match k {
            0 => out.copy_from_slice(a),
            1 => self.map(square, a, out, scratch),
            _ if self.level().kind == Kind::Normal => {
                sliced::rotate_left(a, k, out).expect("batches of one field are equally long");
            }
            _ => {
                let ([spare], scratch) = take(scratch, a.len());
                powers::by_steps(a, k, out, spare, |from, most, to| {
                    let run = self.level().runs.iter().rfind(|run| run.count <= most);
                    self.map(run.map_or(square, |run| &run.program), from, to, scratch);
                    run.map_or(1, |run| run.count)
                });
            }
        }
    }

    #[inline]
    fn select(self, target: &mut [Block], other: &[Block], mask: u64) {
        let masks = [Block([mask; 8])];
        plan::select(
            self.backend,
            target.len(),
            Operand::Output,
            Operand::Each(other),
            &masks,
            target,
        );
    }
}

impl Level for InPlanes<'_> {
    type Below = Self;

    #[inline]
    fn degree(self) -> usize {
        self.level().degree
    }

    #[inline]
    fn len(self) -> usize {
        self.degree()
    }

    #[inline]
    fn below(self) -> Self {
        Self {
            height: self.height - 1,
            ..self
        }
    }

    #[inline]
    fn add(self, sum: &mut [Block], addend: &[Block]) {
        plan::add(
            self.backend,
            sum.len(),
            Operand::Output,
            Operand::Each(addend),
            sum,
        );
    }

    #[inline]
    fn invert(self, a: &[Block], out: &mut [Block], scratch: &mut [Block]) {
        match self.level().kind {
            Kind::Normal | Kind::Polynomial | Kind::Foreign => {
                powers::itoh_tsujii(self, self.degree(), a, out, scratch)
            }
            Kind::Quadratic => steps::invert_quadratic(self, a, out, scratch),
            Kind::Cubic => steps::invert_cubic(self, a, out, scratch),
        }
    }

    #[inline]
    fn scale(self, a: &[Block], out: &mut [Block], scratch: &mut [Block]) {
        self.map(
            self.level().scale.as_ref().expect("a step has a constant"),
            a,
            out,
            scratch,
        );
    }

    #[inline]
    fn add_product(
        self,
        sum: &mut [Block],
        [a, b]: [&[Block]; 2],
        _: &mut [Block],
        scratch: &mut [Block],
    ) {
        self.level().product.run(
            self.backend,
            [a, b].map(Operand::Each),
            Some(Operand::Output),
            sum,
            scratch,
        );
    }

    #[inline]
    fn coefficient<'w>(self, whole: &'w [Block], index: usize, _: &'w mut [Block]) -> &'w [Block] {
        &whole[index * self.degree()..][..self.degree()]
    }

    #[inline]
    fn mul_into_coefficient(
        self,
        [a, b]: [&[Block]; 2],
        whole: &mut [Block],
        index: usize,
        _: &mut [Block],
        scratch: &mut [Block],
    ) {
        self.mul(
            a,
            b,
            &mut whole[index * self.degree()..][..self.degree()],
            scratch,
        );
    }

    #[inline]
    fn set_coefficient(self, whole: &mut [Block], index: usize, coefficient: &[Block]) {
        whole[index * self.degree()..][..self.degree()].copy_from_slice(coefficient);
    }
}

#[cfg(feature = "alloc")]
/// `operand` for the part of the output that starts `first` blocks in.
#[inline]
pub(crate) fn skip(operand: Operand, first: usize) -> Operand {
    match operand {
        Operand::Each(blocks) => Operand::Each(&blocks[first..]),
        other => other,
    }
}

#[cfg(feature = "alloc")]
/// The blocks of `operand` that belong to `out`, which starts `first` blocks into the output. An operand that is the
/// output itself is copied to `spare`, since `out` is about to be overwritten.
pub(crate) fn operand_at<'a>(
    operand: Operand<'a>,
    first: usize,
    out: &[Block],
    spare: &'a mut [Block],
) -> &'a [Block] {
    match operand {
        Operand::Each(values) => &values[first..][..out.len()],
        Operand::Same(value) => value,
        Operand::Output => {
            spare[..out.len()].copy_from_slice(out);
            &spare[..out.len()]
        }
    }
}

impl<'a> InPlanes<'a> {
    /// The operations of the top level, which is the whole field.
    #[inline]
    pub(crate) fn new(backend: Backend, plan: &'a SlicedPlan) -> Self {
        Self {
            backend,
            plan,
            height: plan.levels.len() - 1,
        }
    }

    #[inline]
    pub(crate) fn level(self) -> &'a SlicedLevel {
        &self.plan.levels[self.height]
    }

    #[inline]
    fn map(self, map: &Program, a: &[Block], out: &mut [Block], scratch: &mut [Block]) {
        map.run(self.backend, [Operand::Each(a); 2], None, out, scratch);
    }

    /// Applies an operation of one operand in the whole field.
    #[inline]
    pub(crate) fn apply(
        self,
        operation: Unary,
        a: &[Block],
        out: &mut [Block],
        scratch: &mut [Block],
    ) {
        match operation {
            Unary::Frobenius(k) => match (k % self.degree(), &self.plan.sqrt) {
                (k, Some(sqrt)) if k + 1 == self.degree() => self.map(sqrt, a, out, scratch),
                (k, _) => self.frobenius(a, k, out, scratch),
            },
            Unary::Invert => self.invert(a, out, scratch),
            Unary::Solve => self.map(&self.plan.solve, a, out, scratch),
            Unary::Pow(exponent) => {
                Chunking {
                    size: out.len(),
                    bits: 1,
                }
                .splat(&self.plan.one, out);
                powers::pow(self, a, exponent, out, scratch);
            }
            Unary::PowVartime(exponent) => {
                Chunking {
                    size: out.len(),
                    bits: 1,
                }
                .splat(&self.plan.one, out);
                powers::pow_vartime(self, a, exponent, out, scratch);
            }
        }
    }

    /// Multiplies `a` by `factor`, a batch of the level of this degree.
    #[inline]
    pub(crate) fn mul_subfield(
        self,
        a: &[Block],
        degree: usize,
        factor: &[Block],
        out: &mut [Block],
        scratch: &mut [Block],
    ) {
        let height = self
            .plan
            .levels
            .iter()
            .position(|level| level.degree >= degree);
        let subfield = Self {
            height: height.expect("the caller matched the level by name"),
            ..self
        };
        let count = self.degree() / subfield.degree();
        if subfield.degree() == degree {
            return steps::mul_coefficients(subfield, count, [a, factor], out, scratch);
        }
        // The plan has no level under a foreign base, so the factor is embedded in that base.
        let ([embedded], scratch) = take(scratch, subfield.degree());
        embedded[..degree].copy_from_slice(factor);
        embedded[degree..].fill(Block::ZERO);
        steps::mul_coefficients(subfield, count, [a, embedded], out, scratch);
    }

    /// The trace of each lane.
    pub(crate) fn trace(self, a: &[Block]) -> Block {
        let mut sum = Block::ZERO;
        for (_, plane) in a
            .iter()
            .enumerate()
            .filter(|(i, _)| self.plan.trace[i / 64] >> (i % 64) & 1 == 1)
        {
            gf2_core::xor_assign(&mut sum.0, &plane.0);
        }
        sum
    }
}
