//! Products of single elements over a Gaussian basis, by cyclic convolution.

use super::cost;
use crate::heap::IntoStore;
use crate::pending::{Pending, constant, flattened};
use crate::tables::sparse;
use ext_basis_model::algebra::Bits;
use ext_basis_model::tower::{BaseKind, Tower, gaussian_indices};
use gf2_core::plan::{Cyclic, CyclicTower, Store, Term};
use std::collections::BTreeMap;

/// The cost in cycles of a product by [`cyclic`], in the Gaussian basis of degree `n` and type `t`.
pub(super) fn cyclic_cost(n: usize, t: usize) -> usize {
    let (long, short) = (n * t + 1, short_length(n, t));
    let spread = (short.div_ceil(64) + long.div_ceil(64)) * n.div_ceil(1024);
    let collect = 2 * n.div_ceil(64) * long.div_ceil(1024);
    3 * (spread + collect) + cost::convolution(short, long) + 25
}

/// The coefficients in the short factor. An even type needs only half, since γᵏ and γ⁻ᵏ come together.
fn short_length(n: usize, t: usize) -> usize {
    if t.is_multiple_of(2) {
        n * t / 2
    } else {
        n * t
    }
}

/// The plan of a product in the Gaussian basis of degree `n` and type `t`, with p = nt + 1.
///
/// An element is a sum of powers γᵏ, 0 < k < p, of a p-th root of unity, and 1 is the sum of all.
/// So for odd types a coordinate of the product D is Dₖ + D₀. For even types, γᵏ and γ⁻ᵏ come
/// together: half of one factor suffices, and a coordinate is Dₖ + D₋ₖ.
///
/// The short factor starts at γ¹, so the convolution holds Dₖ at position k - 1, or `shift`
/// places above that.
pub(super) fn cyclic(n: usize, t: usize, shift: usize) -> Cyclic {
    let (period, short, coordinate) = (n * t + 1, short_length(n, t), gaussian_indices(n, t));
    let padded = if t <= 2 && n <= 256 {
        128 * n.div_ceil(64)
    } else {
        period
    };
    let mut exponents = vec![0; n];
    (1..period).for_each(|k| exponents[coordinate[k]] = k);
    let partner = |k: usize| {
        if t.is_multiple_of(2) {
            period - k
        } else {
            period
        }
    };
    let back = exponents
        .iter()
        .enumerate()
        .flat_map(|(i, &k)| [k, partner(k)].map(|k| (i, (k - 1 + shift) % period)));
    Cyclic {
        period,
        short: sparse(short, n, (1..=short).map(|k| (k - 1, coordinate[k])), 1),
        long: sparse(padded, n, (1..period).map(|k| (k, coordinate[k])), 1),
        back: sparse(n, period, back, 2),
    }
}

/// The cost and the plan of a product at `level` that adds up convolutions and converts back only once, if the base is
/// an optimal normal basis and the kernel can hold the tower. There α is γ or γ + γ⁻¹, so constants of low degree in α
/// are a few shifts.
pub(super) fn cyclic_tower(tower: &Tower, level: usize) -> Option<(usize, CyclicTower)> {
    let BaseKind::Gaussian { t: t @ (1 | 2) } = tower.base else {
        return None;
    };
    let n = tower.levels[0].degree;
    let count = tower.levels[level].degree / n;
    if n >= 256 || count > CyclicTower::MAX_COEFFICIENTS {
        return None;
    }
    let step = |below: usize| {
        let step = tower.levels[below + 1].step.as_ref()?;
        Some((step.kind, constant(tower, below, &step.constant)?))
    };
    let steps: Vec<_> = (0..level).map(step).collect::<Option<_>>()?;
    let mut factors = Vec::new();
    let results = flattened(
        &steps,
        &(0..count).map(|block| 1 << block).collect::<Vec<_>>(),
        &mut factors,
    );
    let highest = results
        .iter()
        .flatten()
        .map(|term| term.shift as usize)
        .max()
        .unwrap_or(0);
    if t * highest > CyclicTower::MAX_SHIFT || short_length(n, t) + t * highest > n * t + 2 {
        return None;
    }
    // For type 2, α has a term γ⁻¹. Every term is multiplied by γ^highest, so that all shifts are upwards.
    let (offset, alpha) = if t == 2 {
        (highest, Bits::from_ones([0, 2]))
    } else {
        (0, Bits::unit(1))
    };
    let terms = |block: &Pending| -> Store<Term> {
        let mut by_shift = BTreeMap::<u32, u32>::new();
        for term in block {
            let start = Bits::unit(offset.saturating_sub(term.shift as usize));
            for shift in (0..term.shift)
                .fold(start, |power, _| power.mul(&alpha))
                .ones()
            {
                *by_shift.entry(shift as u32).or_default() ^= 1 << term.first;
            }
        }
        by_shift
            .into_iter()
            .filter(|&(_, set)| set != 0)
            .map(|(shift, set)| (set, shift))
            .collect::<Vec<_>>()
            .into_store()
    };
    let results: Vec<Store<Term>> = results.iter().map(terms).collect();
    let (words, all_terms) = (
        n.div_ceil(64),
        results.iter().map(|terms| terms.len()).sum::<usize>(),
    );
    let cost = count * (15 + 12 * words)
        + factors.len() * (cost::convolution(n, 2 * n) + 5)
        + 8 * all_terms;
    Some((
        cost,
        CyclicTower {
            base: cyclic(n, t, offset),
            factors: factors.into_store(),
            results: results.into_store(),
        },
    ))
}
