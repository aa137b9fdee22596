//! Bit-sliced batches: a plane for each coordinate of 512 elements.

use super::stepwise::{Representation, Stepwise};
use super::{FieldOps, take};
use gf2_core::plan::{self, Operand, Program};
use gf2_core::{Backend, Block, sliced};

#[derive(Clone, Copy)]
pub(crate) struct InPlanes(pub(crate) Backend);

impl Representation for InPlanes {
    type Word = Block;
    type Product = Program;
    type Map = Program;

    fn len(degree: usize) -> usize {
        degree
    }

    fn product(
        self,
        product: &Program,
        a: &[Block],
        b: &[Block],
        out: &mut [Block],
        scratch: &mut [Block],
    ) {
        product.run(self.0, Operand::Each(a), Operand::Each(b), out, scratch);
    }

    fn map(self, map: &Program, a: &[Block], out: &mut [Block], scratch: &mut [Block]) {
        map.run(self.0, Operand::Each(a), Operand::Each(a), out, scratch);
    }

    fn rotate(self, _: usize, a: &[Block], amount: usize, out: &mut [Block]) {
        sliced::rotate_left(a, amount, out).expect("batches of one field are equally long");
    }

    fn add(self, sum: &mut [Block], addend: &[Block]) {
        plan::add(
            self.0,
            sum.len(),
            Operand::Output,
            Operand::Each(addend),
            sum,
        );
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

    fn splat(coordinates: &[u64], out: &mut [Block]) {
        for (i, plane) in out.iter_mut().enumerate() {
            *plane = Block(
                [core::hint::black_box((coordinates[i / 64] >> (i % 64) & 1).wrapping_neg()); 8],
            );
        }
    }

    fn get_block(whole: &[Block], index: usize, degree: usize, out: &mut [Block]) {
        out.copy_from_slice(&whole[index * degree..][..degree]);
    }

    fn set_block(whole: &mut [Block], index: usize, degree: usize, block: &[Block]) {
        whole[index * degree..][..degree].copy_from_slice(block);
    }
}

impl InPlanes {
    /// The coordinates in one lane, into `out`, which is zero.
    pub(crate) fn lane(planes: &[Block], lane: usize, out: &mut [u64]) {
        for (i, plane) in planes.iter().enumerate() {
            out[i / 64] |= (plane.0[lane / 64] >> (lane % 64) & 1) << (i % 64);
        }
    }
}

/// The operand for `out`, which starts `first` blocks into the output. It is copied to `spare` if it is the output itself.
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

impl Stepwise<'_, InPlanes> {
    /// The products of a run of batches. Either operand may be the output.
    pub(crate) fn mul_each(self, a: Operand, b: Operand, out: &mut [Block], scratch: &mut [Block]) {
        if let Some(program) = &self.level().product {
            return program.run(self.form.0, a, b, out, scratch);
        }
        let ([spare_a, spare_b], scratch) = take(scratch, self.degree());
        for (index, out) in out.chunks_exact_mut(self.degree()).enumerate() {
            let first = index * self.degree();
            self.mul(
                operand_at(a, first, out, spare_a),
                operand_at(b, first, out, spare_b),
                out,
                scratch,
            );
        }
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
