//! The operation count of a bit-sliced product, from a tower's shape alone.
//!
//! A logic operation counts 1. Outside the schoolbook leaves, which hide their memory traffic, a
//! plane's load or store counts about 2. The count depends on no CPU.
//!
//! A bare degree picks its tower by this count, so the count is frozen, whatever the kernels cost.

use crate::tower::{BaseKind, StepKind, Tower};

/// Base products times base degree beyond which a tower's upper steps call the program of the
/// lower ones, instead of being written out.
const MAX_INLINED_PLANES: usize = 1 << 15;

/// What it takes to start any run of operations.
const START: u64 = 60;

/// The products in the level below that one product of a step takes.
pub fn products(step: StepKind) -> usize {
    match step {
        StepKind::Quadratic => 3,
        StepKind::Cubic => 6,
    }
}

/// The count for an optimal base and at most one step that make a field of up to 20 coordinates,
/// whose whole product fits the registers. Blocks have at most 10 coordinates.
fn small_count(base: BaseKind, n: usize, steps: &[StepKind]) -> Option<u64> {
    let BaseKind::Gaussian { t: t @ (1 | 2) } = base else {
        return None;
    };
    // At degree 2 the two types are one basis.
    let is_palindromic = t == 2 && n > 2;
    let most_blocks = match (is_palindromic, n) {
        (false, 2) | (true, 6) => 3,
        (false, 4 | 10) | (true, 3 | 5 | 9) => 2,
        _ => return None,
    };
    let blocks = steps.first().map_or(1, |step| step.degree());
    if steps.len() > 1 || blocks > most_blocks {
        return None;
    }
    let product = if is_palindromic { 3 * n * n / 2 } else { n * n };
    let (logic, memory) = (
        steps.first().map_or(1, |&step| products(step)) * (product + 2 * n),
        4 * n * blocks,
    );
    Some(logic.max(memory) as u64 + START)
}

/// The count for `tower`.
pub fn of_tower(tower: &Tower) -> u64 {
    let base = &tower.levels[0];
    let steps: Vec<StepKind> = tower
        .levels
        .iter()
        .filter_map(|level| Some(level.step.as_ref()?.kind))
        .collect();
    let tail = base.quotient.modulus().slice(0, base.degree);
    let is_short = tail.weight() <= 4 && 2 * tail.bit_len() <= base.degree + 3;
    let maps = match tower.base {
        BaseKind::Polynomial if is_short => (0, 2 * (1 + tail.weight() * base.degree) as u64),
        BaseKind::Polynomial => (0, dense_map(base.degree as u64, base.degree as u64)),
        normal => return of_shape(normal, base.degree, &steps),
    };
    count(base.degree, maps, &steps)
}

/// The count for `steps` over a normal base of degree `n`, with constants of few terms.
pub fn of_shape(base: BaseKind, n: usize, steps: &[StepKind]) -> u64 {
    small_count(base, n, steps).unwrap_or_else(|| count(n, normal_maps(base, n as u64), steps))
}

fn count(base_degree: usize, (into, back): (u64, u64), steps: &[StepKind]) -> u64 {
    let n = base_degree as u64;
    let maps = 2 * into + back + 3 * START;
    let (mut cost, mut blocks, mut base_products, mut inlined) =
        (polynomial_product(n), 1, 1, true);
    for (height, &step) in (0..).zip(steps) {
        base_products *= products(step);
        if inlined && base_products * base_degree > MAX_INLINED_PLANES {
            (cost, inlined) = (cost + blocks * maps, false);
        }
        // Sums of operands, and terms of the result; the constant has more at each height.
        let (sums, terms) = match step {
            StepKind::Quadratic => (2, 4 + height),
            StepKind::Cubic => (6, 12 + 4 * height),
        };
        let linear = blocks * n * (4 * sums + 4 * terms) + START * sums;
        cost = products(step) as u64 * cost + linear;
        blocks *= step.degree() as u64;
    }
    if inlined { cost + blocks * maps } else { cost }
}

fn polynomial_product(n: u64) -> u64 {
    if n <= 32 {
        return (n * n).max(8 * n) + START;
    }
    2 * polynomial_product(n.div_ceil(2)) + polynomial_product(n / 2) + 10 * n + 2 * START
}

/// The maps into the powers of α and back.
fn normal_maps(base: BaseKind, n: u64) -> (u64, u64) {
    let rounds = u64::from((2 * n).ilog2());
    match base {
        BaseKind::Gaussian { t: 1 } => (5 * n, 9 * n),
        // Below 32, all the rounds of the conversion stay in registers.
        BaseKind::Gaussian { t: 2 } if n < 32 => (5 * n, 12 * n),
        BaseKind::Gaussian { t: 2 } => (n * (3 * rounds - 10), n * 5 * rounds),
        _ => (dense_map(n, n), dense_map(2 * n, n)),
    }
}

fn dense_map(inputs: u64, outputs: u64) -> u64 {
    let row_by_row = outputs * inputs.max(4);
    let four_russians = inputs * (32 + outputs) / 2 + inputs * outputs / 8;
    row_by_row.min(four_russians)
}
