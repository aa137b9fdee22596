//! How a field lies in each layout of many values, as plain data. No kernel is named here, so the planner that
//! `field!` runs compiles none.

use crate::sliced::{plan::SlicedPlan, program::Program};
use crate::{Dense, Store, bytes::ByteModulus, limbs::LimbModulus};

/// A field in a basis that suits the kernels, in place of its own.
#[derive(Clone, Debug)]
pub struct InBasis<Modulus> {
    /// What products in that basis are reduced by.
    pub modulus: Modulus,
    /// The map from the field's coordinates to that basis, and the map back. `None` if the bases are the same.
    pub maps: Option<[Dense; 2]>,
}

/// A field as limbs, in a sparse polynomial basis.
pub type LimbPlan = InBasis<LimbModulus>;
/// A field as byte planes, in polynomials over the field of AES.
pub type BytePlan = InBasis<ByteModulus>;

/// The linear operations of a field in the basis of an [`InBasis`]. Vectors need them, and slices do not.
#[derive(Clone, Debug)]
pub struct LinearOperations {
    /// The square root.
    pub sqrt: Dense,
    /// From a to the root of z² + z = a that the field's own coordinates would give.
    pub solve: Dense,
    /// The coordinates that sum to the trace.
    pub trace: Store<u64>,
}

/// A field as bit planes, which hold its own coordinates or its hub's.
#[derive(Clone, Debug)]
pub struct PlanePlan {
    /// The operations in that basis. In the hub, they still give the field's own solutions of z² + z = a.
    pub sliced: SlicedPlan,
    /// The map from the field's coordinates to the hub's, and the map back. `None` in the field's own basis.
    pub maps: Option<[Dense; 2]>,
}

/// The programs of an inner product of bit planes, which adds its terms up unreduced and reduces once.
#[derive(Clone, Debug)]
pub struct InnerProduct {
    /// The planes at the start of the scratch that hold the unreduced sums. They start as zeros.
    pub sums: usize,
    /// Adds the product of two batches to the sums. This program has no result.
    pub accumulate: Program,
    /// Reduces the sums to one batch. This program has no operand.
    pub finish: Program,
}

/// What the kernels on slices can use. With none of these, they multiply element by element.
#[derive(Clone, Debug)]
pub struct SlicePlan {
    /// For short elements, the table that takes a factor to the matrices of the product by that factor.
    pub factors: Option<crate::bytes::FactorTable>,
    /// The field as limbs, unless converting to them would cost more than they save.
    pub limbs: Option<LimbPlan>,
    /// The field as byte planes, if the degree has them.
    pub bytes: Option<BytePlan>,
}
