//! Powers and inverses, from products and squarings.

use super::{FieldOps, mask, take};
use subtle::Choice;

/// `out = a^exponent`, where the caller has set `out` to one. Every bit costs the same, leading zeros too.
#[inline]
pub(crate) fn pow<A: FieldOps>(
    field: A,
    a: &[A::Word],
    exponent: &[u64],
    out: &mut [A::Word],
    scratch: &mut [A::Word],
) {
    let ([square], scratch) = take(scratch, a.len());
    for word in exponent.iter().rev() {
        for bit in (0..64).rev() {
            field.frobenius(out, 1, square, scratch);
            field.mul(square, a, out, scratch);
            field.select(out, square, mask(Choice::from((!word >> bit & 1) as u8)));
        }
    }
}

/// `out = a^exponent`, where the caller has set `out` to one. The time depends on the exponent, but not on `a`.
#[inline]
pub(crate) fn pow_vartime<A: FieldOps>(
    field: A,
    a: &[A::Word],
    exponent: &[u64],
    out: &mut [A::Word],
    scratch: &mut [A::Word],
) {
    let Some(top) = exponent.iter().rposition(|&word| word != 0) else {
        return;
    };
    let ([square], scratch) = take(scratch, a.len());
    out.copy_from_slice(a);
    for bit in (0..64 * top + exponent[top].ilog2() as usize).rev() {
        field.frobenius(out, 1, square, scratch);
        if exponent[bit / 64] >> (bit % 64) & 1 == 1 {
            field.mul(square, a, out, scratch);
        } else {
            out.copy_from_slice(square);
        }
    }
}

/// `out = a^(2^degree - 2)`, which is 1/a or zero, by Itoh and Tsujii's chain through the powers a^(2^k - 1).
#[inline]
pub(crate) fn itoh_tsujii<A: FieldOps>(
    field: A,
    degree: usize,
    a: &[A::Word],
    out: &mut [A::Word],
    scratch: &mut [A::Word],
) {
    let ([mut power, mut next], scratch) = take(scratch, a.len());
    power.copy_from_slice(a);
    let target = (degree - 1).max(1);
    for bit in (0..target.ilog2()).rev() {
        field.frobenius(power, target >> (bit + 1), out, scratch);
        field.mul(out, power, next, scratch);
        if target >> bit & 1 == 1 {
            field.frobenius(next, 1, out, scratch);
            field.mul(out, a, power, scratch);
        } else {
            core::mem::swap(&mut power, &mut next);
        }
    }
    field.frobenius(power, 1, out, scratch);
}

/// `out = a^(2^count)` for `count >= 1`, where `step(from, most, to)` does from one to `most`
/// squarings and returns how many. The steps alternate between `out` and `spare`.
#[inline]
pub(crate) fn by_steps<W: Copy>(
    a: &[W],
    count: usize,
    out: &mut [W],
    spare: &mut [W],
    mut step: impl FnMut(&[W], usize, &mut [W]) -> usize,
) {
    let mut left = count - step(a, count, out);
    while left > 0 {
        left -= step(out, left, spare);
        match left {
            0 => out.copy_from_slice(spare),
            _ => left -= step(spare, left, out),
        }
    }
}
