//! The tokens of an expression.

use crate::notation::describe;
use anyhow::{Result, ensure};

/// The most parentheses that may be open at once.
pub const MAX_NESTING: usize = 256;

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

#[derive(Clone, Copy)]
pub(super) struct Scanner<'a> {
    rest: &'a str,
    /// The text from the token looked at last, which an error is about.
    pub(super) token: &'a str,
    nesting: usize,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self {
            rest: text,
            token: text,
            nesting: 0,
        }
    }

    pub(super) fn peek(&mut self) -> Option<char> {
        self.rest = self.rest.trim_start();
        self.token = self.rest;
        self.rest.chars().next()
    }

    pub(super) fn eat(&mut self, symbol: &str) -> bool {
        self.peek();
        self.rest
            .strip_prefix(symbol)
            .map(|rest| self.rest = rest)
            .is_some()
    }

    /// Whether an exponent follows. A superscript needs no operator.
    pub(super) fn eat_power(&mut self) -> bool {
        self.eat("^")
            || self.eat("**")
            || self
                .peek()
                .is_some_and(|c| c == '⁻' || SUPERSCRIPTS.contains(&c))
    }

    /// A number in superscripts, as plain digits.
    pub(super) fn superscripts(&mut self) -> Option<String> {
        self.peek();
        let plain = |c| {
            Some(
                SUPERSCRIPTS
                    .into_iter()
                    .zip('0'..)
                    .find(|&(raised, _)| raised == c)?
                    .1,
            )
        };
        let digits: String = self.rest.chars().map_while(plain).collect();
        self.rest = self.rest.trim_start_matches(SUPERSCRIPTS);
        (!digits.is_empty()).then_some(digits)
    }

    pub(super) fn expect(&mut self, symbol: &str) -> Result<()> {
        ensure!(
            self.eat(symbol),
            "expected `{symbol}`, found {}",
            describe(self.peek())
        );
        Ok(())
    }

    pub(super) fn open(&mut self, bracket: &str) -> Result<()> {
        self.expect(bracket)?;
        self.nesting += 1;
        ensure!(
            self.nesting <= MAX_NESTING,
            "nested deeper than the limit of {MAX_NESTING} parentheses"
        );
        Ok(())
    }

    pub(super) fn close(&mut self, bracket: &str) -> Result<()> {
        self.nesting -= 1;
        self.expect(bracket)
    }

    /// The text through the next `]`, or all of it if there is none.
    pub(super) fn list(&mut self) -> &'a str {
        let end = self
            .rest
            .find(']')
            .map_or(self.rest.len(), |index| index + 1);
        let (list, rest) = self.rest.split_at(end);
        self.rest = rest;
        list
    }

    /// The text after the token taken last, with any spaces that it starts with.
    pub(super) fn rest(&self) -> &'a str {
        self.rest
    }

    /// A number or a name, which is not empty.
    pub(super) fn word(&mut self, expected: &str) -> Result<&'a str> {
        let first = self.peek();
        let end = self
            .rest
            .find(|c: char| !c.is_alphabetic() && !c.is_ascii_digit() && c != '_')
            .unwrap_or(self.rest.len());
        ensure!(end > 0, "expected {expected}, found {}", describe(first));
        let (word, rest) = self.rest.split_at(end);
        self.rest = rest;
        Ok(word)
    }
}
