//! Products and squares in a tower over a polynomial basis.
//!
//! Both are sums of products in the base, each times an element of the tower, its *weight*.

use super::Binding;
use super::polynomial::{factor, is_sparse, prepared};
use crate::heap::IntoStore;
use crate::levels::formula;
use ext_basis_model::algebra::Bits;
use ext_basis_model::tower::{BaseKind, Tower};
use gf2_core::plan::{MOST_COEFFICIENTS, PolynomialTower, ScaledSum, members};
use std::collections::BTreeMap;

/// The set of coefficients that a product's factors add up, and its weight.
type Term = (u32, Bits);

/// The cost and the plan of a product at level `index`, if the kernel can hold it.
pub(super) fn product(
    tower: &Tower,
    index: usize,
    binding: Binding,
) -> Option<(usize, PolynomialTower<false>)> {
    let n = tower.levels[0].degree;
    let (words, coefficients) = (n.div_ceil(64), tower.levels[index].degree / n);
    if tower.base != BaseKind::Polynomial || words > 4 || coefficients > MOST_COEFFICIENTS {
        return None;
    }
    let plan = plan(tower, index, &karatsuba(tower, index), binding);
    let long_constants = plan.scaled.iter().filter(|sum| !sum.is_short).count();
    let (product, reduction) = (3 * words * words / 2 + 4, 4 * words + 10);
    let cost = (plan.factors.len() + long_constants) * product
        + (coefficients + long_constants) * reduction;
    // A run-time plan pays for its loops, and keeps its values in memory.
    Some((
        if binding == Binding::RunTime {
            4 * cost
        } else {
            cost
        },
        plan,
    ))
}

/// The plan of a square at a level that has a [`product`].
pub(super) fn square(tower: &Tower, index: usize, binding: Binding) -> PolynomialTower<true> {
    let (n, level) = (tower.levels[0].degree, &tower.levels[index]);
    let term = |i: usize| (1 << i, level.mul(&Bits::unit(i * n), &Bits::unit(i * n)));
    plan(
        tower,
        index,
        &(0..level.degree / n).map(term).collect::<Vec<Term>>(),
        binding,
    )
}

/// The terms of a product at level `index`: Karatsuba's formulas for all steps up to there, expanded into one.
fn karatsuba(tower: &Tower, index: usize) -> Vec<Term> {
    let level = &tower.levels[index];
    let Some(step) = &level.step else {
        return vec![(1, level.one.clone())];
    };
    let (below, formula) = (&tower.levels[index - 1], formula(step.kind));
    let (inner, coefficients) = (
        karatsuba(tower, index - 1),
        below.degree / tower.levels[0].degree,
    );
    let mut terms = Vec::new();
    for (j, &parts) in formula.factors.iter().enumerate() {
        let mut weight = Bits::default();
        for (part, &(plain, scaled)) in formula.results.iter().enumerate() {
            for (set, value) in [(plain, &below.one), (scaled, &step.constant)] {
                if set >> j & 1 == 1 {
                    weight.add_shifted(value, part * below.degree);
                }
            }
        }
        terms.extend(inner.iter().map(|(set, inner_weight)| {
            let set = members(parts)
                .map(|part| set << (part * coefficients))
                .sum();
            (set, level.mul(&weight, inner_weight))
        }));
    }
    terms
}

/// The kernel's plan for a sum of `terms`. For each coefficient of the result, it groups the products by constant.
fn plan<const IS_SQUARE: bool>(
    tower: &Tower,
    index: usize,
    terms: &[Term],
    binding: Binding,
) -> PolynomialTower<IS_SQUARE> {
    let (n, modulus) = (tower.levels[0].degree, tower.levels[0].quotient.modulus());
    // The most that a product may be shifted, and still be reduced in one go.
    let room = (n + 3)
        .saturating_sub(2 * modulus.slice(0, n).bit_len())
        .min(64);
    let prepared = prepared(modulus, binding);
    let takes_excess = is_sparse(modulus) && !prepared.folds_twice;
    let (mut plain, mut scaled) = (Vec::new(), Vec::new());
    for target in 0..tower.levels[index].degree / n {
        let mut by_constant = BTreeMap::<Bits, u32>::new();
        for (j, (_, weight)) in terms.iter().enumerate() {
            *by_constant.entry(weight.slice(target * n, n)).or_default() |= 1 << j;
        }
        by_constant.remove(&Bits::default());
        plain.push(by_constant.remove(&Bits::unit(0)).unwrap_or(0));
        scaled.extend(by_constant.into_iter().map(|(value, products)| {
            let constant = factor(&value);
            let is_short =
                takes_excess && !constant.terms.is_empty() && value.bit_len() <= room + 1;
            ScaledSum {
                target,
                products,
                constant,
                is_short,
            }
        }));
    }
    PolynomialTower {
        modulus: prepared,
        factors: terms
            .iter()
            .map(|&(set, _)| set)
            .collect::<Vec<_>>()
            .into_store(),
        plain: plain.into_store(),
        scaled: scaled.into_store(),
    }
}
