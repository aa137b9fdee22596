//! Where a plan gets its routines from.

use ext_basis_circuit::{Family, Packing, Recipe, shared};
use gf2_core::plan::Routine;
use std::collections::BTreeMap;
use std::sync::OnceLock;

/// A supply of routines. For what it lacks, a plan calls shorter ones, or falls back on loops over tables.
pub trait Routines {
    /// The family of targets that they are for.
    fn family(&self) -> Family;
    /// Whether it has a routine with this recipe, in some packing.
    fn has(&self, recipe: &Recipe) -> bool;
    /// The routine with this recipe, if there is one. There must be for each of [`shared::essential`], unpacked.
    fn find(&mut self, recipe: Recipe, packing: Packing) -> Option<&'static Routine>;
}

/// The routines that `gf2-core` holds for run-time fields: its list `ALL`.
#[derive(Clone, Copy, Debug)]
pub struct SharedRoutines(pub &'static [&'static Routine]);

impl SharedRoutines {
    fn get(self, recipe: &Recipe) -> Option<&'static Routine> {
        static POSITIONS: OnceLock<BTreeMap<Recipe, usize>> = OnceLock::new();
        let recipes = || {
            shared::all(self.family())
                .into_iter()
                .map(|(_, recipe)| recipe)
                .zip(0..)
                .collect()
        };
        POSITIONS
            .get_or_init(recipes)
            .get(recipe)
            .map(|&position| self.0[position])
    }
}

impl Routines for SharedRoutines {
    fn family(&self) -> Family {
        Family::from_name(gf2_core::sliced::routine::FAMILY)
            .expect("the core's build script named it")
    }

    fn has(&self, recipe: &Recipe) -> bool {
        self.get(recipe).is_some()
    }

    fn find(&mut self, recipe: Recipe, packing: Packing) -> Option<&'static Routine> {
        self.get(&recipe).filter(|_| packing == Packing::default())
    }
}
