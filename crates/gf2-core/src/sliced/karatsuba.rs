//! Bit-sliced polynomial products of any length.

use super::schoolbook;
use crate::simd::{Simd, Tier};
use crate::view::{In, Out};
use crate::{Backend, Block, Error, backend::dispatch};

/// The planes of scratch that [`poly_mul`] needs for factors of `len` coefficients: below `2 * len`.
/// If that does not fit a `usize`, it is `usize::MAX`.
pub const fn poly_mul_scratch(len: usize) -> usize {
    /// No back end splits a product this short.
    const LEAST_LEAF: usize = 20;
    if len <= LEAST_LEAF {
        0
    } else {
        // The product of the longer halves has `2 * len.div_ceil(2) - 1` planes, which this cannot overflow on.
        ((len - 1) | 1).saturating_add(poly_mul_scratch(len.div_ceil(2)))
    }
}

/// Multiplies 512 pairs of polynomials. Plane `i` holds the coefficients of x^i.
///
/// # Errors
/// The factors must have the same length n ≥ 1, `out` must have 2n − 1 planes, and `scratch` at
/// least [`poly_mul_scratch`].
#[cfg_attr(not(feature = "prebuilt"), inline)]
pub fn poly_mul(
    backend: Backend,
    a: &[Block],
    b: &[Block],
    out: &mut [Block],
    scratch: &mut [Block],
) -> Result<(), Error> {
    let len = a.len();
    Error::check_length(len.max(1), len)?;
    Error::check_length(len, b.len())?;
    Error::check_length(2 * len - 1, out.len())?;
    Error::check_length(poly_mul_scratch(len).max(scratch.len()), scratch.len())?;
    let (a, b, out, scratch) = (In::new(a), In::new(b), Out::new(out), Out::new(scratch));
    dispatch!(backend, logic multiply(len, a, b, out, scratch));
    Ok(())
}

#[inline(always)]
pub(super) fn multiply<S: Tier>(s: S, len: usize, a: In, b: In, out: Out, scratch: Out) {
    if len <= S::LEAF {
        s.enable(
            #[inline(always)]
            move || schoolbook::multiply(s, len, a, b, out),
        );
    } else {
        split(s, len, a, b, out, scratch);
    }
}

/// The middle product goes first, so that its factors can borrow `out` and keep the scratch small.
fn split<S: Tier>(s: S, len: usize, a: In, b: In, out: Out, scratch: Out) {
    let half = len.div_ceil(2);
    s.enable(
        #[inline(always)]
        move || {
            add_halves(s, len, a, out);
            add_halves(s, len, b, out.skip(half));
        },
    );
    let deeper = scratch.skip(2 * half - 1);
    for (len, a, b, out) in [
        (half, out.0, out.0.skip(half), scratch),
        (half, a, b, out),
        (len - half, a.skip(half), b.skip(half), out.skip(2 * half)),
    ] {
        multiply(s, len, a, b, out, deeper);
    }
    s.enable(
        #[inline(always)]
        move || recombine(s, len, out, scratch.0),
    );
}

#[inline(always)]
fn add_halves<S: Simd>(s: S, len: usize, factor: In, sum: Out) {
    let (half, pairs) = (len.div_ceil(2), len / 2);
    let (low, high, paired) = (
        factor.range(0, pairs),
        factor.range(half, pairs),
        sum.range(0, pairs),
    );
    for i in 0..pairs {
        for part in 0..S::PARTS {
            paired.set(s, i, part, s.xor(low.get(s, i, part), high.get(s, i, part)));
        }
    }
    if half > pairs {
        for part in 0..S::PARTS {
            sum.set(s, pairs, part, factor.get(s, pairs, part));
        }
    }
}

/// With t = x^half, `out` holds L₀ + L₁t + H₀t² + H₁t³. Its two middle quarters both gain L₁ + H₀.
#[inline(always)]
fn recombine<S: Simd>(s: S, len: usize, out: Out, middle: In) {
    let half = len.div_ceil(2);
    // Columns in which all six terms exist. The last one to three lack H₁.
    let full = 2 * len - 1 - 3 * half;
    let [l0, l1, h0, h1] = [0, 1, 2, 3].map(|quarter| out.range(quarter * half, full));
    let (m0, m1) = (middle.range(0, full), middle.range(half, full));
    for i in 0..full {
        for part in 0..S::PARTS {
            let shared = s.xor(l1.0.get(s, i, part), h0.0.get(s, i, part));
            let second = s.xor3(shared, l0.0.get(s, i, part), m0.get(s, i, part));
            let third = s.xor3(shared, h1.0.get(s, i, part), m1.get(s, i, part));
            l1.set(s, i, part, second);
            h0.set(s, i, part, third);
        }
    }
    for i in full..half {
        for part in 0..S::PARTS {
            let mut shared = out.0.get(s, 2 * half + i, part);
            if i + 1 < half {
                shared = s.xor(shared, out.0.get(s, half + i, part));
                out.set(
                    s,
                    2 * half + i,
                    part,
                    s.xor(shared, middle.get(s, half + i, part)),
                );
            }
            out.set(
                s,
                half + i,
                part,
                s.xor3(shared, out.0.get(s, i, part), middle.get(s, i, part)),
            );
        }
    }
}
