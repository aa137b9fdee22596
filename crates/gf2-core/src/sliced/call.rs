//! A call of a routine as a step of a program: where its operands lie, the check of their bounds, and the call itself.

use super::regions::{Place, Region, Starts};
use super::routine::{Input, Routine, Width};
use crate::{Block, memory::view::malformed};

/// The bytes in a plane.
pub(super) const PLANE: usize = size_of::<Block>();

/// A call of a routine.
#[derive(Clone, Copy, Debug)]
pub struct Call {
    /// The routine to call, unless the call writes the program's result and the program was given an addend.
    pub plain: &'static Routine,
    /// The routine to call in that other case. It reads the addend in place of its input c.
    pub adding: Option<&'static Routine>,
    /// Where the routine's inputs a, b, c and d start.
    pub from: [Place; 4],
    /// Where the routine's result starts.
    pub to: Place,
    /// The first plane of the scratch that the routine may spill registers to.
    pub spare: u32,
}

impl Call {
    /// Whether the call stays in bounds, if the operands and the result have `planes` planes and the scratch `scratch`.
    pub(super) const fn fits(&self, planes: usize, scratch: usize) -> bool {
        const fn room((region, first): Place, planes: usize, scratch: usize) -> usize {
            let len = if matches!(region, Region::Scratch) {
                scratch
            } else {
                planes
            };
            len.saturating_sub(first as usize)
        }
        let ([a, b, c, d], result) = (self.from, room(self.to, planes, scratch));
        let (a, b, d) = (
            room(a, planes, scratch),
            room(b, planes, scratch),
            room(d, planes, scratch),
        );
        let spills = room((Region::Scratch, self.spare), planes, scratch);
        matches!(self.to.0, Region::Output | Region::Scratch)
            && self
                .plain
                .fits(result, [a, b, room(c, planes, scratch), d], spills)
            && match self.adding {
                Some(adding) => adding.fits(result, [a, b, result, d], spills),
                None => true,
            }
    }

    /// The routine to run, and where the addend is if that routine takes it.
    #[inline(always)]
    fn routine(&self, starts: &Starts) -> (&Routine, Option<*mut u8>) {
        match (starts.addend, self.to.0, self.adding) {
            (Some(addend), Region::Output, Some(adding)) => (
                adding,
                Some(addend.wrapping_add(self.to.1 as usize * PLANE)),
            ),
            (Some(_), Region::Output, None) => malformed(),
            _ => (self.plain, None),
        }
    }

    /// Runs the call on whole planes.
    ///
    /// # Safety
    /// The call must [fit](Self::fits) the regions.
    #[inline(always)]
    pub(super) unsafe fn run(&self, width: Width, starts: &Starts) {
        macro_rules! at {
            ($place:expr) => {
                starts.regions[$place.0 as usize].wrapping_add($place.1 as usize * PLANE)
            };
        }
        let (routine, addend) = self.routine(starts);
        let c = if let Some(addend) = addend {
            addend
        } else {
            at!(self.from[2])
        };
        let inputs: [Input; 4] = [at!(self.from[0]), at!(self.from[1]), c, at!(self.from[3])];
        // SAFETY: the caller's promise.
        unsafe {
            routine.call_unchecked(
                width,
                at!(self.to),
                inputs,
                at!((Region::Scratch, self.spare)),
            )
        }
    }

    /// Runs the call on one register of each plane, `offset` bytes in. The scratch is packed: it holds just that
    /// register of each of its planes.
    ///
    /// # Safety
    /// The call must [fit](Self::fits) the regions, and `offset` must be a multiple of the width within a plane.
    #[inline(always)]
    pub(super) unsafe fn run_packed(&self, width: &Width, starts: &Starts, offset: usize) {
        // A macro, since an unoptimised build would spend more on calling helpers than the routine takes.
        macro_rules! at {
            ($place:expr) => {
                starts.regions[$place.0 as usize].wrapping_add(match $place.0 {
                    Region::Scratch => $place.1 as usize * width.bytes,
                    _ => $place.1 as usize * PLANE + offset,
                })
            };
        }
        let (routine, addend) = self.routine(starts);
        let c = if let Some(addend) = addend {
            addend.wrapping_add(offset)
        } else {
            at!(self.from[2])
        };
        let spills = at!((Region::Scratch, self.spare));
        // SAFETY: the call fits even with whole planes of scratch. Each pointer is a multiple of the width into the
        // plane that was checked, or, in the packed scratch, at or before that plane.
        unsafe {
            routine.code(width)(
                at!(self.to),
                at!(self.from[0]),
                at!(self.from[1]),
                spills,
                c,
                at!(self.from[3]),
            )
        }
    }
}
