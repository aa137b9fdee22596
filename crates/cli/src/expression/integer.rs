//! Exponents and counts, which are integers and not elements.
//!
//! ```text
//! integer = [ "+" | "-" ] ( number | "(" sum ")" | "{" sum "}" )
//! sum     = product { ("+" | "-") product }
//! product = power { ("*" | "/") power }
//! power   = [ "+" | "-" ] atom [ "^" integer ]
//! ```

use super::scanner::Scanner;
use crate::notation::{prefixed, quote};
use anyhow::{Context, Result, ensure};
use num_bigint::{BigInt, BigUint, Sign};

/// The most bits in any value within an exponent that is computed. One that is a single number may have any size.
pub const MAX_INTEGER_BITS: u64 = 16_384;

/// TeX puts an exponent in braces.
const BRACKETS: [[&str; 2]; 2] = [["(", ")"], ["{", "}"]];

impl Scanner<'_> {
    /// An integer's sign, and its size reduced to 1..=`period`. Only zero gives zero, since 0⁰ differs from every
    /// other power of 0. Unless it `is_enclosed`, operators need parentheses around them.
    pub(super) fn reduced_integer(
        &mut self,
        period: &BigUint,
        is_enclosed: bool,
    ) -> Result<(bool, BigUint)> {
        let reduce = |size: BigUint| {
            Ok(if size > *period {
                (size - 1u8) % period + 1u8
            } else {
                size
            })
        };
        let mut single = *self;
        let brackets = BRACKETS.into_iter().find(|[open, _]| single.eat(open));
        let is_negative = single.sign();
        if let Ok(size) = single.number(reduce)
            && brackets.is_none_or(|[_, close]| single.eat(close))
            && (!is_enclosed || single.peek() == Some(')'))
        {
            *self = single;
            return Ok((is_negative, size));
        }
        let (sign, size) = self.integer(is_enclosed)?.into_parts();
        Ok((sign == Sign::Minus, reduce(size)?))
    }

    /// An integer of up to [`MAX_INTEGER_BITS`]. Unless it `is_enclosed`, operators need parentheses around them.
    pub(super) fn integer(&mut self, is_enclosed: bool) -> Result<BigInt> {
        if is_enclosed {
            self.sum()
        } else {
            self.signed(Self::atom)
        }
    }

    /// Whether it is a minus.
    fn sign(&mut self) -> bool {
        !self.eat("+") && (self.eat("-") || self.eat("⁻"))
    }

    fn signed(&mut self, size: fn(&mut Self) -> Result<BigInt>) -> Result<BigInt> {
        if self.sign() {
            Ok(-size(self)?)
        } else {
            size(self)
        }
    }

    /// `shorten` sees the number so far after every few digits.
    fn number(&mut self, shorten: impl Fn(BigUint) -> Result<BigUint>) -> Result<BigUint> {
        let raised = self.superscripts();
        let word = match &raised {
            Some(digits) => digits,
            None => self.word("an integer")?,
        };
        let (radix, digits) = prefixed(word).unwrap_or((10, word));
        let digits: Option<Vec<u32>> = digits
            .chars()
            .filter(|&c| c != '_')
            .map(|c| c.to_digit(radix))
            .collect();
        let digits = digits
            .filter(|digits| !digits.is_empty())
            .with_context(|| format!("expected an integer, found {}", quote(word)))?;
        digits.chunks(15).try_fold(BigUint::ZERO, |size, digits| {
            let low = digits
                .iter()
                .fold(0, |low, &digit| u64::from(radix) * low + u64::from(digit));
            shorten(size * u64::from(radix).pow(digits.len() as u32) + low)
        })
    }

    fn atom(&mut self) -> Result<BigInt> {
        let next = self.peek();
        let Some([open, close]) = BRACKETS
            .into_iter()
            .find(|[open, _]| open.chars().next() == next)
        else {
            return Ok(self
                .number(|size| check_size(size.bits()).map(|()| size))?
                .into());
        };
        self.open(open)?;
        let value = self.sum()?;
        self.close(close).map(|()| value)
    }

    fn sum(&mut self) -> Result<BigInt> {
        let mut sum = self.product()?;
        while matches!(self.peek(), Some('+' | '-')) {
            sum += self.product()?;
            check_size(sum.bits())?;
        }
        Ok(sum)
    }

    fn product(&mut self) -> Result<BigInt> {
        let mut product = self.signed(Self::power)?;
        loop {
            if self.eat("*") {
                product *= self.signed(Self::power)?;
                check_size(product.bits())?;
            } else if self.eat("/") {
                let divisor = self.signed(Self::power)?;
                ensure!(
                    divisor != BigInt::ZERO && &product % &divisor == BigInt::ZERO,
                    "this division within an exponent is not exact"
                );
                product /= divisor;
            } else {
                return Ok(product);
            }
        }
    }

    fn power(&mut self) -> Result<BigInt> {
        let base = self.atom()?;
        if !self.eat_power() {
            return Ok(base);
        }
        let exponent = self.signed(Self::atom)?;
        ensure!(
            exponent.sign() != Sign::Minus,
            "a negative power within an exponent is no integer"
        );
        ensure!(
            !self.eat_power(),
            "a^b^c is ambiguous: write (a^b)^c or a^(b^c)"
        );
        let exponent = u32::try_from(exponent).unwrap_or(u32::MAX);
        check_size(base.bits().saturating_sub(1).max(1) * u64::from(exponent))?;
        let power = base.pow(exponent);
        check_size(power.bits()).map(|()| power)
    }
}

fn check_size(bits: u64) -> Result<()> {
    ensure!(
        bits <= MAX_INTEGER_BITS,
        "an exponent that is computed has a limit of {MAX_INTEGER_BITS} bits"
    );
    Ok(())
}
