//! Bit-sliced polynomial products of any length: Karatsuba's halvings as loops, over routines for the short products.
//!
//! Plane i of a polynomial holds the coefficient of xⁱ in each of 512 lanes.
//!
//! ```text
//! multiply(a, b):   middle = multiply(a_low + a_high, b_low + b_high)      into the scratch
//!                   low    = multiply(a_low, b_low)                        into the product's lower half
//!                   high   = multiply(a_high, b_high)                      into its upper half
//!                   add low + middle + high between them
//! ```

use super::{routine::Routine, routine::Width, shared};
use crate::memory::stack::Stack;
use crate::memory::view::{In, Out};
use crate::simd::{Simd, Tier};
use crate::{Backend, Block, Error, backend::dispatch};

/// The planes of scratch that [`poly_mul`] needs for factors of `len` coefficients: fewer than `2 * len`.
/// A count that does not fit a `usize` saturates at `usize::MAX`.
pub const fn poly_mul_scratch(len: usize) -> usize {
    /// Every target has routines for products this short.
    const LEAST_LEAF: usize = 20;
    const { assert!(shared::LONGEST_PRODUCT >= LEAST_LEAF) };
    if len <= LEAST_LEAF {
        0
    } else {
        // `(len - 1) | 1` is `2 * len.div_ceil(2) - 1`, the planes of the middle product, and cannot overflow.
        ((len - 1) | 1).saturating_add(poly_mul_scratch(len.div_ceil(2)))
    }
}

/// Multiplies 512 pairs of polynomials. Plane `i` holds the coefficients of x^i.
///
/// # Errors
/// [`Error::Length`] unless the factors have the same length n ≥ 1, `out` has 2n − 1 planes, and `scratch` has at
/// least [`poly_mul_scratch`]`(n)`.
#[doc(alias("clmul", "karatsuba"))]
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
    let depth = len
        .div_ceil(shared::LONGEST_PRODUCT)
        .next_power_of_two()
        .ilog2();
    let mut spills = Stack::<{ shared::MOST_SPILLS }>::new();
    let leaves = Leaves {
        backend,
        shortest: len >> depth,
        routines: [len >> depth, len.div_ceil(1 << depth)].map(|len| shared::PRODUCTS[len - 1]),
        spills: Out::new(spills.blocks()),
    };
    leaves.multiply(
        len,
        depth,
        [a, b].map(In::new),
        Out::new(out),
        Out::new(scratch),
    );
    Ok(())
}

/// The routines for the short products at which the halving ends. Their lengths differ by at most one.
pub(super) struct Leaves<'a> {
    pub(super) backend: Backend,
    /// The length that the first routine multiplies.
    pub(super) shortest: usize,
    /// The products of `shortest` coefficients, and of the longer leaves if there are any.
    pub(super) routines: [&'static Routine; 2],
    /// Scratch for the registers that the routines spill.
    pub(super) spills: Out<'a>,
}

impl Leaves<'_> {
    /// Multiplies polynomials of `len` coefficients, which `depth` halvings take to the leaves.
    #[cfg_attr(not(feature = "prebuilt"), inline)]
    pub(super) fn multiply(&self, len: usize, depth: u32, [a, b]: [In; 2], out: Out, scratch: Out) {
        debug_assert!(self.shortest > 0 && self.shortest == len >> depth);
        match depth {
            0 => self.leaf(len, a, b, out),
            _ => dispatch!(self.backend, logic split(self, len, depth, a, b, out, scratch)),
        }
    }

    #[inline(always)]
    fn leaf(&self, len: usize, a: In, b: In, out: Out) {
        self.routines[usize::from(len > self.shortest)].call(
            Width::of(self.backend),
            out,
            [a, b, a, a],
            self.spills,
        );
    }
}

/// One halving of Karatsuba's, and recursively the `depth - 1` below it. The middle product goes first, so that its
/// factors can borrow `out` and keep the scratch small.
#[allow(clippy::too_many_arguments)]
fn split<S: Tier>(
    s: S,
    leaves: &Leaves,
    len: usize,
    depth: u32,
    a: In,
    b: In,
    out: Out,
    scratch: Out,
) {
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
        match depth {
            1 => leaves.leaf(len, a, b, out),
            _ => split(s, leaves, len, depth - 1, a, b, out, deeper),
        }
    }
    s.enable(
        #[inline(always)]
        move || recombine(s, len, out, scratch.0),
    );
}

/// Sets `sum` to the low half of `factor` plus its high half, which is one plane shorter if `len` is odd.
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

/// Adds Karatsuba's middle term, low + `middle` + high, into `out`. With t = x^half, `out` holds the low and the high
/// product as L₀ + L₁t + H₀t² + H₁t³. Its two middle quarters both gain L₁ + H₀, which is computed once.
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
