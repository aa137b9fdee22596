//! A field's operations on planes, as plain data.

use super::program::Program;
use crate::{Store, tower::levels::Kind};

/// A run of squarings, as one linear map on planes.
#[derive(Clone, Debug)]
pub struct SlicedRun {
    /// The number of squarings in the run.
    pub count: usize,
    /// The map a ↦ a^(2^count).
    pub program: Program,
}

/// The operations on planes in one level of a tower.
#[derive(Clone, Debug)]
pub struct SlicedLevel {
    /// The level's degree over GF(2).
    pub degree: usize,
    /// The kind of basis, or of the step that made this level.
    pub kind: Kind,
    /// The product of two values of this level.
    pub product: Program,
    /// The square of a value of this level.
    pub square: Program,
    /// The long runs of squarings that an inverse takes, where one map is faster.
    pub runs: Store<SlicedRun>,
    /// Multiplication by the step's constant in the level below. A base has none.
    pub scale: Option<Program>,
}

/// All that batches need to compute in a field.
#[derive(Clone, Debug)]
pub struct SlicedPlan {
    /// The levels, base first.
    pub levels: Store<SlicedLevel>,
    /// The square root, or `None` in a normal basis, where it is a rotation.
    pub sqrt: Option<Program>,
    /// The map from each a of trace 0 to a root of z² + z = a: of z and z + 1, the one with a zero at the lowest set
    /// bit of `one`.
    pub solve: Program,
    /// The coordinates of one.
    pub one: Store<u64>,
    /// The mask of the coordinates that sum to the trace.
    pub trace: Store<u64>,
    /// Planes of scratch that suffice for any operation.
    pub scratch: usize,
}

impl SlicedPlan {
    /// The top level, which is the whole field.
    #[inline]
    pub fn top(&self) -> &SlicedLevel {
        &self.levels[self.levels.len() - 1]
    }
}
