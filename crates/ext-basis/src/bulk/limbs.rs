//! Operations of one operand on limbs, in the sparse polynomial basis of the field's degree.

use crate::algorithms::Unary;
use crate::algorithms::planes::operand_at;
use crate::algorithms::powers::{itoh_tsujii, pow, pow_vartime};
use crate::algorithms::{FieldOps, take};
use crate::{Backend, Block};
use ext_basis_compiler::LimbPlan;
use gf2_core::plan::{self, LimbModulus, Operand};

/// Chunks that go through a chain of products together: enough to hide latency and dispatch.
const TILE: usize = 16;

pub(super) fn scratch(plan: &LimbPlan) -> usize {
    plan::map_scratch(plan.modulus.limbs()).max(3 * TILE * plan.modulus.limbs())
}

/// Maps one element's coordinates: `direction` 0 is into the limbs' basis, and 1 back.
pub(super) fn convert(
    backend: Backend,
    plan: &LimbPlan,
    direction: usize,
    from: &[u64],
    to: &mut [u64],
) {
    match &plan.maps {
        Some(maps) => maps[direction]
            .apply(backend, from, to)
            .expect("the maps have the field's degree"),
        None => to.copy_from_slice(from),
    }
}

pub(super) const INTO: usize = 0;
pub(super) const BACK: usize = 1;

pub(super) fn splat(backend: Backend, plan: &LimbPlan, coordinates: &[u64], chunk: &mut [Block]) {
    let limbs = &mut [0; 64][..chunk.len()];
    convert(backend, plan, INTO, coordinates, limbs);
    chunk
        .iter_mut()
        .zip(limbs)
        .for_each(|(block, limb)| *block = Block([*limb; 8]));
}

#[derive(Clone, Copy)]
struct Tile(Backend, LimbModulus);

impl FieldOps for Tile {
    type Word = Block;

    fn mul(self, a: &[Block], b: &[Block], out: &mut [Block], _: &mut [Block]) {
        self.1
            .multiply(self.0, Operand::Each(a), Operand::Each(b), None, out);
    }

    fn frobenius(self, a: &[Block], k: usize, out: &mut [Block], _: &mut [Block]) {
        if k == 0 {
            out.copy_from_slice(a)
        } else {
            self.1.square(self.0, Operand::Each(a), k, out)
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

pub(super) fn apply(
    backend: Backend,
    plan: &LimbPlan,
    operation: Unary,
    a: Operand,
    out: &mut [Block],
    scratch: &mut [Block],
) {
    let (modulus, tile) = (plan.modulus, Tile(backend, plan.modulus));
    let table = match operation {
        Unary::Frobenius(1) => return modulus.square(backend, a, 1, out),
        Unary::Frobenius(k) if k % modulus.degree() == modulus.degree() - 1 => Some(&plan.sqrt),
        Unary::Solve => Some(&plan.solve),
        _ => None,
    };
    if let Some(table) = table {
        if let Operand::Each(a) = a {
            out.copy_from_slice(&a[..out.len()]);
        }
        return plan::map(backend, table, out, scratch);
    }
    let ([spare], scratch) = take(scratch, TILE * modulus.limbs());
    for (first, out) in (0..).step_by(spare.len()).zip(out.chunks_mut(spare.len())) {
        let a = operand_at(a, first, out, spare);
        match operation {
            Unary::Frobenius(k) => tile.frobenius(a, k % modulus.degree(), out, scratch),
            Unary::Pow(exponent) => {
                set_ones(modulus, out);
                pow(tile, a, exponent, out, scratch);
            }
            Unary::PowVartime(exponent) => {
                set_ones(modulus, out);
                pow_vartime(tile, a, exponent, out, scratch);
            }
            _ => itoh_tsujii(tile, modulus.degree(), a, out, scratch),
        }
    }
}

pub(super) fn set_ones(modulus: LimbModulus, chunks: &mut [Block]) {
    chunks.fill(Block::ZERO);
    chunks
        .iter_mut()
        .step_by(modulus.limbs())
        .for_each(|lowest| *lowest = Block([1; 8]));
}
