//! What all kernels on one value have in common.

use crate::backend::with_tier;
use crate::simd::{Simd, Tier};
use crate::{Backend, Block};

/// The most words for which a kernel keeps its values in arrays of registers.
pub const MOST_UNROLLED_WORDS: usize = 9;

/// Which tiers get a copy of a kernel. Each copy lengthens a user's build, so a tier that would gain
/// little from its own runs that of a lesser one.
#[derive(Clone, Copy)]
pub enum Needs {
    /// A multiplier on 128-bit registers.
    Narrow,
    /// The multiplier whose width suits the length of the operands.
    Multiplier,
    /// A carry-less multiplier, and products with dense tables. Only the widest tier has those products in line, and the
    /// other tiers call them.
    Tables,
    /// A carry-less multiplier, and products with dense tables. Tables of one or two words are in line for each width of
    /// register, and tables of up to four words for 512 bits.
    ShortTables,
    /// A carry-less multiplier, and products with dense tables that are always in line.
    InlineTables,
    /// Every instruction of the tier, since the kernel shuffles bytes as well as multiplying.
    Everything,
}

/// The plan of one operation, with the code that runs it.
///
/// `WORDS` is the length of the polynomials that the kernel works on. It is zero if that is not a
/// constant, or is above [`MOST_UNROLLED_WORDS`]; the kernel then loops, over scratch memory.
pub trait Kernel {
    /// What the kernel needs of a tier.
    const NEEDS: Needs;
    /// The longest operands for which the kernel is short enough to copy into each caller.
    const INLINE_WORDS: usize;

    /// Computes `out`. An operation of one operand ignores `b`. `s` may be a lesser tier than that of
    /// `backend`, on which the kernel makes its own calls.
    fn run<S: Tier, const WORDS: usize>(
        &self,
        s: S,
        backend: Backend,
        a: &[u64],
        b: &[u64],
        out: &mut [u64],
    );
}

/// Whether the tier has 512-bit registers with every instruction that the kernels use.
pub(super) const fn is_widest<S: Tier>() -> bool {
    S::Multiplier::LANES == 8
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
    const NEEDS: Needs;
    const WORDS: usize;
    type Output;

    /// Makes the call in a function that is compiled for `s`.
    fn on<S: Tier>(self, s: S, backend: Backend) -> Self::Output;
}

/// Whether a kernel runs on the tier itself, with all its instructions, and not on a lesser one.
const fn has_own_copy<S: Tier>(needs: Needs, words: usize) -> bool {
    let has_tables = matches!(
        needs,
        Needs::Tables | Needs::ShortTables | Needs::InlineTables
    );
    matches!(needs, Needs::Everything) && !(S::HAS_GFNI && S::LANES == 4)
        || has_tables && (is_widest::<S>() || S::HAS_GFNI && words == 1)
        || matches!((needs, words, S::LANES), (Needs::ShortTables, 3 | 4, 8))
}

/// Makes the call on the least tier that runs it as well as that of `backend`.
#[cfg_attr(optimised, inline(always))]
pub(super) fn enter<C: Call>(backend: Backend, call: C) -> C::Output {
    with_tier!(backend, |s| on_least_tier(s, backend, call))
}

/// [`enter`], where `s` is the tier of `backend`.
#[cfg_attr(optimised, inline(always))]
pub(super) fn on_least_tier<S: Tier, C: Call>(s: S, backend: Backend, call: C) -> C::Output {
    use Needs::{InlineTables, Narrow, ShortTables};
    if const { has_own_copy::<S>(C::NEEDS, C::WORDS) } {
        call.on(s, backend)
    } else if const {
        matches!(
            (C::NEEDS, C::WORDS),
            (ShortTables, 1 | 2) | (InlineTables, _)
        )
    } {
        call.on(s.plain(), backend)
    } else if const { matches!(C::NEEDS, Needs::Everything) } {
        // This is AVX2 with GFNI, which those kernels use only at 512 bits.
        call.on(s.multiplier(), backend)
    } else if const { matches!(C::NEEDS, Narrow) } {
        call.on(s.narrow(), backend)
    } else {
        with_multiplier!(s: S, C::WORDS, |m| call.on(m, backend))
    }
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

#[cfg(all(test, sse2))]
mod tests {
    use super::{Kernel, has_own_copy};
    use crate::plan::{AesMaps, InverseTable, Mapped};
    use crate::simd::{avx2::Avx2, avx512::Avx512};

    /// A lesser tier would not see GFNI. This needs no such CPU, unlike the test that runs the kernels.
    #[test]
    fn kernels_for_degree_8_stay_on_the_tiers_that_have_gfni() {
        for needs in [AesMaps::NEEDS, InverseTable::NEEDS, Mapped::NEEDS] {
            assert!(has_own_copy::<Avx2<2>>(needs, 1) && has_own_copy::<Avx512<true>>(needs, 1));
        }
    }
}
