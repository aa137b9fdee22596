//! Runs a constant program on one batch, with its scratch on the stack.
//!
//! A short product takes 40 ns, so this path avoids any overhead that would show beside that, even in an unoptimised
//! build. Where the program is one routine, all checks happen at compile time, and only the back end is looked up.

use super::program::Program;
use super::regions::Regions;
use super::routine::{Routine, Width};
use crate::element::specialised::Constant;
use crate::memory::stack::{Stack, arbitrary};
use crate::memory::view::{In, Out};
use crate::simd::repeat::each;
use crate::{Backend, Block};
use core::{marker::PhantomData, mem::MaybeUninit};

/// The most planes for which a sum of batches is inlined into its caller.
const MOST_PLANES_IN_LINE: usize = 16;

/// An operation on the batches of a compile-time field, on the active back end. A unary operation ignores `b`.
pub trait BatchOperation: 'static {
    /// An array of planes.
    type Planes;

    /// Returns the result of the operation on `a` and `b`.
    fn computed(a: &Self::Planes, b: &Self::Planes) -> Self::Planes;
    /// Sets `out` to the result of the operation on `a` and `b`.
    fn assign(out: &mut Self::Planes, a: &Self::Planes, b: &Self::Planes);
    /// Overwrites `b` with the result of the operation on `a` and `b`.
    fn update(a: &Self::Planes, b: &mut Self::Planes);
}

/// The constant program `C`, on batches of `PLANES` planes, with `SCRATCH` planes of scratch. With `IS_SUM` the program
/// is a copy of `a` that gets `b` as its addend, which makes `a + b`.
pub struct OnStack<C, const PLANES: usize, const SCRATCH: usize, const IS_SUM: bool>(
    PhantomData<C>,
);

impl<C: Constant<Plan = Program>, const PLANES: usize, const SCRATCH: usize, const IS_SUM: bool>
    OnStack<C, PLANES, SCRATCH, IS_SUM>
{
    /// The program's only routine, if it has just one.
    const WHOLE: Option<&'static Routine> = {
        assert!(
            C::PLAN.planes() == PLANES && C::PLAN.scratch() == SCRATCH,
            "the arrays are the program's"
        );
        match C::PLAN.whole() {
            Some(call) if IS_SUM => call.adding,
            Some(call) => Some(call.plain),
            None => None,
        }
    };

    /// Runs the program on one batch.
    ///
    /// # Safety
    /// The operands must be readable and `out` writable, with no reference to `out` in use. `out` may be `b`.
    #[inline(always)]
    unsafe fn run(out: *mut [Block; PLANES], a: *const [Block; PLANES], b: *const [Block; PLANES]) {
        if const { Self::WHOLE.is_some() } {
            let (mut spills, width) = (
                MaybeUninit::<[Block; SCRATCH]>::uninit(),
                Width::of(Backend::active()),
            );
            let (a, b) = (a as *const u8, b as *const u8);
            if let Some(routine) = Self::WHOLE {
                // SAFETY: a program's routines fit its planes and its scratch, and read no spill before writing it.
                unsafe {
                    routine.call_unchecked(
                        width,
                        out as *mut u8,
                        [a, b, b, b],
                        &raw mut spills as *mut u8,
                    )
                }
            }
        } else {
            let mut scratch = Stack::<SCRATCH>::new();
            // SAFETY: the caller's promise. The views end with this call.
            let (out, a, b) = unsafe { (Out(In::of_array(out)), In::of_array(a), In::of_array(b)) };
            let regions = Regions::new(
                [a, b],
                if IS_SUM { Some(b) } else { None },
                out,
                Out::new(scratch.blocks()),
            );
            if const { C::PLAN.is_packed() && cfg!(optimised) } {
                // With the loop over steps unrolled, a tower's short routines take a tenth less time.
                // SAFETY: `starts` checks the regions against the program's lengths.
                unsafe {
                    C::PLAN.run_packed::<4>(
                        &Width::of(Backend::active()),
                        &regions.starts(PLANES, SCRATCH),
                    )
                }
            } else {
                C::PLAN.run_once(Backend::active(), &regions);
            }
        }
    }

    /// Writes the result into `room`. The optimiser puts `room` where the caller wants the result, which spares a copy,
    /// if this is the only call that sees `room` and if the call cannot unwind. `extern "C"` rules out unwinding.
    #[inline(never)]
    extern "C" fn fill(
        room: &mut MaybeUninit<[Block; PLANES]>,
        a: &[Block; PLANES],
        b: &[Block; PLANES],
    ) {
        // SAFETY: the pointers come from references that are not used again.
        unsafe { Self::run(arbitrary(room), a, b) }
    }
}

impl<C: Constant<Plan = Program>, const PLANES: usize, const SCRATCH: usize, const IS_SUM: bool>
    BatchOperation for OnStack<C, PLANES, SCRATCH, IS_SUM>
{
    type Planes = [Block; PLANES];

    #[inline(always)]
    fn computed(a: &[Block; PLANES], b: &[Block; PLANES]) -> [Block; PLANES] {
        // A routine needs its operands in memory of their own, so each that came by value would be copied first. A
        // short sum is faster in line, where the optimiser drops those copies, even if its registers are narrower.
        if const { IS_SUM && PLANES <= MOST_PLANES_IN_LINE && cfg!(optimised) } {
            let mut sum = [Block::ZERO; PLANES];
            each!(plane < PLANES, at most PLANES, for word in 0..8 {
                sum[plane].0[word] = a[plane].0[word] ^ b[plane].0[word];
            });
            return sum;
        }
        let mut room = MaybeUninit::uninit();
        Self::fill(&mut room, a, b);
        // SAFETY: `fill` has initialised all of `room`, first with arbitrary blocks and then with the result.
        unsafe { room.assume_init() }
    }

    #[inline(never)]
    fn assign(out: &mut [Block; PLANES], a: &[Block; PLANES], b: &[Block; PLANES]) {
        // SAFETY: the pointers come from references that are not used again.
        unsafe { Self::run(out, a, b) }
    }

    #[inline(never)]
    fn update(a: &[Block; PLANES], b: &mut [Block; PLANES]) {
        let b = &raw mut *b;
        // SAFETY: as in `assign`.
        unsafe { Self::run(b, a, b) }
    }
}
