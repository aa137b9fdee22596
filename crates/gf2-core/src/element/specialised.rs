//! The kernels for plans that are constants. They are compiled in the user's crate, where the
//! optimiser folds each plan's lengths, shifts and choices.
//!
//! A short kernel is copied into its caller, behind one test of the active back end. That copy uses
//! the instructions that the compiler's flags enable, or else a multiplier in inline assembly. Any
//! other back end, and any long kernel, costs a call.

use super::kernel::{Call, Kernel, enter, with_multiplier};
use super::plan::LinearMap;
use crate::backend::{Assembly, COMPILED, with_compiled_tier};
use crate::simd::{Carryless, Simd, Tier};
use crate::{Backend, bit_string};
use core::marker::PhantomData;

/// A plan that is known at compile time.
pub trait Constant: 'static {
    /// Its type.
    type Plan;
    /// The plan.
    const PLAN: &'static Self::Plan;
}

/// An operation of a compile-time field, on the active back end.
pub trait Routine: 'static {
    /// Whether the field has it.
    const EXISTS: bool = true;

    /// Computes `out`. An operation of one operand ignores `b`.
    fn run(a: &[u64], b: &[u64], out: &mut [u64]);
}

/// An operation that a field does not have.
pub enum Absent {}

impl Routine for Absent {
    const EXISTS: bool = false;

    #[inline]
    fn run(_: &[u64], _: &[u64], _: &mut [u64]) {
        unreachable!("callers test `EXISTS`")
    }
}

/// A long linear map, which would gain nothing from a copy of its own.
pub struct Shared<C>(PhantomData<C>);

impl<C: Constant<Plan = LinearMap>> Routine for Shared<C> {
    #[inline]
    fn run(a: &[u64], _: &[u64], out: &mut [u64]) {
        C::PLAN.apply(Backend::active(), a, out);
    }
}

/// The kernel of `C`, from operands of `IN` words to a result of `OUT`. `WORDS` is the kernel's.
pub struct Specialised<C, const WORDS: usize, const IN: usize, const OUT: usize>(PhantomData<C>);

impl<C: Constant<Plan: Kernel>, const WORDS: usize, const IN: usize, const OUT: usize> Routine
    for Specialised<C, WORDS, IN, OUT>
{
    #[cfg_attr(optimised, inline(always))]
    fn run(a: &[u64], b: &[u64], out: &mut [u64]) {
        let (Ok(a), Ok(b), Ok(out)) = (a.try_into(), b.try_into(), out.try_into()) else {
            crate::view::malformed()
        };
        if const { IN <= C::Plan::INLINE_WORDS } {
            with_compiled_tier!(|s| return Self::in_line(s, a, b, out));
        }
        Self::by_call(a, b, out);
    }
}

impl<C: Constant<Plan: Kernel>, const WORDS: usize, const IN: usize, const OUT: usize>
    Specialised<C, WORDS, IN, OUT>
{
    /// `compiled` is the best tier that the compiler's flags enable.
    #[cfg_attr(optimised, inline(always))]
    fn in_line<S: Tier>(compiled: S, a: &[u64; IN], b: &[u64; IN], out: &mut [u64; OUT]) {
        if const { C::Plan::USES_TABLES && S::Multiplier::LANES < 8 } {
            // On narrower registers a table takes too many instructions to copy everywhere.
            return Self::by_call(a, b, out);
        }
        if const { S::Multiplier::IN_HARDWARE } {
            if Backend::active_position() <= COMPILED {
                return C::PLAN.run::<S, WORDS>(compiled, a, b, out);
            }
        } else if let Some(s) = Assembly::if_active() {
            return C::PLAN.run::<Assembly, WORDS>(s, a, b, out);
        }
        core::hint::cold_path();
        // The call takes addresses. Giving it copies, made as the kernel would load them, lets the
        // caller's own values stay in vector registers.
        with_multiplier!(compiled: S, WORDS, |m| {
            let (mut a_copy, mut b_copy, mut result) = ([0; IN], [0; IN], [0; OUT]);
            copy(m, a, &mut a_copy);
            copy(m, b, &mut b_copy);
            Self::by_call(&a_copy, &b_copy, &mut result);
            copy(m, &result, out);
        })
    }

    #[inline(never)]
    fn by_call(a: &[u64; IN], b: &[u64; IN], out: &mut [u64; OUT]) {
        enter(
            Backend::active(),
            Arguments::<C, WORDS, IN, OUT>(a, b, out, PhantomData),
        );
    }
}

#[cfg_attr(optimised, inline(always))]
fn copy<S: Simd, const WORDS: usize>(s: S, from: &[u64; WORDS], to: &mut [u64; WORDS]) {
    bit_string::store(s, &super::polynomial::load::<S, WORDS>(s, from), to);
}

struct Arguments<'a, C, const WORDS: usize, const IN: usize, const OUT: usize>(
    &'a [u64; IN],
    &'a [u64; IN],
    &'a mut [u64; OUT],
    PhantomData<C>,
);

impl<C: Constant<Plan: Kernel>, const WORDS: usize, const IN: usize, const OUT: usize> Call
    for Arguments<'_, C, WORDS, IN, OUT>
{
    const USES_TABLES: bool = C::Plan::USES_TABLES;
    const WORDS: usize = WORDS;

    #[cfg_attr(optimised, inline(always))]
    fn run<S: Tier>(self, s: S) {
        C::PLAN.run::<S, WORDS>(s, self.0, self.1, self.2);
    }
}
