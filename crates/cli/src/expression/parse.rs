//! ```text
//! whole   = sum | query "(" sum ")"
//! sum     = product { ("+" | "-") product }
//! product = power { ("*" | "/" | "%") power }
//! power   = { "-" } atom [ ("^" | "**") integer ]
//! atom    = number | list | name | "(" sum ")" | function "(" sum ")" | "frob(" sum "," integer ")"
//!         | "minpoly(" sum [ "," integer ] ")" | ("gcd" | "lcm") "(" sum "," sum { "," sum } ")"
//! ```
//!
//! Whether a part is an element or a polynomial shows in its last step. An element becomes a polynomial only where it meets one.

use super::polynomial::PolynomialStep;
use super::scanner::Scanner;
use super::{Expression, Query, Step, hints};
use crate::notation::{Doubt, Notation, describe, prefixed, quote};
use crate::polynomial::Limits;
use anyhow::{Context, Result, bail, ensure};
use ext_basis::Element;
use num_bigint::{BigUint, Sign};

const FUNCTIONS: [(&str, Step); 6] = [
    ("sqr", Step::Square),
    ("inv", Step::Invert),
    ("sqrt", Step::Sqrt),
    ("trace", Step::Trace),
    ("solve", Step::Solve),
    ("frob", Step::Frobenius),
];

const QUERIES: [(&str, Query); 2] = [("order", Query::Order), ("roots", Query::Roots)];

const OF_POLYNOMIALS: [(&str, PolynomialStep); 2] =
    [("gcd", PolynomialStep::Gcd), ("lcm", PolynomialStep::Lcm)];

fn look_up<T: Copy>(table: &[(&str, T)], word: &str) -> Option<T> {
    table
        .iter()
        .find(|(name, _)| word.eq_ignore_ascii_case(name))
        .map(|&(_, entry)| entry)
}

impl Expression {
    /// Parses `text`. An error names the column and the cause.
    pub fn parse(notation: &Notation, text: &str) -> Result<Self> {
        let mut parser = Parser {
            notation,
            scanner: Scanner::new(text),
            expression: Self::default(),
        };
        parser.whole().with_context(|| {
            let before = &text[..text.len() - parser.scanner.token.len()];
            format!("column {}", before.chars().count() + 1)
        })?;
        Ok(parser.expression)
    }
}

struct Parser<'a> {
    notation: &'a Notation,
    scanner: Scanner<'a>,
    expression: Expression,
}

const QUERY_IS_WHOLE: &str =
    "`order` and `roots` give no element, so they must be the whole expression";

impl Parser<'_> {
    fn emit(&mut self, step: Step) {
        self.expression.steps.push(step);
    }

    /// Makes the part that was parsed last a polynomial.
    fn lift(&mut self) {
        if !self.expression.is_polynomial() {
            self.emit(Step::Polynomial(PolynomialStep::Lift));
        }
    }

    /// Parses a right operand, and combines it with the left one. On two elements that takes the steps `on_elements`, if
    /// there are any.
    fn operate(
        &mut self,
        operand: fn(&mut Self) -> Result<()>,
        on_elements: &[Step],
        on_polynomials: PolynomialStep,
    ) -> Result<()> {
        let left_is_polynomial = self.expression.is_polynomial();
        operand(self)?;
        if !left_is_polynomial && !self.expression.is_polynomial() && !on_elements.is_empty() {
            self.expression.steps.extend(on_elements);
            return Ok(());
        }
        self.lift();
        if !left_is_polynomial {
            self.emit(Step::Polynomial(PolynomialStep::LiftBelow));
        }
        self.emit(Step::Polynomial(on_polynomials));
        Ok(())
    }

    fn whole(&mut self) -> Result<()> {
        let mut ahead = self.scanner;
        let first = ahead.word("").unwrap_or_default();
        if let Some(query) = look_up(&QUERIES, first) {
            (self.scanner, self.expression.query) = (ahead, Some(query));
            self.scanner.open("(")?;
            match query {
                Query::Roots => self.sum().map(|()| self.lift())?,
                _ => self.element(first)?,
            }
            self.scanner.close(")")?;
            ensure!(self.scanner.peek().is_none(), QUERY_IS_WHOLE);
            return Ok(());
        }
        self.sum()?;
        // Alone, a minimal polynomial over GF(2) is printed as a modulus.
        if self.expression.steps.last() == Some(&Step::Polynomial(PolynomialStep::Minimal(None))) {
            self.expression.steps.pop();
            self.expression.query = Some(Query::MinimalPolynomial);
        }
        match self.scanner.peek() {
            None => Ok(()),
            Some(')') => bail!("this `)` closes nothing"),
            found => bail!("expected an operator, found {}", describe(found)),
        }
    }

    fn sum(&mut self) -> Result<()> {
        self.product()?;
        while self.scanner.eat("+") || self.scanner.eat("-") {
            self.operate(Self::product, &[Step::Add], PolynomialStep::Add)?;
        }
        Ok(())
    }

    /// The argument of a `function` that takes no polynomial.
    fn element(&mut self, function: &str) -> Result<()> {
        self.sum()?;
        ensure!(
            !self.expression.is_polynomial(),
            "`{function}` takes an element, not a polynomial"
        );
        Ok(())
    }

    fn product(&mut self) -> Result<()> {
        self.power()?;
        loop {
            let (on_elements, on_polynomials): (&[Step], _) = match () {
                _ if self.scanner.eat("*") => (&[Step::Mul], PolynomialStep::Mul),
                _ if self.scanner.eat("/") => (&[Step::Invert, Step::Mul], PolynomialStep::Div),
                _ if self.scanner.eat("%") => (&[], PolynomialStep::Rem),
                _ => return Ok(()),
            };
            self.operate(Self::power, on_elements, on_polynomials)?;
        }
    }

    fn power(&mut self) -> Result<()> {
        // Every element is its own negative.
        while self.scanner.eat("-") {}
        self.atom()?;
        if !self.scanner.eat_power() {
            return Ok(());
        }
        if self.expression.is_polynomial() {
            self.exponent_of_polynomial()?;
        } else {
            let group_order = (BigUint::from(1u8) << self.notation.field().degree()) - 1u8;
            let (is_negative, exponent) = self.scanner.reduced_integer(&group_order, false)?;
            if is_negative && exponent != BigUint::ZERO {
                self.emit(Step::Invert);
            }
            self.expression.exponents.push(exponent.to_u64_digits());
            self.emit(Step::Pow);
        }
        ensure!(
            !self.scanner.eat_power(),
            "a^b^c is ambiguous: write (a^b)^c or a^(b^c)"
        );
        Ok(())
    }

    fn exponent_of_polynomial(&mut self) -> Result<()> {
        let exponent = self.scanner.integer(false)?;
        ensure!(
            exponent.sign() != Sign::Minus,
            "a polynomial has no negative powers"
        );
        let limit = Limits::of(self.notation.field()).degree;
        let exponent = u64::try_from(exponent).ok().with_context(|| {
            format!("the polynomial's degree would be beyond this field's limit of {limit}")
        })?;
        self.emit(Step::Polynomial(PolynomialStep::Pow(exponent)));
        Ok(())
    }

    fn atom(&mut self) -> Result<()> {
        if self.scanner.peek() == Some('(') {
            self.scanner.open("(")?;
            self.sum()?;
            return self.scanner.close(")");
        }
        if self.scanner.peek() == Some('[') {
            let value = self.notation.read_coefficients(self.scanner.list())?;
            self.expression.literals.push(value);
            self.emit(Step::Push);
            return Ok(());
        }
        let word = self.scanner.word("a value")?;
        hints::refuse_dotted(word, self.scanner.rest())?;
        if let Some(step) = look_up(&OF_POLYNOMIALS, word) {
            return self.several_polynomials(step);
        }
        let is_variable = word
            .parse()
            .is_ok_and(|letter: char| letter.to_ascii_lowercase() == self.notation.variable());
        let step = match look_up(&FUNCTIONS, word) {
            Some(step) => {
                self.scanner.open("(")?;
                self.element(word)?;
                if step == Step::Frobenius {
                    self.frobenius_count()?;
                }
                self.scanner.close(")").map(|()| step)?
            }
            None if word.eq_ignore_ascii_case("minpoly") => self.minimal_polynomial(word)?,
            None if is_variable => Step::Polynomial(PolynomialStep::Variable),
            None => {
                let value = self.literal(word)?;
                self.expression
                    .doubts
                    .extend(self.notation.doubt_in_letter(word, &value));
                self.expression.literals.push(value);
                Step::Push
            }
        };
        self.emit(step);
        Ok(())
    }

    /// Two or more arguments, which `step` combines from left to right.
    fn several_polynomials(&mut self, step: PolynomialStep) -> Result<()> {
        self.scanner.open("(")?;
        self.sum()?;
        self.scanner.expect(",")?;
        self.operate(Self::sum, &[], step)?;
        while self.scanner.eat(",") {
            self.operate(Self::sum, &[], step)?;
        }
        self.scanner.close(")")
    }

    fn minimal_polynomial(&mut self, function: &str) -> Result<Step> {
        self.scanner.open("(")?;
        self.element(function)?;
        let (degree, mut subfield) = (self.notation.field().degree(), None);
        if self.scanner.eat(",") {
            subfield = usize::try_from(self.scanner.integer(true)?)
                .ok()
                .filter(|&k| degree.is_multiple_of(k));
            ensure!(
                subfield.is_some(),
                "the degree of a subfield must be a positive divisor of {degree}"
            );
        }
        self.scanner.close(")")?;
        Ok(Step::Polynomial(PolynomialStep::Minimal(subfield)))
    }

    fn frobenius_count(&mut self) -> Result<()> {
        self.scanner.expect(",")?;
        let degree = self.notation.field().degree();
        let (is_negative, size) = self.scanner.reduced_integer(&degree.into(), true)?;
        let size = usize::try_from(size)?;
        let count = if is_negative { degree - size } else { size };
        self.expression.counts.push(count % degree);
        Ok(())
    }

    fn literal(&mut self, word: &str) -> Result<Element> {
        let (field, style) = (self.notation.field(), self.notation.style());
        let are_digits = |radix| word.chars().all(|c| c.is_digit(radix) || c == '_');
        // A byte string has at least two digits, and may start with 0b.
        let is_bytes =
            style.is_bytes() && style.radix().is_some() && word.len() > 1 && are_digits(16);
        match (prefixed(word), style.radix()) {
            _ if is_bytes => self.notation.read_digits(16, word),
            (Some((16, _)), _) => self.notation.read_digits(16, word),
            (Some((_, digits)), Some(16)) => match self.notation.binary_digits_among_hex(word) {
                Some(binary) => {
                    self.expression.doubts.push(Doubt::ReadAsBinary(binary));
                    self.notation.read_digits(2, digits)
                }
                None => self.notation.read_digits(16, word),
            },
            (Some((radix, digits)), _) => self.notation.read_digits(radix, digits),
            (None, Some(radix)) if are_digits(radix) && !style.is_bytes() => {
                let value = self.notation.read_digits(radix, word)?;
                if word == "1" && value != field.one() {
                    self.expression.doubts.push(Doubt::BareOne);
                }
                Ok(value)
            }
            _ => match word.to_ascii_lowercase().as_str() {
                "0" => Ok(field.zero()),
                "1" | "one" => Ok(field.one()),
                "primitive" => Ok(field.primitive_vartime()?),
                name if let Some(generator) = self.notation.generator(name) => generator,
                name if look_up(&QUERIES, name).is_some() => bail!(QUERY_IS_WHOLE),
                _ if let Some(radix @ (2 | 10)) = style.radix()
                    && are_digits(16) =>
                {
                    self.notation.read_digits(radix, word)
                }
                _ if let Some(hint) = hints::bare_number(word, self.scanner.rest()) => Err(hint),
                _ => bail!(
                    "{} is neither a value (0, 1, 0x and hex, x, y, primitive or {}) nor a function ({}, order, minpoly, gcd, lcm, roots)",
                    quote(word),
                    self.notation.variable(),
                    FUNCTIONS.map(|(name, _)| name).join(", ")
                ),
            },
        }
    }
}
