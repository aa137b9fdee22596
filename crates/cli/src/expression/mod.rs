//! The expressions of `calc`, as programs for a stack machine, so that only nesting, which is
//! limited, ever recurses. The command handles its input in variable time.

mod hints;
mod integer;
mod parse;
mod polynomial;
mod scanner;
mod sliced;

pub use integer::MAX_INTEGER_BITS;
pub use polynomial::Coordinates;
pub use scanner::MAX_NESTING;
pub use sliced::evaluate_sliced;

use crate::notation::Doubt;
use ext_basis::{Element, Error, Field};
use polynomial::PolynomialStep;
use std::slice::Iter;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Step {
    /// Pushes the next literal.
    Push,
    Add,
    Mul,
    Invert,
    Square,
    Sqrt,
    Trace,
    Solve,
    /// Takes the next exponent.
    Pow,
    /// Takes the next count.
    Frobenius,
    Polynomial(PolynomialStep),
}

/// What is printed of an expression's value, in place of the value.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Query {
    Order,
    MinimalPolynomial,
    Roots,
}

/// A parsed expression. Those with equal steps can share a bit-sliced batch.
#[derive(Debug, Default)]
pub struct Expression {
    steps: Vec<Step>,
    literals: Vec<Element>,
    /// Little-endian words, each exponent at most 2^m − 1.
    exponents: Vec<Vec<u64>>,
    /// Each below m.
    counts: Vec<usize>,
    pub(crate) query: Option<Query>,
    /// The values in it that may have been meant otherwise.
    pub(crate) doubts: Vec<Doubt>,
}

const BALANCED: &str = "the parser gives each step its operands";
const ONLY_ELEMENTS: &str = "polynomials have their own evaluation";

impl Expression {
    /// A bound on its memory, in elements.
    pub(crate) fn size(&self) -> usize {
        self.steps.len()
    }

    /// Its value in `field`, for which it was parsed, computed on single elements. It must not
    /// [be a polynomial](Self::is_polynomial).
    pub fn evaluate(&self, field: &Field) -> Result<Element, Error> {
        let mut machine = Machine::new(self, field);
        self.steps.iter().try_for_each(|&step| machine.run(step))?;
        Ok(machine.pop())
    }
}

/// Runs an expression's steps on single elements.
struct Machine<'a> {
    field: &'a Field,
    literals: Iter<'a, Element>,
    exponents: Iter<'a, Vec<u64>>,
    counts: Iter<'a, usize>,
    stack: Vec<Element>,
}

impl<'a> Machine<'a> {
    fn new(expression: &'a Expression, field: &'a Field) -> Self {
        Self {
            field,
            literals: expression.literals.iter(),
            exponents: expression.exponents.iter(),
            counts: expression.counts.iter(),
            stack: Vec::new(),
        }
    }

    fn pop(&mut self) -> Element {
        self.stack.pop().expect(BALANCED)
    }

    fn run(&mut self, step: Step) -> Result<(), Error> {
        let field = self.field;
        let value = match step {
            Step::Push => self.literals.next().expect(BALANCED).clone(),
            Step::Add => (self.pop() + self.pop())?,
            Step::Mul => (self.pop() * self.pop())?,
            Step::Invert => self.pop().invert_vartime()?,
            Step::Square => self.pop().square(),
            Step::Sqrt => self.pop().sqrt(),
            Step::Trace => field.zero().select(&field.one(), self.pop().trace())?,
            Step::Solve => self.pop().solve_vartime()?,
            Step::Pow => self.pop().pow(self.exponents.next().expect(BALANCED)),
            Step::Frobenius => self.pop().frobenius(*self.counts.next().expect(BALANCED)),
            Step::Polynomial(_) => unreachable!("{ONLY_ELEMENTS}"),
        };
        self.stack.push(value);
        Ok(())
    }
}
