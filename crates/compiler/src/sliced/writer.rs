//! Writing down the steps of a bit-sliced program. Its scratch is a stack: a [`scope`](Writer::scope) frees the
//! planes that were reserved in it.

use super::routines::Routines;
use super::rows::{Row, encode};
use crate::heap::{IntoStore, interpreted};
use ext_basis_circuit::{Family, Packing, Recipe};
use gf2_core::plan::{Call, Op, Place, Program, Region, Routine, Sums};

/// The start of the first operand, of the second, and of the result.
pub(super) const A: Place = (Region::A, 0);
pub(super) const B: Place = (Region::B, 0);
pub(super) const OUTPUT: Place = (Region::Output, 0);

/// The place `planes` planes further on in the same region.
pub(super) fn after((region, first): Place, planes: usize) -> Place {
    (region, first + planes as u32)
}

/// A routine, and its twin that also adds an addend. The twin is `None` if none is needed or none exists.
pub(super) type Twins = (&'static Routine, Option<&'static Routine>);

/// A program that is being written: its steps so far, and the scratch that they need.
pub(super) struct Writer<'a> {
    routines: &'a mut dyn Routines,
    /// Whether the program may be given an addend.
    takes_addend: bool,
    /// Whether the scratch is packed, so that every step must be a call. This is settled before the first step.
    pub(super) is_packed: bool,
    ops: Vec<Op>,
    /// The latest layers of rows, with their source and target regions. `flush` makes them one step.
    layers: Option<([Region; 2], Vec<Vec<Row>>)>,
    /// The planes of scratch that are reserved now.
    reserved: usize,
    /// The most planes of scratch that any step has needed.
    scratch: usize,
}

impl<'a> Writer<'a> {
    pub(super) fn new(routines: &'a mut dyn Routines, takes_addend: bool) -> Self {
        Self {
            routines,
            takes_addend,
            is_packed: false,
            ops: Vec::new(),
            layers: None,
            reserved: 0,
            scratch: 0,
        }
    }

    /// Reserves `planes` planes of scratch until the current [`scope`](Self::scope) ends, and returns the first.
    pub(super) fn reserve(&mut self, planes: usize) -> Place {
        let first = self.spare(planes);
        self.reserved += planes;
        (Region::Scratch, first)
    }

    /// Makes room for `planes` planes of scratch that only the next step uses, and returns the first.
    pub(super) fn spare(&mut self, planes: usize) -> u32 {
        self.scratch = self.scratch.max(self.reserved + planes);
        self.reserved as u32
    }

    /// Runs `write`, and then frees the scratch that it reserved.
    pub(super) fn scope(&mut self, write: impl FnOnce(&mut Self)) {
        let reserved = self.reserved;
        write(self);
        self.reserved = reserved;
    }

    /// Returns the steps that `write` writes, instead of adding them to the program.
    pub(super) fn aside(&mut self, write: impl FnOnce(&mut Self)) -> Vec<Op> {
        self.flush();
        let before = std::mem::take(&mut self.ops);
        self.scope(write);
        self.flush();
        std::mem::replace(&mut self.ops, before)
    }

    /// Turns the waiting layers of rows into one step.
    fn flush(&mut self) {
        if let Some(([from, to], layers)) = self.layers.take() {
            let rows = encode(layers.into_iter());
            self.ops
                .push(Op::Sums(interpreted(Sums { from, to, rows })));
        }
    }

    pub(super) fn push(&mut self, op: Op) {
        self.flush();
        self.ops.push(op);
    }

    /// Appends a layer of rows that do not depend on each other. Layers in a row with equal regions share a step.
    pub(super) fn rows(&mut self, from: Region, to: Region, rows: Vec<Row>) {
        match &mut self.layers {
            _ if rows.is_empty() => {}
            Some((regions, layers)) if *regions == [from, to] => layers.push(rows),
            _ => {
                self.flush();
                self.layers = Some(([from, to], vec![rows]));
            }
        }
    }

    pub(super) fn family(&self) -> Family {
        self.routines.family()
    }

    /// Whether there is a routine for `recipe`. Asking does not compile it.
    pub(super) fn has(&self, recipe: &Recipe) -> bool {
        self.routines.has(recipe)
    }

    /// The routines for a step that reads the regions `from` and writes the region `to`, if there are any.
    /// `recipe(adds)` describes the plain routine, or with `adds` the twin that takes an addend.
    pub(super) fn find(
        &mut self,
        from: &[Region],
        to: Region,
        recipe: impl Fn(bool) -> Recipe,
    ) -> Option<Twins> {
        let is_packed =
            |region: Option<&Region>| self.is_packed && region == Some(&Region::Scratch);
        let packing = Packing {
            output: is_packed(Some(&to)),
            inputs: std::array::from_fn(|port| is_packed(from.get(port))),
        };
        let plain = self.routines.find(recipe(false), packing)?;
        let adds = to == Region::Output && self.takes_addend;
        Some((
            plain,
            adds.then(|| self.routines.find(recipe(true), packing))
                .flatten(),
        ))
    }

    /// Appends a call. `from` has a place for each input that the routines read.
    pub(super) fn call(&mut self, (plain, adding): Twins, from: &[Place], to: Place) {
        let spare = self.spare(adding.map_or(0, Routine::spills).max(plain.spills()));
        let from = std::array::from_fn(|port| *from.get(port).unwrap_or(&[A, B, A, A][port]));
        self.push(Op::Call(Call {
            plain,
            adding,
            from,
            to,
            spare,
        }));
    }

    /// Appends a call of the routine for `recipe`, or returns false if there is none. `to` must be in the scratch.
    pub(super) fn try_call(&mut self, recipe: Recipe, from: &[Place], to: Place) -> bool {
        let routines = self.find(
            &Vec::from_iter(from.iter().map(|place| place.0)),
            to.0,
            |_| recipe.clone(),
        );
        routines
            .map(|routines| self.call(routines, from, to))
            .is_some()
    }

    /// Appends a run of `inner`, which must also be given to [`finish`](Self::finish).
    pub(super) fn run_inner(&mut self, inner: &Program, from: [Place; 2], to: Place) {
        if let Some(call) = inner.whole() {
            return self.call((call.plain, None), &from, to);
        }
        let spare = self.spare(inner.scratch());
        self.push(Op::Inner { from, to, spare });
    }

    /// The finished program, on batches of `planes` planes.
    pub(super) fn finish(mut self, planes: usize, inner: Option<&Program>) -> Program {
        self.flush();
        if self.takes_addend && !Program::can_add(&self.ops) {
            self.scratch += planes;
        }
        let is_called = self.ops.iter().any(|op| matches!(op, Op::Inner { .. }));
        let inner = Vec::from_iter(inner.filter(|_| is_called).cloned());
        Program::new(
            planes,
            self.scratch,
            self.is_packed,
            self.ops.into_store(),
            inner.into_store(),
        )
    }
}
