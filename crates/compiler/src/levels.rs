//! What the plans of all forms need to know about a level.

use ext_basis_model::tower::{BaseKind, StepKind, Tower};
use gf2_core::plan::{Formula, INVERSE_TEMPORARIES, Kind, PRODUCT_TEMPORARIES};

/// The kind that plans record for level `level` of `tower`.
pub(crate) fn kind(tower: &Tower, level: usize) -> Kind {
    match (
        tower.levels[level].step.as_ref().map(|step| step.kind),
        tower.base,
    ) {
        (Some(StepKind::Quadratic), _) => Kind::Quadratic,
        (Some(StepKind::Cubic), _) => Kind::Cubic,
        (None, BaseKind::Polynomial) => Kind::Polynomial,
        (None, BaseKind::Foreign) => Kind::Foreign,
        (None, _) => Kind::Normal,
    }
}

/// Karatsuba's formula for a product in a step of this kind.
pub fn formula(step: StepKind) -> Formula {
    match step {
        StepKind::Quadratic => Formula::QUADRATIC,
        StepKind::Cubic => Formula::CUBIC,
    }
}

/// How many values of the level below a step's operations hold at once. Without a kernel for its product, it is more.
pub(crate) fn temporaries(has_product: bool) -> usize {
    INVERSE_TEMPORARIES + if has_product { 0 } else { PRODUCT_TEMPORARIES }
}
