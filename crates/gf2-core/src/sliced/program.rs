//! Straight-line programs over planes: the bit-sliced form of a plan.

use super::{dense, karatsuba, rows, small::Small};
use crate::simd::Tier;
use crate::view::{In, Operand, Out, malformed};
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
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub enum Op {
    /// The rows in `indices[start..end]`, each a target and `width` sources to sum.
    Rows {
        from: Region,
        to: Region,
        width: u32,
        start: u32,
        end: u32,
    },
    /// A product of polynomials of `len` coefficients. `to` and `spare` are in the scratch.
    Multiply {
        a: Place,
        b: Place,
        len: u32,
        to: u32,
        spare: u32,
    },
    /// The whole product of the operands. Its order of planes is at `indices[start..]`.
    Small { shape: Small, start: u32 },
    /// The map `tables[table]`.
    Map { table: u32, from: Place, to: Place },
}

/// A map from one or two batches of planes to another.
#[derive(Clone, Debug)]
pub struct Program {
    /// Planes in each operand.
    pub inputs: usize,
    /// Planes in the result.
    pub outputs: usize,
    /// Planes of scratch.
    pub scratch: usize,
    /// The steps.
    pub ops: Store<Op>,
    /// What [`Op::Rows`] refers to.
    pub indices: Store<u32>,
    /// What [`Op::Map`] refers to.
    pub tables: Store<Dense>,
}

impl Program {
    /// Runs the program for each batch in `out`. An operand may be the output only if the program
    /// has finished reading it when it first writes the result.
    pub fn run(
        &self,
        backend: Backend,
        a: Operand,
        b: Operand,
        out: &mut [Block],
        scratch: &mut [Block],
    ) {
        let (out, scratch) = (Out::new(out), Out::new(scratch));
        let (a, b) = (a.resolve(out, self.inputs), b.resolve(out, self.inputs));
        dispatch!(backend, logic run(self, a, b, out, scratch));
    }
}

#[inline(always)]
fn run<S: Tier>(
    s: S,
    program: &Program,
    (mut a, a_step): (In, usize),
    (mut b, b_step): (In, usize),
    mut out: Out,
    scratch: Out,
) {
    s.enable(
        #[inline(always)]
        move || {
            while out.0.len() > 0 {
                let readable = [a, b, out.0, scratch.0];
                for op in program.ops.iter() {
                    step(s, program, op, &readable, out, scratch);
                }
                (a, b, out) = (
                    a.skip(a_step),
                    b.skip(b_step),
                    out.skip(program.outputs.max(1)),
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
        Op::Rows {
            from,
            to,
            width,
            start,
            end,
        } => {
            let rows = &program.indices[start as usize..end as usize];
            rows::run(s, width as usize, rows, readable[from as usize], target(to));
        }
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
        Op::Small { shape, start } => shape.run(
            s,
            &program.indices[start as usize..],
            readable[0],
            readable[1],
            out,
        ),
        Op::Map { table, from, to } => {
            dense::apply(
                s,
                &program.tables[table as usize],
                source(from),
                target(to.0).skip(to.1 as usize),
            );
        }
    }
}
