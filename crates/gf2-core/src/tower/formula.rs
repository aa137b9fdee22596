//! Karatsuba's formulas for polynomials in y, as tables. Every form of values multiplies by these.

/// How to multiply two polynomials in y modulo a relation with a constant C.
///
/// Sets are bit masks. Product j is the sum of the coefficients in `factors[j]` of one operand,
/// times the same sum of the other's.
#[derive(Clone, Copy, Debug)]
pub struct Formula {
    /// For each product, the set of coefficients whose sum it takes from each operand.
    pub factors: &'static [u32],
    /// For each coefficient of the result, two sets of products: those that it sums as they are, and those whose sum
    /// it multiplies by C.
    pub results: &'static [(u32, u32)],
}

impl Formula {
    /// For y² = y + C. With p₀₁ = (a₀ + a₁)(b₀ + b₁), the result is (p₀ + Cp₁, p₀ + p₀₁).
    pub const QUADRATIC: Self = Self {
        factors: &[0b01, 0b10, 0b11],
        results: &[(0b001, 0b010), (0b101, 0)],
    };

    /// For y³ = C. The result is (p₀ + C(p₁ + p₂ + p₁₂), p₀ + p₁ + p₀₁ + Cp₂, p₀ + p₁ + p₂ + p₀₂).
    pub const CUBIC: Self = Self {
        factors: &[0b001, 0b010, 0b100, 0b011, 0b101, 0b110],
        results: &[
            (0b000_001, 0b100_110),
            (0b001_011, 0b000_100),
            (0b010_111, 0),
        ],
    };
}

/// The positions of the bits that are set in `set`, lowest first.
#[inline]
pub fn members(set: u32) -> impl Iterator<Item = usize> {
    (0..u32::BITS - set.leading_zeros())
        .filter(move |i| set >> i & 1 == 1)
        .map(|i| i as usize)
}
