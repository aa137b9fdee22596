//! The kinds of level in a tower, and the scratch that their operations need. The plans of all forms share these.

use crate::tower::formula::Formula;

/// The kind of a level of a tower: its basis if it is the base, and otherwise the step that made it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A normal basis, in which the Frobenius map is a rotation.
    Normal,
    /// A polynomial basis.
    Polynomial,
    /// Any other basis, with no level below.
    Foreign,
    /// The level below with a root of y² = y + C.
    Quadratic,
    /// The level below with a root of y³ = C.
    Cubic,
}

/// How many temporary values of the whole field an operation on the top level may hold.
pub const TOP_TEMPORARIES: usize = 4;
/// How many temporary values of the level below a step's inverse holds.
pub const INVERSE_TEMPORARIES: usize = 8;
/// How many temporary values of the level below a step's Karatsuba product holds.
pub const PRODUCT_TEMPORARIES: usize = 2 * 3 + Formula::CUBIC.factors.len() + 2;
