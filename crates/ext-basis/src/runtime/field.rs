//! Fields from their names, and the methods of [`Field`] that need a field's mathematics.

use crate::algorithms::{elements::Elements, kernels::Planned};
use crate::field::named::Named;
use crate::layouts::LayoutKind;
use crate::{Backend, Field};
use ext_basis_model::{iso::Hub, resolve, tower::Tower};
use std::{fmt, str::FromStr};

impl Field {
    /// Builds the field with this name.
    ///
    /// # Errors
    /// If the name is malformed, beyond a limit, or names no field.
    pub fn new(name: &str) -> Result<Self, NameError> {
        resolve::tower(name)
            .map(Self::from_tower)
            .map_err(NameError)
    }

    pub(crate) fn from_tower(tower: Tower) -> Self {
        Self::from_named(Named::new(tower))
    }

    /// The field before the last step, or `None` if there is no step.
    pub fn below(&self) -> Option<Self> {
        self.tower()
            .below()
            .map(|tower| self.on_same_backend(Self::from_tower(tower)))
    }

    /// The field before any step.
    pub fn base(&self) -> Self {
        if self.name().contains('/') {
            self.on_same_backend(Self::from_tower(self.tower().bottom().up_to(0)))
        } else {
            self.clone()
        }
    }

    pub(crate) fn tower(&self) -> &Tower {
        &self.named().tower
    }

    pub(crate) fn hub(&self) -> &Hub {
        self.named().hub()
    }

    pub(crate) fn sliced_cost(&self) -> u64 {
        ext_basis_model::cost::of_tower(self.tower())
    }

    #[inline]
    pub(crate) fn elements(&self) -> Elements<Planned<'_>> {
        self.elements_on(self.backend())
    }

    #[inline]
    pub(crate) fn elements_on(&self, backend: Backend) -> Elements<Planned<'_>> {
        Elements(Planned {
            backend,
            plan: self.named().elements(),
        })
    }

    /// This field with a run-time plan for its own bit planes.
    pub(crate) fn with_planned_planes(&self) -> Self {
        self.named().plan_own_planes();
        self.on_same_backend(Self::from_named(self.named().clone()))
    }

    /// This field with a run-time plan for its fastest layout, and that layout.
    pub(crate) fn with_planned_vectors(&self) -> (Self, LayoutKind) {
        let named = self.named();
        let kind = LayoutKind::fastest(self.backend(), self.degree(), |kind| {
            named.plan_layout(kind)
        });
        named.plan_layout(kind);
        (self.on_same_backend(Self::from_named(named.clone())), kind)
    }
}

impl FromStr for Field {
    type Err = NameError;

    fn from_str(name: &str) -> Result<Self, NameError> {
        Self::new(name)
    }
}

/// Why a name is no field. Its message gives the reason, and any suggestion.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NameError(pub(crate) ext_basis_model::NameError);

impl NameError {
    /// A nearby name that works, where there is one.
    pub fn suggestion(&self) -> Option<&str> {
        self.0.suggestion()
    }
}

impl fmt::Display for NameError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl std::error::Error for NameError {}
