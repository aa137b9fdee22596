//! Writing down the steps of a bit-sliced program. Its scratch is a stack: a [`scope`](Writer::scope) frees the
//! planes that were reserved in it.

use super::routines::Routines;
use super::rows::{Row, encode};
use crate::heap::IntoStore;
use ext_basis_circuit::{Family, Packing, Recipe};
use gf2_core::plan::{Call, Interpreted, Op, Place, Program, Region, Routine, Sums};

/// The start of the first operand, of the second, and of the result.
pub(super) const A: Place = (Region::A, 0);
pub(super) const B: Place = (Region::B, 0);
pub(super) const OUTPUT: Place = (Region::Output, 0);

/// The place so many planes further on.
pub(super) fn after((region, first): Place, planes: usize) -> Place {
    (region, first + planes as u32)
}

/// A routine, and its twin that adds, if it may be given an addend and there is one.
pub(super) type Twins = (&'static Routine, Option<&'static Routine>);

pub(super) struct Writer<'a> {
    routines: &'a mut dyn Routines,
    /// Whether the program may be given an addend.
    takes_addend: bool,
    /// Whether its scratch is packed, so that every step must be a call. This is settled before the first step.
    pub(super) is_packed: bool,
    ops: Vec<Op>,
    /// The latest layers of rows, with their source and target. They become one step.
    layers: Option<([Region; 2], Vec<Vec<Row>>)>,
    /// The planes of scratch that are reserved now.
    reserved: usize,
    /// The most that any step has needed.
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

    /// The first of so many planes of scratch.
    pub(super) fn reserve(&mut self, planes: usize) -> Place {
        let first = self.spare(planes);
        self.reserved += planes;
        (Region::Scratch, first)
    }

    /// The first of so many planes of scratch, for the next step alone.
    pub(super) fn spare(&mut self, planes: usize) -> u32 {
        self.scratch = self.scratch.max(self.reserved + planes);
        self.reserved as u32
    }

    pub(super) fn scope(&mut self, write: impl FnOnce(&mut Self)) {
        let reserved = self.reserved;
        write(self);
        self.reserved = reserved;
    }

    /// The steps that `write` writes, apart from the program's.
    pub(super) fn aside(&mut self, write: impl FnOnce(&mut Self)) -> Vec<Op> {
        self.flush();
        let before = std::mem::take(&mut self.ops);
        self.scope(write);
        self.flush();
        std::mem::replace(&mut self.ops, before)
    }

    fn flush(&mut self) {
        if let Some(([from, to], layers)) = self.layers.take() {
            let rows = encode(layers.into_iter());
            self.ops
                .push(Op::Sums(Interpreted::new(Sums { from, to, rows })));
        }
    }

    pub(super) fn push(&mut self, op: Op) {
        self.flush();
        self.ops.push(op);
    }

    /// Rows that do not depend on each other.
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

    /// Whether the supply has a routine for `recipe`, which it need not compile to tell.
    pub(super) fn has(&self, recipe: &Recipe) -> bool {
        self.routines.has(recipe)
    }

    /// The routines for a step that reads these regions and writes that one, if there are any. The argument of `recipe`
    /// says whether one adds.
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

    /// `from` has a place for each port that the routines read.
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

    /// Whether there is a routine for `recipe`, which is then called. It writes to the scratch.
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

    /// Runs `inner`, which must also be given to [`finish`](Self::finish).
    pub(super) fn run_inner(&mut self, inner: &Program, from: [Place; 2], to: Place) {
        if let Some(call) = inner.whole() {
            return self.call((call.plain, None), &from, to);
        }
        let spare = self.spare(inner.scratch());
        self.push(Op::Inner { from, to, spare });
    }

    /// The program, on batches of so many planes.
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
