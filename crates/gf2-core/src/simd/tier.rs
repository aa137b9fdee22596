//! The trait through which a kernel picks its registers, and is compiled with a set of CPU features.

use super::{Bytewise, Carryless, Simd};

/// A variant of a back end: one set of CPU features, and the code compiled for it.
///
/// Each associated type is this tier, or a lesser one that the same CPU can run, and is returned by the method below
/// that matches it. A kernel that needs only some of a tier's features runs on the lesser tier, so that several tiers
/// share one compiled copy of it. The table in `backend/tiers.rs` assigns them.
pub trait Tier: Simd {
    /// The tier with the widest registers that have a carry-less multiplier. They may be narrower than `Reg`.
    type Multiplier: Carryless + Tier;
    /// `Multiplier`, except that 256-bit registers take the place of 512-bit ones.
    type Medium: Carryless + Tier;
    /// The carry-less multiplier on 128-bit registers, for operands that would not fill wider ones.
    type Narrow: Carryless + Tier;
    /// The tier for kernels on one or two words that both apply a matrix and multiply. It has the widest registers up
    /// to 256 bits, and on x86-64 no optional instruction but PCLMULQDQ.
    type Plain: Tier;
    /// The tier for kernels of only logic and shifts: the least one that runs them as fast as this one does.
    type Logic: Tier;
    /// The tier for products of a `Dense` or `Sparse` matrix and a packed vector, which [`tables`](Self::tables)
    /// returns. It is `Logic`, except on `avx512:gfni`, which has its own byte lookups and takes parities with GFNI.
    type MatrixTier: Tier;
    /// The tier for kernels on registers of bytes, whose speed depends only on GFNI and on the register's width.
    type Bytes: Bytewise + Tier;

    fn multiplier(self) -> Self::Multiplier;
    fn medium(self) -> Self::Medium;
    fn narrow(self) -> Self::Narrow;
    fn plain(self) -> Self::Plain;
    fn logic(self) -> Self::Logic;
    fn tables(self) -> Self::MatrixTier;
    fn bytes(self) -> Self::Bytes;
    /// Calls `kernel` in a function of its own that is compiled with the tier's features.
    /// The closure and all that it calls must be `#[cfg_attr(optimised, inline(always))]` to benefit.
    fn enable<R>(self, kernel: impl FnOnce() -> R) -> R;
    /// Like [`enable`](Self::enable), but passes `a` and `b` to `kernel` as arguments. Arguments are passed in
    /// registers, whereas what a closure captures may go through memory.
    fn enable_with<A, B, R>(self, a: A, b: B, kernel: impl FnOnce(A, B) -> R) -> R;
}
