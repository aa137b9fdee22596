//! Straight-line programs over planes: the bit-sliced form of a plan.

use super::regions::{Place, Region, Regions};
use super::{dense, leaves::Leaves, rounds::Rounds, rows::Rows, small::Small};
use crate::simd::Tier;
use crate::view::{In, Operand, Out, Run, malformed};
use crate::{Backend, Block, Dense, Store, backend::dispatch};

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
    /// Products of polynomials, into the scratch.
    Leaves(Leaves),
    /// A change of basis in registers.
    Rounds(Rounds),
    /// The map `tables[table]`.
    Map { table: u32, from: Place, to: Place },
    /// The whole product of the operands, and so a program's only step.
    Small(Small),
}

/// What decides the best steps for a CPU.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    /// Leaves have at most [`Leaves::NARROW`] planes.
    Narrow,
    /// There are 32 registers, for leaves of [`Leaves::WIDE`] planes.
    Wide,
    /// GFNI also makes tables fast.
    WideWithGfni,
}

/// A map from one or two batches of planes to another.
///
/// It writes each plane of the result once, and never reads it.
#[derive(Clone, Debug)]
pub struct Program {
    /// Planes in each operand, and in the result.
    pub planes: usize,
    /// Planes of scratch.
    pub scratch: usize,
    /// The steps for each [`Class`] of CPU, in order. The last list serves the classes that have none.
    pub variants: Store<Store<Op>>,
    /// What [`Op::Map`] refers to.
    pub tables: Store<Dense>,
}

/// The batches that a program runs on.
struct Batches<'a> {
    backend: Backend,
    count: usize,
    a: Run<'a>,
    b: Run<'a>,
    addend: Option<Run<'a>>,
    /// The results, and the planes between their starts.
    out: (Out<'a>, usize),
    scratch: Out<'a>,
}

impl Program {
    /// The steps for a class of CPU.
    #[inline(always)]
    pub fn steps(&self, class: Class) -> &[Op] {
        &self.variants[(class as usize).min(self.variants.len() - 1)]
    }

    /// Runs the program for each batch in `out`, and adds `addend` to the results. A factor may be the
    /// output only if the program has finished reading it when it first writes the result.
    #[cfg_attr(not(feature = "prebuilt"), inline)]
    pub fn run(
        &self,
        backend: Backend,
        [a, b]: [Operand; 2],
        addend: Option<Operand>,
        out: &mut [Block],
        scratch: &mut [Block],
    ) {
        let (planes, out) = (self.planes.max(1), Out::new(out));
        let batches = Batches {
            backend,
            // One batch is the commonest case, and not worth a division.
            count: if out.0.len() == planes {
                1
            } else {
                out.0.len().div_ceil(planes)
            },
            a: a.resolve(out, planes),
            b: b.resolve(out, planes),
            addend: addend.map(|addend| addend.resolve(out, planes)),
            out: (out, planes),
            scratch: Out::new(scratch),
        };
        dispatch!(backend, logic run(self, &batches));
    }

    /// Runs a program that has no result, but adds to the scratch, for each batch in `a` and `b`.
    #[cfg_attr(not(feature = "prebuilt"), inline)]
    pub fn accumulate(&self, backend: Backend, a: &[Block], b: &[Block], scratch: &mut [Block]) {
        let batches = Batches {
            backend,
            count: a.len() / self.planes.max(1),
            a: (In::new(a), self.planes),
            b: (In::new(b), self.planes),
            addend: None,
            out: (Out::new(&mut []), 0),
            scratch: Out::new(scratch),
        };
        dispatch!(backend, logic run(self, &batches));
    }
}

fn run<S: Tier>(s: S, program: &Program, batches: &Batches) {
    let class = match (S::HAS_WIDE_LEAVES, batches.backend.has_gfni()) {
        (false, _) => Class::Narrow,
        (true, false) => Class::Wide,
        (true, true) => Class::WideWithGfni,
    };
    let ops = program.steps(class);
    let &Batches {
        count,
        a,
        b,
        addend,
        out,
        scratch,
        ..
    } = batches;
    // A lone step is so short that it loops over the batches itself.
    match (ops, addend) {
        ([Op::Small(shape)], _) => shape.run(s, a, b, addend, out.0),
        (
            [
                Op::Rows {
                    from: Region::A,
                    to: Region::Output,
                    rows,
                },
            ],
            None,
        ) => rows.run_each(s, count, a, out),
        _ => {
            for index in 0..count {
                let at = |(blocks, step)| In::skip(blocks, index.wrapping_mul(step));
                let output = out.0.skip(index.wrapping_mul(out.1));
                let regions = Regions {
                    readable: [at(a), at(b), output.0, scratch.0],
                    output,
                    scratch,
                    addend: addend.map(at),
                };
                for op in ops {
                    step(s, batches.backend, program, op, &regions);
                }
            }
        }
    }
}

#[inline(always)]
fn step<S: Tier>(s: S, backend: Backend, program: &Program, op: &Op, regions: &Regions) {
    match *op {
        Op::Rows { from, to, ref rows } => {
            let (to, addend) = regions.target((to, 0));
            rows.run(s, regions.source((from, 0)), addend, to);
        }
        Op::Leaves(ref leaves) => leaves.run(s, regions),
        Op::Rounds(ref rounds) => rounds.run(s, regions),
        Op::Map { table, from, to } => {
            let (table, (to, addend)) = (&program.tables[table as usize], regions.target(to));
            dense::apply(backend, table, regions.source(from), addend, to);
        }
        Op::Small(_) => malformed(),
    }
}
