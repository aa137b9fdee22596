//! The library's pick for a bare degree. All data here is public.
//!
//! The candidates for GF(2ᵐ) are the towers of quadratic and cubic steps, in every order, over a
//! normal base. The base is each optimal normal basis of its degree or, where there is none, the
//! [`lightest`]: all others cost the same. The least [`cost::of_shape`] wins. Ties go to the greater
//! base, then to the lesser type, then to the tower that takes a quadratic step sooner.
//!
//! Users store coordinates in the picks, so **no change here may alter one**.

mod constants;

use crate::name::{Base, MAX_DEGREE, Name};
use crate::tower::{BaseKind, StepKind, gaussian_exists};
use crate::{NameError, cost, lightest};
use std::cmp::Reverse;

/// A tower whose constants are not yet chosen.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Candidate {
    /// The degree of the base.
    pub base_degree: usize,
    /// An optimal normal basis, or [`BaseKind::Normal`] for the lightest known.
    pub base: BaseKind,
    /// The steps, lowest first.
    pub steps: Vec<StepKind>,
    /// The operation count of a bit-sliced product.
    pub cost: u64,
}

impl Candidate {
    /// The resolved name.
    pub fn name(&self) -> Result<Name, NameError> {
        let n = self.base_degree;
        let base = match self.base {
            BaseKind::Gaussian { t } => Base::Gaussian { n, t: Some(t) },
            _ => lightest::pick(n).ok_or_else(|| beyond_limits(n))?.base(),
        };
        with_constants(base, &self.steps)
    }
}

pub use constants::with_constants;

/// What the bare degree `m` names.
///
/// ```
/// let name = ext_basis_model::picks::pick(233)?;
/// assert_eq!(name.to_string(), "gnb:233:2");
/// # Ok::<(), ext_basis_model::NameError>(())
/// ```
pub fn pick(m: usize) -> Result<Name, NameError> {
    let ranked = candidates(m);
    ranked.first().ok_or_else(|| beyond_limits(m))?.name()
}

/// The candidates of degree `m`, best first. Empty if `m` is outside 1..=[`MAX_DEGREE`].
pub fn candidates(m: usize) -> Vec<Candidate> {
    let mut all = Vec::new();
    for (n, steps) in shapes(m) {
        let optimal = [1, 2].into_iter().filter(|&t| gaussian_exists(n, t));
        let mut bases: Vec<BaseKind> = optimal.map(|t| BaseKind::Gaussian { t }).collect();
        if bases.is_empty() {
            bases.push(BaseKind::Normal);
        }
        all.extend(bases.into_iter().map(|base| Candidate {
            base_degree: n,
            base,
            steps: steps.clone(),
            cost: cost::of_shape(base, n, &steps),
        }));
    }
    all.sort_by_cached_key(|candidate| {
        let optimal_type = match candidate.base {
            BaseKind::Gaussian { t } => Some(t),
            _ => None,
        };
        let degrees: Vec<usize> = candidate.steps.iter().map(|step| step.degree()).collect();
        (
            candidate.cost,
            Reverse(candidate.base_degree),
            optimal_type,
            degrees,
        )
    });
    all
}

/// Every base degree and list of steps that can make a field of degree `m`.
pub fn shapes(m: usize) -> Vec<(usize, Vec<StepKind>)> {
    if !(1..=MAX_DEGREE).contains(&m) {
        return Vec::new();
    }
    let mut all = vec![(m, Vec::new())];
    // In odd degree everything is a cube, so a cubic step needs an even degree below.
    for (step, divisor) in [(StepKind::Quadratic, 2), (StepKind::Cubic, 6)] {
        if m.is_multiple_of(divisor) {
            for (n, mut steps) in shapes(m / step.degree()) {
                steps.push(step);
                all.push((n, steps));
            }
        }
    }
    all
}

fn beyond_limits(degree: usize) -> NameError {
    NameError::new(format!(
        "the degree must be from 1 to {MAX_DEGREE}, not {degree}"
    ))
}
