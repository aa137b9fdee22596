//! A call of a routine as a step of a program: its places, their check, and the pointers that they become.

use super::regions::{Place, Region, Starts};
use super::routine::{Input, Routine, Width};
use crate::{Block, memory::view::malformed};

/// The bytes in a plane.
pub(super) const PLANE: usize = size_of::<Block>();

/// A call of a routine.
#[derive(Clone, Copy, Debug)]
pub struct Call {
    /// What is called, unless there is an addend for it.
    pub plain: &'static Routine,
    /// What is called if it writes the result and there is an addend, which replaces its input c.
    pub adding: Option<&'static Routine>,
    /// Its inputs.
    pub from: [Place; 4],
    /// Its result.
    pub to: Place,
    /// The first plane of the scratch that it may spill to.
    pub spare: u32,
}

impl Call {
    /// Whether it stays within operands and a result of so many planes, and within so much scratch.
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

    /// Runs it on whole planes.
    ///
    /// # Safety
    /// It must [fit](Self::fits) the regions.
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

    /// Runs it on the register `offset` bytes into each plane. The scratch is packed, and has just that register.
    ///
    /// # Safety
    /// It must [fit](Self::fits) the regions, and `offset` must be a multiple of the width within a plane.
    #[inline(always)]
    pub(super) unsafe fn run_packed(&self, width: &Width, starts: &Starts, offset: usize) {
        // An unoptimised build would spend more on functions here than the routine takes.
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
        // SAFETY: the call fits with whole planes of scratch. Each pointer is a multiple of the width into its plane of
        // those, or in the scratch before it.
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
