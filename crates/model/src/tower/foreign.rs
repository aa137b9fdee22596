//! The steps `ext` and `basis`, which make other people's bases.

use super::{Level, Tower};
use crate::algebra::{Bits, Matrix, first_dependence};

/// How a foreign base was made.
#[derive(Clone, Debug)]
pub struct Origin {
    /// The tower before the step.
    pub below: Tower,
    /// The step.
    pub change: Change,
}

/// What a step did to the field below.
#[derive(Clone, Debug)]
pub enum Change {
    /// It adjoined a root of yᵈ = Σ cⱼyʲ, for these d coefficients.
    Root(Vec<Bits>),
    /// It changed the basis. This takes the old coordinates to the new.
    Basis(Matrix),
}

impl Level {
    /// The unnamed level with a root of yᵈ = Σ `relation[j]`·yʲ, or `None` if that is no field.
    ///
    /// The power basis is that of y + r. In a field, at least half of the first 64 r give it full degree.
    pub(super) fn adjoin(&self, relation: &[Bits]) -> Option<Level> {
        let (n, degree) = (self.degree, self.degree * relation.len());
        let mut wrapped = vec![Bits::default(); n];
        for (j, coefficient) in relation.iter().enumerate().filter(|(_, c)| !c.is_zero()) {
            for (sum, image) in wrapped
                .iter_mut()
                .zip(self.mul_matrix(coefficient).images())
            {
                sum.add_shifted(image, j * n);
            }
        }
        let times_y =
            Matrix::from_images(degree, (n..degree).map(Bits::unit).chain(wrapped).collect());
        for r in 0..1 << n.min(6) {
            let times_r = self
                .mul_matrix(&self.from_power.apply(&Bits::from_words(&[r])))
                .on_blocks(relation.len());
            let powers = || {
                std::iter::successors(Some(self.one.clone()), |a| {
                    Some(times_y.apply(a) ^ &times_r.apply(a))
                })
            };
            let minimal = first_dependence(powers());
            if !minimal.is_irreducible() {
                return None;
            } else if minimal.degree() == Some(degree) {
                return Some(Level {
                    square: Default::default(),
                    generator: self.one.shl(n),
                    ..Level::from_powers(degree, powers())
                });
            }
        }
        None
    }

    /// The same field and generator in the basis of the images of `back`, whose inverse is `into`.
    pub(super) fn in_basis(&self, into: &Matrix, back: &Matrix) -> Level {
        Level {
            square: Default::default(),
            name: None,
            step: None,
            one: into.apply(&self.one),
            generator: into.apply(&self.generator),
            to_power: back.then(&self.to_power),
            from_power: self.from_power.then(into),
            ..self.clone()
        }
    }
}

impl Tower {
    /// The map that keeps each element of the level with this name, if there is such a level. It keeps
    /// coordinates too, unless a `basis` step follows.
    pub fn inclusion(&self, name: &str) -> Option<Matrix> {
        let pad = |images: Vec<Bits>| Matrix::from_images(self.top().degree, images);
        if let Some(level) = self
            .levels
            .iter()
            .find(|level| level.name.as_deref() == Some(name))
        {
            return Some(pad((0..level.degree).map(Bits::unit).collect()));
        }
        let origin = self.origin.as_ref()?;
        Some(pad(origin
            .below
            .inclusion(name)?
            .images()
            .iter()
            .map(|image| origin.lift(image))
            .collect()))
    }

    /// α or x, and then each adjoined root, as elements of the whole field. Each comes with its degree over those
    /// before it.
    pub fn generators(&self) -> Vec<(Bits, usize)> {
        let mut generators = Vec::new();
        if let Some(origin) = &self.origin {
            generators.extend(
                origin
                    .below
                    .generators()
                    .iter()
                    .map(|(root, degree)| (origin.lift(root), *degree)),
            );
        }
        let mut below = self.origin.as_ref().map(|origin| origin.below.top().degree);
        for level in &self.levels {
            if below != Some(level.degree) {
                generators.push((level.generator.clone(), level.degree / below.unwrap_or(1)));
            }
            below = Some(level.degree);
        }
        generators
    }
}

impl Origin {
    /// An element of the field below, in the coordinates after the step.
    fn lift(&self, value: &Bits) -> Bits {
        match &self.change {
            Change::Root(_) => value.clone(),
            Change::Basis(into) => into.apply(value),
        }
    }
}
