//! Which layout a vector takes.

use super::{Layout, VectorLayout};
use crate::{Backend, Field};
use ext_basis_model::tower::BaseKind;
use gf2_core::plan::Chunking;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum LayoutKind {
    /// Bit planes in the field's own basis.
    Planes,
    /// Bit planes in its hub.
    HubPlanes,
    Bytes,
    Limbs,
}

impl LayoutKind {
    pub(crate) const COUNT: usize = 4;

    /// The one that multiplies fastest on the field's back end.
    pub(crate) fn fastest(field: &Field) -> Self {
        let (backend, degree) = (field.backend(), field.degree());
        if backend.has_gfni() && ext_basis_compiler::has_byte_planes(degree) {
            return Self::Bytes;
        }
        if degree > most_degree_in_planes(backend) && field.limb_plan().is_some() {
            return Self::Limbs;
        }
        if hub_wins(field) {
            Self::HubPlanes
        } else {
            Self::Planes
        }
    }

    /// It is bit planes, or what [`fastest`](Self::fastest) gave for this field on some back end.
    #[inline(always)]
    pub(crate) fn of(self, field: &Field) -> (&dyn VectorLayout, &dyn Layout, Chunking) {
        /// Asking here, where the type is known, spares each operation two indirect calls.
        #[inline(always)]
        fn parts(vector: &impl VectorLayout) -> (&dyn VectorLayout, &dyn Layout, Chunking) {
            (vector, vector.layout(), vector.layout().chunking())
        }
        const CHOSEN: &str = "a layout is chosen only if it has a plan";
        match self {
            Self::Planes => parts(field.own_planes()),
            Self::HubPlanes => parts(field.hub_planes()),
            Self::Bytes => parts(field.byte_plan().expect(CHOSEN)),
            Self::Limbs => parts(field.limb_plan().expect(CHOSEN)),
        }
    }
}

/// Whether the planes of the field's hub are faster than its own.
fn hub_wins(field: &Field) -> bool {
    let (tower, degree) = (field.tower(), field.degree());
    match (tower.base, tower.levels.len()) {
        // A hub has the cheapest products, and those of a short one are one routine. A field that has such a routine
        // itself is as fast, and needs no maps.
        _ if degree <= 32 => {
            degree > 1 && field.own_planes().sliced.top().product.whole().is_none()
        }
        (BaseKind::Polynomial | BaseKind::Gaussian { t: 1 | 2 }, 1) => false,
        // A dense basis would go to its hub and back in every product.
        (_, 1) => degree <= ext_basis_compiler::MOST_DEGREE_IN_TILES,
        // In a longer tower, inverses through the norm gain more than products lose.
        _ => degree <= 64,
    }
}

/// The degree up to which bit planes multiply faster than limbs. It is measured on Zen 3 for AVX2 and SSE2. NEON is taken
/// to be like SSE2, which is as wide, and AVX-512's is estimated from the counts of its instructions.
fn most_degree_in_planes(backend: Backend) -> usize {
    match (backend.name(), backend.carryless_width()) {
        (_, 0) => usize::MAX,
        ("avx512", 1) => 48,
        ("avx512", _) => 28,
        ("avx2", 1) => 42,
        _ => 32,
    }
}
