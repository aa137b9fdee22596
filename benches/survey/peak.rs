//! The share of the logic units' peak that bit-sliced products reach with AVX-512.

use crate::common::timer::{Job, race};
use crate::{SLICED, field, header, row, sliced};
use ext_basis_plan::{compile, tower::Tower};
use gf2_core::plan::{AVX512_LEAF, Op};
use std::hint::black_box;

/// Logic instructions on 512 bits in a cycle, on Zen 4 and on Intel's server cores.
const PER_CYCLE: f64 = 2.0;

/// Three-input instructions in a product of polynomials.
fn polynomial_product(len: usize) -> usize {
    if len <= AVX512_LEAF {
        return len * len;
    }
    2 * polynomial_product(len.div_ceil(2))
        + polynomial_product(len / 2)
        + 2 * (len / 2)
        + 3 * len.div_ceil(2)
}

/// The logic instructions that the plan needs, with sums of three in one.
fn logic_operations(name: &str) -> usize {
    let plan = compile::sliced(&Tower::new(name).unwrap());
    let count = |op: &Op| match *op {
        Op::Rows {
            width, start, end, ..
        } => ((end - start) / (width + 1) * (width / 2)) as usize,
        Op::Multiply { len, .. } => polynomial_product(len as usize),
        Op::Small { shape, .. } => {
            let (n, blocks) = (shape.len as usize, shape.blocks as usize);
            let product = if shape.palindromic {
                n + 3 * n * (n - 1) / 2
            } else {
                n * n
            };
            blocks * (blocks + 1) / 2 * product + 2 * n * blocks * (blocks - 1)
        }
        Op::Map { .. } => unimplemented!("none of these fields has a dense map"),
    };
    plan.levels
        .last()
        .and_then(|level| level.product.as_ref())
        .unwrap()
        .ops
        .iter()
        .map(count)
        .sum()
}

/// One cycle for each item: a chain in which a multiplication takes three and an XOR one.
fn clock() -> Job {
    const LINKS: usize = 1000;
    Job::new(4 * LINKS, || {
        let (factor, mask) = black_box((3u64, 5));
        black_box((0..LINKS).fold(black_box(1u64), |value, _| {
            value.wrapping_mul(factor) ^ mask
        }));
    })
}

pub fn table() {
    if ext_basis::Backend::active().name() != "avx512" {
        return println!("The count of instructions is that of avx512, which this CPU lacks.");
    }
    header(&[
        "field",
        "logic instructions",
        "cycles",
        "% of peak",
        "clock, GHz",
    ]);
    for name in SLICED {
        let times = race(&mut [sliced(&field(name)), clock()]);
        let (operations, cycles) = (logic_operations(name) as f64, 512.0 * times[0] / times[1]);
        row(
            name,
            [
                operations,
                cycles,
                100.0 * operations / PER_CYCLE / cycles,
                1.0 / times[1],
            ],
        );
    }
}
