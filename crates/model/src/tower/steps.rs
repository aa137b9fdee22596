//! Checks a name's steps and turns them into levels.

use super::{BaseKind, Level, Step, StepKind, Tower};
use crate::NameError;
use crate::algebra::Bits;
use crate::error::quote;
use crate::name::{Constant, Extension};

impl Tower {
    /// Adds a step, or leaves the tower as it is. The caller keeps the degree within the limit.
    pub(crate) fn push(&mut self, extension: &Extension) -> Result<(), NameError> {
        let refuse = |cause: String| {
            let (extension, below) = (quote(extension), quote(&self.name));
            NameError::new(format!(
                "the step {extension} gives no field over {below}: {cause}"
            ))
        };
        let (canonical, steps) = self.check(extension).map_err(refuse)?;
        for step in steps {
            self.levels.push(self.top().extend(step));
        }
        self.name = format!("{}/{canonical}", self.name);
        let top = self.levels.len() - 1;
        self.levels[top].name = Some(self.name.clone());
        Ok(())
    }

    /// The canonical spelling of a step and the relations that it adds, or why it gives no field.
    fn check(&self, extension: &Extension) -> Result<(Extension, Vec<Step>), String> {
        let top = self.top();
        let quadratic = |constant| Step {
            kind: StepKind::Quadratic,
            constant,
        };
        match extension {
            Extension::ArtinSchreier(constant) => {
                let constant = top.value_of(constant)?;
                if !constant.dot(&top.trace_mask()) {
                    return Err("its constant C has trace 0, so y^2 + y + C is reducible".into());
                }
                Ok((
                    Extension::ArtinSchreier(top.spelling_of(&constant)),
                    vec![quadratic(constant)],
                ))
            }
            Extension::Kummer(constant) => {
                let constant = top.value_of(constant)?;
                if top.degree % 2 == 1 {
                    return Err(format!(
                        "the degree {} is odd, so every element is a cube",
                        top.degree
                    ));
                }
                if top.is_cube(&constant) {
                    return Err("its constant C is a cube, so y^3 + C is reducible".into());
                }
                let canonical = Extension::Kummer(top.spelling_of(&constant));
                Ok((
                    canonical,
                    vec![Step {
                        kind: StepKind::Cubic,
                        constant,
                    }],
                ))
            }
            Extension::Witt | Extension::WittPaper if !self.is_normal_basis() => {
                Err("it must come directly after a normal base".into())
            }
            Extension::WittPaper if top.degree % 2 == 1 => Err(format!(
                "the degree {} is odd, so its second constant has trace 0",
                top.degree
            )),
            Extension::Witt | Extension::WittPaper => {
                let alpha = &top.generator;
                let (low, high) = match extension {
                    Extension::Witt => (alpha.clone(), alpha.clone()),
                    _ => (top.mul(alpha, alpha), alpha ^ &top.one),
                };
                let constants = [alpha.clone(), high.shl(top.degree) ^ &low];
                Ok((extension.clone(), constants.map(quadratic).into()))
            }
        }
    }

    /// Whether this is a normal base without steps.
    pub fn is_normal_basis(&self) -> bool {
        self.levels.len() == 1 && self.base != BaseKind::Polynomial
    }
}

impl Level {
    fn value_of(&self, constant: &Constant) -> Result<Bits, String> {
        match constant {
            Constant::Generator => Ok(self.generator.clone()),
            Constant::One => Ok(self.one.clone()),
            Constant::Coordinates(bits) if bits.bit_len() <= self.degree => Ok(bits.clone()),
            Constant::Coordinates(_) => Err(format!(
                "its constant does not fit the {} bits of that field",
                self.degree
            )),
        }
    }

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
