//! The tokens of an expression.

use crate::notation::describe;
use anyhow::{Result, ensure};

/// The most parentheses that may be open at once.
pub const MAX_NESTING: usize = 256;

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

    pub(super) fn eat_power(&mut self) -> bool {
        self.eat("^") || self.eat("**")
    }

    pub(super) fn expect(&mut self, symbol: &str) -> Result<()> {
        ensure!(
            self.eat(symbol),
            "expected `{symbol}`, found {}",
            describe(self.peek())
        );
        Ok(())
    }

    pub(super) fn open(&mut self) -> Result<()> {
        self.expect("(")?;
        self.nesting += 1;
        ensure!(
            self.nesting <= MAX_NESTING,
            "nested deeper than the limit of {MAX_NESTING} parentheses"
        );
        Ok(())
    }

    pub(super) fn close(&mut self) -> Result<()> {
        self.nesting -= 1;
        self.expect(")")
    }

    /// A number or a name, which is not empty.
    pub(super) fn word(&mut self, expected: &str) -> Result<&'a str> {
        let first = self.peek();
        let end = self
            .rest
            .find(|c: char| !c.is_ascii_alphanumeric() && c != '_' && c != 'α')
            .unwrap_or(self.rest.len());
        ensure!(end > 0, "expected {expected}, found {}", describe(first));
        let (word, rest) = self.rest.split_at(end);
        self.rest = rest;
        Ok(word)
    }
}

/// A word, cut short enough for a message.
pub(super) fn quote(word: &str) -> String {
    match word.split_at(word.floor_char_boundary(40)) {
        (_, "") => format!("`{word}`"),
        (start, _) => format!("`{start}...`"),
    }
}
