//! What the plans of all forms say about a level of a tower.

use crate::tower::formula::Formula;

/// What a level of a tower is.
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

/// Temporaries of its own size that an operation on the top level may hold.
pub const TOP_TEMPORARIES: usize = 4;
/// Temporaries from the level below that a step's inverse holds.
pub const INVERSE_TEMPORARIES: usize = 8;
/// Temporaries from the level below that a step's Karatsuba product holds.
pub const PRODUCT_TEMPORARIES: usize = 2 * 3 + Formula::CUBIC.factors.len() + 2;
