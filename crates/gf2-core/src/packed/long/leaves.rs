//! Products of a few digits, in registers. Each pair of lanes has a product of its own.
//!
//! A product of two digits takes three carry-less multiplies, by Karatsuba's method: of the low words, of the high
//! words, and of the sums of each digit's words. These three terms stay apart through the whole leaf, so that the
//! shuffles which part and join them are done once for each digit, and not once for each product of digits.
//!
//! ```text
//! for each digit i:       sums[i] = (a[i].low + a[i].high, b[i].low + b[i].high)
//! for each of the terms:  multiply the polynomials of that term, by Karatsuba's formula for the length
//! out[k] = low[k] + high[k - 1] + (the middle terms k - 1 and k, moved up by one word)
//! ```

use super::{Digits, digit_or_zero, karatsuba};
use crate::simd::repeat::each;
use crate::simd::{Carryless, Simd, Tier};

/// The most digits of a leaf. Where a product of words is a call, long leaves would only add code.
pub(super) const fn max_digits<M: Carryless>() -> usize {
    if M::IN_HARDWARE { 8 } else { 1 }
}

/// `out = a * b`, for factors of one length, up to [`max_digits`].
#[cfg_attr(optimised, inline(always))]
pub(super) fn multiply<M: Carryless + Tier, const LANES: usize>(
    m: M,
    a: &Digits<LANES>,
    b: &Digits<LANES>,
    out: &mut Digits<LANES>,
) {
    if const { max_digits::<M>() == 1 } {
        return in_registers::<M, LANES, 1>(m, a, b, out);
    }
    m.enable_with(
        a,
        b,
        #[inline(always)]
        move |a, b| match a.len() {
            _ if b.len() != a.len() || out.len() != 2 * a.len() => unreachable!(),
            0 => {}
            1 => in_registers::<M, LANES, 1>(m, a, b, out),
            2 => in_registers::<M, LANES, 2>(m, a, b, out),
            3 => in_registers::<M, LANES, 3>(m, a, b, out),
            4 => in_registers::<M, LANES, 4>(m, a, b, out),
            5 | 6 => by_halves::<M, LANES, 3, 2>(m, a, b, out),
            7 | 8 => by_halves::<M, LANES, 4, 3>(m, a, b, out),
            _ => unreachable!(),
        },
    );
}

/// Karatsuba's split where the low halves have `HALF` digits, and the high ones as many or `SHORT`, which is one fewer.
/// The product of the sums is inline, so that neither its factors nor its result go through memory.
#[cfg_attr(optimised, inline(always))]
fn by_halves<M: Carryless + Tier, const LANES: usize, const HALF: usize, const SHORT: usize>(
    m: M,
    a: &Digits<LANES>,
    b: &Digits<LANES>,
    out: &mut Digits<LANES>,
) {
    in_registers::<M, LANES, HALF>(m, a, b, out);
    if a.len() == HALF + SHORT {
        in_registers::<M, LANES, SHORT>(m, &a[HALF..], &b[HALF..], &mut out[2 * HALF..]);
    } else {
        in_registers::<M, LANES, HALF>(m, &a[HALF..], &b[HALF..], &mut out[2 * HALF..]);
    }
    let (mut sums, mut of_sums) = ([[[0; LANES]; HALF]; 2], [[[0; LANES]; HALF]; 2]);
    each!(i < HALF, at most HALF, {
        m.store(&mut sums[0][i], m.xor(m.load(&a[i]), digit_or_zero(m, a, HALF + i)));
        m.store(&mut sums[1][i], m.xor(m.load(&b[i]), digit_or_zero(m, b, HALF + i)));
    });
    formula(m, &sums[0], &sums[1], of_sums.as_flattened_mut());
    karatsuba::join(m, of_sums.as_flattened(), out);
}

/// Calls [`formula`] in a function of its own, which takes only three pointers.
#[cfg_attr(optimised, inline(always))]
fn in_registers<M: Carryless + Tier, const LANES: usize, const DIGITS: usize>(
    m: M,
    a: &Digits<LANES>,
    b: &Digits<LANES>,
    out: &mut Digits<LANES>,
) {
    // The optimiser inlines `enable_with` into a caller with the same features, which would triple the code.
    #[inline(never)]
    fn call<M: Carryless + Tier, const LANES: usize, const DIGITS: usize>(
        m: M,
        a: &[[u64; LANES]; DIGITS],
        b: &[[u64; LANES]; DIGITS],
        out: &mut [[[u64; LANES]; 2]; DIGITS],
    ) {
        m.enable_with(
            a,
            b,
            #[inline(always)]
            move |a, b| formula(m, a, b, out.as_flattened_mut()),
        );
    }
    let (a, b) = (&a.as_chunks::<DIGITS>().0[0], &b.as_chunks::<DIGITS>().0[0]);
    let out = &mut out.as_chunks_mut::<2>().0.as_chunks_mut::<DIGITS>().0[0];
    call(m, a, b, out);
}

/// Three registers. In a factor they are a digit of `a`, that of `b`, and the sums of their words. In a product they
/// are the terms of the low words, of the high words and of the sums.
type Triple<M> = [<M as Simd>::Reg; 3];

#[cfg_attr(optimised, inline(always))]
fn add<M: Carryless>(m: M, x: Triple<M>, y: Triple<M>) -> Triple<M> {
    [m.xor(x[0], y[0]), m.xor(x[1], y[1]), m.xor(x[2], y[2])]
}

#[cfg_attr(optimised, inline(always))]
fn one<M: Carryless>(m: M, [a, b, sums]: Triple<M>) -> Triple<M> {
    [m.mul_even(a, b), m.mul_odd(a, b), m.mul_mixed(sums, sums)]
}

#[cfg_attr(optimised, inline(always))]
fn two<M: Carryless>(m: M, x: Triple<M>, y: Triple<M>) -> [Triple<M>; 3] {
    let (low, high) = (one(m, x), one(m, y));
    [low, add(m, one(m, add(m, x, y)), add(m, low, high)), high]
}

/// `out = a * b`, for up to four digits.
#[cfg_attr(optimised, inline(always))]
fn formula<M: Carryless, const LANES: usize, const DIGITS: usize>(
    m: M,
    a: &[[u64; LANES]; DIGITS],
    b: &[[u64; LANES]; DIGITS],
    out: &mut Digits<LANES>,
) {
    let mut x = [[m.zero(); 3]; 4];
    each!(i < DIGITS, at most DIGITS, {
        let (a, b) = (m.load(&a[i]), m.load(&b[i]));
        x[i] = [a, b, m.xor(m.zip_even(a, b), m.zip_odd(a, b))];
    });

    // `emit` takes the terms of the product's digits in order, and stores each digit as soon as it is known.
    let (mut high_below, mut middle_below) = (m.zero(), m.zero());
    macro_rules! emit {
        ($($k:expr => $terms:expr),*) => {{$(
            let [low, high, third] = $terms;
            let middle = m.xor3(third, low, high);
            let straddling = m.zip_even(m.zip_odd(middle_below, middle_below), middle);
            m.store(&mut out[$k], m.xor3(low, high_below, straddling));
            (high_below, middle_below) = (high, middle);
        )*}};
    }
    if const { DIGITS == 1 } {
        emit!(0 => one(m, x[0]));
    } else if const { DIGITS == 2 } {
        let terms = two(m, x[0], x[1]);
        emit!(0 => terms[0], 1 => terms[1], 2 => terms[2]);
    } else if const { DIGITS == 3 } {
        let (first, second, third) = (one(m, x[0]), one(m, x[1]), one(m, x[2]));
        let both = add(m, first, second);
        emit!(
            0 => first,
            1 => add(m, both, one(m, add(m, x[0], x[1]))),
            2 => add(m, add(m, both, third), one(m, add(m, x[0], x[2]))),
            3 => add(m, add(m, second, third), one(m, add(m, x[1], x[2]))),
            4 => third
        );
    } else {
        let low = two(m, x[0], x[1]);
        emit!(0 => low[0], 1 => low[1]);
        let (high, sums) = (
            two(m, x[2], x[3]),
            two(m, add(m, x[0], x[2]), add(m, x[1], x[3])),
        );
        let shared = add(m, low[2], high[0]);
        emit!(
            2 => add(m, add(m, shared, low[0]), sums[0]),
            3 => add(m, add(m, low[1], high[1]), sums[1]),
            4 => add(m, add(m, shared, high[2]), sums[2]),
            5 => high[1],
            6 => high[2]
        );
    }
    m.store(
        &mut out[2 * DIGITS - 1],
        m.xor(high_below, m.zip_odd(middle_below, m.zero())),
    );
}
