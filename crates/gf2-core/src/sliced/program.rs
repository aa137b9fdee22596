//! Straight-line programs over planes: the bit-sliced form of a plan.

use super::{dense, karatsuba, rounds::Rounds, rows::Rows, small::Small};
use crate::simd::Tier;
use crate::view::{In, Operand, Out, Run, malformed};
use crate::{Backend, Block, Dense, Store, backend::dispatch};

/// The planes that a step reads or writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Region {
    /// The first operand; read only.
    A,
    /// The second operand; read only.
    B,
    /// The result.
    Output,
    /// Temporary planes.
    Scratch,
}

/// A plane, or the first of several.
pub type Place = (Region, u32);

/// One step of a [`Program`].
#[derive(Clone, Debug)]
#[allow(missing_docs)]
#[repr(u8)]
pub enum Op {
    /// Sums of planes.
    Rows {
        from: Region,
        to: Region,
        rows: Rows,
    },
    /// A product of polynomials of `len` coefficients. `to` and `spare` are in the scratch.
    Multiply {
        a: Place,
        b: Place,
        len: u32,
        to: u32,
        spare: u32,
    },
    /// A change of basis in registers.
    Rounds {
        rounds: Rounds,
        from: Place,
        to: Place,
    },
    /// The map `tables[table]`.
    Map { table: u32, from: Place, to: Place },
    /// The whole product of the operands, and so a program's only step.
    Small { shape: Small, order: Store<u32> },
}

/// A map from one or two batches of planes to another.
#[derive(Clone, Debug)]
pub struct Program {
    /// Planes in each operand, and in the result.
    pub planes: usize,
    /// Planes of scratch.
    pub scratch: usize,
    /// The steps.
    pub ops: Store<Op>,
    /// What [`Op::Map`] refers to.
    pub tables: Store<Dense>,
}

impl Program {
    /// Runs the program for each batch in `out`. An operand may be the output only if the program
    /// has finished reading it when it first writes the result.
    #[cfg_attr(not(feature = "prebuilt"), inline)]
    pub fn run(
        &self,
        backend: Backend,
        a: Operand,
        b: Operand,
        out: &mut [Block],
        scratch: &mut [Block],
    ) {
        let (out, scratch) = (Out::new(out), Out::new(scratch));
        let (a, b) = (a.resolve(out, self.planes), b.resolve(out, self.planes));
        dispatch!(backend, logic run(self, a, b, out, scratch));
    }
}

#[inline(always)]
fn run<S: Tier>(s: S, program: &Program, a: Run, b: Run, out: Out, scratch: Out) {
    if let [Op::Small { shape, order }] = &*program.ops {
        return shape.run(s, order, a, b, out);
    }
    s.enable(
        #[inline(always)]
        move || {
            let ((mut a, a_step), (mut b, b_step), mut out) = (a, b, out);
            while out.0.len() > 0 {
                let readable = [a, b, out.0, scratch.0];
                for op in program.ops.iter() {
                    step(s, program, op, &readable, out, scratch);
                }
                (a, b, out) = (
                    a.skip(a_step),
                    b.skip(b_step),
                    out.skip(program.planes.max(1)),
                );
            }
        },
    );
}

#[inline(always)]
fn step<S: Tier>(s: S, program: &Program, op: &Op, readable: &[In; 4], out: Out, scratch: Out) {
    let source = |(region, first): Place| readable[region as usize].skip(first as usize);
    let target = |region| match region {
        Region::Output => out,
        Region::Scratch => scratch,
        Region::A | Region::B => malformed(),
    };
    match *op {
        Op::Rows { from, to, ref rows } => rows.run(s, readable[from as usize], target(to)),
        Op::Multiply {
            a,
            b,
            len,
            to,
            spare,
        } => {
            let (to, spare) = (scratch.skip(to as usize), scratch.skip(spare as usize));
            karatsuba::multiply(s, len as usize, source(a), source(b), to, spare);
        }
        Op::Rounds {
            ref rounds,
            from,
            to,
        } => rounds.run(s, source(from), target(to.0).skip(to.1 as usize)),
        Op::Map { table, from, to } => {
            dense::apply(
                s,
                &program.tables[table as usize],
                source(from),
                target(to.0).skip(to.1 as usize),
            );
        }
        Op::Small { .. } => malformed(),
    }
}
