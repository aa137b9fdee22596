//! A field as plain data. It lives on the heap for a field parsed at run time, and in statics for
//! one declared with `field!`; the same code runs both.

use crate::element::product::Product;
use crate::sliced::program::Program;
use crate::{Dense, Sparse, Store};

/// What a level of a tower is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A normal basis, in which the Frobenius map is a rotation.
    Normal,
    /// A polynomial basis.
    Polynomial,
    /// The level below with a root of y² = y + C.
    Quadratic,
    /// The level below with a root of y³ = C.
    Cubic,
}

/// One level, with products of type `P` and linear maps of type `M`.
#[derive(Clone, Debug)]
pub struct LevelPlan<P, M> {
    /// Its degree over GF(2).
    pub degree: usize,
    /// What it is.
    pub kind: Kind,
    /// Its product, unless Karatsuba over the level below is cheaper. A base has one.
    pub product: Option<P>,
    /// Squaring, unless a rotation does it better.
    pub square: Option<M>,
    /// Multiplication by C in the level below. A base has none.
    pub scale: Option<M>,
}

/// All that one form of values needs to compute in a field.
#[derive(Clone, Debug)]
pub struct Plan<P: 'static, M: 'static> {
    /// The levels, base first.
    pub levels: Store<LevelPlan<P, M>>,
    /// The square root, unless a rotation does it.
    pub sqrt: Option<M>,
    /// Takes a of trace 0 to the z with z² + z = a and bit 0 clear.
    pub solve: M,
    /// The coordinates of one.
    pub one: Store<u64>,
    /// The coordinates that sum to the trace.
    pub trace: Store<u64>,
    /// Words or planes of scratch that suffice for any operation.
    pub scratch: usize,
}

/// A linear map of packed vectors.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub enum LinearMap {
    Dense(Dense),
    Sparse(Sparse),
}

/// The plan for single elements.
pub type ElementPlan = Plan<Product, LinearMap>;
/// The plan for bit-sliced batches.
pub type SlicedPlan = Plan<Program, Program>;

/// Temporaries of its own size that an operation on the top level may hold.
pub const TOP_TEMPORARIES: usize = 4;
/// Temporaries from the level below that a step's inverse holds.
pub const INVERSE_TEMPORARIES: usize = 8;
/// Temporaries from the level below that a step's Karatsuba product holds.
pub const PRODUCT_TEMPORARIES: usize = 12;
