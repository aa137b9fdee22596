//! Plans for bit-sliced batches.
//!
//! A product moves each block of the base field to the powers of α (or x), forms the paper's
//! Karatsuba sums there, and adds the products unreduced; a step's constant is then a few shifts.
//! It maps back once for each block of the result.

mod allocate;
mod basis;
mod circuit;
mod karatsuba;
mod linear;
mod palindromic;
mod product;
mod rows;
mod shape;
mod tower;
mod writer;

pub use product::InnerProduct;

use crate::heap::IntoStore;
use crate::levels::{kind, square_root, temporaries};
use crate::pending::{Constant, constant};
use ext_basis_model::algebra::{Bits, Matrix};
use ext_basis_model::iso::Hub;
use ext_basis_model::tower::{StepKind, Tower};
use gf2_core::plan::{Kind, Program, Region, SlicedLevel, SlicedPlan, TOP_TEMPORARIES};
use linear::{Linear, Tables};
use std::sync::OnceLock;
use writer::Writer;

/// Base products, and their number times the base's degree, beyond which a tower's upper steps call
/// the program of the lower ones, instead of being written out.
const MOST_PRODUCTS: usize = 1 << 10;
const MOST_PLANES: usize = 1 << 15;

/// The plan for batches of elements of `tower`. It fills `hub` if it needs the field's hub.
pub fn sliced(tower: &Tower, hub: &OnceLock<Hub>) -> SlicedPlan {
    let top = tower.top();
    let (mut levels, mut steps) = (Vec::new(), Some(Vec::new()));
    let mut scratch = TOP_TEMPORARIES * top.degree;
    for (index, level) in tower.levels.iter().enumerate() {
        steps = steps.and_then(|steps| with_step(tower, index, steps));
        let product = steps
            .as_ref()
            .map(|steps| product::product(tower, steps, hub));
        let below = level
            .step
            .as_ref()
            .map(|step| (&tower.levels[index - 1], &step.constant));
        scratch += below.map_or(0, |(below, _)| {
            temporaries(product.is_some()) * below.degree
        });
        let kind = kind(tower, index);
        levels.push(SlicedLevel {
            degree: level.degree,
            kind,
            product,
            square: map(&match kind {
                Kind::Normal => rotation(level.degree),
                _ => level.square_matrix(),
            }),
            scale: below.map(|(below, constant)| map(&below.mul_matrix(constant))),
        });
    }
    let sqrt = (!tower.is_normal_basis()).then(|| map(&square_root(top)));
    let solve = map(&top.solve_matrix());
    let of_levels = levels.iter().flat_map(|level| {
        level
            .product
            .iter()
            .chain([&level.square])
            .chain(&level.scale)
    });
    scratch += of_levels
        .chain(&sqrt)
        .chain([&solve])
        .map(|program| program.scratch)
        .max()
        .unwrap_or(0);
    SlicedPlan {
        levels: levels.into_store(),
        sqrt,
        solve,
        one: top.one.to_words(top.degree.div_ceil(64)).into_store(),
        trace: top
            .trace_mask()
            .to_words(top.degree.div_ceil(64))
            .into_store(),
        scratch,
    }
}

/// The plan for inner products in `tower`, unless a sum of whole products is the only way or the faster.
pub fn sliced_inner_product(tower: &Tower, hub: &OnceLock<Hub>) -> Option<InnerProduct> {
    let steps = (0..tower.levels.len())
        .try_fold(Vec::new(), |steps, level| with_step(tower, level, steps))?;
    product::inner_product(tower, &steps, hub)
}

/// `steps` and the one that leads to `level`, unless that is too large or too dense to be part of a
/// single program.
fn with_step(
    tower: &Tower,
    level: usize,
    mut steps: Vec<(StepKind, Constant)>,
) -> Option<Vec<(StepKind, Constant)>> {
    if let Some(step) = &tower.levels[level].step {
        steps.push((step.kind, constant(tower, level - 1, &step.constant)?));
    }
    let products = product::base_products(&steps);
    (products <= MOST_PRODUCTS && products * tower.levels[0].degree <= MOST_PLANES).then_some(steps)
}

fn map(matrix: &Matrix) -> Program {
    let mut tables = Tables::default();
    let map = Linear::best(matrix, false, &mut tables);
    let write = |&class| {
        let mut writer = Writer::new(class, 1);
        map.apply(&mut writer, &[[(Region::A, 0), (Region::Output, 0)]]);
        writer
    };
    let writers = tables.classes(false).iter().map(write).collect();
    tables.into_program(matrix.inputs(), writers)
}

fn rotation(degree: usize) -> Matrix {
    Matrix::from_images(
        degree,
        (1..=degree).map(|next| Bits::unit(next % degree)).collect(),
    )
}
