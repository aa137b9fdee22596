//! Splits a tower's tables into blocks over its base.
//!
//! Call the coordinates of c·bᵢ·bⱼ, over all pairs from a level's basis, the block of the factor c.
//! The tables of a field are the block of 1. Above a step the basis is yᵃ·bᵢ, so the block of c is
//! made of blocks of the level below: one for each pair (a, a′) and each coefficient of c·y^(a+a′).
//! Repeated down to the base, this yields the paper's formulas, and their like for any tower.
//! Equal factors are merged on the way, which keeps tall towers cheap.

use crate::algebra::Bits;
use crate::tower::{Change, Level, Origin, StepKind, Tower};
use std::collections::BTreeMap;

/// For each non-zero factor: the first table that its block falls in, and how often it does.
pub(super) type Factors = BTreeMap<Bits, BTreeMap<usize, u64>>;

/// The tower whose base holds the blocks: the bottom, or the last change of basis.
pub(super) fn floor(tower: &Tower) -> &Tower {
    match tower.origin.as_deref() {
        Some(Origin {
            below,
            change: Change::Root(_),
        }) => floor(below),
        _ => tower,
    }
}

/// The blocks over the base of the [`floor`] that make up the block of `factor` at the top of the tower.
pub(super) fn base_factors(mut tower: &Tower, factor: &Bits) -> Factors {
    let mut factors = Factors::from([(factor.clone(), BTreeMap::from([(0, 1)]))]);
    loop {
        for [below, level] in tower.levels.array_windows().rev() {
            let step = level.step.as_ref().expect("only the base has no step");
            let mut relation = vec![Bits::default(); step.kind.degree()];
            relation[0] = step.constant.clone();
            if step.kind == StepKind::Quadratic {
                relation[1] = below.one.clone();
            }
            factors = descend(&factors, &relation, below);
        }
        let Some(Origin {
            below,
            change: Change::Root(relation),
        }) = tower.origin.as_deref()
        else {
            return factors;
        };
        (factors, tower) = (descend(&factors, relation, below.top()), below);
    }
}

/// Goes down the step yᵈ = Σ `relation[j]`·yʲ.
fn descend(factors: &Factors, relation: &[Bits], below: &Level) -> Factors {
    let (d, n) = (relation.len(), below.degree);
    let terms = relation.iter().enumerate().filter(|(_, c)| !c.is_zero());
    let terms: Vec<_> = terms
        .map(|(j, c)| (j, (*c != below.one).then(|| below.mul_matrix(c))))
        .collect();
    let mut parts = Factors::new();
    for (factor, uses) in factors {
        // The coefficients of factor·y^sum.
        let mut coefficients: Vec<Bits> = (0..d).map(|j| factor.slice(j * n, n)).collect();
        for sum in 0..2 * d - 1 {
            let pairs = (d - sum.abs_diff(d - 1)) as u64;
            for (j, coefficient) in coefficients
                .iter()
                .enumerate()
                .filter(|(_, c)| !c.is_zero())
            {
                let part = parts.entry(coefficient.clone()).or_default();
                for (first_table, times) in uses {
                    *part.entry(first_table + j * n).or_default() += pairs * times;
                }
            }
            coefficients.rotate_right(1);
            let overflow = std::mem::take(&mut coefficients[0]);
            for (j, times_coefficient) in &terms {
                coefficients[*j] ^= &times_coefficient
                    .as_ref()
                    .map_or_else(|| overflow.clone(), |map| map.apply(&overflow));
            }
        }
    }
    parts
}
