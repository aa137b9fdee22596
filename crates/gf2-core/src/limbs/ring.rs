//! Products of runs of chunks.

use super::product::{MAX_LIMBS, Work};
use crate::simd::{Carryless, Tier};
use crate::view::{In, Operand, Out};
use crate::{Backend, Block, backend::dispatch};

/// Polynomials modulo x^degree + xⁱ + xʲ + xᵏ + 1, of degree at most 4096.
#[derive(Clone, Copy, Debug)]
pub struct Ring {
    /// The degree of the modulus.
    pub degree: usize,
    /// i, j and k: from 1 to 63, and at most (degree + 1) / 2. In a trinomial, two cancel.
    pub terms: [u8; 3],
}

/// An operand and the distance between its chunks.
type Run<'a> = (In<'a>, usize);

#[derive(Clone, Copy)]
enum Task<'a> {
    Product(Run<'a>, Run<'a>, Option<Run<'a>>),
    Squares(Run<'a>, usize),
    InnerProduct(In<'a>, In<'a>),
}

impl Ring {
    /// Blocks in a chunk.
    #[inline(always)]
    pub fn limbs(self) -> usize {
        self.degree.div_ceil(64)
    }

    /// `out = a * b + addend`.
    pub fn multiply(
        self,
        backend: Backend,
        a: Operand,
        b: Operand,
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
    pub fn square(self, backend: Backend, a: Operand, times: usize, out: &mut [Block]) {
        let out = Out::new(out);
        let task = Task::Squares(a.resolve(out, self.limbs()), times);
        dispatch!(backend, multiplier by_length(self, &task, out));
    }

    /// Sets the one chunk `out` to the sum of the products of chunks, which it reduces once.
    pub fn inner_product(self, backend: Backend, a: &[Block], b: &[Block], out: &mut [Block]) {
        let task = Task::InnerProduct(In::new(a), In::new(b));
        dispatch!(backend, multiplier by_length(self, &task, Out::new(out)));
    }
}

fn by_length<M: Carryless + Tier>(m: M, ring: Ring, task: &Task, out: Out) {
    macro_rules! lengths {
        ($($limbs:literal)*; $($aligned:literal)*) => {
            match ring.limbs() {
                $($aligned if const { M::IN_HARDWARE } && ring.degree == 64 * $aligned => {
                    perform::<M, $aligned, true>(m, ring, task, out);
                })*
                $($limbs if const { M::IN_HARDWARE } => perform::<M, $limbs, false>(m, ring, task, out),)*
                _ => perform::<M, MAX_LIMBS, false>(m, ring, task, out),
            }
        };
    }
    lengths!(1 2 3 4 5 6 7 8 9; 1 2);
}

#[inline(always)]
fn perform<M: Carryless + Tier, const ROOM: usize, const ALIGNED: bool>(
    m: M,
    ring: Ring,
    task: &Task,
    out: Out,
) {
    match *task {
        Task::Product(a, b, addend) => m.enable(
            #[inline(always)]
            move || products::<M, ROOM, ALIGNED>(m, ring, a, b, addend, out),
        ),
        Task::Squares(a, times) => m.enable(
            #[inline(always)]
            move || squares::<M, ROOM, ALIGNED>(m, ring, a, times, out),
        ),
        Task::InnerProduct(a, b) => m.enable(
            #[inline(always)]
            move || inner_product::<M, ROOM, ALIGNED>(m, ring, a, b, out),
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
fn products<M: Carryless, const ROOM: usize, const ALIGNED: bool>(
    m: M,
    ring: Ring,
    a: Run,
    b: Run,
    addend: Option<Run>,
    out: Out,
) {
    let mut work = Work::<M, ROOM>::new(m, ring);
    let limbs = work.limbs();
    for chunk in 0..out.0.len() / limbs {
        let (a, b) = (a.0.range(chunk * a.1, limbs), b.0.range(chunk * b.1, limbs));
        for part in 0..M::PARTS {
            load(m, a, part, &mut work.a);
            load(m, b, part, &mut work.b);
            work.clear();
            work.add_product();
            work.reduce::<ALIGNED>();
            if let Some((addend, step)) = addend {
                let addend = addend.range(chunk * step, limbs);
                for (limb, sum) in work.a[..limbs].iter_mut().enumerate() {
                    *sum = m.xor(*sum, addend.get(m, limb, part));
                }
            }
            store(m, out.range(chunk * limbs, limbs), part, &work.a);
        }
    }
}

#[inline(always)]
fn squares<'a, M: Carryless, const ROOM: usize, const ALIGNED: bool>(
    m: M,
    ring: Ring,
    mut a: Run<'a>,
    times: usize,
    out: Out<'a>,
) {
    let mut work = Work::<M, ROOM>::new(m, ring);
    let limbs = work.limbs();
    // Chunks are independent and squarings are not, so the inner loop is over chunks.
    for _ in 0..times {
        for chunk in 0..out.0.len() / limbs {
            for part in 0..M::PARTS {
                load(m, a.0.range(chunk * a.1, limbs), part, &mut work.a);
                work.square();
                work.reduce::<ALIGNED>();
                store(m, out.range(chunk * limbs, limbs), part, &work.a);
            }
        }
        a = (out.0, limbs);
    }
}

#[inline(always)]
fn inner_product<M: Carryless, const ROOM: usize, const ALIGNED: bool>(
    m: M,
    ring: Ring,
    a: In,
    b: In,
    out: Out,
) {
    let mut work = Work::<M, ROOM>::new(m, ring);
    let limbs = work.limbs();
    for chunk in 0..a.len() / limbs {
        for part in 0..M::PARTS {
            load(m, a.range(chunk * limbs, limbs), part, &mut work.a);
            load(m, b.range(chunk * limbs, limbs), part, &mut work.b);
            work.add_product();
        }
    }
    work.reduce::<ALIGNED>();
    let out = out.range(0, limbs);
    store(m, out, 0, &work.a);
    for part in 1..M::PARTS {
        store(m, out, part, &[m.zero(); ROOM]);
    }
}
