//! ```text
//! sum     = product { ("+" | "-") product }
//! product = power { ("*" | "/") power }
//! power   = { "-" } atom [ "^" integer ]
//! atom    = "0" | "1" | hex | "(" sum ")" | function "(" sum ")" | "frob(" sum "," integer ")"
//! ```

use super::{Expression, Step};
use crate::notation::{Notation, describe};
use anyhow::{Context, Result, bail, ensure};
use ext_basis::{Element, Field};
use num_bigint::BigUint;

/// The most parentheses that may be open at once.
pub const MAX_NESTING: usize = 256;

const FUNCTIONS: [(&str, Step); 6] = [
    ("sqr", Step::Square),
    ("inv", Step::Invert),
    ("sqrt", Step::Sqrt),
    ("trace", Step::Trace),
    ("solve", Step::Solve),
    ("frob", Step::Frobenius),
];

impl Expression {
    /// Parses `text`. An error names the column and the cause.
    pub fn parse(field: &Field, notation: Notation, text: &str) -> Result<Self> {
        let mut parser = Parser {
            field,
            notation,
            rest: text,
            token: text,
            nesting: 0,
            expression: Self::default(),
        };
        parser.whole().with_context(|| {
            let before = &text[..text.len() - parser.token.len()];
            format!("column {}", before.chars().count() + 1)
        })?;
        Ok(parser.expression)
    }
}

struct Parser<'a> {
    field: &'a Field,
    notation: Notation,
    rest: &'a str,
    /// The text from the token looked at last, which an error is about.
    token: &'a str,
    nesting: usize,
    expression: Expression,
}

impl<'a> Parser<'a> {
    fn peek(&mut self) -> Option<char> {
        self.rest = self.rest.trim_start();
        self.token = self.rest;
        self.rest.chars().next()
    }

    fn eat(&mut self, symbol: char) -> bool {
        let found = self.peek() == Some(symbol);
        if found {
            self.rest = &self.rest[symbol.len_utf8()..];
        }
        found
    }

    fn expect(&mut self, symbol: char) -> Result<()> {
        ensure!(
            self.eat(symbol),
            "expected `{symbol}`, found {}",
            describe(self.peek())
        );
        Ok(())
    }

    /// A number or a name, which is not empty.
    fn word(&mut self, expected: &str) -> Result<&'a str> {
        let first = self.peek();
        let end = (self
            .rest
            .find(|c: char| !c.is_ascii_alphanumeric() && c != '_'))
        .unwrap_or(self.rest.len());
        ensure!(end > 0, "expected {expected}, found {}", describe(first));
        let (word, rest) = self.rest.split_at(end);
        self.rest = rest;
        Ok(word)
    }

    fn emit(&mut self, step: Step) {
        self.expression.steps.push(step);
    }

    fn whole(&mut self) -> Result<()> {
        self.sum()?;
        match self.peek() {
            None => Ok(()),
            Some(')') => bail!("this `)` closes nothing"),
            found => bail!("expected an operator, found {}", describe(found)),
        }
    }

    fn sum(&mut self) -> Result<()> {
        self.product()?;
        while self.eat('+') || self.eat('-') {
            self.product()?;
            self.emit(Step::Add);
        }
        Ok(())
    }

    fn product(&mut self) -> Result<()> {
        self.power()?;
        loop {
            let divides = self.eat('/');
            if !divides && !self.eat('*') {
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
        while self.eat('-') {}
        self.atom()?;
        if self.eat('^') {
            let group_order = (BigUint::from(1u8) << self.field.degree()) - 1u8;
            let (is_negative, exponent) = self.integer(&group_order)?;
            if is_negative && exponent != BigUint::ZERO {
                self.emit(Step::Invert);
            }
            self.expression.exponents.push(exponent.to_u64_digits());
            self.emit(Step::Pow);
            ensure!(
                self.peek() != Some('^'),
                "a^b^c is ambiguous: write (a^b)^c, or frob(a, k) for a^(2^k)"
            );
        }
        Ok(())
    }

    /// A decimal integer's sign, and its size reduced to 1..=`period`. Only zero gives zero, since
    /// 0⁰ differs from every other power of 0.
    fn integer(&mut self, period: &BigUint) -> Result<(bool, BigUint)> {
        let is_enclosed = self.eat('(');
        let is_negative = !self.eat('+') && self.eat('-');
        let word = self.word("a decimal integer")?;
        let digits = decimal(word)
            .with_context(|| format!("expected a decimal integer, found {}", quote(word)))?;
        let size = digits.chunks(19).fold(BigUint::ZERO, |size, digits| {
            let low = digits
                .iter()
                .fold(0, |low, &digit| 10 * low + u64::from(digit - b'0'));
            let size = size * 10u64.pow(digits.len() as u32) + low;
            if size > *period {
                (size - 1u8) % period + 1u8
            } else {
                size
            }
        });
        if is_enclosed {
            self.expect(')')
                .context("an exponent or a count is one decimal integer")?;
        }
        Ok((is_negative, size))
    }

    fn atom(&mut self) -> Result<()> {
        if self.peek() == Some('(') {
            self.open()?;
            return self.close();
        }
        let word = self.word("a value")?;
        let Some(&(_, step)) = FUNCTIONS
            .iter()
            .find(|(name, _)| word.eq_ignore_ascii_case(name))
        else {
            let value = self.literal(word)?;
            self.expression.literals.push(value);
            self.emit(Step::Push);
            return Ok(());
        };
        self.open()?;
        if step == Step::Frobenius {
            self.expect(',')?;
            let degree = self.field.degree();
            let (is_negative, size) = self.integer(&degree.into())?;
            let size = usize::try_from(size)?;
            let count = if is_negative { degree - size } else { size };
            self.expression.counts.push(count % degree);
        }
        self.emit(step);
        self.close()
    }

    /// A parenthesis and the sum after it.
    fn open(&mut self) -> Result<()> {
        self.expect('(')?;
        self.nesting += 1;
        ensure!(
            self.nesting <= MAX_NESTING,
            "nested deeper than the limit of {MAX_NESTING} parentheses"
        );
        self.sum()
    }

    fn close(&mut self) -> Result<()> {
        self.nesting -= 1;
        self.expect(')')
    }

    fn literal(&self, word: &str) -> Result<Element> {
        if word.starts_with("0x") || word.starts_with("0X") {
            return self.notation.read(self.field, word);
        }
        match word {
            "0" => Ok(self.field.zero()),
            "1" => Ok(self.field.one()),
            _ if word
                .bytes()
                .all(|byte| byte.is_ascii_hexdigit() || byte == b'_') =>
            {
                bail!(
                    "only 0 and 1 stand without a prefix; coordinates are hex with 0x, as in {}",
                    quote(&format!("0x{word}"))
                )
            }
            _ => bail!(
                "{} is neither a value (0, 1 or 0x and hex) nor a function ({})",
                quote(word),
                FUNCTIONS.map(|(name, _)| name).join(", ")
            ),
        }
    }
}

/// The digits of a decimal number, which underscores may group.
fn decimal(word: &str) -> Option<Vec<u8>> {
    let digits: Vec<u8> = word.bytes().filter(|&byte| byte != b'_').collect();
    (!digits.is_empty() && digits.iter().all(u8::is_ascii_digit)).then_some(digits)
}

/// An ASCII word, cut short enough for a message.
fn quote(word: &str) -> String {
    match word.split_at_checked(40) {
        Some((start, rest)) if !rest.is_empty() => format!("`{start}...`"),
        _ => format!("`{word}`"),
    }
}
