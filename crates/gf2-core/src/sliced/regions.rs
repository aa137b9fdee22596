//! The memory that a program works on.

use crate::view::{In, Out, malformed};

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

/// A plane, or the first of several.
pub type Place = (Region, u32);

/// The planes of one batch, by region.
#[derive(Clone, Copy)]
pub(super) struct Regions<'a> {
    pub(super) readable: [In<'a>; 4],
    pub(super) output: Out<'a>,
    pub(super) scratch: Out<'a>,
    /// What is added to each plane of the result as it is stored.
    pub(super) addend: Option<In<'a>>,
}

impl<'a> Regions<'a> {
    #[inline(always)]
    pub(super) fn source(&self, (region, first): Place) -> In<'a> {
        self.readable[region as usize].skip(first as usize)
    }

    /// The planes to write, and those to add to them.
    #[inline(always)]
    pub(super) fn target(&self, (region, first): Place) -> (Out<'a>, Option<In<'a>>) {
        let first = first as usize;
        match region {
            Region::Output => (
                self.output.skip(first),
                self.addend.map(|addend| addend.skip(first)),
            ),
            Region::Scratch => (self.scratch.skip(first), None),
            Region::A | Region::B => malformed(),
        }
    }
}
