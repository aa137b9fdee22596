//! A field's operations on planes, as plain data.

use super::program::Program;
use crate::{Store, tower::levels::Kind};

/// So many squarings in a row, as one linear map.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct SlicedRun {
    pub count: usize,
    pub program: Program,
}

/// One level of a tower.
#[derive(Clone, Debug)]
pub struct SlicedLevel {
    /// Its degree over GF(2).
    pub degree: usize,
    /// What it is.
    pub kind: Kind,
    /// Its product.
    pub product: Program,
    /// Squaring.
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
    /// The whole field.
    #[inline]
    pub fn top(&self) -> &SlicedLevel {
        &self.levels[self.levels.len() - 1]
    }
}
