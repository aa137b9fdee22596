//! The sums of products in which a step's constants and polynomials are written.
//!
//! ```text
//! sum    = term { "+" term }
//! term   = factor { [ "*" ] factor }            only a `*` may come before a number
//! factor = number | letter [ "^" exponent ] | "(" sum ")"
//! ```

use super::notation::{integer, is_blank, plain, prefixed, refuse};
use super::{Constant, Letters, MAX_HEIGHT};
use crate::NameError;
use crate::algebra::Bits;
use crate::error::quote;

/// Factors to multiply.
pub(super) type Term = Vec<Factor>;

pub(super) enum Factor {
    /// A value, and the last character that it was written with.
    Number(Constant, char),
    /// A letter, in the case that it was written in, and its exponent.
    Power(char, u64),
    /// A sum in parentheses.
    Group(Vec<Term>),
}

/// The terms of `text`.
pub(super) fn parse(text: &str) -> Result<Vec<Term>, NameError> {
    let plain = plain(text);
    let mut parser = Parser { text, rest: &plain };
    let sum = parser.sum(0)?;
    match parser.peek() {
        None => Ok(sum),
        Some(_) => parser.expected("`+` or `*`"),
    }
}

/// The constant that these terms add up to.
pub(super) fn sum(terms: &[Term], letters: &Letters) -> Result<Constant, NameError> {
    let terms = terms.iter().map(|term| product(term, letters));
    Ok(joined(terms.collect::<Result<_, _>>()?, Constant::Sum))
}

/// The constant that these factors multiply to.
pub(super) fn product<'a>(
    factors: impl IntoIterator<Item = &'a Factor>,
    letters: &Letters,
) -> Result<Constant, NameError> {
    let value = |factor: &Factor| match factor {
        Factor::Number(value, _) => Ok(value.clone()),
        Factor::Group(terms) => sum(terms, letters),
        &Factor::Power(letter, exponent) => match letters.meaning(letter.to_ascii_lowercase()) {
            Some(symbol) => Ok(Constant::Power {
                letter,
                symbol,
                exponent,
            }),
            None => refuse(format!(
                "{} is not a constant: no level below has that letter, and hex starts with `0x`",
                quote(letter)
            )),
        },
    };
    let values: Vec<Constant> = factors.into_iter().map(value).collect::<Result<_, _>>()?;
    Ok(if values.is_empty() {
        Constant::One
    } else {
        joined(values, Constant::Product)
    })
}

/// A lone part stands for itself.
pub(super) fn joined(parts: Vec<Constant>, join: fn(Vec<Constant>) -> Constant) -> Constant {
    <[Constant; 1]>::try_from(parts).map_or_else(join, |[only]| only)
}

struct Parser<'a> {
    /// The whole text as it was typed, for messages.
    text: &'a str,
    rest: &'a str,
}

impl<'a> Parser<'a> {
    fn peek(&mut self) -> Option<char> {
        self.rest = self.rest.trim_start_matches(is_blank);
        self.rest.chars().next()
    }

    fn eat(&mut self, symbol: char) -> bool {
        let is_next = self.peek() == Some(symbol);
        if is_next {
            self.take(symbol.len_utf8());
        }
        is_next
    }

    fn take(&mut self, bytes: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(bytes);
        self.rest = rest;
        taken
    }

    /// The length in bytes of the run of such characters that follows the next `start` bytes, with those.
    fn run(&self, start: usize, belongs: impl Fn(char) -> bool) -> usize {
        self.rest.len() - self.rest[start..].trim_start_matches(belongs).len()
    }

    fn expected<T>(&mut self, what: &str) -> Result<T, NameError> {
        let found = self.peek().map_or("nothing".into(), quote);
        refuse(format!(
            "in {}: expected {what}, found {found}",
            quote(self.text)
        ))
    }

    fn sum(&mut self, depth: usize) -> Result<Vec<Term>, NameError> {
        let mut sum = vec![self.term(depth)?];
        while self.eat('+') {
            sum.push(self.term(depth)?);
        }
        Ok(sum)
    }

    fn term(&mut self, depth: usize) -> Result<Term, NameError> {
        let mut term = vec![self.factor(depth)?];
        while self.eat('*') || self.peek().is_some_and(|c| c == '(' || c.is_alphabetic()) {
            term.push(self.factor(depth)?);
        }
        Ok(term)
    }

    fn factor(&mut self, depth: usize) -> Result<Factor, NameError> {
        if self.eat('(') {
            // A value written out level by level needs one pair for each level.
            if depth > MAX_HEIGHT {
                return refuse(format!(
                    "{} has too many parentheses open at once",
                    quote(self.text)
                ));
            }
            let sum = self.sum(depth + 1)?;
            return if self.eat(')') {
                Ok(Factor::Group(sum))
            } else {
                self.expected("`)`")
            };
        }
        if let Some(number) = self.prefixed_number() {
            return number;
        }
        let hex = &self.rest[..self.run(0, |c| c.is_ascii_hexdigit())];
        if hex.len() > 1 && hex.contains(char::is_alphabetic) {
            return refuse(format!(
                "{} could be hex or a product: write hex with `0x`, and a product with `*`",
                quote(hex)
            ));
        }
        match self.peek() {
            Some('0'..='9') => self.decimal_number(),
            Some(letter) if letter.is_alphabetic() => {
                self.take(letter.len_utf8());
                Ok(Factor::Power(
                    letter,
                    if self.eat('^') { self.exponent()? } else { 1 },
                ))
            }
            _ => self.expected("a number or a letter"),
        }
    }

    fn prefixed_number(&mut self) -> Option<Result<Factor, NameError>> {
        let radix = match self.rest.as_bytes() {
            [b'0', b'x' | b'X', ..] => 16,
            // A wrong digit such as the 2 of `0b12` must not start another number.
            [b'0', b'o' | b'O' | b'b' | b'B', ..] => 10,
            _ => return None,
        };
        let number = self.take(self.run(2, |c| c.is_digit(radix) || c == '_' || c.is_whitespace()));
        let number = number.trim_end().to_ascii_lowercase();
        let last = number.chars().next_back()?;
        Some(prefixed(&number)?.map(|bits| Factor::Number(Constant::Coordinates(bits), last)))
    }

    fn digits(&mut self) -> &'a str {
        self.peek();
        self.take(self.run(0, |c| c.is_ascii_digit()))
    }

    fn decimal_number(&mut self) -> Result<Factor, NameError> {
        let digits = self.digits();
        let value = match (digits, integer(digits, 10)) {
            ("0", _) => Constant::Coordinates(Bits::default()),
            ("1", _) => Constant::One,
            (_, Some(coordinates)) if !digits.starts_with('0') => Constant::Decimal {
                digits: digits.into(),
                coordinates,
            },
            _ => {
                return refuse(format!(
                    "{} is ambiguous: write hex with `0x`, binary with `0b`, or decimal without a leading zero",
                    quote(digits)
                ));
            }
        };
        Ok(Factor::Number(
            value,
            digits.chars().next_back().unwrap_or('0'),
        ))
    }

    fn exponent(&mut self) -> Result<u64, NameError> {
        let brackets = [['(', ')'], ['{', '}']]
            .into_iter()
            .find(|&[open, _]| self.eat(open));
        let digits = self.digits();
        if digits.is_empty() {
            return self.expected("a decimal exponent");
        }
        if let Some([_, close]) = brackets
            && !self.eat(close)
        {
            return self.expected(&quote(close));
        }
        digits
            .parse()
            .or_else(|_| refuse(format!("the exponent {} is far too large", quote(digits))))
    }
}
