//! Expressions with polynomials. Those have a stack of their own, beside that of the elements.

use super::{BALANCED, Expression, Machine, Step};
use crate::polynomial::{Polynomial, Polynomials};
use anyhow::Result;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum PolynomialStep {
    /// Pushes the variable.
    Variable,
    /// Moves an element to the stack of polynomials, as a constant.
    Lift,
    /// The same, but to the place below the top polynomial.
    LiftBelow,
    /// Takes an element, and gives its minimal polynomial over the subfield of this degree, or over GF(2).
    Minimal(Option<usize>),
    Pow(u64),
    Add,
    Mul,
    Div,
    Rem,
    Gcd,
    Lcm,
}

/// The coordinates in which a polynomial's coefficients are printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Coordinates {
    /// Those of the other operand, or at last the field's. The coefficients are all zero or one.
    Any,
    /// Those of the subfield of this degree, which `minpoly` named.
    Subfield(usize),
    /// The field's own.
    Field,
}

impl Coordinates {
    fn join(self, other: Self) -> Self {
        match (self, other) {
            (Self::Any, either) | (either, Self::Any) => either,
            _ if self == other => self,
            _ => Self::Field,
        }
    }
}

impl Expression {
    /// Whether its value is a polynomial, and not an element.
    pub fn is_polynomial(&self) -> bool {
        matches!(self.steps.last(), Some(Step::Polynomial(_)))
    }

    /// Its value, if it [is a polynomial](Self::is_polynomial).
    pub fn evaluate_polynomial(&self, ring: &Polynomials) -> Result<(Polynomial, Coordinates)> {
        let (field, mut stack) = (ring.field(), Vec::<(Polynomial, Coordinates)>::new());
        let mut elements = Machine::new(self, field);
        for &step in &self.steps {
            let Step::Polynomial(step) = step else {
                elements.run(step)?;
                continue;
            };
            let value = match step {
                PolynomialStep::Variable => (
                    ring.with_coefficients(&[field.zero(), field.one()]),
                    Coordinates::Any,
                ),
                PolynomialStep::Lift | PolynomialStep::LiftBelow => {
                    let constant = elements.pop();
                    let is_bit = constant == field.zero() || constant == field.one();
                    (
                        ring.with_coefficients(&[constant]),
                        if is_bit {
                            Coordinates::Any
                        } else {
                            Coordinates::Field
                        },
                    )
                }
                PolynomialStep::Minimal(k) => (
                    ring.minimal(&elements.pop(), k.unwrap_or(1))?,
                    k.map_or(Coordinates::Any, Coordinates::Subfield),
                ),
                PolynomialStep::Pow(exponent) => {
                    let (base, coordinates) = stack.pop().expect(BALANCED);
                    (ring.pow(&base, exponent)?, coordinates)
                }
                _ => {
                    let [(b, of_b), (a, of_a)] = [(); 2].map(|()| stack.pop().expect(BALANCED));
                    (combine(ring, step, a, b)?, of_a.join(of_b))
                }
            };
            stack.insert(
                stack.len() - usize::from(step == PolynomialStep::LiftBelow),
                value,
            );
        }
        Ok(stack.pop().expect(BALANCED))
    }
}

fn combine(
    ring: &Polynomials,
    step: PolynomialStep,
    a: Polynomial,
    b: Polynomial,
) -> Result<Polynomial> {
    match step {
        PolynomialStep::Add => ring.add(a, b),
        PolynomialStep::Mul => ring.mul(&a, &b),
        PolynomialStep::Div => ring.div(&a, &b),
        PolynomialStep::Rem => ring.div_rem(&a, &b).map(|[_, remainder]| remainder),
        PolynomialStep::Gcd => ring.gcd(&a, &b),
        PolynomialStep::Lcm => ring.lcm(&a, &b),
        _ => unreachable!("the other steps have fewer operands"),
    }
}
