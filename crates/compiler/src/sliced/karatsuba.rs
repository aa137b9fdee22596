//! The paper's Karatsuba formulas, on unreduced polynomials in the scratch.

use super::program::{Row, Writer};
use crate::pending::{Constant, Pending, Term, step_product};
use ext_basis_model::algebra::Bits;
use ext_basis_model::tower::StepKind;
use gf2_core::plan::{Place, Region, members};

pub(super) fn length(block: &Pending) -> usize {
    block
        .iter()
        .map(|term| (term.len + term.shift) as usize)
        .max()
        .unwrap_or(0)
}

pub(super) fn rows(block: &Pending, target: u32, len: usize) -> Vec<Row> {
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
pub(super) fn karatsuba(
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
    let multiply = |set: u32| {
        let parts: Vec<u32> = members(set).map(|part| part as u32).collect();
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
    step_product(*kind, constant, multiply)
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
