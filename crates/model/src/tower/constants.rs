//! From the constants in a step to elements of the level below it, and back.

use super::{Level, Tower};
use crate::algebra::Bits;
use crate::error::quote;
use crate::name::Constant;

impl Tower {
    /// The element of the whole field that a constant stands for, or why there is none.
    pub(super) fn value_of(&self, constant: &Constant) -> Result<Bits, String> {
        let top = self.top();
        match constant {
            Constant::Generator => Ok(top.generator.clone()),
            Constant::One => Ok(top.one.clone()),
            // Beside a `1` that is the field's one, a `2` or a `3` has no evident meaning.
            Constant::Decimal { digits, .. } if !top.one.is_one() => Err(format!(
                "the decimal {} is ambiguous there, since `1` is not `0x1`: write coordinates with `0x`",
                quote(digits)
            )),
            Constant::Coordinates(coordinates) | Constant::Decimal { coordinates, .. } => {
                if coordinates.bit_len() > top.degree {
                    return Err(format!(
                        "its constant does not fit the {} bits of that field",
                        top.degree
                    ));
                }
                Ok(coordinates.clone())
            }
            Constant::Power {
                letter,
                symbol,
                exponent,
            } => {
                let generators = self.generators();
                let index = symbol
                    .index(generators.len())
                    .ok_or_else(|| format!("that field has no root {}", quote(letter)))?;
                let power = top.quotient.pow(
                    &top.to_power.apply(&generators[index].0),
                    &Bits::from_words(&[*exponent]),
                );
                Ok(top.from_power.apply(&power))
            }
            Constant::Sum(terms) => terms
                .iter()
                .try_fold(Bits::default(), |sum, term| Ok(sum ^ &self.value_of(term)?)),
            Constant::Product(factors) => {
                factors.iter().try_fold(top.one.clone(), |product, factor| {
                    Ok(top.mul(&product, &self.value_of(factor)?))
                })
            }
        }
    }
}

impl Level {
    /// The canonical way to write an element as the constant of a step.
    pub fn spelling_of(&self, value: &Bits) -> Constant {
        if *value == self.generator {
            Constant::Generator
        } else if *value == self.one {
            Constant::One
        } else {
            Constant::Coordinates(value.clone())
        }
    }
}
