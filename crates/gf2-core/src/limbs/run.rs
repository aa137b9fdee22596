//! Products of runs of chunks.

use super::modulus::{LimbModulus, MAX_LIMBS, Tail};
use super::product::{Work, variants};
use crate::memory::view::{In, Operand, Out, Run};
use crate::simd::{Carryless, Tier};
use crate::{Backend, Block, backend::dispatch};

#[derive(Clone, Copy)]
enum Task<'a> {
    Product(Run<'a>, Run<'a>, Option<Run<'a>>),
    Squares(Run<'a>, usize),
    InnerProduct(In<'a>, In<'a>),
}

impl LimbModulus {
    /// `out = a * b + addend`.
    #[cfg_attr(not(feature = "prebuilt"), inline)]
    pub fn multiply(
        self,
        backend: Backend,
        [a, b]: [Operand; 2],
        addend: Option<Operand>,
        out: &mut [Block],
    ) {
        let (out, size) = (Out::new(out), self.limbs());
        let task = Task::Product(
            a.resolve(out, size),
            b.resolve(out, size),
            addend.map(|c| c.resolve(out, size)),
        );
        dispatch!(backend, multiplier by_length(self, &task, out));
    }

    /// `out = a^(2^times)`, for `times >= 1`.
    #[cfg_attr(not(feature = "prebuilt"), inline)]
    pub fn square(self, backend: Backend, a: Operand, times: usize, out: &mut [Block]) {
        let out = Out::new(out);
        let task = Task::Squares(a.resolve(out, self.limbs()), times);
        dispatch!(backend, multiplier by_length(self, &task, out));
    }

    /// Adds the products of chunks to the one chunk `out`, and reduces once.
    #[cfg_attr(not(feature = "prebuilt"), inline)]
    pub fn add_inner_product(self, backend: Backend, a: &[Block], b: &[Block], out: &mut [Block]) {
        let task = Task::InnerProduct(In::new(a), In::new(b));
        dispatch!(backend, multiplier by_length(self, &task, Out::new(out)));
    }
}

fn by_length<M: Carryless + Tier>(m: M, modulus: LimbModulus, task: &Task, out: Out) {
    variants!(
        M,
        modulus,
        [
            (3, false, BY_BYTE) (3, false, THREE_TERMS) (4, false, BY_BYTE) (4, false, THREE_TERMS)
            (5, false, THREE_TERMS) (6, false, THREE_TERMS) (7, false, THREE_TERMS) (8, false, THREE_TERMS)
            (9, false, THREE_TERMS)
        ],
        |LIMBS, ALIGNED, TAIL| perform::<M, LIMBS, ALIGNED, TAIL>(m, modulus, task, out),
        else perform::<M, MAX_LIMBS, false, THREE_TERMS>(m, modulus, task, out)
    );
}

#[inline(always)]
fn perform<M: Carryless + Tier, const ROOM: usize, const ALIGNED: bool, const TAIL: Tail>(
    m: M,
    modulus: LimbModulus,
    task: &Task,
    out: Out,
) {
    match *task {
        Task::Product(a, b, addend) => m.enable(
            #[inline(always)]
            move || products::<M, ROOM, ALIGNED, TAIL>(m, modulus, a, b, addend, out),
        ),
        Task::Squares(a, times) => m.enable(
            #[inline(always)]
            move || squares::<M, ROOM, ALIGNED, TAIL>(m, modulus, a, times, out),
        ),
        Task::InnerProduct(a, b) => m.enable(
            #[inline(always)]
            move || inner_product::<M, ROOM, ALIGNED, TAIL>(m, modulus, a, b, out),
        ),
    }
}

#[inline(always)]
fn load<M: Carryless>(m: M, chunk: In, part: usize, regs: &mut [M::Reg]) {
    for (limb, reg) in regs[..chunk.len()].iter_mut().enumerate() {
        *reg = chunk.get(m, limb, part);
    }
}

#[inline(always)]
fn store<M: Carryless>(m: M, chunk: Out, part: usize, regs: &[M::Reg]) {
    for (limb, &reg) in regs[..chunk.0.len()].iter().enumerate() {
        chunk.set(m, limb, part, reg);
    }
}

#[inline(always)]
fn products<'a, M: Carryless, const ROOM: usize, const ALIGNED: bool, const TAIL: Tail>(
    m: M,
    modulus: LimbModulus,
    a: Run<'a>,
    b: Run<'a>,
    addend: Option<Run<'a>>,
    out: Out,
) {
    let mut work = Work::<M, ROOM>::new(m, modulus);
    let limbs = work.limbs();
    let chunks = out.0.len() / limbs;
    let runs = |(blocks, step): Run<'a>| blocks.runs(chunks, limbs, step);
    let (a, b, addend, out) = (
        runs(a),
        runs(b),
        addend.map(runs),
        out.runs(chunks, limbs, limbs),
    );
    for chunk in 0..chunks {
        let (a, b) = (a.at(chunk), b.at(chunk));
        for part in 0..M::PARTS {
            load(m, a, part, &mut work.a);
            load(m, b, part, &mut work.b);
            work.clear();
            work.add_product();
            work.reduce::<ALIGNED, TAIL>();
            if let Some(addend) = addend {
                let addend = addend.at(chunk);
                for (limb, sum) in work.a[..limbs].iter_mut().enumerate() {
                    *sum = m.xor(*sum, addend.get(m, limb, part));
                }
            }
            store(m, out.at(chunk), part, &work.a);
        }
    }
}

#[inline(always)]
fn squares<'a, M: Carryless, const ROOM: usize, const ALIGNED: bool, const TAIL: Tail>(
    m: M,
    modulus: LimbModulus,
    a: Run<'a>,
    times: usize,
    out: Out<'a>,
) {
    let mut work = Work::<M, ROOM>::new(m, modulus);
    out.iterate(
        a,
        work.limbs(),
        times,
        #[inline(always)]
        |from, to| {
            for part in 0..M::PARTS {
                load(m, from, part, &mut work.a);
                work.square();
                work.reduce::<ALIGNED, TAIL>();
                store(m, to, part, &work.a);
            }
        },
    );
}

#[inline(always)]
fn inner_product<M: Carryless, const ROOM: usize, const ALIGNED: bool, const TAIL: Tail>(
    m: M,
    modulus: LimbModulus,
    a: In,
    b: In,
    out: Out,
) {
    let mut work = Work::<M, ROOM>::new(m, modulus);
    let limbs = work.limbs();
    for chunk in 0..a.len() / limbs {
        for part in 0..M::PARTS {
            load(m, a.range(chunk * limbs, limbs), part, &mut work.a);
            load(m, b.range(chunk * limbs, limbs), part, &mut work.b);
            work.add_product();
        }
    }
    work.reduce::<ALIGNED, TAIL>();
    let out = out.range(0, limbs);
    for (limb, sum) in work.a[..limbs].iter_mut().enumerate() {
        *sum = m.xor(*sum, out.0.get(m, limb, 0));
    }
    store(m, out, 0, &work.a);
}
