//! The paper's Karatsuba formulas for a tower's steps, on polynomials that stay unreduced in the scratch.
//!
//! ```text
//! products(a, b):   for each part, and then each pair of parts, of the top step:
//!                       products(that part of a, that part of b), or the sums of the pair
//! ```
//!
//! Each coefficient of the result is then a sum of those products, some shifted by a step's constant.

use super::layers::Sum;
use super::rows::Row;
use super::writer::{Writer, after};
use crate::levels::formula;
use crate::pending::{Constant, Pending, Shifted, flattened, step_product};
use ext_basis_model::tower::StepKind;
use gf2_core::plan::{Place, Region, members};

/// The steps from the base to a level.
pub(super) type Steps = [(StepKind, Constant)];

/// The number of products in the base that one product through `steps` takes.
pub(super) fn base_products(steps: &Steps) -> usize {
    steps
        .iter()
        .map(|&(kind, _)| formula(kind).factors.len())
        .product()
}

/// The number of coefficients over the base in a value at the top of `steps`.
pub(super) fn coefficients(steps: &Steps) -> usize {
    steps.iter().map(|(kind, _)| kind.degree()).product()
}

/// A bound on the planes in an unreduced coefficient, over a base of degree `n`.
pub(super) fn longest_sum(n: usize, steps: &Steps) -> usize {
    let shift = |(_, constant): &(_, Constant)| {
        constant
            .iter()
            .flatten()
            .filter_map(|entry| entry.degree())
            .max()
    };
    2 * n - 1 + steps.iter().filter_map(shift).sum::<usize>()
}

/// The number of planes that `sum` spans.
pub(super) fn length(sum: &Pending) -> usize {
    sum.iter()
        .map(|term| (term.len + term.shift) as usize)
        .max()
        .unwrap_or(0)
}

/// The `len` planes from `first` on, as a sum of one term.
pub(super) fn stored(first: Place, len: usize) -> Pending {
    Pending::from([Shifted {
        first: first.1,
        len: len as u32,
        shift: 0,
    }])
}

/// The rows that add up the first `len` coefficients of `sum` at `to`.
pub(super) fn rows(sum: &Pending, to: Place, len: usize) -> impl Iterator<Item = Row> {
    (0..len as u32).map(move |i| {
        let source = |term: &Shifted| {
            i.checked_sub(term.shift)
                .filter(|&i| i < term.len)
                .map(|i| term.first + i)
        };
        (to.1 + i, sum.iter().filter_map(source).collect())
    })
}

/// Writes the rows that add up each of `sums` into `len` planes, end to end from `to` on.
pub(super) fn store(writer: &mut Writer, sums: &[Pending], to: Place, len: usize) {
    let rows = sums
        .iter()
        .enumerate()
        .flat_map(|(index, sum)| rows(sum, after(to, index * len), len));
    writer.rows(Region::Scratch, Region::Scratch, rows.collect());
}

/// Calls `multiply` with the two factors of each product of a step, whose operands have parts of `size` planes.
pub(super) fn for_each_factor(
    writer: &mut Writer,
    (kind, size): (StepKind, usize),
    operands: [Place; 2],
    mut multiply: impl FnMut(&mut Writer, [Place; 2]),
) {
    let (singles, pairs) = formula(kind).factors.split_at(kind.degree());
    for part in 0..singles.len() {
        multiply(writer, operands.map(|operand| after(operand, part * size)));
    }
    writer.scope(|writer| {
        let sums = [(); 2].map(|()| writer.reserve(pairs.len() * size));
        let sum =
            |set: u32, plane: usize| Sum::from_iter(members(set).map(|part| part * size + plane));
        let rows = pairs
            .iter()
            .flat_map(|&set| (0..size).map(move |plane| sum(set, plane)));
        writer.sums(
            kind.degree() * size,
            rows.collect(),
            &[[operands[0], sums[0]], [operands[1], sums[1]]],
        );
        for pair in 0..pairs.len() {
            multiply(writer, sums.map(|sums| after(sums, pair * size)));
        }
    });
}

/// Writes all products in the base of degree `n`, end to end from `to` on.
pub(super) fn products(
    writer: &mut Writer,
    n: usize,
    steps: &Steps,
    operands: [Place; 2],
    mut to: Place,
) {
    let Some((&(kind, _), below)) = steps.split_last() else {
        return writer.multiply(n, operands, to);
    };
    for_each_factor(
        writer,
        (kind, coefficients(below) * n),
        operands,
        |writer, factors| {
            products(writer, n, below, factors, to);
            to = after(to, base_products(below) * (2 * n - 1));
        },
    );
}

/// Writes the products in the base into planes that it reserves, and returns the result's unreduced coefficients.
pub(super) fn unreduced(
    writer: &mut Writer,
    n: usize,
    steps: &Steps,
    operands: [Place; 2],
) -> Vec<Pending> {
    let len = 2 * n - 1;
    // For one step, or two of which the first is quadratic, longer sums cost less than storing the level below.
    let ([] | [_] | [(StepKind::Quadratic, _), _]) = steps else {
        return over_stored_products(writer, n, steps, operands);
    };
    let first = writer.reserve(base_products(steps) * len);
    products(writer, n, steps, operands, first);
    let starts = Vec::from_iter((0..base_products(steps)).map(|index| index * len));
    sums_of_products(n, steps, first, &starts)
}

/// For each product in the base, the set of coefficients whose sum it takes from each operand.
pub(super) fn factor_sets(steps: &Steps) -> Vec<u32> {
    let mut sets = Vec::new();
    flattened(steps, &singletons(steps), &mut sets);
    sets
}

fn singletons(steps: &Steps) -> Vec<u32> {
    (0..coefficients(steps)).map(|index| 1 << index).collect()
}

/// The unreduced coefficients of a product whose products in the base of degree `n` lie at `starts` from `first`.
pub(super) fn sums_of_products(
    n: usize,
    steps: &Steps,
    first: Place,
    starts: &[usize],
) -> Vec<Pending> {
    let placed = |term: &Shifted| Shifted {
        first: after(first, starts[term.first as usize]).1,
        len: 2 * n as u32 - 1,
        ..*term
    };
    flattened(steps, &singletons(steps), &mut Vec::new())
        .iter()
        .map(|sum| sum.iter().map(placed).collect())
        .collect()
}

/// [`unreduced`] for taller towers: each product in the level below is added up and stored before the top step uses it.
fn over_stored_products(
    writer: &mut Writer,
    n: usize,
    steps: &Steps,
    operands: [Place; 2],
) -> Vec<Pending> {
    let ((kind, constant), below) = steps.split_last().expect("the caller saw several steps");
    let (count, len) = (coefficients(below), longest_sum(n, below));
    let first = writer.reserve(formula(*kind).factors.len() * count * len);
    let mut to = first;
    for_each_factor(writer, (*kind, count * n), operands, |writer, factors| {
        writer.scope(|writer| {
            let sums = unreduced(writer, n, below, factors);
            store(writer, &sums, to, len);
        });
        to = after(to, count * len);
    });
    let mut sums = (0..).map(|index| stored(after(first, index * len), len));
    step_product(*kind, constant, |_| sums.by_ref().take(count).collect())
}
