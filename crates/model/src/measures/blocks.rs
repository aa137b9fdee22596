//! Splits a tower's tables into blocks over its base.
//!
//! Call the coordinates of c·bᵢ·bⱼ, over all pairs from a level's basis, the block of the factor c.
//! The tables of a field are the block of 1. Above a step the basis is yᵃ·bᵢ, so the block of c is
//! made of blocks of the level below: one for each pair (a, a′) and each coefficient of c·y^(a+a′).
//! Repeated down to the base, this yields the paper's formulas, and their like for any tower.
//! Equal factors are merged on the way, which keeps tall towers cheap.

use crate::algebra::Bits;
use crate::tower::{Level, Step, StepKind, Tower};
use std::collections::BTreeMap;

/// For each non-zero factor: the first table that its block falls in, and how often it does.
pub(super) type Factors = BTreeMap<Bits, BTreeMap<usize, u64>>;

/// The blocks over the base that make up the block of `factor` at the top of the tower.
pub(super) fn base_factors(tower: &Tower, factor: &Bits) -> Factors {
    let mut factors = Factors::from([(factor.clone(), BTreeMap::from([(0, 1)]))]);
    for pair in tower.levels.windows(2).rev() {
        let step = pair[1].step.as_ref().expect("only the base has no step");
        factors = descend(&factors, step, &pair[0]);
    }
    factors
}

fn descend(factors: &Factors, step: &Step, below: &Level) -> Factors {
    let (d, n) = (step.kind.degree(), below.degree);
    let times_constant = below.mul_matrix(&step.constant);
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
            coefficients[0] = times_constant.apply(&overflow);
            if step.kind == StepKind::Quadratic {
                coefficients[1] ^= &overflow;
            }
        }
    }
    parts
}
