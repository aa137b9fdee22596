//! The field at the bottom of a tower, by how its elements become polynomials and how their products come back.

use super::Matrix;
use crate::{Circuit, Wire};

/// A field with its basis. A modulus is given by its few exponents, highest first.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Base {
    /// A polynomial basis with this modulus.
    Polynomial(Vec<usize>),
    /// A Gaussian normal basis of type 1 or 2.
    Optimal {
        /// The degree.
        n: usize,
        /// The type.
        t: usize,
    },
    /// Any basis, through matrices.
    Mapped {
        /// From coordinates to a polynomial.
        into: Matrix,
        /// What a product is reduced by before `back`, if anything.
        modulus: Option<Vec<usize>>,
        /// From a product to coordinates.
        back: Matrix,
    },
}

impl Base {
    /// The degree over GF(2).
    pub fn degree(&self) -> usize {
        match self {
            Self::Polynomial(modulus) => modulus[0],
            Self::Optimal { n, .. } => *n,
            Self::Mapped { into, .. } => into.inputs,
        }
    }

    /// The sparse modulus by which a product is reduced first, if there is one.
    pub(crate) fn modulus(&self) -> Option<&[usize]> {
        match self {
            Self::Polynomial(modulus) => Some(modulus),
            Self::Optimal { .. } => None,
            Self::Mapped { modulus, .. } => modulus.as_deref(),
        }
    }

    /// An element as the polynomial that is multiplied.
    pub fn to_polynomial(&self, circuit: &mut Circuit, element: &[Wire]) -> Vec<Wire> {
        match self {
            Self::Polynomial(_) => element.to_vec(),
            Self::Optimal { t, .. } => circuit.optimal_to_powers(*t, element),
            Self::Mapped { into, .. } => circuit.map(into, element),
        }
    }

    /// The coordinates of a sum of products, each perhaps times a few powers of the generator.
    pub fn reduce(&self, circuit: &mut Circuit, product: &[Wire]) -> Vec<Wire> {
        let mut product = match self.modulus() {
            Some(modulus) => circuit.remainder(product, modulus),
            None => product.to_vec(),
        };
        match self {
            Self::Polynomial(_) => product,
            Self::Optimal { n, t } => circuit.optimal_from_powers(*n, *t, &product),
            Self::Mapped { back, .. } => {
                assert!(
                    product.len() <= back.inputs,
                    "the way back takes the longest sum"
                );
                product.resize(back.inputs, Wire::ZERO);
                circuit.map(back, &product)
            }
        }
    }
}
