//! The operations of a carry-less multiplier.

use super::Simd;

/// Carry-less products of 64-bit lanes. Each pair of lanes, an even one and the next, holds one 128-bit product.
pub trait Carryless: Simd {
    /// This multiplier on 256-bit registers, if its own have 512 bits. Otherwise `Self`.
    type Halved: Carryless;
    /// Whether a product is one instruction. If not, it is a call of a function that uses integer products.
    const IN_HARDWARE: bool = true;
    /// Whether the CPU has every feature of `avx512:gfni`, whatever the width of these registers. If so, a shift across
    /// words is one instruction, and a multiplier on 128-bit registers implements [`schoolbook`](Self::schoolbook).
    const HAS_AVX512: bool = false;
    /// Whether this type implements [`map_bytes`](Self::map_bytes).
    const MAPS_BYTES: bool = false;

    fn halved(self) -> Self::Halved;

    /// Multiplies each byte by an 8 × 8 bit matrix, which has row i in byte 7 - i, as GFNI wants it.
    fn map_bytes(self, _: Self::Reg, _matrix: u64) -> Self::Reg {
        unreachable!("callers test `MAPS_BYTES`")
    }

    /// The terms `[a₀b₀, a₁b₁, a₀b₁ + a₁b₀]` of the product of two polynomials of two words each. It takes two
    /// carry-less multiplies on 256-bit registers.
    fn schoolbook(self, _a: Self::Reg, _b: Self::Reg) -> [Self::Reg; 3] {
        unreachable!("callers test `HAS_AVX512`")
    }

    /// Four pairs of lanes, picked by their numbers: 0 to 3 from `a`, 4 to 7 from `b`, and 8 for
    /// zero. Only 512-bit registers, which have four pairs, implement it.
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
