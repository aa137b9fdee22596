//! A field's operations on planes, as plain data.

use super::program::Program;
use crate::{Store, levels::Kind};

/// One level of a tower.
#[derive(Clone, Debug)]
pub struct SlicedLevel {
    /// Its degree over GF(2).
    pub degree: usize,
    /// What it is.
    pub kind: Kind,
    /// Its product, unless Karatsuba's formula calls that of the level below. A base has one.
    pub product: Option<Program>,
    /// Squaring.
    pub square: Program,
    /// Multiplication by the step's constant in the level below. A base has none.
    pub scale: Option<Program>,
}

/// All that batches need to compute in a field.
#[derive(Clone, Debug)]
pub struct SlicedPlan {
    /// The levels, base first.
    pub levels: Store<SlicedLevel>,
    /// The square root, unless a rotation does it.
    pub sqrt: Option<Program>,
    /// Takes a of trace 0 to the z with z² + z = a and coordinate 0 clear.
    pub solve: Program,
    /// The coordinates of one.
    pub one: Store<u64>,
    /// The coordinates that sum to the trace.
    pub trace: Store<u64>,
    /// Planes of scratch that suffice for any operation.
    pub scratch: usize,
}

impl SlicedPlan {
    /// Planes of scratch that suffice for a product or a square in the top level.
    #[inline]
    pub fn product_scratch(&self) -> usize {
        match self.levels.last() {
            Some(SlicedLevel {
                product: Some(product),
                square,
                ..
            }) => product.scratch.max(square.scratch),
            _ => self.scratch,
        }
    }
}
