//! A field's operations on single values, as plain data.

use super::halves::Halves;
use super::inverse::{Inverse, Squarings};
use super::polynomial_tower::PolynomialTower;
use super::{cyclic::Cyclic, cyclic_tower::CyclicTower, mapped::Mapped};
use super::{modular::ModularSquare, modulus::Modulus};
use crate::tower::levels::Kind;
use crate::{Dense, Sparse, Store};

/// The operations of a field, or of one level of a tower, on packed coordinates.
///
/// An operation that has no kernel here is put together from the others.
#[derive(Clone, Debug)]
pub struct ElementPlan {
    /// The degree over GF(2).
    pub degree: usize,
    /// What kind of basis it is.
    pub kind: Kind,
    /// The product, unless Karatsuba's formula over the level below is cheaper.
    pub product: Option<Product>,
    /// Squaring, unless the basis is normal.
    pub square: Option<Square>,
    /// The inverse, in a short polynomial basis.
    pub inverse: Option<Inverse>,
    /// In a polynomial basis, the runs of squarings that have a table, longest first.
    pub runs: Store<Squarings>,
    /// The square root, at the top of a tower.
    pub sqrt: Option<LinearMap>,
    /// At the top, the map from each a of trace 0 to the z with z² + z = a and coordinate 0 clear.
    pub solve: Option<LinearMap>,
    /// Multiplication by the step's constant in the level below, if a map beats a product.
    pub scale: Option<LinearMap>,
    /// The step's constant. In a polynomial basis, the square root of x.
    pub constant: Store<u64>,
    /// The coordinates of one.
    pub one: Store<u64>,
    /// The coordinates that sum to the trace.
    pub trace: Store<u64>,
    /// The level below, if an operation goes through it. It holds one plan or none.
    pub below: Store<ElementPlan>,
    /// The scalar form, if long chains of products go through it. It holds one plan or none.
    pub scalars: Store<ScalarPlan>,
    /// Whether inverses keep out of it on the back end that shuffles bits fastest.
    pub inverts_by_rotations: bool,
    /// Words of scratch that suffice for any operation.
    pub scratch: usize,
}

/// The same field in a sparse polynomial basis.
#[derive(Clone, Debug)]
pub struct ScalarPlan {
    /// From coordinates to that basis, unless they are the same.
    pub into: Option<LinearMap>,
    /// And back.
    pub back: Option<LinearMap>,
    /// The operations there.
    pub plan: ElementPlan,
}

/// A kernel that multiplies.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub enum Product {
    Modular(Modulus),
    PolynomialTower(PolynomialTower<false>),
    Cyclic(Cyclic),
    CyclicTower(CyclicTower),
    Mapped(Mapped),
    /// The same for the halves of a quadratic extension.
    Halves(Halves),
}

/// A kernel that squares.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub enum Square {
    Modular(ModularSquare),
    PolynomialTower(PolynomialTower<true>),
    Linear(LinearMap),
}

/// A linear map of packed vectors.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub enum LinearMap {
    Dense(Dense),
    Sparse(Sparse),
}

impl LinearMap {
    /// Applies the map, by a kernel that all fields share.
    #[inline]
    pub fn apply(&self, backend: crate::Backend, a: &[u64], out: &mut [u64]) {
        match self {
            Self::Dense(table) => table.apply(backend, a, out),
            Self::Sparse(table) => table.apply(backend, a, out),
        }
        .unwrap_or_else(|_| crate::memory::view::malformed())
    }
}
