//! The operations of a carry-less multiplier.

use super::Simd;

/// Carry-less products within each pair of lanes.
pub trait Carryless: Simd {
    /// The same instructions on 256 bits, if these registers have 512. Otherwise `Self`.
    type Halved: Carryless;
    /// Whether products are instructions, not calls.
    const IN_HARDWARE: bool = true;
    /// Whether the CPU has the widest tier, whatever the width of these registers. Then a shift
    /// across words is one instruction, and [`schoolbook`](Self::schoolbook) exists if they are narrow.
    const HAS_AVX512: bool = false;
    /// Whether [`map_bytes`](Self::map_bytes) exists.
    const MAPS_BYTES: bool = false;

    fn halved(self) -> Self::Halved;

    /// Each byte times an 8 × 8 matrix, in the layout of GFNI.
    fn map_bytes(self, _: Self::Reg, _matrix: u64) -> Self::Reg {
        unreachable!("callers test `MAPS_BYTES`")
    }

    /// The low, the high and the middle term of a product of pairs, in two instructions.
    fn schoolbook(self, _a: Self::Reg, _b: Self::Reg) -> [Self::Reg; 3] {
        unreachable!("callers test `HAS_AVX512`")
    }

    /// Four pairs of lanes, picked by their numbers: 0 to 3 from `a`, 4 to 7 from `b`, and 8 for
    /// zero. It exists only where a register has four pairs.
    fn pick_pairs(self, _a: Self::Reg, _b: Self::Reg, _numbers: [i64; 4]) -> Self::Reg {
        unreachable!("callers test `LANES`")
    }

    /// The square of the polynomial in the lower or the upper half of `a`.
    fn square_half(self, a: Self::Reg, upper: bool) -> Self::Reg;
    /// The 128-bit products of the even lanes.
    fn mul_even(self, a: Self::Reg, b: Self::Reg) -> Self::Reg;
    /// The 128-bit products of the odd lanes.
    fn mul_odd(self, a: Self::Reg, b: Self::Reg) -> Self::Reg;
    /// The 128-bit products of the odd lanes of `a` and the even lanes of `b`.
    fn mul_mixed(self, a: Self::Reg, b: Self::Reg) -> Self::Reg;
    /// The even lanes of `a` and `b`, alternating.
    fn zip_even(self, a: Self::Reg, b: Self::Reg) -> Self::Reg;
    /// The odd lanes of `a` and `b`, alternating.
    fn zip_odd(self, a: Self::Reg, b: Self::Reg) -> Self::Reg;
}
