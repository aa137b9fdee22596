//! Toom and Cook's split in three, which has five products of a third of the length.
//!
//! With a = a₀ + a₁X + a₂X², the product c₀ + c₁X + c₂X² + c₃X³ + c₄X⁴ is found from its values at 0, 1, y, z = y + 1
//! and ∞. Here y = x¹²⁸, so that multiplying by it moves a polynomial up by one register. The points are those of
//! M. Bodrato, *Towards optimal Toom-Cook multiplication for univariate and multivariate polynomials in characteristic 2
//! and 0*.

use super::{Digits, Memo, digit_or_zero, take, width::Multiplier};
use crate::simd::Simd;

/// The zero digits that [`interpolate`] needs before the value at ∞, so that it can read that value times y⁴.
const MARGIN: usize = 4;

/// The digits of a₀ and of a₁. They leave a₂ one to three digits shorter, so the values at y and z are only one digit
/// longer than a₀.
#[cfg_attr(optimised, inline(always))]
fn part(digits: usize) -> usize {
    digits / 3 + 1
}

/// `out = a * b`, for factors of at least 24 digits, in the registers of `width`.
pub(super) fn multiply(
    width: &dyn Multiplier,
    [a, b]: [&[u64]; 2],
    out: &mut [u64],
    mut scratch: &mut [u64],
    memo: &mut Memo<'_>,
) {
    // Lengths count words here, so a digit is `digit` long.
    let digit = width.lanes();
    let part = part(a.len() >> digit.ilog2()) * digit;
    let (longer, all_values) = (part + digit, 3 * part + 2 * digit);

    // The values of `a` lie in `out`, above the product at 0, until the result takes their place.
    let (at_zero, above) = out.split_at_mut(2 * part);
    width.evaluate(a, &mut above[..all_values]);
    let b_values = memo.next(take(&mut scratch, all_values), |room| {
        width.evaluate(b, room)
    });
    let [(a_one, a_y, a_z), (b_one, b_y, b_z)] = [above, b_values].map(|values| {
        (
            &values[..part],
            &values[part..][..longer],
            &values[part + longer..][..longer],
        )
    });

    let [at_one, at_y, at_z] = [part, longer, longer].map(|len| take(&mut scratch, 2 * len));
    let mut multiply_both = |[a, b]: [[&[u64]; 2]; 2], out: [&mut [u64]; 2]| match width.wider() {
        Some(wider) => wider.multiply_zipped([a, b], out, scratch, memo),
        None => (0..2).for_each(|i| width.multiply([a[i], b[i]], out[i], scratch, memo)),
    };
    multiply_both([[a_y, a_z], [b_y, b_z]], [at_y, at_z]);
    multiply_both(
        [[&a[..part], a_one], [&b[..part], b_one]],
        [at_zero, at_one],
    );

    let (tops, at_infinity) = (
        [&a[2 * part..], &b[2 * part..]],
        take(&mut scratch, MARGIN * digit + 2 * part),
    );
    let (margin, rest) = at_infinity.split_at_mut(MARGIN * digit);
    let (product, padding) = rest.split_at_mut(2 * tops[0].len());
    margin.fill(0);
    padding.fill(0);
    width.multiply(tops, product, scratch, memo);
    width.interpolate([at_one, at_y, at_z, at_infinity], out);
}

/// Writes the values of `a` at 1, y and z end to end. That at z is the sum of those at 1 and y, and a₀.
#[cfg_attr(optimised, inline(always))]
pub(super) fn evaluate<S: Simd, const LANES: usize>(
    s: S,
    a: &Digits<LANES>,
    out: &mut Digits<LANES>,
) {
    let part = part(a.len());
    let (low, middle, top) = (&a[..part], &a[part..][..part], &a[2 * part..]);
    let (at_one, rest) = out.split_at_mut(part);
    let (at_y, at_z) = rest.split_at_mut(part + 1);
    let (at_y, at_z) = (&mut at_y[..=part], &mut at_z[..=part]);
    // `carried` is the next digit of a₁y + a₂y².
    let (mut carried, mut top_below) = (s.zero(), s.zero());
    for i in 0..part {
        let (low, middle, top) = (
            s.load(&low[i]),
            s.load(&middle[i]),
            digit_or_zero(s, top, i),
        );
        let one = s.xor3(low, middle, top);
        s.store(&mut at_one[i], one);
        s.store(&mut at_y[i], s.xor(low, carried));
        s.store(&mut at_z[i], s.xor(one, carried));
        (carried, top_below) = (s.chained(s.xor(middle, top_below)), top);
    }
    s.store(&mut at_y[part], carried);
    s.store(&mut at_z[part], carried);
}

/// Completes the product in `out`, which begins with c₀, the value at 0. The value at ∞ is c₄. It comes after
/// [`MARGIN`] zeros, and is padded with zeros to the length of c₀.
///
/// ```text
/// u = at 1 + c₀ + c₄                        = c₁ + c₂ + c₃
/// v = (at y + c₀ + c₄y⁴) / y                = c₁ + c₂y + c₃y²
/// w = (at z + c₀ + c₄y⁴ + c₄) / (y + 1)     = v + c₂ + c₃
/// c₁ = u + v + w;    c₃ = ((u + w) / y + v + w) / (y + 1);    c₂ = v + w + c₃
/// ```
///
/// Every division is exact. Dividing by y reads one digit ahead, and dividing by y + 1 is a running sum, so one pass
/// finds all three. It leaves c₁ in the value at 1, and c₃ in that at y. A second pass adds them to `out`.
#[cfg_attr(optimised, inline(always))]
pub(super) fn interpolate<S: Simd, const LANES: usize>(
    s: S,
    [at_one, at_y, at_z, at_infinity]: [&mut Digits<LANES>; 4],
    out: &mut Digits<LANES>,
) {
    let (part, len) = (at_one.len() / 2, at_one.len());
    let (c0, above) = out.split_at_mut(len);
    let (c2, top) = above.split_at_mut(len);
    let (c4, c4_moved) = (&at_infinity[MARGIN..][..len], &at_infinity[1..][..len]);
    let (at_y, at_z) = (&mut at_y[..=len], &at_z[..len]);

    let ends = s.xor(s.load(&c0[0]), s.load(&c4[0]));
    let (mut u, mut w, mut c3) = (
        s.xor(s.load(&at_one[0]), ends),
        s.xor(s.load(&at_z[0]), ends),
        s.zero(),
    );
    for next in 1..len {
        let (next_c0, c4_moved) = (s.load(&c0[next]), s.load(&c4_moved[next - 1]));
        let ends = s.xor(next_c0, s.load(&c4[next]));
        let next_u = s.xor(s.load(&at_one[next]), ends);
        let next_w = s.xor(w, s.xor3(s.load(&at_z[next]), ends, c4_moved));
        let v_plus_w = s.xor(w, s.xor3(s.load(&at_y[next]), next_c0, c4_moved));
        c3 = s.chained(s.xor(c3, s.xor3(next_u, next_w, v_plus_w)));
        s.store(&mut at_one[next - 1], s.xor(u, v_plus_w));
        s.store(&mut c2[next - 1], s.xor(v_plus_w, c3));
        s.store(&mut at_y[next - 1], c3);
        (u, w) = (next_u, next_w);
    }
    // The last digit of c₃ is zero, since a₂ is shorter than a part.
    let v_plus_w = s.xor3(w, s.load(&at_y[len]), s.load(&c4_moved[len - 1]));
    s.store(&mut at_one[len - 1], s.xor(u, v_plus_w));
    s.store(&mut c2[len - 1], v_plus_w);
    s.store(&mut at_y[len - 1], s.zero());

    let ((c1_low, c1_high), (c3_low, c3_high)) = (at_one.split_at(part), at_y.split_at(part));
    let (c0_high, (c2_low, c2_high), (top_low, top_high)) = (
        &mut c0[part..],
        c2.split_at_mut(part),
        top.split_at_mut(part),
    );
    for i in 0..part {
        for (sum, addend) in [
            (&mut c0_high[i], &c1_low[i]),
            (&mut c2_low[i], &c1_high[i]),
            (&mut c2_high[i], &c3_low[i]),
        ] {
            let total = s.xor(s.load(sum), s.load(addend));
            s.store(sum, total);
        }
        s.store(
            &mut top_low[i],
            s.chained(s.xor(s.load(&c4[i]), s.load(&c3_high[i]))),
        );
    }
    top_high.copy_from_slice(&c4[part..][..top_high.len()]);
}
