//! The sums of Karatsuba's split in two.
//!
//! With a = a₀ + a₁X, and L = a₀b₀, H = a₁b₁ and S = (a₀ + a₁)(b₀ + b₁), the product is L + (L + H + S)X + HX². If the
//! length is odd, the low half is the longer.

use super::{Digits, digit_or_zero};
use crate::simd::Simd;

/// Writes a₀ + a₁ and b₀ + b₁ end to end.
#[cfg_attr(optimised, inline(always))]
pub(super) fn add_halves<S: Simd, const LANES: usize>(
    s: S,
    [a, b]: [&Digits<LANES>; 2],
    sums: &mut Digits<LANES>,
) {
    let (a_sum, b_sum) = sums.split_at_mut(sums.len() / 2);
    let half = a_sum.len();
    assert!(b.len() == a.len() && half <= a.len());
    for (i, (a_sum, b_sum)) in a_sum.iter_mut().zip(b_sum).enumerate() {
        let (mut a_digit, mut b_digit) = (s.load(&a[i]), s.load(&b[i]));
        if let (Some(a_high), Some(b_high)) = (a.get(half + i), b.get(half + i)) {
            (a_digit, b_digit) = (
                s.xor(a_digit, s.load(a_high)),
                s.xor(b_digit, s.load(b_high)),
            );
        }
        s.store(a_sum, a_digit);
        s.store(b_sum, b_digit);
    }
}

/// Turns `out` from L followed by H into the product. The upper half of L and the lower half of H are added once for
/// both their uses.
#[cfg_attr(optimised, inline(always))]
pub(super) fn join<S: Simd, const LANES: usize>(
    s: S,
    of_sums: &Digits<LANES>,
    out: &mut Digits<LANES>,
) {
    let half = of_sums.len() / 2;
    let (low, high) = out.split_at_mut(2 * half);
    let ((first, second), (third, fourth)) = (low.split_at_mut(half), high.split_at_mut(half));
    let (second, (of_sums_low, of_sums_high)) = (&mut second[..half], of_sums.split_at(half));
    for i in 0..half {
        let shared = s.xor(s.load(&second[i]), s.load(&third[i]));
        s.store(
            &mut second[i],
            s.xor3(shared, s.load(&first[i]), s.load(&of_sums_low[i])),
        );
        s.store(
            &mut third[i],
            s.xor3(
                shared,
                digit_or_zero(s, fourth, i),
                s.load(&of_sums_high[i]),
            ),
        );
    }
}
