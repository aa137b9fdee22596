//! The carry-less multiplier for code that was compiled without its feature.

use super::{Backend, Position};
use crate::simd::{Detected, Tier, portable::Portable};

core::cfg_select! {
    target_arch = "x86_64" => {
        use Portable as Family;
        /// A tier on 128-bit registers whose products are inline assembly.
        pub(crate) type Assembly = Portable<true, true>;
        /// Every tier up to this one has PCLMULQDQ.
        const LAST: Position = Position::PortablePclmul;
    }
    all(target_arch = "aarch64", target_endian = "little") => {
        use crate::simd::neon::{Neon, Neon as Family};
        /// A tier on 128-bit registers whose products are inline assembly.
        pub(crate) type Assembly = Neon<1, true>;
        /// Every tier up to this one has PMULL.
        const LAST: Position = Position::NeonPmull;
    }
    _ => {
        use Portable as Family;
        /// With no multiplier to test for, this is the only tier under another name.
        pub(crate) type Assembly = Portable<false, true>;
        const LAST: Position = Position::PortableBase;
    }
}

impl Assembly {
    /// This tier, if the active one has a multiplier. It costs one load and one comparison.
    #[inline(always)]
    pub(crate) fn if_active() -> Option<Self> {
        if Backend::active_position() > LAST as usize {
            return None;
        }
        // SAFETY: the active tier was detected, and it has the instruction.
        Some(Family(unsafe { Detected::new() }))
    }
}

impl Tier for Assembly {
    type Multiplier = Self;
    type Narrow = Self;
    type Logic = Portable<false>;

    #[inline(always)]
    fn multiplier(self) -> Self {
        self
    }

    #[inline(always)]
    fn narrow(self) -> Self {
        self
    }

    #[inline(always)]
    fn logic(self) -> Portable<false> {
        Portable(self.0)
    }

    #[inline(always)]
    fn enable<R>(self, kernel: impl FnOnce() -> R) -> R {
        kernel()
    }
}
