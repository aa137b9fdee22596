//! The field that a name stands for, level by level.
//!
//! Building a field handles public data only, and takes time that depends on it.

mod base;
mod constants;
mod extend;
mod foreign;
mod gaussian;
mod level;
mod relations;
mod steps;

pub(crate) use base::is_modulus;
pub use foreign::{Change, Origin};
pub use gaussian::{gaussian_exists, gaussian_indices, gaussian_table, least_gaussian_type};
pub use level::{Level, Step, StepKind};

use crate::NameError;
use crate::name::{Extension, Name};
use std::sync::Arc;

/// The kind of basis at the bottom of a tower.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BaseKind {
    /// A Gaussian normal basis.
    Gaussian {
        /// Its type.
        t: usize,
    },
    /// A normal basis given by a modulus and an element.
    Normal,
    /// A polynomial basis.
    Polynomial,
    /// The basis that an `ext` or a `basis` step made, in which no kernel sees any structure.
    Foreign,
}

impl BaseKind {
    /// Whether it is known to be a normal basis.
    pub fn is_normal(self) -> bool {
        matches!(self, BaseKind::Gaussian { .. } | BaseKind::Normal)
    }
}

/// A field with its basis, and the subfields that it is built on.
#[derive(Clone, Debug)]
pub struct Tower {
    /// The resolved name, the same for every spelling. It parses to this tower.
    pub name: String,
    /// The kind of `levels[0]`.
    pub base: BaseKind,
    /// The levels, base first. A `witt` step makes two. After an `ext` or a `basis` step they start anew.
    pub levels: Vec<Level>,
    /// Where a foreign base comes from.
    pub origin: Option<Arc<Origin>>,
}

impl Tower {
    /// Builds the field with a name that leaves no pick to the library. A refusal carries no
    /// suggestion: [`resolve::tower`](crate::resolve::tower) adds those, and the picks.
    pub fn from_name(name: &Name) -> Result<Tower, NameError> {
        name.check_limits()?;
        let (base, level) = base::build(&name.base)?;
        let mut tower = Tower {
            name: level.name.clone().unwrap_or_default(),
            base,
            levels: vec![level],
            origin: None,
        };
        name.steps.iter().try_for_each(|step| tower.push(step))?;
        Ok(tower)
    }

    /// This tower with one more step. A refusal carries no suggestion.
    pub fn extended(&self, step: &Extension) -> Result<Tower, NameError> {
        let degree = self.top().degree * step.degree();
        Name::from(crate::name::Base::Degree(degree)).check_limits()?;
        let mut tower = self.clone();
        tower.push(step)?;
        Ok(tower)
    }

    /// The tower before the last step, if there is a step.
    pub fn below(&self) -> Option<Tower> {
        let named = self.levels[..self.levels.len() - 1]
            .iter()
            .rposition(|level| level.name.is_some());
        named
            .map(|height| self.up_to(height))
            .or_else(|| Some(self.origin.as_ref()?.below.clone()))
    }

    /// The tower of the levels up to a named one.
    pub fn up_to(&self, height: usize) -> Tower {
        Tower {
            name: self.levels[height].name.clone().unwrap_or_default(),
            base: self.base,
            levels: self.levels[..=height].to_vec(),
            origin: self.origin.clone(),
        }
    }

    /// The tower before any `ext` or `basis` step.
    pub fn bottom(&self) -> &Tower {
        self.origin
            .as_ref()
            .map_or(self, |origin| origin.below.bottom())
    }

    /// The type of the base, if that is an optimal normal basis. Up to degree 2 the two types are one basis, of type 1.
    pub fn optimal_type(&self) -> Option<usize> {
        match self.base {
            BaseKind::Gaussian { t: 1 | 2 } if self.levels[0].degree <= 2 => Some(1),
            BaseKind::Gaussian { t: t @ (1 | 2) } => Some(t),
            _ => None,
        }
    }

    /// The whole field.
    pub fn top(&self) -> &Level {
        &self.levels[self.levels.len() - 1]
    }
}
