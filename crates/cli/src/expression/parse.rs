//! ```text
//! whole   = sum | query "(" sum ")"
//! sum     = product { ("+" | "-") product }
//! product = power { ("*" | "/") power }
//! power   = { "-" } atom [ ("^" | "**") integer ]
//! atom    = number | list | name | "(" sum ")" | function "(" sum ")" | "frob(" sum "," integer ")"
//! ```

use super::scanner::Scanner;
use super::{Expression, Query, Step, hints};
use crate::notation::{Doubt, Notation, describe, prefixed, quote};
use anyhow::{Context, Result, bail, ensure};
use ext_basis::Element;
use num_bigint::BigUint;

const FUNCTIONS: [(&str, Step); 6] = [
    ("sqr", Step::Square),
    ("inv", Step::Invert),
    ("sqrt", Step::Sqrt),
    ("trace", Step::Trace),
    ("solve", Step::Solve),
    ("frob", Step::Frobenius),
];

const QUERIES: [(&str, Query); 2] = [
    ("order", Query::Order),
    ("minpoly", Query::MinimalPolynomial),
];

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
    "`order` and `minpoly` give no element, so they must be the whole expression";

impl Parser<'_> {
    fn emit(&mut self, step: Step) {
        self.expression.steps.push(step);
    }

    fn whole(&mut self) -> Result<()> {
        let mut ahead = self.scanner;
        self.expression.query = ahead.word("").ok().and_then(|word| look_up(&QUERIES, word));
        if self.expression.query.is_some() {
            self.scanner = ahead;
            self.enclosed()?;
            ensure!(self.scanner.peek().is_none(), QUERY_IS_WHOLE);
            return Ok(());
        }
        self.sum()?;
        match self.scanner.peek() {
            None => Ok(()),
            Some(')') => bail!("this `)` closes nothing"),
            found => bail!("expected an operator, found {}", describe(found)),
        }
    }

    fn sum(&mut self) -> Result<()> {
        self.product()?;
        while self.scanner.eat("+") || self.scanner.eat("-") {
            self.product()?;
            self.emit(Step::Add);
        }
        Ok(())
    }

    fn product(&mut self) -> Result<()> {
        self.power()?;
        loop {
            let divides = self.scanner.eat("/");
            if !divides && !self.scanner.eat("*") {
                return Ok(());
            }
            self.power()?;
            if divides {
                self.emit(Step::Invert);
            }
            self.emit(Step::Mul);
        }
    }

    fn power(&mut self) -> Result<()> {
        // Every element is its own negative.
        while self.scanner.eat("-") {}
        self.atom()?;
        if self.scanner.eat_power() {
            let group_order = (BigUint::from(1u8) << self.notation.field().degree()) - 1u8;
            let (is_negative, exponent) = self.scanner.reduced_integer(&group_order, false)?;
            if is_negative && exponent != BigUint::ZERO {
                self.emit(Step::Invert);
            }
            self.expression.exponents.push(exponent.to_u64_digits());
            self.emit(Step::Pow);
            ensure!(
                !self.scanner.eat_power(),
                "a^b^c is ambiguous: write (a^b)^c or a^(b^c)"
            );
        }
        Ok(())
    }

    fn enclosed(&mut self) -> Result<()> {
        self.scanner.open("(")?;
        self.sum()?;
        self.scanner.close(")")
    }

    fn atom(&mut self) -> Result<()> {
        if self.scanner.peek() == Some('(') {
            return self.enclosed();
        }
        if self.scanner.peek() == Some('[') {
            let value = self.notation.read_coefficients(self.scanner.list())?;
            self.expression.literals.push(value);
            self.emit(Step::Push);
            return Ok(());
        }
        let word = self.scanner.word("a value")?;
        hints::refuse_dotted(word, self.scanner.rest())?;
        let step = look_up(&FUNCTIONS, word).unwrap_or(Step::Push);
        match step {
            Step::Push => {
                let value = self.literal(word)?;
                self.expression
                    .doubts
                    .extend(self.notation.doubt_in_letter(word, &value));
                self.expression.literals.push(value);
            }
            Step::Frobenius => self.frobenius_arguments()?,
            _ => self.enclosed()?,
        }
        self.emit(step);
        Ok(())
    }

    fn frobenius_arguments(&mut self) -> Result<()> {
        self.scanner.open("(")?;
        self.sum()?;
        self.scanner.expect(",")?;
        let degree = self.notation.field().degree();
        let (is_negative, size) = self.scanner.reduced_integer(&degree.into(), true)?;
        let size = usize::try_from(size)?;
        let count = if is_negative { degree - size } else { size };
        self.expression.counts.push(count % degree);
        self.scanner.close(")")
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
                    "{} is neither a value (0, 1, 0x and hex, x, y or primitive) nor a function ({}, order, minpoly)",
                    quote(word),
                    FUNCTIONS.map(|(name, _)| name).join(", ")
                ),
            },
        }
    }
}
