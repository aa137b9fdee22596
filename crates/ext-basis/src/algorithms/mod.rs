//! The algorithms, each written once for all forms of values. They need no heap: temporaries come
//! off the front of a scratch slice that the plan has sized.

pub(crate) mod elements;
pub(crate) mod planes;
pub(crate) mod stepwise;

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

/// `out = a^exponent`, where `out` starts as one. Every bit costs the same, leading zeros too.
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

/// `out = a^(2^degree - 2)`, by Itoh and Tsujii's chain through the powers a^(2^k - 1).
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
