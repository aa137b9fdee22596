//! A field's operations on single values, as plain data.

use super::halves::Halves;
use super::inverse::{Chain, Squarings};
use super::polynomial_tower::PolynomialTower;
use super::{cyclic::Cyclic, cyclic_tower::CyclicTower, mapped::Mapped};
use super::{inverse_table::InverseTable, lazy::Lazy};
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
    /// The kind of basis, or of the step that made this level.
    pub kind: Kind,
    /// The product's kernel, or `None` if Karatsuba's formula over the level below is cheaper.
    pub product: Option<Product>,
    /// The square's kernel, or `None` in a normal basis, where squaring is a rotation.
    pub square: Option<Square>,
    /// The inverse's kernel, which only a short polynomial basis and a tiny field have.
    pub inverse: Option<Inverse>,
    /// In a polynomial basis, the runs of squarings that have a table, longest first.
    pub runs: Store<Squarings>,
    /// The square root as a linear map. Only the top level has one, and not in a normal or a polynomial basis.
    pub sqrt: Option<LinearMap>,
    /// The map from each a of trace 0 to a root of z² + z = a: of z and z + 1, the one with a zero at the lowest set
    /// bit of `one`. Only the top level has it.
    pub solve: Option<LinearMap>,
    /// Multiplication by the step's constant in the level below, if a map beats a product.
    pub scale: Option<LinearMap>,
    /// The step's constant C, as a value of the level below. In a polynomial basis, the square root of x instead.
    pub constant: Store<u64>,
    /// The coordinates of one.
    pub one: Store<u64>,
    /// The mask of the coordinates that sum to the trace.
    pub trace: Store<u64>,
    /// The plan of the level below, if an operation goes through that level. Otherwise empty.
    pub below: Store<ElementPlan>,
    /// The plan of the scalar form, if long chains of products go through that form. Otherwise empty.
    pub scalars: Store<ScalarPlan>,
    /// On `avx512:gfni`, invert in the normal basis instead of converting to scalars.
    pub inverts_by_rotations: bool,
    /// Words of scratch that suffice for any operation.
    pub scratch: usize,
}

impl ElementPlan {
    /// In a polynomial basis, the terms of the modulus below xᵐ. Otherwise no words.
    #[inline]
    pub fn tail(&self) -> &[u64] {
        match &self.product {
            Some(Product::Modular(modulus)) => &modulus.tail.words,
            _ => &[],
        }
    }
}

/// A field's scalar form: the same field in a basis that multiplies fast, with the maps there and back.
#[derive(Clone, Debug)]
pub struct ScalarPlan {
    /// Maps the field's coordinates to that basis. `None` if the two bases are the same.
    pub into: Option<LinearMap>,
    /// The inverse of `into`.
    pub back: Option<LinearMap>,
    /// The operations in that basis.
    pub plan: ElementPlan,
}

/// How a `field!` type keeps its scalars between operations, if that is not as the packed values of its [`ScalarPlan`].
#[derive(Clone, Debug)]
pub struct LazyScalars {
    /// The way between those packed values and lazy ones.
    pub form: Lazy,
    /// The multiple of the modulus by which lazy values are reduced.
    pub modulus: Modulus,
}

/// A kernel that multiplies.
#[derive(Clone, Debug)]
pub enum Product {
    /// In a polynomial basis: a carry-less product, reduced.
    Modular(Modulus),
    /// In a tower over a polynomial basis: unreduced products of coefficients.
    PolynomialTower(PolynomialTower<false>),
    /// In a Gaussian normal basis: a cyclic convolution.
    Cyclic(Cyclic),
    /// In a tower over an optimal normal basis: convolutions of coefficients.
    CyclicTower(CyclicTower),
    /// In any basis: dense maps to a polynomial basis and back.
    Mapped(Mapped),
    /// In a quadratic extension: dense maps of each half to a polynomial basis and back.
    Halves(Halves),
}

/// A kernel that inverts.
#[derive(Clone, Debug)]
pub enum Inverse {
    /// In a polynomial basis: products and runs of squarings.
    Chain(Chain),
    /// Up to degree 8: a table of all inverses.
    Table(InverseTable),
}

/// A kernel that squares.
#[derive(Clone, Debug)]
pub enum Square {
    /// In a polynomial basis: a carry-less square, reduced.
    Modular(ModularSquare),
    /// In a tower over a polynomial basis: unreduced squares of coefficients.
    PolynomialTower(PolynomialTower<true>),
    /// In any basis: a table, since squaring is linear over GF(2).
    Linear(LinearMap),
}

/// A linear map of packed vectors.
#[derive(Clone, Debug)]
pub enum LinearMap {
    /// A matrix with any entries.
    Dense(Dense),
    /// A matrix with few entries in each row.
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
