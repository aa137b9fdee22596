//! How a field lies in limbs and in byte planes, and what its slices need, as plain data.

use crate::{Dense, bytes::ByteModulus, limbs::LimbModulus};

/// A field in a basis of the kernels' own.
#[derive(Clone, Debug)]
pub struct InBasis<Modulus> {
    /// What products are reduced by.
    pub modulus: Modulus,
    /// The maps from the field's coordinates and back, unless they are the same.
    pub maps: Option<[Dense; 2]>,
}

/// A field as limbs, in a sparse polynomial basis.
pub type LimbPlan = InBasis<LimbModulus>;

/// A field as byte planes, in polynomials over the field of AES.
pub type BytePlan = InBasis<ByteModulus>;

/// What the kernels on slices can use. With none of it, they multiply element by element.
#[derive(Clone, Debug)]
pub struct SlicePlan {
    /// For short elements, from a factor to the matrices of the product by it.
    pub factors: Option<Dense>,
    /// Limbs, unless converting to them would cost more than they save.
    pub limbs: Option<LimbPlan>,
    /// Byte planes, if the degree has them.
    pub bytes: Option<BytePlan>,
}
