//! From a set of CPU features to the code that is compiled for it.

use super::{Bytewise, Carryless, Simd};

/// One set of CPU features, and the code compiled for it.
pub trait Tier: Simd {
    /// The widest registers that multiply without carries, which may be narrower than `Reg`.
    type Multiplier: Carryless + Tier;
    /// The multiplier on 128-bit registers, for operands that would not fill wider ones.
    type Narrow: Carryless + Tier;
    /// The tier with the widest registers that need no optional instruction but the multiplier, and at
    /// most 256 bits of them.
    type Plain: Tier;
    /// The tier that runs pure logic just as well, so that such code is compiled once for both.
    type Logic: Tier;
    /// The same for tables, which the widest tier finishes with GFNI.
    type Tables: Tier;
    /// The same for registers of bytes, where only GFNI and the width matter.
    type Bytes: Bytewise + Tier;

    fn multiplier(self) -> Self::Multiplier;
    fn narrow(self) -> Self::Narrow;
    fn plain(self) -> Self::Plain;
    fn logic(self) -> Self::Logic;
    fn tables(self) -> Self::Tables;
    fn bytes(self) -> Self::Bytes;
    /// Calls `kernel` in a function of its own that is compiled with the tier's features.
    /// The closure and all that it calls must be `#[cfg_attr(optimised, inline(always))]` to benefit.
    fn enable<R>(self, kernel: impl FnOnce() -> R) -> R;
    /// The same with two arguments, which travel in registers. What a closure captures may not.
    fn enable_with<A, B, R>(self, a: A, b: B, kernel: impl FnOnce(A, B) -> R) -> R;
}
