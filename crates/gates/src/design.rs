//! The circuits of one field's operations, each proven as it is made.

use crate::counts::Counts;
use crate::inverse::{self, Link};
use crate::polynomials::Products;
use crate::{linear, product, proof, walk};
use ext_basis_circuit::{Circuit, Port};
use ext_basis_model::algebra::{Bits, Matrix};
use ext_basis_model::tower::{Level, Tower};
use std::collections::BTreeMap;
use std::fmt;
use std::rc::Rc;

/// The most gates in an inverse that is written out. A longer one calls its product and its maps.
const LONGEST_WRITTEN_OUT: usize = 20_000;

/// What a circuit should have little of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Minimise {
    /// Gates, at any depth.
    Gates,
    /// Depth: each output is a balanced tree of its own.
    Depth,
}

/// What a circuit computes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[allow(missing_docs)]
pub enum Operation {
    Mul,
    Sqr,
    Sqrt,
    Inv,
    /// The change to another basis.
    Convert,
}

impl Operation {
    /// The last part of its function's name.
    pub fn name(self) -> &'static str {
        match self {
            Self::Mul => "mul",
            Self::Sqr => "sqr",
            Self::Sqrt => "sqrt",
            Self::Inv => "inv",
            Self::Convert => "convert",
        }
    }

    /// Whether it has the second operand `b`.
    pub(crate) fn is_binary(self) -> bool {
        self == Self::Mul
    }
}

/// A circuit failed its proof, which is a fault of this crate.
#[derive(Clone, Copy, Debug)]
pub struct Unproven;

impl fmt::Display for Unproven {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a circuit failed its proof: this is a bug in ext-basis, so please report it with this command")
    }
}

impl std::error::Error for Unproven {}

fn proven(
    circuit: Circuit,
    is_right: impl FnOnce(&Circuit) -> bool,
) -> Result<Rc<Circuit>, Unproven> {
    if is_right(&circuit) {
        Ok(circuit.into())
    } else {
        Err(Unproven)
    }
}

/// How an operation is computed.
#[derive(Clone)]
pub(crate) enum Body {
    Gates(Rc<Circuit>),
    Chain(Chain),
}

/// An inverse, with the circuits that it calls.
#[derive(Clone)]
pub(crate) struct Chain {
    pub(crate) links: Vec<Link>,
    pub(crate) product: Rc<Circuit>,
    /// By their numbers of squarings.
    pub(crate) powers: BTreeMap<usize, Rc<Circuit>>,
}

impl Chain {
    fn written_out(&self) -> Circuit {
        let mut circuit = Circuit::default();
        let operand = circuit.input(Port::A, self.product.outputs.len());
        circuit.outputs = inverse::follow(
            &self.links,
            (&mut circuit, operand),
            |circuit, value, k| circuit.include(&self.powers[&k], [value]),
            |circuit, a, b| circuit.include(&self.product, [a, b]),
        );
        circuit
    }
}

impl Body {
    pub(crate) fn counts(&self, degree: usize) -> Counts {
        let (mut counts, ready) = (Counts::default(), vec![0; degree]);
        match self {
            Self::Gates(circuit) => counts.add(circuit, [&ready, &ready]),
            Self::Chain(chain) => inverse::follow(
                &chain.links,
                (&mut counts, ready),
                |counts, value, k| counts.add(&chain.powers[&k], [value, &[]]),
                |counts, a, b| counts.add(&chain.product, [a, b]),
            ),
        };
        counts
    }
}

/// Makes the circuits of one field.
pub struct Design<'a> {
    tower: &'a Tower,
    minimise: Minimise,
    conversion: Option<Matrix>,
    /// The product and the square, once they are made. An inverse needs them too.
    product: Option<Rc<Circuit>>,
    square: Option<Rc<Circuit>>,
}

impl<'a> Design<'a> {
    /// `conversion` is the matrix of [`Operation::Convert`], which needs one.
    pub fn new(tower: &'a Tower, minimise: Minimise, conversion: Option<Matrix>) -> Self {
        Self {
            tower,
            minimise,
            conversion,
            product: None,
            square: None,
        }
    }

    pub(crate) fn level(&self) -> &'a Level {
        self.tower.top()
    }

    /// The gates and the depth of an operation.
    pub fn counts(&mut self, operation: Operation) -> Result<Counts, Unproven> {
        Ok(self.body(operation)?.counts(self.level().degree))
    }

    pub(crate) fn body(&mut self, operation: Operation) -> Result<Body, Unproven> {
        match operation {
            Operation::Mul => self.product().map(Body::Gates),
            Operation::Sqr => self.square().map(Body::Gates),
            Operation::Inv => self.inverse(),
            linear => self.map(&self.matrix(linear), None).map(Body::Gates),
        }
    }

    /// The results of an operation on lists of operands, from the model and not from any circuit. Only a product reads `b`.
    pub(crate) fn answers(&self, operation: Operation, [a, b]: &[Vec<Bits>; 2]) -> Vec<Bits> {
        let level = self.level();
        match operation {
            Operation::Mul => a.iter().zip(b).map(|(a, b)| level.mul(a, b)).collect(),
            Operation::Inv => {
                let invert = |a| {
                    let inverse = level.quotient.invert(&level.to_power.apply(a));
                    level.from_power.apply(&inverse.unwrap_or_default())
                };
                a.iter().map(invert).collect()
            }
            linear => {
                let matrix = self.matrix(linear);
                a.iter().map(|a| matrix.apply(a)).collect()
            }
        }
    }

    fn matrix(&self, operation: Operation) -> Matrix {
        match operation {
            Operation::Sqr => self.level().square_matrix(),
            Operation::Sqrt => self.level().square_root_matrix(),
            Operation::Convert => self
                .conversion
                .clone()
                .expect("a conversion has its matrix"),
            Operation::Mul | Operation::Inv => unreachable!("these are not linear"),
        }
    }

    fn product(&mut self) -> Result<Rc<Circuit>, Unproven> {
        if let Some(known) = &self.product {
            return Ok(known.clone());
        }
        let circuit = match self.minimise {
            Minimise::Gates => {
                walk::shortened(&product::construct(&mut Products::default(), self.tower))
            }
            Minimise::Depth => product::flat(self.level()),
        };
        let circuit = proven(circuit, |circuit| proof::is_product(circuit, self.level()))?;
        Ok(self.product.insert(circuit).clone())
    }

    fn square(&mut self) -> Result<Rc<Circuit>, Unproven> {
        if let Some(known) = &self.square {
            return Ok(known.clone());
        }
        let circuit = self.map(&self.matrix(Operation::Sqr), None)?;
        Ok(self.square.insert(circuit).clone())
    }

    /// The circuit for `matrix`. `other` is a second way to compute it, in case that is shorter.
    fn map(&self, matrix: &Matrix, other: Option<Circuit>) -> Result<Rc<Circuit>, Unproven> {
        let circuit = match self.minimise {
            Minimise::Gates => {
                let candidates = [linear::with_shared_sums(matrix)].into_iter().chain(other);
                walk::shortened(&candidates.min_by_key(Circuit::size).expect("there is one"))
            }
            Minimise::Depth => linear::flat(matrix),
        };
        proven(circuit, |circuit| proof::is_map(circuit, matrix))
    }

    fn inverse(&mut self) -> Result<Body, Unproven> {
        let (degree, square) = (self.level().degree, self.matrix(Operation::Sqr));
        let mut chain = Chain {
            links: inverse::chain(degree),
            product: self.product()?,
            powers: BTreeMap::from([(1, self.square()?)]),
        };
        if !inverse::inverts(&chain.links, degree) {
            return Err(Unproven);
        }
        // Each power is twice the one before, or one more than that.
        let (mut known, mut matrix) = (1, square.clone());
        for k in chain
            .links
            .iter()
            .map(|link| link.squarings)
            .filter(|&k| k > 1)
        {
            let mut twice = Circuit::default();
            let mut value = twice.input(Port::A, degree);
            matrix = matrix.then(&matrix);
            for squarings in [known, known]
                .into_iter()
                .chain((k > 2 * known).then_some(1))
            {
                value = twice.include(&chain.powers[&squarings], [&value]);
            }
            if k > 2 * known {
                matrix = matrix.then(&square);
            }
            (twice.outputs, known) = (value, k);
            chain.powers.insert(k, self.map(&matrix, Some(twice))?);
        }
        if Body::Chain(chain.clone()).counts(degree).gates() > LONGEST_WRITTEN_OUT {
            return Ok(Body::Chain(chain));
        }
        Ok(Body::Gates(chain.written_out().into()))
    }
}
