//! `ext-basis calc`

use crate::expression::{Expression, evaluate_sliced};
use crate::input::{self, Origin, Sink};
use crate::notation::Notation;
use anyhow::{Context, Result};
use ext_basis::Field;
use std::io::Write;

const EXAMPLES: &str = "\
Expressions:
  0x...       an element's coordinates, in hex
  0  1        the field's zero and one
  + * / ^ ()  exponents are decimal, of any size and sign
  sqr(a)  inv(a)  sqrt(a)  trace(a)
  solve(a)    a root of z^2 + z = a
  frob(a, k)  a^(2^k)

Examples:
  ext-basis calc poly:0x11b '0x57 * 0x83'
  ext-basis calc gnb:14:2/kummer 'inv(0x2a) + 1' 'frob(0x2a, 14)'
  ext-basis calc gnb:163:4 --order fips 'sqr(0x2)'
  echo '0x2a^-3' | ext-basis calc gnb:14:2/kummer --sliced";

/// Evaluate expressions in a field, and print one value for each
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The field, such as gnb:14:2/kummer or poly:0x11b
    field: String,

    /// Expressions; without any, each line of standard input is one
    #[arg(value_name = "EXPR")]
    expressions: Vec<String>,

    /// The order of the bits in the values read and printed
    #[arg(long, value_enum, ignore_case = true, default_value_t)]
    order: Notation,

    /// Evaluate on the bit-sliced kernels, many lines at once
    #[arg(long)]
    sliced: bool,
}

impl Args {
    pub(super) fn run(self, out: &mut dyn Write) -> Result<()> {
        let mut calculator = Calculator {
            field: self.field.parse()?,
            notation: self.order,
            queue: self.sliced.then(Queue::default),
            out,
        };
        input::feed(&self.expressions, &mut calculator)
    }
}

/// Expressions that wait to fill bit-sliced batches.
#[derive(Default)]
struct Queue {
    origins: Vec<Origin>,
    expressions: Vec<Expression>,
    size: usize,
}

impl Queue {
    /// Room for full batches of several shapes, in a few megabytes.
    const FULL: usize = 1 << 14;
}

struct Calculator<'a> {
    field: Field,
    notation: Notation,
    queue: Option<Queue>,
    out: &'a mut dyn Write,
}

impl Sink for Calculator<'_> {
    fn item(&mut self, origin: Origin, text: &str) -> Result<()> {
        let expression = Expression::parse(&self.field, self.notation, text).context(origin)?;
        let Some(queue) = &mut self.queue else {
            let value = expression.evaluate(&self.field).context(origin)?;
            return Ok(self.notation.write(self.out, &value)?);
        };
        queue.size += expression.size();
        queue.origins.push(origin);
        queue.expressions.push(expression);
        if queue.size >= Queue::FULL {
            self.flush()?;
        }
        Ok(())
    }

    fn flush(&mut self) -> Result<()> {
        if let Some(queue) = self.queue.as_mut().map(std::mem::take) {
            let values = evaluate_sliced(&self.field, &queue.expressions);
            for (origin, value) in queue.origins.into_iter().zip(values) {
                self.notation.write(self.out, &value.context(origin)?)?;
            }
        }
        Ok(self.out.flush()?)
    }
}
