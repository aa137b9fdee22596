//! Where a plan gets its routines from.

use ext_basis_circuit::{Family, Packing, Recipe, shared};
use gf2_core::plan::Routine;
use std::collections::BTreeMap;
use std::sync::OnceLock;

/// A supply of routines. For what it lacks, a plan calls shorter ones, or falls back on loops over tables.
pub trait Routines {
    /// The family of targets that the routines are for.
    fn family(&self) -> Family;
    /// Whether this supply has a routine with this recipe, in some packing.
    fn has(&self, recipe: &Recipe) -> bool;
    /// The routine with this recipe, if there is one. There must be one for each of [`shared::essential`], unpacked.
    fn find(&mut self, recipe: Recipe, packing: Packing) -> Option<&'static Routine>;
}

/// The routines that `gf2-core` holds for run-time fields: its list `ALL`.
#[derive(Clone, Copy, Debug)]
pub struct SharedRoutines(pub &'static [&'static Routine]);

/// Where `recipe` is in the list of the shared routines of `family`, if it is there.
fn shared_position(family: Family, recipe: &Recipe) -> Option<usize> {
    static POSITIONS: [OnceLock<BTreeMap<Recipe, usize>>; 3] = [const { OnceLock::new() }; 3];
    let list = || {
        shared::all(family)
            .into_iter()
            .map(|(_, recipe)| recipe)
            .zip(0..)
            .collect()
    };
    POSITIONS[family as usize]
        .get_or_init(list)
        .get(recipe)
        .copied()
}

impl SharedRoutines {
    fn get(self, recipe: &Recipe) -> Option<&'static Routine> {
        shared_position(self.family(), recipe).map(|position| self.0[position])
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

/// Another supply, cut down to the recipes that run-time fields have.
pub(super) struct OnlyShared<'a>(pub(super) &'a mut dyn Routines);

impl Routines for OnlyShared<'_> {
    fn family(&self) -> Family {
        self.0.family()
    }

    fn has(&self, recipe: &Recipe) -> bool {
        shared_position(self.family(), recipe).is_some() && self.0.has(recipe)
    }

    fn find(&mut self, recipe: Recipe, packing: Packing) -> Option<&'static Routine> {
        shared_position(self.family(), &recipe).filter(|_| packing == Packing::default())?;
        self.0.find(recipe, packing)
    }
}

/// A supply that claims every routine and compiles none, for a plan that is only looked at.
pub(super) struct StandIns(pub(super) Family);

impl Routines for StandIns {
    fn family(&self) -> Family {
        self.0
    }

    fn has(&self, _: &Recipe) -> bool {
        true
    }

    fn find(&mut self, _: Recipe, _: Packing) -> Option<&'static Routine> {
        static STAND_IN: Routine = Routine::stand_in("", 0);
        Some(&STAND_IN)
    }
}
