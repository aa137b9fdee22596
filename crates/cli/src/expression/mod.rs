//! The expressions of `calc`, as programs for a stack machine, so that only nesting, which is
//! limited, ever recurses. The command handles its input in variable time.

mod hints;
mod integer;
mod parse;
mod scanner;
mod sliced;

pub use integer::MAX_INTEGER_BITS;
pub use scanner::MAX_NESTING;
pub use sliced::evaluate_sliced;

use crate::notation::Doubt;
use ext_basis::{Element, Error, Field};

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
}

/// What is printed of an expression's value, in place of the value.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Query {
    Order,
    MinimalPolynomial,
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

impl Expression {
    /// A bound on its memory, in elements.
    pub(crate) fn size(&self) -> usize {
        self.steps.len()
    }

    /// Its value in `field`, for which it was parsed, computed on single elements.
    pub fn evaluate(&self, field: &Field) -> Result<Element, Error> {
        let mut literals = self.literals.iter();
        let (mut exponents, mut counts) = (self.exponents.iter(), self.counts.iter());
        let mut stack: Vec<Element> = Vec::new();
        for step in &self.steps {
            let mut pop = || stack.pop().expect(BALANCED);
            let value = match step {
                Step::Push => literals.next().expect(BALANCED).clone(),
                Step::Add => (pop() + pop())?,
                Step::Mul => (pop() * pop())?,
                Step::Invert => pop().invert_vartime()?,
                Step::Square => pop().square(),
                Step::Sqrt => pop().sqrt(),
                Step::Trace => field.zero().select(&field.one(), pop().trace())?,
                Step::Solve => pop().solve_vartime()?,
                Step::Pow => pop().pow(exponents.next().expect(BALANCED)),
                Step::Frobenius => pop().frobenius(*counts.next().expect(BALANCED)),
            };
            stack.push(value);
        }
        Ok(stack.pop().expect(BALANCED))
    }
}
