//! The densities that follow from a normal basis's weight and cross sum.

use crate::name::{Constant, Extension};

/// The basis whose density a search minimises.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Objective {
    /// The normal basis itself.
    Normal,
    /// Its `/as` extension.
    ArtinSchreier,
    /// Its `/kummer` extension, which exists only where α is no cube.
    Kummer,
    /// Its `/witt` extension.
    Witt,
}

impl Objective {
    /// Every objective.
    pub const ALL: [Self; 4] = [Self::Normal, Self::ArtinSchreier, Self::Kummer, Self::Witt];

    /// The step over the normal base, with its default constant.
    pub fn step(self) -> Option<Extension> {
        match self {
            Self::Normal => None,
            Self::ArtinSchreier => Some(Extension::ArtinSchreier(Constant::Generator)),
            Self::Kummer => Some(Extension::Kummer(Constant::Generator)),
            Self::Witt => Some(Extension::Witt),
        }
    }

    /// The degree over the normal base.
    pub fn step_degree(self) -> usize {
        self.step().map_or(1, |step| step.degree())
    }

    /// What follows the base in the name of the basis.
    pub fn suffix(self) -> &'static str {
        match self {
            Self::Normal => "",
            Self::ArtinSchreier => "/as",
            Self::Kummer => "/kummer",
            Self::Witt => "/witt",
        }
    }

    /// The density over a normal base of this degree, weight and cross sum.
    pub fn density(self, degree: usize, weight: u64, cross_sum: u64) -> u64 {
        // In the products of the new basis vectors, a coefficient 1 costs nw, and α or α² costs S.
        let (ones, alphas) = match self {
            Self::Normal => (1, 0),
            Self::ArtinSchreier => (4, 1),
            Self::Kummer => (6, 3),
            Self::Witt => (16, 9),
        };
        ones * degree as u64 * weight + alphas * cross_sum
    }
}
