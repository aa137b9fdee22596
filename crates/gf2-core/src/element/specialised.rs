//! The kernels for plans that are constants. They are compiled in the user's crate, where the
//! optimiser folds each plan's lengths, shifts and choices.
//!
//! A short kernel is copied into its caller, behind one test of the active back end. That copy uses
//! the instructions that the compiler's flags enable, or else a multiplier in inline assembly. Any
//! other back end, and any long kernel, costs a call.

use super::kernel::{Call, Kernel, Needs, enter, is_widest, with_multiplier};
use super::plan::LinearMap;
use crate::backend::{Assembly, COMPILED, with_compiled_tier};
use crate::simd::{Carryless, Simd, Tier};
use crate::{Backend, simd::bit_string};
use core::marker::PhantomData;

/// A plan that is known at compile time.
pub trait Constant: 'static {
    /// The type of the plan.
    type Plan;
    /// The plan.
    const PLAN: &'static Self::Plan;
}

/// An operation of a compile-time field, on the active back end.
pub trait Operation: 'static {
    /// Whether the field has a kernel for this operation. If not, `run` must not be called.
    const EXISTS: bool = true;

    /// Computes `out`. An operation of one operand ignores `b`.
    fn run(a: &[u64], b: &[u64], out: &mut [u64]);
}

/// An operation that a field does not have.
pub enum Absent {}

impl Operation for Absent {
    const EXISTS: bool = false;

    #[inline]
    fn run(_: &[u64], _: &[u64], _: &mut [u64]) {
        unreachable!("callers test `EXISTS`")
    }
}

/// The long linear map `C`, run by the kernel that all fields share. A specialised copy would be no faster.
pub struct Shared<C>(PhantomData<C>);

impl<C: Constant<Plan = LinearMap>> Operation for Shared<C> {
    #[inline]
    fn run(a: &[u64], _: &[u64], out: &mut [u64]) {
        C::PLAN.apply(Backend::active(), a, out);
    }
}

/// The kernel compiled for the constant plan `C`, from operands of `IN` words to a result of `OUT` words. `WORDS` is
/// passed on to the kernel, as the length of its polynomials.
pub struct Specialised<C, const WORDS: usize, const IN: usize, const OUT: usize>(PhantomData<C>);

impl<C: Constant<Plan: Kernel>, const WORDS: usize, const IN: usize, const OUT: usize> Operation
    for Specialised<C, WORDS, IN, OUT>
{
    #[inline(always)]
    fn run(a: &[u64], b: &[u64], out: &mut [u64]) {
        match (a.try_into(), b.try_into(), out.try_into()) {
            (Ok(a), Ok(b), Ok(out)) => Self::on_arrays(a, b, out),
            _ => crate::memory::view::malformed(),
        }
    }
}

impl<C: Constant<Plan: Kernel>, const WORDS: usize, const IN: usize, const OUT: usize>
    Specialised<C, WORDS, IN, OUT>
{
    // Not `always`: the optimiser then folds the plan once, and not again in every caller.
    #[inline]
    fn on_arrays(a: &[u64; IN], b: &[u64; IN], out: &mut [u64; OUT]) {
        if const { IN <= C::Plan::INLINE_WORDS } {
            with_compiled_tier!(|s| return Self::in_line(s, a, b, out));
        }
        *out = Self::by_call(a, b);
    }

    /// Runs the kernel in its caller if that pays and the active back end allows it, and otherwise calls it.
    /// `compiled` is the best tier that the compiler's flags enable.
    #[cfg_attr(optimised, inline(always))]
    fn in_line<S: Tier>(compiled: S, a: &[u64; IN], b: &[u64; IN], out: &mut [u64; OUT]) {
        if const { matches!(C::Plan::NEEDS, Needs::ShortTables) && !is_widest::<S>() } {
            // On narrower registers a table takes too many instructions to copy everywhere.
            return *out = Self::by_call(a, b);
        }
        if const { IN > 2 && cfg!(all(sse2, not(target_feature = "avx"))) } {
            // Without AVX, kernels of over two words are so much longer that the call is cheaper.
            return *out = Self::by_call(a, b);
        }
        if const { S::Multiplier::IN_HARDWARE } {
            if Backend::active_position() <= COMPILED {
                return Self::anchored(compiled, a, b, out);
            }
        } else if let Some(s) = Assembly::if_active() {
            return Self::anchored(s, a, b, out);
        }
        core::hint::cold_path();
        // The call takes addresses. Giving it copies, made as the kernel would load them, lets the
        // caller's own values stay in vector registers.
        with_multiplier!(compiled: S, WORDS, |m| {
            let (mut a_copy, mut b_copy) = ([0; IN], [0; IN]);
            copy(m, &anchor(*a), &mut a_copy);
            copy(m, &anchor(*b), &mut b_copy);
            copy(m, &Self::by_call(&a_copy, &b_copy), out);
        });
        *out = anchor(*out);
    }

    /// Runs the kernel in line on `s`, with operands and result held in vector registers by [`anchor`].
    #[cfg_attr(optimised, inline(always))]
    fn anchored<S: Tier>(s: S, a: &[u64; IN], b: &[u64; IN], out: &mut [u64; OUT]) {
        C::PLAN.run::<S, WORDS>(s, Backend::compiled(), &anchor(*a), &anchor(*b), out);
        *out = anchor(*out);
    }

    /// Calls the copy of the kernel that is compiled for the active back end.
    #[inline(never)]
    fn by_call(a: &[u64; IN], b: &[u64; IN]) -> [u64; OUT] {
        enter(
            Backend::active(),
            Arguments::<C, WORDS, IN, OUT>(a, b, PhantomData),
        )
    }
}

/// Puts a value of one word in a vector register, at no cost if it is there. Between products the
/// optimiser would otherwise keep it in an integer register, which adds a third to their latency.
#[cfg_attr(optimised, inline(always))]
fn anchor<const WORDS: usize>(mut words: [u64; WORDS]) -> [u64; WORDS] {
    // On targets without SSE2 or NEON, moving a float may change its bits.
    if const { WORDS == 1 && cfg!(any(sse2, neon)) } {
        words[0] = crate::simd::in_vector_register(f64::from_bits(words[0])).to_bits();
    }
    words
}

/// Copies words through vector registers, as a kernel would load and store them.
#[cfg_attr(optimised, inline(always))]
fn copy<S: Simd, const WORDS: usize>(s: S, from: &[u64; WORDS], to: &mut [u64; WORDS]) {
    bit_string::store(s, &super::polynomial::load::<S, WORDS>(s, from), to);
}

/// The operands of a call of the kernel of `C`, until [`enter`] has picked a tier for it.
struct Arguments<'a, C, const WORDS: usize, const IN: usize, const OUT: usize>(
    &'a [u64; IN],
    &'a [u64; IN],
    PhantomData<C>,
);

impl<C: Constant<Plan: Kernel>, const WORDS: usize, const IN: usize, const OUT: usize> Call
    for Arguments<'_, C, WORDS, IN, OUT>
{
    const NEEDS: Needs = C::Plan::NEEDS;
    const WORDS: usize = WORDS;
    type Output = [u64; OUT];

    #[cfg_attr(optimised, inline(always))]
    fn on<S: Tier>(self, s: S, backend: Backend) -> [u64; OUT] {
        s.enable_with(
            self.0,
            self.1,
            #[inline(always)]
            move |a, b| {
                let mut out = [0; OUT];
                C::PLAN.run::<S, WORDS>(s, backend, a, b, &mut out);
                out
            },
        )
    }
}
