//! The paper's Karatsuba formulas, on unreduced polynomials in the scratch.

use crate::program::{Row, Writer};
use ext_basis_model::algebra::Bits;
use ext_basis_model::tower::{StepKind, Tower};
use gf2_core::plan::{Place, Region};
use std::collections::BTreeSet;

/// A step's constant as a matrix over the base field: `[input block][output block]`, each a
/// polynomial in α.
pub(crate) type Constant = Vec<Vec<Bits>>;

/// The highest power of α in a step's constant that is still worth doing by shifts.
const MAX_SHIFT: usize = 12;

/// `value`, an element of that level, as a constant; `None` if it is too dense for shifts.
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

/// A polynomial in the scratch, times α^shift.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Term {
    pub(crate) first: u32,
    len: u32,
    pub(crate) shift: u32,
}

/// An unreduced block, as a sum that is not yet computed.
pub(crate) type Pending = BTreeSet<Term>;

pub(crate) fn length(block: &Pending) -> usize {
    block
        .iter()
        .map(|term| (term.len + term.shift) as usize)
        .max()
        .unwrap_or(0)
}

pub(crate) fn rows(block: &Pending, target: u32, len: usize) -> Vec<Row> {
    let source = |term: &Term, i: u32| {
        i.checked_sub(term.shift)
            .filter(|&i| i < term.len)
            .map(|i| term.first + i)
    };
    (0..len as u32)
        .map(|i| {
            (
                target + i,
                block.iter().filter_map(|term| source(term, i)).collect(),
            )
        })
        .collect()
}

/// The blocks of the product of two operands, each a run of polynomials of `n` coefficients.
pub(crate) fn karatsuba(
    writer: &mut Writer,
    n: usize,
    steps: &[(StepKind, Constant)],
    operands: [Place; 2],
) -> Vec<Pending> {
    let Some(((kind, constant), below)) = steps.split_last() else {
        let first = writer.reserve(2 * n - 1);
        writer.multiply(operands[0], operands[1], n, first);
        return vec![Pending::from([Term {
            first,
            len: 2 * n as u32 - 1,
            shift: 0,
        }])];
    };
    let size = (constant.len() * n) as u32;
    let sums = writer.reserve(2 * size as usize);
    let multiply = |parts: &[u32]| {
        let mut factors = operands.map(|(region, first)| (region, first + parts[0] * size));
        if parts.len() > 1 {
            for (side, (region, first)) in (0..).zip(operands) {
                let target = sums + side * size;
                let row = |i| {
                    (
                        target + i,
                        parts.iter().map(|part| first + part * size + i).collect(),
                    )
                };
                writer.rows(region, Region::Scratch, (0..size).map(row).collect());
                factors[side as usize] = (Region::Scratch, target);
            }
        }
        sub_product(writer, n, below, factors)
    };
    formula(*kind, constant, multiply)
}

/// One step's product, where `multiply(parts)` multiplies the sums of those parts of the operands.
fn formula(
    kind: StepKind,
    constant: &Constant,
    mut multiply: impl FnMut(&[u32]) -> Vec<Pending>,
) -> Vec<Pending> {
    let scale = |blocks: &[Pending]| scaled(constant, blocks);
    match kind {
        StepKind::Quadratic => {
            let [p0, p1, p01] = [&[0][..], &[1], &[0, 1]].map(&mut multiply);
            [add(&[&p0, &scale(&p1)]), add(&[&p0, &p01])].concat()
        }
        StepKind::Cubic => {
            let [p0, p1, p2, p01, p02, p12] =
                [&[0][..], &[1], &[2], &[0, 1], &[0, 2], &[1, 2]].map(&mut multiply);
            let constant_term = add(&[&p0, &scale(&add(&[&p1, &p2, &p12]))]);
            [
                constant_term,
                add(&[&p0, &p1, &p01, &scale(&p2)]),
                add(&[&p0, &p1, &p2, &p02]),
            ]
            .concat()
        }
    }
}

/// The product with no intermediate results. Each base product is noted in `factors` as the set of
/// blocks that it sums, and a term's `first` is its index there. `blocks` starts as the singletons.
pub(crate) fn flattened(
    steps: &[(StepKind, Constant)],
    blocks: &[u32],
    factors: &mut Vec<u32>,
) -> Vec<Pending> {
    let Some(((kind, constant), below)) = steps.split_last() else {
        factors.push(blocks[0]);
        return vec![Pending::from([Term {
            first: factors.len() as u32 - 1,
            len: 1,
            shift: 0,
        }])];
    };
    formula(*kind, constant, |parts| {
        let sum = |i| {
            parts.iter().fold(0, |sum, &part| {
                sum ^ blocks[part as usize * constant.len() + i]
            })
        };
        flattened(
            below,
            &(0..constant.len()).map(sum).collect::<Vec<_>>(),
            factors,
        )
    })
}

/// Like [`karatsuba`], but stores the result where its terms would cost more to carry upwards.
fn sub_product(
    writer: &mut Writer,
    n: usize,
    steps: &[(StepKind, Constant)],
    operands: [Place; 2],
) -> Vec<Pending> {
    if matches!(steps, [] | [(StepKind::Quadratic, _)]) {
        return karatsuba(writer, n, steps, operands);
    }
    let growth = |(_, constant): &(StepKind, Constant)| {
        constant.iter().flatten().filter_map(Bits::degree).max()
    };
    let room = 2 * n - 1 + steps.iter().filter_map(growth).sum::<usize>();
    let blocks: usize = steps.iter().map(|(kind, _)| kind.degree()).product();
    let result = writer.reserve(blocks * room);
    let free = writer.free;
    let pending = karatsuba(writer, n, steps, operands);
    writer.free = free;
    let (mut all_rows, mut stored) = (Vec::new(), Vec::new());
    for (first, block) in (result..).step_by(room).zip(&pending) {
        all_rows.extend(rows(block, first, length(block)));
        stored.push(Pending::from([Term {
            first,
            len: length(block) as u32,
            shift: 0,
        }]));
    }
    writer.rows(Region::Scratch, Region::Scratch, all_rows);
    stored
}

fn add(values: &[&[Pending]]) -> Vec<Pending> {
    let block = |i: usize| {
        values
            .iter()
            .fold(Pending::new(), |sum, value| &sum ^ &value[i])
    };
    (0..values[0].len()).map(block).collect()
}

fn scaled(constant: &Constant, blocks: &[Pending]) -> Vec<Pending> {
    let mut result = vec![Pending::new(); blocks.len()];
    for (block, entries) in blocks.iter().zip(constant) {
        for (sum, entry) in result.iter_mut().zip(entries) {
            for power in entry.ones() {
                let shifted = block.iter().map(|term| Term {
                    shift: term.shift + power as u32,
                    ..*term
                });
                *sum = &*sum ^ &shifted.collect();
            }
        }
    }
    result
}
