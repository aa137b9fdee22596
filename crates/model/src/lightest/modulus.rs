//! Minimal polynomials of normal elements.

use std::iter::successors;

use crate::algebra::{Bits, Matrix, Quotient};

/// A modulus of degree n, a power of two, whose root is normal.
///
/// Start from x₀ = 1 and let x_{k+1} + 1/x_{k+1} = x_k. Then x_k has degree 2ᵏ and trace 1
/// (Wiedemann's tower), and in such a degree every element of trace 1 is normal. From degree 2 on
/// that holds for x_k + 1 too, which is the root here because its table is a little lighter.
pub fn fallback_modulus(n: usize) -> Bits {
    let mut modulus = Bits::from_ones([1, 0]);
    for degree in (0..n.ilog2()).map(|k| 1 << k) {
        // x^degree · f(x + 1/x), by Horner's rule.
        modulus = (0..=degree).rfold(Bits::default(), |sum, i| {
            let mut next = sum.shl(2) ^ &sum;
            if modulus.get(i) {
                next.flip(degree - i);
            }
            next
        });
    }
    (0..=n).rfold(Bits::default(), |sum, i| {
        let mut next = sum.shl(1) ^ &sum;
        if modulus.get(i) {
            next.flip(0);
        }
        next
    })
}

/// The constant coefficients of 1, x, x², … modulo `modulus`.
pub(super) fn sequence(modulus: Bits, terms: usize) -> Vec<bool> {
    let field = Quotient::new(modulus);
    let powers = successors(Some(Bits::unit(0)), |power| Some(field.mul_x(power)));
    powers.take(terms).map(|power| power.get(0)).collect()
}

/// Coordinate 0 of 1, α, α², … in the normal basis with this table, by baby steps of α and giant
/// steps of its conjugate α⁶⁴.
pub(super) fn table_sequence(table: &Matrix, terms: usize) -> Vec<bool> {
    const STRIDE: usize = 64;
    let n = table.inputs();
    let powers = successors(Some(Bits::all_ones(n)), |power| Some(table.apply(power)));
    let powers: Vec<Bits> = powers.take(STRIDE.min(terms)).collect();

    let (transpose, turn) = (table.transpose(), STRIDE.ilog2() as usize % n);
    let forms = successors(Some(Bits::unit(0)), |form| {
        Some(
            transpose
                .apply(&form.rotate((n - turn) % n, n))
                .rotate(turn, n),
        )
    });
    let values = forms.flat_map(|form| powers.iter().map(move |power| form.dot(power)));
    values.take(terms).collect()
}

/// The characteristic polynomial of the shortest recurrence of `sequence`, by Berlekamp and Massey.
pub(super) fn of_sequence(sequence: &[bool]) -> Bits {
    let (mut taps, mut length) = (Bits::unit(0), 0);
    // The taps before the length last grew, and the number of terms read at that point.
    let (mut earlier, mut read) = (Bits::unit(0), 0);
    let mut recent = Bits::default();
    for (k, &term) in sequence.iter().enumerate() {
        recent = recent.shl(1);
        if term {
            recent.flip(0);
        }
        if taps.dot(&recent) {
            let mended = earlier.shl(k + 1 - read) ^ &taps;
            if 2 * length <= k {
                (earlier, read, length) = (taps, k + 1, k + 1 - length);
            }
            taps = mended;
        }
    }
    taps.reverse(length + 1)
}
