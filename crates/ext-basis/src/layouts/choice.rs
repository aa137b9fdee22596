//! Which layout a vector takes.

use crate::Backend;
use gf2_core::plan::Chunking;

/// The layouts that a container can have. A field's table of layouts is indexed by these.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum LayoutKind {
    /// Bit planes in the field's own basis. Every field has these.
    Planes,
    /// Bit planes in the field's hub. A field has these only if they are faster than its own planes.
    HubPlanes,
    Bytes,
    Limbs,
}

/// No back end takes limbs at this degree or below.
const MOST_DEGREE_NEVER_IN_LIMBS: usize = 28;

impl LayoutKind {
    pub(crate) const COUNT: usize = 4;

    /// The layout that multiplies fastest on `backend`, among those that the field `has`.
    #[inline]
    pub(crate) fn fastest(backend: Backend, degree: usize, has: impl Fn(Self) -> bool) -> Self {
        if backend.has_gfni() && has(Self::Bytes) {
            Self::Bytes
        } else if degree > most_degree_in_planes(backend) && has(Self::Limbs) {
            Self::Limbs
        } else if has(Self::HubPlanes) {
            Self::HubPlanes
        } else {
            Self::Planes
        }
    }

    /// Whether [`fastest`](Self::fastest) can give this layout on any back end of the target. If not, a `field!` type
    /// leaves the layout out of its table, and so out of the program.
    pub(crate) const fn is_ever_fastest(self, degree: usize, has_hub_planes: bool) -> bool {
        match self {
            Self::Planes => !has_hub_planes,
            Self::HubPlanes => true,
            Self::Bytes => cfg!(all(target_arch = "x86_64", target_feature = "sse2")),
            Self::Limbs => {
                cfg!(any(target_feature = "sse2", target_feature = "neon"))
                    && degree > MOST_DEGREE_NEVER_IN_LIMBS
            }
        }
    }

    /// The shape of a chunk. Asking the layout itself would cost each operation an indirect call.
    #[inline(always)]
    pub(crate) fn chunking(self, degree: usize) -> Chunking {
        let (size, bits) = match self {
            Self::Planes | Self::HubPlanes => (degree, 1),
            Self::Bytes => (degree / 8, 8),
            Self::Limbs => (degree.div_ceil(64), 64),
        };
        Chunking { size, bits }
    }
}

/// The degree up to which bit planes multiply faster than limbs. It is measured on Zen 3 for AVX2 and SSE2. NEON is taken
/// to be like SSE2, which is as wide, and AVX-512's is estimated from the counts of its instructions.
fn most_degree_in_planes(backend: Backend) -> usize {
    match (backend.name(), backend.carryless_width()) {
        (_, 0) => usize::MAX,
        ("avx512", 1) => 48,
        ("avx512", _) => MOST_DEGREE_NEVER_IN_LIMBS,
        ("avx2", 1) => 42,
        _ => 32,
    }
}
