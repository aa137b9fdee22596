//! What all kernels on one value have in common.

use crate::backend::with_tier;
use crate::simd::{Simd, Tier};
use crate::{Backend, Block};

/// The most words for which a kernel keeps its values in arrays of registers.
pub const MOST_UNROLLED_WORDS: usize = 9;

/// The plan of one operation, with the code that runs it.
///
/// `WORDS` is the length of the polynomials that the kernel works on. It is zero if that is not a
/// constant, or is above [`MOST_UNROLLED_WORDS`]; the kernel then loops, over scratch memory.
pub trait Kernel {
    /// Whether it uses the widest logic and shuffles, and not just a carry-less multiplier.
    const USES_TABLES: bool;
    /// The longest operands for which it is short enough to copy into each caller.
    const INLINE_WORDS: usize;

    /// Computes `out`. An operation of one operand ignores `b`.
    fn run<S: Tier, const WORDS: usize>(&self, s: S, a: &[u64], b: &[u64], out: &mut [u64]);
}

/// Whether polynomials of `words` words multiply faster on the tier's widest multiplier than on
/// 128-bit registers, where Karatsuba saves products.
pub(super) const fn is_wide<S: Tier>(words: usize) -> bool {
    match S::Multiplier::LANES {
        8 => words == 0 || words > 2,
        4 => words == 0 || words > 4,
        _ => false,
    }
}

/// Evaluates `$body` with `$m` bound to the multiplier of `$s` that suits `$words` words.
macro_rules! with_multiplier {
    ($s:ident: $tier:ty, $words:expr, |$m:ident| $body:expr) => {
        if const { $crate::element::kernel::is_wide::<$tier>($words) } {
            let $m = $s.multiplier();
            $body
        } else {
            let $m = $s.narrow();
            $body
        }
    };
}
pub(super) use with_multiplier;

/// One call of a kernel, as it waits for a tier.
pub(super) trait Call {
    const USES_TABLES: bool;
    const WORDS: usize;

    fn run<S: Tier>(self, s: S);
}

/// Makes the call in a function that is compiled for `backend`. Tiers that would run the same
/// instructions share that function.
#[cfg_attr(optimised, inline(always))]
pub(super) fn enter(backend: Backend, call: impl Call) {
    #[cfg_attr(optimised, inline(always))]
    fn least_tier<S: Tier, C: Call>(s: S, call: C) {
        if const { C::USES_TABLES } {
            enabled(s, call)
        } else {
            with_multiplier!(s: S, C::WORDS, |m| enabled(m, call))
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn enabled<S: Tier>(s: S, call: impl Call) {
        s.enable(
            #[inline(always)]
            move || call.run(s),
        );
    }

    with_tier!(backend, |s| least_tier(s, call));
}

/// Cuts room for `words` words off the front of `scratch`.
#[cfg_attr(optimised, inline(always))]
pub(super) fn take<'a>(scratch: &mut &'a mut [Block], words: usize) -> &'a mut [Block] {
    let (taken, rest) = core::mem::take(scratch).split_at_mut(words.div_ceil(8));
    *scratch = rest;
    taken
}

/// The registers of `blocks` that hold `words` words.
#[cfg_attr(optimised, inline(always))]
pub(super) fn regs<S: Simd>(s: S, blocks: &mut [Block], words: usize) -> &mut [S::Reg] {
    &mut s.regs_mut(blocks)[..words.div_ceil(S::LANES)]
}
