//! The routines that a declared field gets for itself, and the types that run its batches.

use crate::elements::constant;
use crate::emit::Items;
use ext_basis_circuit::{Family, Packing, Recipe, Source, shared};
use ext_basis_compiler::Routines;
use gf2_core::plan::{Program, Routine};
use std::collections::BTreeMap;

/// Compiles the routines that the planner asks for, as constants.
pub(crate) struct Printer {
    family: Family,
    /// Each recipe that was asked for or that `gf2-core` has, with a stand-in that has the path of its constant.
    known: BTreeMap<(Recipe, Packing), Option<&'static Routine>>,
    pub(crate) source: Source,
}

fn stand_in(path: String, spills: usize) -> Option<&'static Routine> {
    Some(Box::leak(Box::new(Routine::stand_in(path.leak(), spills))))
}

impl Printer {
    pub(crate) fn new(family: Family, degree: usize) -> Self {
        let shared = |(name, recipe)| {
            (
                (recipe, Packing::default()),
                stand_in(format!("p::shared::{name}"), shared::most_spills(family)),
            )
        };
        let known = shared::essential(family).into_iter().map(shared).collect();
        Self {
            family,
            known,
            source: Source::new(family, format!("GF{degree}")),
        }
    }
}

impl Routines for Printer {
    fn family(&self) -> Family {
        self.family
    }

    fn has(&self, recipe: &Recipe) -> bool {
        recipe.is_short(self.family)
    }

    fn find(&mut self, recipe: Recipe, packing: Packing) -> Option<&'static Routine> {
        let key @ (recipe, _) = &(recipe, packing);
        if let Some(&known) = self.known.get(key) {
            return known;
        }
        let routine = self.has(recipe).then(|| {
            let name = format!("{}_{}", recipe.label(), self.known.len());
            let spills = self.source.add(&name, recipe, packing);
            stand_in(name, spills)
        });
        *self.known.entry(key.clone()).or_insert(routine.flatten())
    }
}

/// The type that implements `BatchOperation` by `program`.
pub(crate) fn on_stack(items: &mut Items, program: &Program, is_sum: bool) -> String {
    format!(
        "p::OnStack<{}, {}, {}, {is_sum}>",
        constant(items, "Program", program),
        program.planes(),
        program.scratch()
    )
}
