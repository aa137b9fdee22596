//! The steps of a program that are loops over data, for what is too long or too rare to have a routine.

use super::regions::{Place, Region, Regions};
use super::{dense, karatsuba, program::Op, routine::Routine, rows::Rows};
use crate::memory::view::{In, Out, Run, malformed};
use crate::simd::Tier;
use crate::{Backend, Dense, Store, backend::dispatch};

/// A step, with a pointer to the function that runs it. Programs call only through the pointer, so the linker keeps the
/// function only if some program has such a step.
#[derive(Clone, Debug)]
pub struct Interpreted<T> {
    /// The step.
    pub step: T,
    run: fn(&T, Backend, Batches),
}

/// What a step is asked to run on.
pub struct Batches<'a>(pub(super) Request<'a>);

pub(super) enum Request<'a> {
    One(&'a Regions<'a>),
    /// A number of batches, with their operand and their result. Each of those comes with the stride between batches, in
    /// planes. Only [`Sums`] takes this.
    Many(usize, Run<'a>, (Out<'a>, usize)),
}

impl<'a> Batches<'a> {
    #[inline(always)]
    fn one(self) -> &'a Regions<'a> {
        match self.0 {
            Request::One(regions) => regions,
            Request::Many(..) => malformed(),
        }
    }
}

/// A kind of step that can be [`Interpreted`].
pub trait Step {
    /// Runs the step.
    fn run(&self, backend: Backend, batches: Batches);
}

impl<T: Step> Interpreted<T> {
    /// Pairs `step` with its function, which makes the linker keep that function.
    pub const fn new(step: T) -> Self {
        Self { step, run: T::run }
    }

    /// What `field!` plans with, so that the macro itself does not compile the step's kernels. Running it panics.
    pub const fn stand_in(step: T) -> Self {
        Self {
            step,
            run: |_, _, _| malformed(),
        }
    }

    #[inline(always)]
    pub(super) fn run(&self, backend: Backend, request: Request) {
        (self.run)(&self.step, backend, Batches(request));
    }
}

/// A product of polynomials of `len` coefficients, halved `depth` times.
#[derive(Clone, Debug)]
pub struct Karatsuba {
    /// The coefficients in each factor.
    pub len: u32,
    /// The number of halvings down to the leaves.
    pub depth: u32,
    /// The routines for the leaves, whose length is `len / 2^depth` rounded down and rounded up.
    pub leaves: [&'static Routine; 2],
    /// Where the two factors start.
    pub from: [Place; 2],
    /// The first plane of the product, in the scratch.
    pub to: u32,
    /// The first plane of the scratch that the step may use for spills and middle products.
    pub spare: u32,
}

impl Step for Karatsuba {
    #[cfg_attr(not(feature = "prebuilt"), inline)]
    fn run(&self, backend: Backend, batches: Batches) {
        let regions = batches.one();
        let (len, spare) = (self.len as usize, regions.scratch(self.spare));
        if len
            .checked_shr(self.depth)
            .is_none_or(|shortest| shortest == 0)
        {
            malformed();
        }
        let spills = self.leaves[0].spills().max(self.leaves[1].spills());
        let leaves = karatsuba::Leaves {
            backend,
            shortest: len >> self.depth,
            routines: self.leaves,
            spills: spare.range(0, spills),
        };
        let [a, b] = self.from.map(|place| regions.source(place));
        leaves.multiply(
            len,
            self.depth,
            [a, b],
            regions.scratch(self.to),
            spare.skip(spills),
        );
    }
}

/// A sparse linear map.
#[derive(Clone, Debug)]
pub struct Sums {
    /// The region that the rows read.
    pub from: Region,
    /// The region that the rows write.
    pub to: Region,
    /// The sums to compute.
    pub rows: Rows,
}

impl Sums {
    /// Runs the map on `count` batches. `from` and `to` each come with the stride between batches, in planes.
    #[cfg_attr(not(feature = "prebuilt"), inline)]
    fn run_each(&self, backend: Backend, count: usize, from: Run, to: (Out, usize)) {
        fn kernel<S: Tier>(s: S, rows: &Rows, count: usize, from: Run, to: (Out, usize)) {
            rows.run_each(s, count, from, to);
        }
        dispatch!(backend, logic kernel(&self.rows, count, from, to));
    }
}

impl Step for Sums {
    #[cfg_attr(not(feature = "prebuilt"), inline)]
    fn run(&self, backend: Backend, batches: Batches) {
        let regions = match batches.0 {
            Request::One(regions) => regions,
            Request::Many(count, from, to) => return self.run_each(backend, count, from, to),
        };
        fn kernel<S: Tier>(s: S, rows: &Rows, from: In, addend: In, to: Out) {
            rows.run_adding(s, from, addend, to);
        }
        match (regions.source((self.from, 0)), regions.target((self.to, 0))) {
            (from, (to, Some(addend))) => {
                dispatch!(backend, logic kernel(&self.rows, from, addend, to))
            }
            (from, (to, None)) => self.run_each(backend, 1, (from, 0), (to, 0)),
        }
    }
}

/// A dense linear map.
#[derive(Clone, Debug)]
pub struct Map {
    /// The matrix.
    pub table: Dense,
    /// For each use of the matrix, where its input starts and where its image starts.
    pub places: Store<[Place; 2]>,
    /// Steps with the same effect, for a CPU that lacks GFNI. Empty if the table is faster there too.
    pub without_gfni: Store<Op>,
}

impl Step for Map {
    #[cfg_attr(not(feature = "prebuilt"), inline)]
    fn run(&self, backend: Backend, batches: Batches) {
        let regions = batches.one();
        for &[from, to] in self.places.iter() {
            let (to, addend) = regions.target(to);
            dense::apply(backend, &self.table, regions.source(from), addend, to);
        }
    }
}
