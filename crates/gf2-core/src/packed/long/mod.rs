//! Products of two long packed polynomials of equal length, in subquadratic time, with scratch from the caller.
//!
//! A *digit* is 128 bits, which is what a pair of lanes multiplies. Each pair of lanes works on a product of its own, so
//! no step moves data across a register. A packed polynomial is one such column of digits. When a split yields two
//! products of one length, they are zipped, and run at once on registers of twice the width:
//!
//! ```text
//! 128 bits    a0        a1        a2        ...    one product
//! 256 bits    a0 b0     a1 b1     a2 b2     ...    two
//! 512 bits    a0 b0 c0 d0         a1 b1 c1 d1      four
//! ```
//!
//! The product that a split leaves over stays at its width and is split again, so no lane ever idles on a long product.

mod karatsuba;
mod leaves;
mod memo;
mod toom;
mod width;

pub(crate) use memo::Memo;

use crate::simd::{Simd, Tier};
use crate::{Backend, backend::with_tier};
use width::{Multiplier, Width};

/// Registers in memory, with a polynomial in each pair of lanes.
type Digits<const LANES: usize> = [[u64; LANES]];

/// Register `index` of `digits`, which are zero beyond their end.
#[cfg_attr(optimised, inline(always))]
fn digit_or_zero<S: Simd, const LANES: usize>(
    s: S,
    digits: &Digits<LANES>,
    index: usize,
) -> S::Reg {
    match digits.get(index) {
        Some(digit) => s.load(digit),
        None => s.zero(),
    }
}

/// Splits a buffer of `words` off the scratch, and skips to the next cache line.
#[inline]
pub(crate) fn take<'s>(scratch: &mut &'s mut [u64], words: usize) -> &'s mut [u64] {
    let (taken, rest) = core::mem::take(scratch).split_at_mut(words.next_multiple_of(8));
    *scratch = rest;
    &mut taken[..words]
}

/// The words of scratch that [`multiply`] needs for factors of `words` words, on any back end.
///
/// On the widest registers, the splits need at most 4.5 words for each word of a factor. Each narrower width adds its
/// own split and the zipped copies, which makes 11.5 on the third. The constant covers rounding, and short factors,
/// for which Karatsuba's split needs more than Toom's would. Up to 32 words there is only one split and one zip.
pub(crate) const fn scratch_words(words: usize) -> usize {
    if words <= 32 {
        6 * words + 32
    } else {
        12 * words + 512
    }
}

/// `out = a * b`. The factors have the same even number of words, which is not zero, and `out` has twice as many.
/// It is fastest if all slices start on a cache line.
#[cfg_attr(not(feature = "prebuilt"), inline)]
pub(crate) fn multiply(
    backend: Backend,
    [a, b]: [&[u64]; 2],
    out: &mut [u64],
    scratch: &mut [u64],
    memo: &mut Memo<'_>,
) {
    debug_assert!(a.len() == b.len() && a.len().is_multiple_of(2) && out.len() == 2 * a.len());
    with_tier!(backend, |s| with_widths(s, &mut |narrowest| {
        narrowest.multiply([a, b], out, scratch, memo)
    }));
}

/// Links the tier's multipliers from the narrowest to the widest, and calls `work` with the first.
#[inline(always)]
fn with_widths<S: Tier>(s: S, work: &mut dyn FnMut(&dyn Multiplier)) {
    // Through `plain`, all tiers with AVX2 share one copy of the code for 128 bits.
    let narrow = s.plain().narrow();
    if const { S::Multiplier::LANES == 8 } {
        let widest = Width::<_, 8> {
            m: s.multiplier(),
            wider: None,
        };
        let medium = Width::<_, 4> {
            m: s.medium(),
            wider: Some(&widest),
        };
        work(&Width::<_, 2> {
            m: narrow,
            wider: Some(&medium),
        });
    } else if const { S::Multiplier::LANES == 4 } {
        let medium = Width::<_, 4> {
            m: s.medium(),
            wider: None,
        };
        work(&Width::<_, 2> {
            m: narrow,
            wider: Some(&medium),
        });
    } else {
        work(&Width::<_, 2> {
            m: narrow,
            wider: None,
        });
    }
}
