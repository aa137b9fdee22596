//! Plans for bit-sliced batches.
//!
//! A product moves each block of the base field to the powers of α (or x), forms the paper's
//! Karatsuba sums there, and adds the products unreduced; a step's constant is then a few shifts.
//! It maps back once for each block of the result.

mod circuit;
mod karatsuba;
mod palindromic;
mod program;

use crate::levels::{formula, kind, square_root, temporaries};
use crate::pending::{Constant, constant};
use circuit::Linear;
use ext_basis_model::algebra::{Bits, Matrix};
use ext_basis_model::tower::{BaseKind, StepKind, Tower, gaussian_indices};
use gf2_core::plan::{
    Kind, Program, Region, Rounds, SlicedLevel, SlicedPlan, Small, TOP_TEMPORARIES,
};
use karatsuba::{karatsuba, length, rows};
use program::Writer;

/// Base products times base degree beyond which a tower's upper steps call the program of the
/// lower ones, instead of being written out.
const MAX_INLINED_PLANES: usize = 1 << 15;

/// The plan for batches of elements of `tower`.
pub fn sliced(tower: &Tower) -> SlicedPlan {
    let top = tower.top();
    let (mut levels, mut steps) = (Vec::new(), Some(Vec::new()));
    let mut scratch = TOP_TEMPORARIES * top.degree;
    for (index, level) in tower.levels.iter().enumerate() {
        steps = steps.and_then(|steps| with_step(tower, index, steps));
        let writer = steps
            .as_ref()
            .map(|steps| small_product(tower, index).unwrap_or_else(|| product(tower, steps)));
        let below = level
            .step
            .as_ref()
            .map(|step| (&tower.levels[index - 1], &step.constant));
        scratch += below.map_or(0, |(below, _)| temporaries(writer.is_some()) * below.degree);
        let kind = kind(tower, index);
        levels.push(SlicedLevel {
            degree: level.degree,
            kind,
            product: writer.map(|writer| writer.finish(level.degree)),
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
        levels: levels.into(),
        sqrt,
        solve,
        one: top.one.to_words(top.degree.div_ceil(64)).into(),
        trace: top.trace_mask().to_words(top.degree.div_ceil(64)).into(),
        scratch,
    }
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
    let products: usize = steps
        .iter()
        .map(|&(kind, _)| formula(kind).factors.len())
        .product();
    (products * tower.levels[0].degree <= MAX_INLINED_PLANES).then_some(steps)
}

fn map(matrix: &Matrix) -> Program {
    let mut writer = Writer::default();
    let map = writer.prepare(Linear::best(matrix, false));
    writer.apply(&map, (Region::A, 0), (Region::Output, 0));
    writer.finish(matrix.inputs())
}

fn rotation(degree: usize) -> Matrix {
    Matrix::from_images(
        degree,
        (1..=degree).map(|next| Bits::unit(next % degree)).collect(),
    )
}

fn small_product(tower: &Tower, level: usize) -> Option<Writer> {
    let base = &tower.levels[0];
    let step = tower.levels[level].step.as_ref();
    let BaseKind::Gaussian { t: t @ (1 | 2) } = tower.base else {
        return None;
    };
    let shape = Small {
        len: base.degree as u32,
        // At degree 2 the two types are one basis.
        palindromic: t == 2 && base.degree > 2,
        blocks: step.map_or(1, |step| step.kind.degree()) as u32,
        constant_is_one: step.is_some_and(|step| step.constant == base.one),
    };
    let has_other_constant =
        !shape.constant_is_one && step.is_some_and(|step| step.constant != base.generator);
    if level > 1 || !shape.exists() || has_other_constant {
        return None;
    }
    let coordinates = gaussian_indices(base.degree, 1 + usize::from(shape.palindromic));
    let mut writer = Writer::default();
    writer.small(shape, &coordinates[1..=base.degree]);
    Some(writer)
}

fn product(tower: &Tower, steps: &[(StepKind, Constant)]) -> Writer {
    let (base, mut writer) = (&tower.levels[0], Writer::default());
    let (n, degree) = (base.degree, tower.levels[steps.len()].degree);
    let is_normal = tower.base != BaseKind::Polynomial;
    let is_palindromic = tower.base == BaseKind::Gaussian { t: 2 };
    let powers = |first: usize, count: usize| {
        let powers = base
            .quotient
            .powers(&base.quotient.x())
            .skip(first)
            .take(count);
        Matrix::from_images(n, powers.collect()).then(&base.from_power)
    };
    let mut operands = [(Region::A, 0), (Region::B, 0)];
    if is_normal {
        // From α¹ to αⁿ, as types 1 and 2 are sparsest there.
        let matrix = || powers(1, n).inverse().expect("α has full degree");
        let into = writer.prepare(if is_palindromic {
            palindromic::into_powers(n)
        } else {
            Linear::best(&matrix(), false)
        });
        for operand in &mut operands {
            let first = writer.reserve(degree);
            for block in (0..degree as u32).step_by(n) {
                writer.apply(&into, (operand.0, block), (Region::Scratch, first + block));
            }
            *operand = (Region::Scratch, first);
        }
    }
    let spent = writer.free;
    let blocks = karatsuba(&mut writer, n, steps, operands);
    let len = blocks.iter().map(length).max().unwrap_or(0);
    let matrix = || powers(if is_normal { 2 } else { 0 }, len);
    let back = writer.prepare(if is_palindromic {
        palindromic::from_powers(n, len)
    } else {
        Linear::best(&matrix(), true)
    });
    // The sums reuse the planes of the converted operands, which are no longer needed but still cached.
    let sum = if steps.is_empty() || len <= spent as usize {
        0
    } else {
        writer.reserve(len)
    };
    for (output, block) in (0..).step_by(n).zip(&blocks) {
        let first = match block.first() {
            Some(only) if steps.is_empty() => {
                // Only the first step back reads a lone product, so later steps may overwrite it.
                if is_palindromic && n >= Rounds::SPAN {
                    writer.free = 0;
                }
                only.first
            }
            _ => {
                writer.rows(Region::Scratch, Region::Scratch, rows(block, sum, len));
                sum
            }
        };
        writer.apply(&back, (Region::Scratch, first), (Region::Output, output));
    }
    writer
}
