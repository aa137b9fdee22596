//! The steps of a program that are loops over data, for what is too long or too rare to have a routine.

use super::regions::{Place, Region, Regions};
use super::{dense, karatsuba, program::Op, routine::Routine, rows::Rows};
use crate::memory::view::{In, Out, Run, malformed};
use crate::simd::Tier;
use crate::{Backend, Dense, Store, backend::dispatch};

/// A step with the function that runs it. Since a program calls that through a pointer, the linker keeps it only if
/// some program has such a step.
#[derive(Clone, Debug)]
pub struct Interpreted<T> {
    /// The step.
    pub step: T,
    run: fn(&T, Backend, &Regions),
}

/// What can be [`Interpreted`].
pub trait Step {
    /// Runs it on one batch.
    fn run(&self, backend: Backend, regions: &Regions);
}

impl<T: Step> Interpreted<T> {
    /// Links the code for `step`.
    pub const fn new(step: T) -> Self {
        Self { step, run: T::run }
    }

    #[inline(always)]
    pub(super) fn run(&self, backend: Backend, regions: &Regions) {
        (self.run)(&self.step, backend, regions);
    }
}

/// A product of polynomials of `len` coefficients, halved `depth` times.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct Karatsuba {
    pub len: u32,
    pub depth: u32,
    /// The products of `len >> depth` coefficients, and of that rounded up.
    pub leaves: [&'static Routine; 2],
    pub from: [Place; 2],
    /// The first plane of the product, in the scratch.
    pub to: u32,
    /// The first plane of the scratch that it may use as it likes.
    pub spare: u32,
}

impl Step for Karatsuba {
    #[cfg_attr(not(feature = "prebuilt"), inline)]
    fn run(&self, backend: Backend, regions: &Regions) {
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
#[allow(missing_docs)]
pub struct Sums {
    pub from: Region,
    pub to: Region,
    pub rows: Rows,
}

impl Sums {
    /// Runs it on `count` batches, which start so many planes apart.
    #[cfg_attr(not(feature = "prebuilt"), inline)]
    pub(super) fn run_each(&self, backend: Backend, count: usize, from: Run, to: (Out, usize)) {
        fn kernel<S: Tier>(s: S, rows: &Rows, count: usize, from: Run, to: (Out, usize)) {
            rows.run_each(s, count, from, to);
        }
        dispatch!(backend, logic kernel(&self.rows, count, from, to));
    }
}

impl Step for Sums {
    #[cfg_attr(not(feature = "prebuilt"), inline)]
    fn run(&self, backend: Backend, regions: &Regions) {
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
#[allow(missing_docs)]
pub struct Map {
    pub table: Dense,
    /// The places of each input and its image.
    pub places: Store<[Place; 2]>,
    /// Steps with the same effect, if they are faster than the table on a CPU that lacks GFNI.
    pub without_gfni: Store<Op>,
}

impl Step for Map {
    #[cfg_attr(not(feature = "prebuilt"), inline)]
    fn run(&self, backend: Backend, regions: &Regions) {
        for &[from, to] in self.places.iter() {
            let (to, addend) = regions.target(to);
            dense::apply(backend, &self.table, regions.source(from), addend, to);
        }
    }
}
