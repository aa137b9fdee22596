//! `ext-basis calc`

use crate::expression::{Coordinates, Expression, Query, evaluate_sliced};
use crate::input::{self, Origin, Sink};
use crate::notation::{Notation, Notes, Style, integer};
use crate::polynomial::{Limits, Polynomials};
use anyhow::{Context, Result};
use ext_basis::{Element, Embedding, Error, Field};
use std::collections::{HashMap, hash_map::Entry};
use std::io::Write;

const EXAMPLES: &str = "\
Expressions:
  0x...  0b...  an element's coordinates; see also --format
  [1, 1, 0, 1]  in a polynomial basis, coefficients from the constant up
  0  1          the field's zero and one
  x  a  y       the base's generator (twice), and the last root
  primitive     the least element of order 2^m - 1
  + * / ^ ()    an exponent is an integer, such as -3, 0xff, (2^8-2) or {2^8-2}
  sqr(a)  inv(a)  sqrt(a)  trace(a)
  solve(a)      a root of z^2 + z = a
  frob(a, k)    a^(2^k)
  order(a)      in decimal
  minpoly(a)    the minimal polynomial; alone, as a hex modulus

Polynomials:
  t             the variable
  + * ^ % /     `/` must be exact
  gcd(f, g, ...)  lcm(f, g, ...)
  roots(f)      the distinct roots in the field
  minpoly(a, k) over the subfield of degree k, in its coordinates

Examples:
  ext-basis calc aes '0x57 * 0x83' 'order(x)'
  ext-basis calc poly:0x13 --format dec '12 * 4'
  ext-basis calc gnb:14:2/kummer 'inv(0x2a) + 1' 'frob(0x2a, 14)'
  ext-basis calc poly:0x13 '(t+x)*(t+x^2)' 'roots(t^3 + 1)'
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

    #[command(flatten)]
    style: Style,

    /// Evaluate on the bit-sliced kernels, many lines at once
    #[arg(long)]
    sliced: bool,
}

impl Args {
    pub(super) fn run(self, out: &mut dyn Write, notes: &mut dyn Write) -> Result<()> {
        self.style.check()?;
        let mut calculator = Calculator {
            notation: self.style.notation(&self.field, notes)?,
            notes: Notes::new(notes),
            polynomials: None,
            subfields: HashMap::new(),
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
    notation: Notation,
    /// Made on first use, since most calls have no polynomial.
    polynomials: Option<Polynomials>,
    /// The subfields that coefficients were printed in, by their degrees.
    subfields: HashMap<usize, Embedding>,
    queue: Option<Queue>,
    out: &'a mut dyn Write,
    notes: Notes<'a>,
}

impl Calculator<'_> {
    fn answer(
        &mut self,
        origin: Origin,
        expression: &Expression,
        value: Result<Element, Error>,
    ) -> Result<()> {
        let value = value.context(origin)?;
        self.notes.raise(&expression.doubts);
        match expression.query {
            None => self.notation.write(self.out, &value)?,
            Some(Query::Order) => writeln!(
                self.out,
                "{}",
                integer(&value.order_vartime().context(origin)?)
            )?,
            Some(Query::MinimalPolynomial) => {
                let modulus = integer(&value.minimal_polynomial_vartime());
                writeln!(self.out, "{}", self.notation.spell_modulus(&modulus))?
            }
            Some(Query::Roots) => unreachable!("the parser makes its argument a polynomial"),
        }
        Ok(())
    }

    /// Answers the expressions that wait for a batch.
    fn answer_queue(&mut self) -> Result<()> {
        if let Some(queue) = self.queue.as_mut().map(std::mem::take) {
            let values = evaluate_sliced(self.notation.field(), &queue.expressions);
            for ((origin, expression), value) in queue
                .origins
                .into_iter()
                .zip(&queue.expressions)
                .zip(values)
            {
                self.answer(origin, expression, value)?;
            }
        }
        Ok(())
    }

    /// The line that answers an expression whose value is a polynomial.
    fn spell_polynomial(&mut self, expression: &Expression) -> Result<String> {
        let (notation, field) = (&self.notation, self.notation.field());
        let ring =
            (self.polynomials).get_or_insert_with(|| Polynomials::new(field, Limits::of(field)));
        let (value, coordinates) = expression.evaluate_polynomial(ring)?;
        if let Some(Query::Roots) = expression.query {
            let roots = Vec::from_iter(ring.roots(&value)?.iter().map(|root| notation.spell(root)));
            return Ok(if roots.is_empty() {
                "none".into()
            } else {
                roots.join(", ")
            });
        }
        let mut coefficients = ring.coefficients(&value)?;
        let Coordinates::Subfield(degree) = coordinates else {
            return Ok(notation.spell_terms(&coefficients, notation.variable()));
        };
        let embedding = match self.subfields.entry(degree) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(place) => place.insert(Embedding::new(&subfield(field, degree)?, field)?),
        };
        for coefficient in &mut coefficients {
            *coefficient = Option::from(embedding.restrict(coefficient)?)
                .expect("a subfield is closed under arithmetic");
        }
        Ok(Notation::new(embedding.source(), notation.style())
            .spell_terms(&coefficients, notation.variable()))
    }
}

/// The highest level of the tower that has this degree, or else the field that the degree alone names.
fn subfield(field: &Field, degree: usize) -> Result<Field> {
    let mut levels = std::iter::successors(Some(field.clone()), Field::below);
    match levels.find(|level| level.degree() == degree) {
        Some(level) => Ok(level),
        None => Ok(Field::new(&degree.to_string())?),
    }
}

impl Sink for Calculator<'_> {
    fn item(&mut self, origin: Origin, text: &str) -> Result<()> {
        let expression = Expression::parse(&self.notation, text).context(origin)?;
        if expression.is_polynomial() {
            // Polynomials have no bit-sliced form, so the lines that wait for a batch go first.
            self.answer_queue()?;
            let line = self.spell_polynomial(&expression).context(origin)?;
            self.notes.raise(&expression.doubts);
            return Ok(writeln!(self.out, "{line}")?);
        }
        let Some(queue) = &mut self.queue else {
            return self.answer(
                origin,
                &expression,
                expression.evaluate(self.notation.field()),
            );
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
        self.answer_queue()?;
        Ok(self.out.flush()?)
    }
}
