//! Multipliers on 128-bit registers that are not tiers of the table, but stand in for them.

use super::{Backend, Position};
use crate::simd::{Detected, Tier, portable::Portable};

core::cfg_select! {
    sse2 => {
        use crate::simd::portable::{ASSEMBLY, Portable as Family};
        /// A tier on 128-bit registers whose products are inline assembly.
        pub(crate) type Assembly = Portable<true, ASSEMBLY>;
        /// Every tier up to this one has PCLMULQDQ.
        const LAST: Position = Position::PortablePclmul;
    }
    neon => {
        use crate::simd::neon::{Neon, Neon as Family};
        /// A tier on 128-bit registers whose products are inline assembly.
        pub(crate) type Assembly = Neon<1, true>;
        /// Every tier up to this one has PMULL.
        const LAST: Position = Position::NeonPmull;
    }
    _ => {
        use crate::simd::portable::{ASSEMBLY, Portable as Family};
        /// With no multiplier to test for, this is the only tier under another name.
        pub(crate) type Assembly = Portable<false, ASSEMBLY>;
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

/// `$host` makes the tier whose features its functions are compiled with.
macro_rules! stand_in {
    ($type:ty, $host:expr) => {
        impl Tier for $type {
            type Multiplier = Self;
            type Narrow = Self;
            type Plain = Self;
            type Logic = Portable<false>;
            type Bytes = Portable<false>;
            type Tables = Portable<false>;

            #[inline(always)]
            fn multiplier(self) -> Self {
                self
            }

            #[inline(always)]
            fn narrow(self) -> Self {
                self
            }

            #[inline(always)]
            fn plain(self) -> Self {
                self
            }

            #[inline(always)]
            fn logic(self) -> Portable<false> {
                Portable(self.0)
            }

            #[inline(always)]
            fn bytes(self) -> Self::Bytes {
                Portable(self.0)
            }

            #[inline(always)]
            fn tables(self) -> Portable<false> {
                Portable(self.0)
            }

            #[inline(always)]
            fn enable<R>(self, kernel: impl FnOnce() -> R) -> R {
                $host(self.0).enable(kernel)
            }

            #[inline(always)]
            fn enable_with<A, B, R>(self, a: A, b: B, kernel: impl FnOnce(A, B) -> R) -> R {
                $host(self.0).enable_with(a, b, kernel)
            }
        }
    };
}

stand_in!(Assembly, Portable::<false>);
#[cfg(sse2)]
stand_in!(
    crate::simd::portable::NarrowAvx2,
    crate::simd::avx2::Avx2::<0>
);
#[cfg(sse2)]
stand_in!(
    crate::simd::portable::NarrowAvx512,
    crate::simd::avx512::Avx512::<true>
);
