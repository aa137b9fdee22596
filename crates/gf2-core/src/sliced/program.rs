//! Straight-line programs over planes: the bit-sliced form of a plan.
//!
//! A short operation is one [routine](super::routine). A long one calls a few, each several times at different places,
//! which keeps its code in the CPU's cache of decoded instructions. A step that has no routine is [`Interpreted`].
//!
//! A routine handles one register's width of each plane. A program covers the whole width in one of two orders:
//!
//! ```text
//! plain:    for each step:  for each register's width:  call
//! packed:   for each register's width:  for each step:  call
//! ```
//!
//! A *packed* program keeps only one register of each plane in its scratch, end to end. With AVX2 that halves the
//! cache that the scratch takes. All steps of a packed program are calls of routines compiled for that spacing.

use super::call::{Call, PLANE};
use super::regions::{Place, Region, Regions, Starts};
use super::routine::Width;
use super::steps::{Interpreted, Karatsuba, Map, Request, Sums};
use crate::lanes::add_views;
use crate::memory::view::{In, Operand, Out, malformed};
use crate::simd::repeat::each;
use crate::{Backend, Block, Store};

/// One step of a [`Program`].
#[derive(Clone, Debug)]
pub enum Op {
    /// A call of a routine.
    Call(Call),
    /// A run of the [inner](Program::inner) program: the product in the level below.
    Inner {
        /// Where the inner program's operands start.
        from: [Place; 2],
        /// Where its result starts.
        to: Place,
        /// The plane of the outer program's scratch at which the inner program's scratch starts.
        spare: u32,
    },
    /// A long product of polynomials.
    Karatsuba(Interpreted<Karatsuba>),
    /// A sparse linear map.
    Sums(Interpreted<Sums>),
    /// A dense linear map.
    Map(Interpreted<Map>),
}

/// A map from one or two batches of planes to another. Its calls are checked once, when it is made.
#[derive(Clone, Debug)]
pub struct Program {
    planes: usize,
    scratch: usize,
    is_packed: bool,
    /// Whether every step that writes the result can also add an addend: see [`Program::can_add`].
    adds: bool,
    ops: Store<Op>,
    inner: Store<Program>,
}

/// Whether all calls among `ops` stay in bounds. If the program `is_packed`, every step must also be a call.
const fn calls_fit(ops: &[Op], planes: usize, scratch: usize, is_packed: bool) -> bool {
    let (mut index, mut all_fit) = (0, true);
    while index < ops.len() {
        all_fit &= match &ops[index] {
            Op::Call(call) => call.fits(planes, scratch),
            _ if is_packed => false,
            Op::Map(map) => calls_fit(map.step.without_gfni.as_slice(), planes, scratch, false),
            _ => true,
        };
        index += 1;
    }
    all_fit
}

impl Program {
    /// The program with the steps `ops`, on operands and a result of `planes` planes each. `inner` holds what
    /// [`Op::Inner`] runs, if anything: the product in the level below. Panics if a call would leave its region.
    pub const fn new(
        planes: usize,
        scratch: usize,
        is_packed: bool,
        ops: Store<Op>,
        inner: Store<Program>,
    ) -> Self {
        assert!(
            planes > 0 && calls_fit(ops.as_slice(), planes, scratch, is_packed),
            "a program's calls fit its planes"
        );
        Self {
            planes,
            scratch,
            is_packed,
            adds: Self::can_add(ops.as_slice()),
            ops,
            inner,
        }
    }

    /// Whether every step in `ops` that writes the result can also add an addend. If not, an addend takes a pass of its
    /// own, for which the scratch must end in room for one more batch.
    pub const fn can_add(ops: &[Op]) -> bool {
        let mut index = 0;
        while index < ops.len() {
            if let Op::Call(Call {
                adding: None,
                to: (Region::Output, _),
                ..
            }) = ops[index]
            {
                return false;
            }
            index += 1;
        }
        true
    }

    /// The planes in each operand, and in the result.
    #[inline(always)]
    pub const fn planes(&self) -> usize {
        self.planes
    }

    /// The planes of scratch that the program needs.
    #[inline(always)]
    pub const fn scratch(&self) -> usize {
        self.scratch
    }

    /// Whether the program keeps only one register of each plane in its scratch.
    pub const fn is_packed(&self) -> bool {
        self.is_packed
    }

    /// The steps, in order.
    #[inline(always)]
    pub const fn ops(&self) -> &[Op] {
        self.ops.as_slice()
    }

    /// What [`Op::Inner`] runs.
    pub fn inner(&self) -> &[Program] {
        &self.inner
    }

    /// The program's only step, if the whole program is one call from the operands to the result.
    #[inline(always)]
    pub const fn whole(&self) -> Option<&Call> {
        use Region::{A, B, Output};
        match self.ops() {
            [
                Op::Call(
                    call @ Call {
                        from: [(A, 0), (B, 0), (A, 0), (A, 0)],
                        to: (Output, 0),
                        spare: 0,
                        ..
                    },
                ),
            ] => Some(call),
            _ => None,
        }
    }

    /// Runs the program for each batch in `out`, and adds `addend` to the results. The addend may be the output, and
    /// so may the factors of a product.
    #[inline]
    pub fn run(
        &self,
        backend: Backend,
        [a, b]: [Operand; 2],
        addend: Option<Operand>,
        out: &mut [Block],
        scratch: &mut [Block],
    ) {
        let (planes, out, scratch) = (self.planes, Out::new(out), Out::new(scratch));
        // One batch is the commonest case, and not worth a division.
        let count = if out.0.len() == planes {
            1
        } else {
            out.0.len().div_ceil(planes)
        };
        let (a, b) = (a.resolve(out, planes), b.resolve(out, planes));
        let addend = addend.map(|addend| addend.resolve(out, planes));
        let at = |(blocks, step), index: usize| In::skip(blocks, index.wrapping_mul(step));
        if let (Some(addend), false) = (addend, self.adds) {
            return (0..count).for_each(|index| {
                let result = scratch.skip(self.scratch.wrapping_sub(planes));
                self.run_once(
                    backend,
                    &Regions::new([at(a, index), at(b, index)], None, result, scratch),
                );
                add_views(
                    backend,
                    [result.0, at(addend, index)],
                    Out(at((out.0, planes), index)).range(0, planes),
                );
            });
        }
        // A program that is one sparse map is so short that all batches share one dispatch.
        if let ([Op::Sums(sums)], None) = (self.ops(), addend)
            && (sums.step.from, sums.step.to) == (Region::A, Region::Output)
        {
            return sums.run(backend, Request::Many(count, a, (out, planes)));
        }
        if let Some(call) = self.whole() {
            let Some(routine) = addend.map_or(Some(call.plain), |_| call.adding) else {
                malformed()
            };
            let (width, c) = (Width::of(backend), addend.unwrap_or(a));
            return (0..count).for_each(|index| {
                let (a, out) = (at(a, index), Out(at((out.0, planes), index)));
                routine.call(width, out, [a, at(b, index), at(c, index), a], scratch);
            });
        }
        for index in 0..count {
            let (addend, out) = (
                addend.map(|addend| at(addend, index)),
                Out(at((out.0, planes), index)),
            );
            self.run_once(
                backend,
                &Regions::new([at(a, index), at(b, index)], addend, out, scratch),
            );
        }
    }

    /// Runs the program on one batch.
    pub(super) fn run_once(&self, backend: Backend, regions: &Regions) {
        let starts = &regions.starts(self.planes, self.scratch);
        if self.is_packed {
            // SAFETY: `starts` has checked the regions against this program.
            unsafe { self.run_packed::<0>(&Width::of(backend), starts) }
        } else {
            // SAFETY: `starts` has checked the regions against this program, and the steps are this program's.
            unsafe { self.run_plain(self.ops(), backend, regions, starts) }
        }
    }

    /// Runs a packed program on one batch. The first `8 * GROUPS` steps are unrolled, so that the optimiser can fold
    /// them if the program is a constant.
    ///
    /// # Safety
    /// The regions must be long enough for this program.
    #[inline(always)]
    pub(super) unsafe fn run_packed<const GROUPS: usize>(&self, width: &Width, starts: &Starts) {
        debug_assert!(self.is_packed);
        // These loops count by hand, since iterators would take longer than the routines in an unoptimised build.
        let (ops, mut offset) = (self.ops(), 0);
        while offset < PLANE {
            macro_rules! call {
                ($index:expr) => {
                    if let Op::Call(call) = &ops[$index] {
                        // SAFETY: `new` has found that the call fits such regions.
                        unsafe { call.run_packed(width, starts, offset) };
                    }
                };
            }
            if const { GROUPS > 0 } {
                each!(group < ops.len().div_ceil(8).min(GROUPS), at most GROUPS, {
                    each!(index < (ops.len() - 8 * group).min(8), at most 8, call!(8 * group + index))
                });
            }
            let mut index = 8 * GROUPS;
            while index < ops.len() {
                call!(index);
                index += 1;
            }
            offset += width.bytes;
        }
    }

    /// Runs `ops` on one batch, each step on whole planes.
    ///
    /// # Safety
    /// `ops` must be among the steps that `new` has checked, and `starts` those of `regions` for this program.
    unsafe fn run_plain(&self, ops: &[Op], backend: Backend, regions: &Regions, starts: &Starts) {
        let (width, mut index) = (Width::of(backend), 0);
        while index < ops.len() {
            match &ops[index] {
                // SAFETY: by the caller's promise, the call fits the regions.
                Op::Call(call) => unsafe { call.run(width, starts) },
                &Op::Inner {
                    from: [a, b],
                    to,
                    spare,
                } => {
                    let ([inner], (to, addend)) = (self.inner.as_slice(), regions.target(to))
                    else {
                        malformed()
                    };
                    let operands = [regions.source(a), regions.source(b)];
                    inner.run_once(
                        backend,
                        &Regions::new(operands, addend, to, regions.scratch(spare)),
                    );
                }
                Op::Karatsuba(step) => step.run(backend, Request::One(regions)),
                Op::Sums(step) => step.run(backend, Request::One(regions)),
                Op::Map(map) if backend.has_gfni() || map.step.without_gfni.is_empty() => {
                    map.run(backend, Request::One(regions))
                }
                // SAFETY: `new` has checked these steps too.
                Op::Map(map) => unsafe {
                    self.run_plain(&map.step.without_gfni, backend, regions, starts)
                },
            }
            index += 1;
        }
    }
}
