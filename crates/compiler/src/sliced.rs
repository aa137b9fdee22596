//! Plans for bit-sliced batches.
//!
//! A product moves each block of the base field to the powers of α (or x), forms the paper's
//! Karatsuba sums there, and adds the products unreduced; a step's constant is then a few shifts.
//! It maps back once for each block of the result.

use crate::circuit::Linear;
use crate::karatsuba::{Constant, constant, karatsuba, length, rows};
use crate::program::Writer;
use crate::{Target, palindromic, plan};
use ext_basis_model::algebra::{Bits, Matrix};
use ext_basis_model::tower::{BaseKind, StepKind, Tower, gaussian_indices};
use gf2_core::plan::SlicedPlan;
use gf2_core::plan::{Program, Region, Rounds, Small};

/// Base products times base degree beyond which a tower's upper steps call the program of the
/// lower ones, instead of being written out.
const MAX_INLINED_PLANES: usize = 1 << 15;

/// The plan for batches of elements of `tower`.
pub fn sliced(tower: &Tower) -> SlicedPlan {
    plan(
        tower,
        Sliced {
            scratch: 0,
            constants: Some(Vec::new()),
        },
    )
}

struct Sliced {
    scratch: usize,
    /// The steps so far, until one is too large or too dense to be part of a single program.
    constants: Option<Vec<(StepKind, Constant)>>,
}

impl Sliced {
    fn finish(&mut self, writer: Writer, degree: usize) -> Program {
        let program = writer.finish(degree);
        self.scratch = self.scratch.max(program.scratch);
        program
    }
}

impl Target for Sliced {
    type Product = Program;
    type Map = Program;
    const WORD_BITS: usize = 1;

    fn product(&mut self, tower: &Tower, level: usize) -> Option<Program> {
        let mut steps = self.constants.take()?;
        let n = tower.levels[0].degree;
        if let Some(step) = &tower.levels[level].step {
            let products: usize = steps
                .iter()
                .map(|(kind, _)| ext_basis_model::cost::products(*kind))
                .product();
            if products * ext_basis_model::cost::products(step.kind) * n > MAX_INLINED_PLANES {
                return None;
            }
            steps.push((step.kind, constant(tower, level - 1, &step.constant)?));
        }
        let writer = small_product(tower, level).unwrap_or_else(|| product(tower, &steps));
        self.constants = Some(steps);
        Some(self.finish(writer, tower.levels[level].degree))
    }

    fn map(&mut self, matrix: &Matrix) -> Program {
        let mut writer = Writer::default();
        let map = writer.prepare(Linear::best(matrix, false));
        writer.apply(&map, (Region::A, 0), (Region::Output, 0));
        self.finish(writer, matrix.inputs())
    }

    fn rotation(&mut self, degree: usize) -> Option<Program> {
        let images = (1..=degree).map(|next| Bits::unit(next % degree)).collect();
        Some(self.map(&Matrix::from_images(degree, images)))
    }

    fn scratch(&self) -> usize {
        self.scratch
    }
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
    // The operands' planes are spent, and still in the cache.
    let sum = if steps.is_empty() || len <= spent as usize {
        0
    } else {
        writer.reserve(len)
    };
    for (output, block) in (0..).step_by(n).zip(&blocks) {
        let first = match block.first() {
            Some(only) if steps.is_empty() => {
                // A lone product is read once, by the first step back, which may thus reuse all.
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
