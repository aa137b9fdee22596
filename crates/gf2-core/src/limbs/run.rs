//! Products, squares and inner products of runs of chunks of limbs.
//!
//! ```text
//! for each register of each chunk:  load its limbs, multiply and reduce them in a `Work`, add any addend, and store
//! an inner product adds all its products up unreduced, and reduces once
//! ```

use super::modulus::{LimbModulus, MAX_LIMBS, THREE_TERMS, Tail};
use super::product::Work;
use super::shapes::{on_multiplier, return_kernel_for_shape};
use crate::backend::{dispatch, select::kernel};
use crate::lanes::Task;
use crate::memory::view::{In, Operand, Out, Run, malformed};
use crate::simd::{Carryless, Tier};
use crate::{Backend, Block};

type Kernel = fn(Backend, LimbModulus, &Task, Out);

const IN_SOFTWARE: Kernel = kernel!(fn(backend: Backend, modulus: LimbModulus, task: &Task, out: Out) {
    fn on<M: Carryless + Tier>(m: M, modulus: LimbModulus, task: &Task, out: Out) {
        if const { M::IN_HARDWARE } { malformed() } else { looped(m, modulus, task, out) }
    }
    dispatch!(backend, multiplier on(modulus, task, out))
});

/// Multiplies chunks of limbs modulo one polynomial.
#[derive(Clone, Copy)]
pub struct LimbProducts {
    modulus: LimbModulus,
    run: Kernel,
    /// Only a vector that was made on another back end multiplies limbs in software, so slices do not link this.
    in_software: Option<Kernel>,
}

impl LimbProducts {
    /// Picks the kernel for `modulus`, on any back end.
    #[inline]
    pub const fn new(modulus: LimbModulus) -> Self {
        Self {
            in_software: Some(IN_SOFTWARE),
            ..Self::with_multiplier(modulus)
        }
    }

    /// Picks the kernel for `modulus` on the back ends that have a carry-less multiplier. On others, its methods panic.
    #[inline]
    pub const fn with_multiplier(modulus: LimbModulus) -> Self {
        let run = match unrolled(modulus) {
            Some(run) => run,
            None => kernel!(fn(backend: Backend, modulus: LimbModulus, task: &Task, out: Out) {
                dispatch!(backend, multiplier looped(modulus, task, out))
            }),
        };
        Self {
            modulus,
            run,
            in_software: None,
        }
    }

    #[inline(always)]
    fn perform(self, backend: Backend, task: &Task, out: Out) {
        match self.in_software {
            Some(run) if backend.carryless_width() == 0 => run(backend, self.modulus, task, out),
            _ => (self.run)(backend, self.modulus, task, out),
        }
    }

    /// `out = a * b + addend`.
    #[inline]
    pub fn multiply(
        self,
        backend: Backend,
        factors: [Operand; 2],
        addend: Option<Operand>,
        out: &mut [Block],
    ) {
        let out = Out::new(out);
        let task = Task::product(factors, addend, out, self.modulus.limbs());
        self.perform(backend, &task, out);
    }

    /// `out = a^(2^times)`, for `times >= 1`.
    #[inline]
    pub fn square(self, backend: Backend, a: Operand, times: usize, out: &mut [Block]) {
        let out = Out::new(out);
        let task = Task::Squares(a.resolve(out, self.modulus.limbs()), times);
        self.perform(backend, &task, out);
    }

    /// Adds the products of the chunks of `a` and `b` to the one chunk `out`, and reduces once.
    #[inline]
    pub fn add_inner_product(self, backend: Backend, a: &[Block], b: &[Block], out: &mut [Block]) {
        let task = Task::InnerProduct(In::new(a), In::new(b));
        self.perform(backend, &task, Out::new(out));
    }
}

/// The copy of the kernel that keeps the limbs of this modulus in registers, if there is one.
#[inline]
const fn unrolled(modulus: LimbModulus) -> Option<Kernel> {
    return_kernel_for_shape!(modulus, longer [3 4 5 6 7 8 9], (LIMBS, ALIGNED, TAIL), fn(backend: Backend, modulus: LimbModulus, task: &Task, out: Out) {
        on_multiplier!(backend, perform::<LIMBS, ALIGNED, TAIL>(modulus, task: &Task, out: Out))
    });
    None
}

/// The kernel for any number of limbs.
fn looped<M: Carryless + Tier>(m: M, modulus: LimbModulus, task: &Task, out: Out) {
    perform::<M, MAX_LIMBS, false, THREE_TERMS>(m, modulus, task, out)
}

#[inline(always)]
fn perform<M: Carryless + Tier, const ROOM: usize, const ALIGNED: bool, const TAIL: Tail>(
    m: M,
    modulus: LimbModulus,
    task: &Task,
    out: Out,
) {
    debug_assert!(out.0.len().is_multiple_of(modulus.limbs()));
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
