//! Checks a name's steps and turns them into levels.

use super::{BaseKind, Change, Level, Origin, Step, StepKind, Tower};
use crate::NameError;
use crate::algebra::{Bits, Matrix, first_dependence};
use crate::error::quote;
use crate::name::{Constant, Extension, MAX_HEIGHT, MAX_NAME_LENGTH};

/// What a step adds to a tower.
enum Addition {
    Levels(Vec<Step>),
    Foreign(Change, Box<Level>),
}

impl Tower {
    /// Adds a step, or leaves the tower as it is. The caller keeps the degree within the limit.
    pub(crate) fn push(&mut self, extension: &Extension) -> Result<(), NameError> {
        let refuse = |cause: String| {
            let (extension, below) = (quote(extension), quote(&self.name));
            NameError::new(format!(
                "the step {extension} gives no field over {below}: {cause}"
            ))
        };
        let (canonical, addition) = self.check(extension).map_err(refuse)?;
        let name = format!("{}/{canonical}", self.name);
        // The resolved name must parse too.
        if name.len() > MAX_NAME_LENGTH || name.matches('/').count() > MAX_HEIGHT {
            return Err(NameError::new(format!(
                "a name may have at most {MAX_HEIGHT} steps and {MAX_NAME_LENGTH} bytes when it is spelled out"
            )));
        }
        match addition {
            Addition::Levels(steps) => steps
                .into_iter()
                .for_each(|step| self.levels.push(self.top().extend(step))),
            Addition::Foreign(change, level) => {
                let below = std::mem::replace(
                    self,
                    Tower {
                        name: String::new(),
                        base: BaseKind::Foreign,
                        levels: vec![*level],
                        origin: None,
                    },
                );
                self.origin = Some(Origin { below, change }.into());
            }
        }
        self.name = name;
        let top = self.levels.len() - 1;
        self.levels[top].name = Some(self.name.clone());
        Ok(())
    }

    /// The canonical spelling of a step and what it adds, or why it gives no field.
    fn check(&self, extension: &Extension) -> Result<(Extension, Addition), String> {
        let top = self.top();
        let quadratic = |constant| Step {
            kind: StepKind::Quadratic,
            constant,
        };
        match extension {
            Extension::ArtinSchreier(constant) => {
                let constant = self.value_of(constant)?;
                if !constant.dot(&top.trace_mask()) {
                    return Err("its constant C has trace 0, so y^2 + y + C is reducible".into());
                }
                Ok((
                    Extension::ArtinSchreier(top.spelling_of(&constant)),
                    Addition::Levels(vec![quadratic(constant)]),
                ))
            }
            Extension::Kummer(constant) => {
                let constant = self.value_of(constant)?;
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
                    Addition::Levels(vec![Step {
                        kind: StepKind::Cubic,
                        constant,
                    }]),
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
                Ok((
                    extension.clone(),
                    Addition::Levels(constants.map(quadratic).into()),
                ))
            }
            Extension::Root(terms) => self.check_root(terms),
            Extension::Basis(values) => self.check_basis(values),
        }
    }

    fn check_root(&self, terms: &[(usize, Constant)]) -> Result<(Extension, Addition), String> {
        let top = self.top();
        let mut relation = vec![Bits::default(); terms[0].0 + 1];
        for (exponent, coefficient) in terms {
            relation[*exponent] = self.value_of(coefficient)?;
        }
        if relation.pop().as_ref() != Some(&top.one) {
            return Err(
                "its polynomial must be monic, but the leading coefficient is not one".into(),
            );
        }
        // The paper's steps have kernels of their own, and a field has only one name.
        let reducible = || "its polynomial is reducible".to_owned();
        match &relation[..] {
            [c, linear] if *linear == top.one => {
                return self
                    .check(&Extension::ArtinSchreier(top.spelling_of(c)))
                    .map_err(|_| reducible());
            }
            [c, linear, square] if linear.is_zero() && square.is_zero() => {
                return self
                    .check(&Extension::Kummer(top.spelling_of(c)))
                    .map_err(|_| reducible());
            }
            _ => {}
        }
        let level = top.adjoin(&relation).ok_or_else(reducible)?;
        // A coefficient in letters may come to zero.
        let is_present = |(exponent, _): &&(usize, Constant)| {
            !relation.get(*exponent).is_some_and(Bits::is_zero)
        };
        let canonical = |(exponent, _): &(usize, Constant)| match relation.get(*exponent) {
            Some(value) if *value != top.one => (*exponent, Constant::Coordinates(value.clone())),
            _ => (*exponent, Constant::One),
        };
        Ok((
            Extension::Root(terms.iter().filter(is_present).map(canonical).collect()),
            Addition::Foreign(Change::Root(relation), level.into()),
        ))
    }

    fn check_basis(&self, values: &[Constant]) -> Result<(Extension, Addition), String> {
        let (top, count) = (self.top(), values.len());
        if count != top.degree {
            return Err(format!(
                "a basis there has {} values, not {count}",
                top.degree
            ));
        }
        let values = values
            .iter()
            .map(|value| self.value_of(value))
            .collect::<Result<Vec<_>, _>>()?;
        let back = Matrix::from_images(count, values.clone());
        let Some(into) = back.inverse() else {
            let last = first_dependence(values.into_iter()).bit_len() - 1;
            return Err(format!(
                "its values are linearly dependent: V{last} is zero or a sum of earlier ones"
            ));
        };
        let (canonical, level) = (
            values.into_iter().map(Constant::Coordinates).collect(),
            top.in_basis(&into, &back),
        );
        Ok((
            Extension::Basis(canonical),
            Addition::Foreign(Change::Basis(into), level.into()),
        ))
    }

    /// Whether this is a normal base without steps.
    pub fn is_normal_basis(&self) -> bool {
        self.levels.len() == 1 && self.base.is_normal()
    }
}
