//! Which layout a vector takes.

use super::{Layout, VectorLayout};
use crate::Field;
use gf2_core::plan::Chunking;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum LayoutKind {
    Planes,
    Bytes,
    Limbs,
}

impl LayoutKind {
    pub(crate) const COUNT: usize = 3;

    /// The one that multiplies fastest on the field's back end.
    pub(crate) fn fastest(field: &Field) -> Self {
        if field.backend().has_gfni() && ext_basis_compiler::has_byte_planes(field.degree()) {
            Self::Bytes
        } else if limbs_win(field) {
            Self::Limbs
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
            Self::Planes => parts(field.sliced_plan()),
            Self::Bytes => parts(field.byte_plan().expect(CHOSEN)),
            Self::Limbs => parts(field.limb_plan().expect(CHOSEN)),
        }
    }
}

/// Whether limbs multiply faster than planes. The times are picoseconds on Zen 4; NEON's are taken to be
/// those of SSE2, which is as wide.
fn limbs_win(field: &Field) -> bool {
    let (backend, limbs) = (field.backend(), field.words() as u64);
    let Some(in_limbs) =
        (440 * limbs * (limbs + 1) + 400).checked_div(backend.carryless_width() as u64)
    else {
        return false;
    };
    // The count of operations tells dense bases from sparse ones, but leaves out the loads and stores. With
    // those, planes win in no basis from some degree on.
    let (for_100_operations, losing_degree) = match (backend.name(), backend.carryless_width()) {
        ("avx512", 1) => (20, 44),
        ("avx512", _) => (20, 23),
        ("avx2", 1) => (33, 33),
        ("avx2", _) => (33, 21),
        _ => (55, 22),
    };
    let planes_lose = field.degree() >= losing_degree
        || in_limbs < field.sliced_cost() * for_100_operations / 100;
    planes_lose && field.limb_plan().is_some()
}
