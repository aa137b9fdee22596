//! Karatsuba's formulas, evaluated symbolically on products of base elements that are not yet added up or reduced.
//! Multiplying by a step's constant is then a few shifts. A *block* here is one coefficient over the base.

use crate::levels::formula;
use ext_basis_model::algebra::Bits;
use ext_basis_model::tower::{StepKind, Tower};
use gf2_core::plan::members;
use std::collections::BTreeSet;

/// A step's constant as a matrix over the base field: `[input block][output block]`, each a
/// polynomial in α.
pub(crate) type Constant = Vec<Vec<Bits>>;

/// The highest power of α in a step's constant that is still worth doing by shifts.
const MAX_SHIFT: usize = 12;

/// Multiplication by `value`, an element of `level`, as a [`Constant`]. `None` if it needs shifts beyond [`MAX_SHIFT`].
pub(crate) fn constant(tower: &Tower, level: usize, value: &Bits) -> Option<Constant> {
    let (base, level) = (&tower.levels[0], &tower.levels[level]);
    let starts = || (0..level.degree).step_by(base.degree);
    let entries = |input: usize| {
        let image = level.mul(value, &base.one.shl(input));
        starts()
            .map(|output| base.to_power.apply(&image.slice(output, base.degree)))
            .collect()
    };
    let matrix: Constant = starts().map(entries).collect();
    matrix
        .iter()
        .flatten()
        .all(|entry| entry.bit_len() <= MAX_SHIFT + 1)
        .then_some(matrix)
}

/// A term of a sum: the product of `len` coefficients that starts at `first`, times α to the power `shift`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Shifted {
    pub(crate) first: u32,
    pub(crate) len: u32,
    pub(crate) shift: u32,
}

/// An unreduced block, as a sum that is not yet computed.
pub(crate) type Pending = BTreeSet<Shifted>;

/// The blocks of one step's product. `multiply(set)` gives the product of the sums of that set of each operand's parts.
pub(crate) fn step_product(
    kind: StepKind,
    constant: &Constant,
    mut multiply: impl FnMut(u32) -> Vec<Pending>,
) -> Vec<Pending> {
    let formula = formula(kind);
    let products: Vec<Vec<Pending>> = formula.factors.iter().map(|&set| multiply(set)).collect();
    let zero = vec![Pending::new(); constant.len()];
    let sum = |set: u32| members(set).fold(zero.clone(), |sum, j| add(&sum, &products[j]));
    let parts = formula.results.iter();
    parts
        .flat_map(|&(plain, by_constant)| add(&sum(plain), &scaled(constant, &sum(by_constant))))
        .collect()
}

/// The blocks of a product through all `steps`, as sums of base products with no intermediate results. Each base
/// product is pushed to `factors` as the set of blocks that it sums, and a term's `first` is its index there.
///
/// `blocks` has, for each block of an operand, the set of original blocks that it sums. Start with the singletons.
pub(crate) fn flattened(
    steps: &[(StepKind, Constant)],
    blocks: &[u32],
    factors: &mut Vec<u32>,
) -> Vec<Pending> {
    let Some(((kind, constant), below)) = steps.split_last() else {
        factors.push(blocks[0]);
        return vec![Pending::from([Shifted {
            first: factors.len() as u32 - 1,
            len: 1,
            shift: 0,
        }])];
    };
    step_product(*kind, constant, |parts| {
        let sum = |i| members(parts).fold(0, |sum, part| sum ^ blocks[part * constant.len() + i]);
        flattened(
            below,
            &(0..constant.len()).map(sum).collect::<Vec<_>>(),
            factors,
        )
    })
}

fn add(a: &[Pending], b: &[Pending]) -> Vec<Pending> {
    a.iter().zip(b).map(|(a, b)| a ^ b).collect()
}

/// `blocks` times `constant`: each power of α in an entry becomes a shift.
fn scaled(constant: &Constant, blocks: &[Pending]) -> Vec<Pending> {
    let mut result = vec![Pending::new(); blocks.len()];
    for (block, entries) in blocks.iter().zip(constant) {
        for (sum, entry) in result.iter_mut().zip(entries) {
            for power in entry.ones() {
                let shifted = block.iter().map(|term| Shifted {
                    shift: term.shift + power as u32,
                    ..*term
                });
                *sum = &*sum ^ &shifted.collect();
            }
        }
    }
    result
}
