//! The algorithms, each written once for all forms of values. They need no heap: temporaries come
//! off the front of a scratch slice that the plan has sized.

pub(crate) mod elements;
pub(crate) mod inversion;
pub(crate) mod kernels;
pub(crate) mod methods;
pub(crate) mod planes;
pub(crate) mod powers;
pub(crate) mod steps;
pub(crate) mod table;

use subtle::{Choice, ConditionallySelectable};

/// The operations of a field on one form of values, from which powers and inverses follow.
pub(crate) trait FieldOps: Copy {
    type Word: Copy;

    fn mul(
        self,
        a: &[Self::Word],
        b: &[Self::Word],
        out: &mut [Self::Word],
        scratch: &mut [Self::Word],
    );
    /// `out = a^(2^k)`.
    fn frobenius(
        self,
        a: &[Self::Word],
        k: usize,
        out: &mut [Self::Word],
        scratch: &mut [Self::Word],
    );
    /// Replaces `target` by `other` if `mask` is all ones, and leaves it if zero.
    fn select(self, target: &mut [Self::Word], other: &[Self::Word], mask: u64);
}

/// Cuts `N` temporaries of `len` words off `scratch`, and returns the rest too.
#[inline]
pub(crate) fn take<W, const N: usize>(scratch: &mut [W], len: usize) -> ([&mut [W]; N], &mut [W]) {
    let mut rest = scratch;
    let taken = core::array::from_fn(|_| {
        let (first, others) = core::mem::take(&mut rest).split_at_mut(len);
        rest = others;
        first
    });
    (taken, rest)
}

/// All ones if `choice` is set.
#[inline]
pub(crate) fn mask(choice: Choice) -> u64 {
    u64::conditional_select(&0, &!0, choice)
}

/// Which way an additive FFT runs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Direction {
    /// From coefficients towards values.
    Forward,
    Inverse,
}

/// An operation of one operand on many values.
#[derive(Clone, Copy)]
pub(crate) enum Unary<'a> {
    /// a^(2^k); k = m - 1 is the square root.
    Frobenius(usize),
    /// The inverse. Zero stays zero.
    Invert,
    /// A root of z² + z = a. For trace 1 a layout's result means nothing, and batches and containers replace it by zero.
    Solve,
    Pow(&'a [u64]),
    PowVartime(&'a [u64]),
}
