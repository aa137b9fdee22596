//! Rough cycle counts of single products, with 512-bit registers.

use ext_basis_model::tower::StepKind;

/// The cost of a carry-less product of polynomials of these lengths.
pub(super) fn convolution(short_bits: usize, long_bits: usize) -> usize {
    4 * short_bits.div_ceil(64) * long_bits.div_ceil(512)
        + 5 * (short_bits + long_bits).div_ceil(512)
}

/// The cost of a product in a polynomial basis of degree `m`.
pub(super) fn modular(m: usize) -> usize {
    convolution(m, m) + 25 * m.div_ceil(512)
}

/// The cost of a product of degree `m` by dense maps to a polynomial basis and back.
pub(super) fn mapped(m: usize) -> usize {
    let loads = 2 * m.div_ceil(64) * m.div_ceil(8);
    // Tables beyond the first-level cache arrive at half the rate.
    let maps = if loads > 450 { 2 * loads } else { loads };
    maps + if m > 64 { modular(m) } else { 10 }
}

/// The cost of a product by the kernel `Halves`, which is the same at any degree.
pub(super) const HALVES: usize = 80;

/// The cost of Karatsuba's formula for `step`, where a product in the level below costs `below`.
pub(super) fn karatsuba(step: StepKind, below: usize) -> usize {
    match step {
        StepKind::Quadratic => 3 * below + below / 2 + 150,
        StepKind::Cubic => 7 * below + 300,
    }
}
