//! Builds a level's model from the model of the level K below.
//!
//! The new power basis is that of g = y + r (quadratic) or g = r·y (cubic), for a small r in K.
//! Then g² + g or g³ lies in K, and g has full degree as soon as that element generates K.

use super::{Level, Step, StepKind};
use crate::algebra::{Bits, Matrix, Quotient};

impl Level {
    /// The unnamed level that `step` makes of this one. The step must give a field.
    pub(super) fn extend(&self, step: Step) -> Level {
        let (below, blocks) = (&self.quotient, step.kind.degree());
        let degree = blocks * self.degree;
        let c = self.to_power.apply(&step.constant);
        let r = offset(below, step.kind, &c);

        let mut one = vec![Bits::default(); blocks];
        one[0] = Bits::unit(0);
        let times_g = |a: &Vec<Bits>| {
            let scale = |block: &Bits| below.mul(block, &r);
            let wrapped = below.mul(&a[blocks - 1], &c);
            Some(match step.kind {
                StepKind::Quadratic => vec![scale(&a[0]) ^ &wrapped, scale(&a[1]) ^ &a[0] ^ &a[1]],
                StepKind::Cubic => vec![scale(&wrapped), scale(&a[0]), scale(&a[1])],
            })
        };
        let powers: Vec<Vec<Bits>> = std::iter::successors(Some(one), times_g)
            .take(degree + 1)
            .collect();

        let mut coordinates = vec![Bits::default(); degree + 1];
        for j in 0..blocks {
            let block = powers.iter().map(|power| power[j].clone()).collect();
            let block = Matrix::from_images(self.degree, block).then(&self.from_power);
            for (power, part) in coordinates.iter_mut().zip(block.images()) {
                power.add_shifted(part, j * self.degree);
            }
        }
        Level {
            square: Default::default(),
            step: Some(step),
            generator: self.one.shl(self.degree),
            ..Level::from_powers(degree, coordinates.into_iter())
        }
    }
}

/// The least r that gives g full degree. One exists: every trace and every class of non-cubes
/// holds a generator of K.
fn offset(below: &Quotient, kind: StepKind, c: &Bits) -> Bits {
    let suits = |r: &Bits| match kind {
        StepKind::Quadratic => below.is_generator(&(below.square(r) ^ r ^ c)),
        StepKind::Cubic => below.is_generator(&below.mul(&below.mul(&below.square(r), r), c)),
    };
    let mut candidates = (0..=u64::MAX).map(|r| below.reduce(&Bits::from_words(&[r])));
    candidates
        .find(suits)
        .expect("most elements generate the field")
}
