//! The memory that a program works on.

use crate::memory::view::{In, Out, malformed};

/// The planes that a step reads or writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Region {
    /// The first operand; read only.
    A,
    /// The second operand; read only.
    B,
    /// The result.
    Output,
    /// Temporary planes.
    Scratch,
}

/// A region and the index of a plane in it: where a run of planes starts.
pub type Place = (Region, u32);

/// The planes of one batch, by region.
#[derive(Clone, Copy)]
pub struct Regions<'a> {
    /// Indexed by [`Region`]. The output and the scratch came from writable views.
    readable: [In<'a>; 4],
    /// What is added to each plane of the result as it is stored.
    addend: Option<In<'a>>,
}

/// Where the regions and the addend start. Only the output and the scratch may be written.
pub(super) struct Starts {
    pub(super) regions: [*mut u8; 4],
    pub(super) addend: Option<*mut u8>,
}

impl<'a> Regions<'a> {
    #[inline(always)]
    pub(super) fn new(
        [a, b]: [In<'a>; 2],
        addend: Option<In<'a>>,
        output: Out<'a>,
        scratch: Out<'a>,
    ) -> Self {
        Self {
            readable: [a, b, output.0, scratch.0],
            addend,
        }
    }

    /// The planes from a place to the end of its region, to read.
    #[inline(always)]
    pub(super) fn source(&self, (region, first): Place) -> In<'a> {
        self.readable[region as usize].skip(first as usize)
    }

    /// The start of each region. Panics unless the scratch has `scratch` planes, and all else has `planes`.
    #[inline(always)]
    pub(super) fn starts(&self, planes: usize, scratch: usize) -> Starts {
        let [a, b, output, spare] = &self.readable;
        Starts {
            regions: [
                a.start_of(planes),
                b.start_of(planes),
                output.start_of(planes),
                spare.start_of(scratch),
            ],
            addend: self.addend.map(|addend| addend.start_of(planes)),
        }
    }

    /// The scratch from plane `first` on.
    #[inline(always)]
    pub(super) fn scratch(&self, first: u32) -> Out<'a> {
        Out(self.source((Region::Scratch, first)))
    }

    /// The planes to write from a place on, and for the output those of any addend. Panics for an operand.
    #[inline(always)]
    pub(super) fn target(&self, place @ (region, first): Place) -> (Out<'a>, Option<In<'a>>) {
        // `new` took the output and the scratch as writable views.
        match region {
            Region::Output => (
                Out(self.source(place)),
                self.addend.map(|addend| addend.skip(first as usize)),
            ),
            Region::Scratch => (self.scratch(first), None),
            Region::A | Region::B => malformed(),
        }
    }
}
