//! A level's product by Karatsuba's formula for its own step, over whole products in the level below. It takes any
//! constant, and any number of levels.

use super::layers::Sum;
use super::tower::for_each_factor;
use super::writer::{A, B, OUTPUT, Writer, after};
use crate::levels::formula;
use ext_basis_model::tower::Tower;
use gf2_core::plan::{Place, Program, members};

/// Writes the product in `level` of `tower`. `below` is the program of the product in the level below.
pub(super) fn by_level_below(writer: &mut Writer, tower: &Tower, level: usize, below: &Program) {
    let step = tower.levels[level]
        .step
        .as_ref()
        .expect("a level above the base has a step");
    let (formula, size) = (formula(step.kind), below.planes());
    let (count, scale) = (
        formula.factors.len(),
        tower.levels[level - 1].mul_matrix(&step.constant),
    );
    // A sparse constant joins the final sums. A dense one is a map of its own, whose images follow the products.
    let is_dense = scale.weight() > 3 * size;
    let scaled_sets = Vec::from_iter(
        formula
            .results
            .iter()
            .map(|&(_, set)| set)
            .filter(|&set| is_dense && set != 0),
    );
    let products = writer.reserve((count + scaled_sets.len()) * size);
    let mut to = products;
    for_each_factor(writer, (step.kind, size), [A, B], |writer, factors| {
        writer.run_inner(below, factors, to);
        to = after(to, size);
    });
    let terms = |set: u32, plane: usize| members(set).map(move |product| product * size + plane);
    if is_dense {
        let sums = writer.reserve(scaled_sets.len() * size);
        let rows = scaled_sets
            .iter()
            .flat_map(|&set| (0..size).map(move |plane| terms(set, plane).collect()));
        writer.sums(count * size, rows.collect(), &[[products, sums]]);
        let places =
            (0..scaled_sets.len()).map(|index| [sums, to].map(|first| after(first, index * size)));
        writer.map(&scale, &Vec::<[Place; 2]>::from_iter(places));
    }
    let (scale, mut rows) = (if is_dense { Vec::new() } else { scale.rows() }, Vec::new());
    for &(plain, scaled) in formula.results {
        let image = scaled_sets
            .iter()
            .position(|&set| set == scaled)
            .map_or(0, |index| 1 << (count + index));
        for plane in 0..size {
            let by_constant = scale
                .get(plane)
                .into_iter()
                .flatten()
                .flat_map(|&plane| terms(scaled, plane));
            let mut row = Sum::from_iter(terms(plain | image, plane).chain(by_constant));
            row.sort_unstable();
            rows.push(row);
        }
    }
    writer.sums(
        (count + scaled_sets.len()) * size,
        rows,
        &[[products, OUTPUT]],
    );
}
