//! The kernels for plans that are made at run time.
//!
//! Every build with `prebuilt` compiles all of these, and they are the largest part of its time. So most kernels have one
//! *looped* copy for any length. A length gets a copy of its own only on the tiers where the looped one would take over a
//! quarter longer.

use super::cyclic::Cyclic;
use super::kernel::{Call, Kernel, Needs, enter, is_widest, on_least_tier};
use super::modulus::Modulus;
use super::plan::{Inverse, Product, Square};
use crate::backend::with_tier;
use crate::simd::{Carryless, Tier};
use crate::{Backend, memory::stack::Stack};

/// Two operands and the result.
type Words<'a> = (&'a [u64], &'a [u64], &'a mut [u64]);

struct Prebuilt<'a, K, const WORDS: usize>(&'a K, Words<'a>);

impl<K: Kernel, const WORDS: usize> Call for Prebuilt<'_, K, WORDS> {
    const NEEDS: Needs = K::NEEDS;
    const WORDS: usize = WORDS;
    type Output = ();

    #[cfg_attr(optimised, inline(always))]
    fn on<S: Tier>(self, s: S, backend: Backend) {
        let Self(plan, (a, b, out)) = self;
        s.enable_with(
            a,
            b,
            #[inline(always)]
            move |a, b| plan.run::<S, WORDS>(s, backend, a, b, out),
        );
    }
}

#[inline]
fn call<K: Kernel, const WORDS: usize>(plan: &K, backend: Backend, words: Words) {
    enter(backend, Prebuilt::<K, WORDS>(plan, words));
}

/// Which tiers have a copy of a kernel for one length.
type Tiers = u8;
/// The tiers that have a carry-less multiplier. Beside products in software, a loop costs little.
const WITH_MULTIPLIER: Tiers = 0;
/// The tier whose multiplier is 512 bits wide. Narrower registers cannot hold long factors, so a copy would gain nothing.
const WIDEST: Tiers = 1;

/// Calls the copy of `plan` for `WORDS` words if the back end is one of `TIERS`, and otherwise `looped`.
#[inline]
fn call_on<K: Kernel, const WORDS: usize, const TIERS: Tiers>(
    plan: &K,
    looped: &impl Kernel,
    backend: Backend,
    words: Words,
) {
    #[inline(always)]
    fn on_tier<S: Tier, K: Kernel, const WORDS: usize, const TIERS: Tiers>(
        s: S,
        (plan, looped): (&K, &impl Kernel),
        backend: Backend,
        words: Words,
    ) {
        if const { is_widest::<S>() || TIERS == WITH_MULTIPLIER && S::Multiplier::IN_HARDWARE } {
            on_least_tier(s, backend, Prebuilt::<K, WORDS>(plan, words));
        } else {
            on_least_tier(s, backend, Prebuilt::<_, 0>(looped, words));
        }
    }
    with_tier!(backend, |s| on_tier::<_, K, WORDS, TIERS>(
        s,
        (plan, looped),
        backend,
        words
    ));
}

/// Calls the copy of `$plan` for `$len` words, or else the looped copy of `$looped`. The three lists are the lengths that
/// have a copy on all tiers, on those with a multiplier, and on the widest.
macro_rules! by_length {
    (
        $len:expr, [$($all:literal)*] [$($short:literal)*] [$($long:literal)*],
        $plan:expr, $looped:expr, $backend:expr, $words:expr
    ) => {
        match $len {
            $($all => call::<_, $all>($plan, $backend, $words),)*
            $($short => call_on::<_, $short, WITH_MULTIPLIER>($plan, $looped, $backend, $words),)*
            $($long => call_on::<_, $long, WIDEST>($plan, $looped, $backend, $words),)*
            _ => call::<_, 0>($looped, $backend, $words),
        }
    };
}

/// Calls a kernel that has no looped copy, since its plans have at most four words.
#[inline]
fn call_short<K: Kernel>(bits: usize, plan: &K, backend: Backend, words: Words) {
    match bits.div_ceil(64) {
        1 => call::<K, 1>(plan, backend, words),
        2 => call::<K, 2>(plan, backend, words),
        3 => call::<K, 3>(plan, backend, words),
        _ => call::<K, 4>(plan, backend, words),
    }
}

/// A convolution whose short factor has `TIMES` the operands' words, and its long one twice that.
struct Spread<'a, const TIMES: usize>(&'a Cyclic);

impl<const TIMES: usize> Spread<'_, TIMES> {
    fn fits(&self, words: usize) -> bool {
        self.0.short.outputs.div_ceil(64 * TIMES) == words
            && self.0.long.outputs.div_ceil(128 * TIMES) == words
    }
}

impl<const TIMES: usize> Kernel for Spread<'_, TIMES> {
    const NEEDS: Needs = Needs::Everything;
    const INLINE_WORDS: usize = 0;

    #[cfg_attr(optimised, inline(always))]
    fn run<S: Tier, const WORDS: usize>(
        &self,
        s: S,
        _: Backend,
        a: &[u64],
        b: &[u64],
        out: &mut [u64],
    ) {
        let (operands, lengths) = (
            [&a[..WORDS], &b[..WORDS]],
            [TIMES * WORDS, 2 * TIMES * WORDS],
        );
        self.0.convolve(
            s,
            None,
            lengths,
            operands,
            &mut out[..WORDS],
            Stack::<16>::new().blocks(),
        );
    }
}

impl Product {
    /// `out = a * b`. All three have the number of words that the plan was made for.
    pub fn apply(&self, backend: Backend, a: &[u64], b: &[u64], out: &mut [u64]) {
        let (len, words) = (out.len(), (a, b, out));
        match self {
            // A modulus runs on the tier of the multiplier alone, which has no GFNI.
            Self::Modular(Modulus {
                aes: Some(maps), ..
            }) if backend.has_gfni() => call::<_, 1>(maps, backend, words),
            Self::Modular(plan) => {
                by_length!(len, [1 2 3 4] [] [5 6 7 8 9], plan, plan, backend, words)
            }
            Self::Mapped(plan) => by_length!(len, [1 2 3 4] [] [5 6], plan, plan, backend, words),
            Self::Halves(plan) => call::<_, 2>(plan, backend, words),
            Self::PolynomialTower(plan) => call_short(plan.modulus.degree, plan, backend, words),
            Self::CyclicTower(plan) => call_short(plan.base.short.inputs, plan, backend, words),
            Self::Cyclic(plan) if Spread::<1>(plan).fits(len) => {
                by_length!(len, [] [2 3 4] [5 6 7 8], &Spread::<1>(plan), plan, backend, words);
            }
            Self::Cyclic(plan) if Spread::<2>(plan).fits(len) => {
                by_length!(len, [] [2] [3 4 5 6 7 8], &Spread::<2>(plan), plan, backend, words);
            }
            Self::Cyclic(plan) => call::<_, 0>(plan, backend, words),
        }
    }
}

impl Square {
    /// `out = a²`.
    pub fn apply(&self, backend: Backend, a: &[u64], out: &mut [u64]) {
        let len = out.len();
        match self {
            Self::Modular(plan) => {
                by_length!(len, [1 2 3 4] [] [5 6 7 8 9], plan, plan, backend, (a, a, out))
            }
            Self::PolynomialTower(plan) => {
                call_short(plan.modulus.degree, plan, backend, (a, a, out))
            }
            Self::Linear(map) => map.apply(backend, a, out),
        }
    }
}

impl Inverse {
    /// `out = 1 / a`, or zero for zero. A run-time plan has a chain only up to two words.
    pub fn apply(&self, backend: Backend, a: &[u64], out: &mut [u64]) {
        match (self, out.len()) {
            (Self::Table(table), _) => call::<_, 1>(table, backend, (a, a, out)),
            (Self::Chain(chain), 1) => call::<_, 1>(chain, backend, (a, a, out)),
            (Self::Chain(chain), 2) => call::<_, 2>(chain, backend, (a, a, out)),
            _ => crate::memory::view::malformed(),
        }
    }
}
