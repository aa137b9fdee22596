//! Carry-less multipliers on 128-bit registers that have no row in the table of tiers.
//!
//! They are never detected or forced. They implement [`Tier`] so that a kernel on short operands can run on one of
//! them in place of the active tier.

use super::{Backend, DESCRIPTIONS, Position};
use crate::simd::{Carryless, Detected, Tier, portable::Portable};

core::cfg_select! {
    sse2 => {
        use crate::simd::portable::{ASSEMBLY, Portable as Family};
        /// The 128-bit multiplier whose products are inline assembly, so that they can be inlined into users' code.
        pub(crate) type Assembly = Portable<true, ASSEMBLY>;
        /// The last tier in the table that has PCLMULQDQ. Every tier before it has it too.
        const LAST: Position = Position::PortablePclmul;
    }
    neon => {
        use crate::simd::neon::{Neon, Neon as Family};
        /// The 128-bit multiplier whose products are inline assembly, so that they can be inlined into users' code.
        pub(crate) type Assembly = Neon<1, true>;
        /// The last tier in the table that has PMULL. Every tier before it has it too.
        const LAST: Position = Position::NeonPmull;
    }
    _ => {
        use crate::simd::portable::{ASSEMBLY, Portable as Family};
        /// This target has no carry-less multiplier, so this is `portable:base`, its only tier, under another type.
        pub(crate) type Assembly = Portable<false, ASSEMBLY>;
        const LAST: Position = Position::PortableBase;
    }
}

// `if_active` is sound only if the table has the tiers with a multiplier first. A misplaced row fails to compile here.
const _: () = {
    let mut position = 0;
    while position < DESCRIPTIONS.len() {
        let has_multiplier = DESCRIPTIONS[position].carryless_width > 0;
        assert!(
            has_multiplier == (Assembly::IN_HARDWARE && position <= LAST as usize),
            "exactly the tiers up to `LAST` must have a carry-less multiplier"
        );
        position += 1;
    }
};

impl Assembly {
    /// Returns this multiplier if the active tier has its instruction. The test costs one load and one comparison.
    #[inline(always)]
    pub(crate) fn if_active() -> Option<Self> {
        if Backend::active_position() > LAST as usize {
            return None;
        }
        // SAFETY: the active tier was detected, and it has the instruction.
        Some(Family(unsafe { Detected::new() }))
    }
}

/// Implements [`Tier`] for the multiplier `$type`. Its kernels are compiled with the features of a tier in the table,
/// whose constructor is `$host`.
macro_rules! stand_in {
    ($type:ty, $host:expr) => {
        impl Tier for $type {
            type Multiplier = Self;
            type Medium = Self;
            type Narrow = Self;
            type Plain = Self;
            type Logic = Portable<false>;
            type Bytes = Portable<false>;
            type MatrixTier = Portable<false>;

            #[inline(always)]
            fn multiplier(self) -> Self {
                self
            }

            #[inline(always)]
            fn medium(self) -> Self {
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
