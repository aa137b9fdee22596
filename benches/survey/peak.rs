//! The share of the logic units' peak that bit-sliced products reach with AVX-512.

use crate::common::timer::{Job, races};
use crate::{SLICED, field, header, row, sliced};
use ext_basis_model::resolve;
use gf2_core::plan::{Class, Header, Op, Rounds, Rows};
use std::hint::black_box;

/// Three-input instructions in a leaf or a plain sum, on pieces of `len` planes.
fn entry(header: Header, len: usize) -> usize {
    let terms = usize::from(header.terms);
    if header.is_sum() {
        return terms / 2 * len;
    }
    let addends: usize = header
        .addends
        .iter()
        .map(|&count| usize::from(count) / 2)
        .sum();
    (len + terms / 2 * 2 + addends) * len
}

/// Three-input instructions in groups of rows.
fn sums(stream: &[u32]) -> usize {
    let [kind, rows, rest @ ..] = stream else {
        return 0;
    };
    let (width, has_runs) = ((kind & !Rows::RUNS) as usize, *kind >= Rows::RUNS);
    let (group, rest) = rest.split_at(*rows as usize * (usize::from(has_runs) + 1 + width));
    let planes = if has_runs {
        group.iter().step_by(width + 2).sum::<u32>() / Rows::PLANE
    } else {
        *rows
    };
    planes as usize * (width / 2) + sums(rest)
}

/// Additions in the rounds below `span` on `len` planes, of which a third share an instruction.
fn rounds(len: usize, span: usize) -> usize {
    let adds = |i: usize| {
        (1..span.ilog2())
            .filter(|bit| i >> bit & 1 == 1 && !i.is_multiple_of(1 << bit))
            .count()
    };
    (1..=len).map(adds).sum::<usize>() * 2 / 3
}

/// The logic instructions that the plan needs, with sums of three in one.
fn logic_operations(name: &str) -> usize {
    let plan = ext_basis_compiler::sliced(&resolve::tower(name).unwrap(), &Default::default());
    let long = |len| rounds(len, Rounds::LONG_SPAN) - rounds(len, Rounds::SPAN);
    let count = |op: &Op| match *op {
        Op::Rows { ref rows, .. } => sums(rows.stream()),
        Op::Leaves(ref leaves) => leaves
            .headers()
            .map(|header| entry(header, leaves.parts().0 as usize))
            .sum(),
        Op::Rounds(Rounds::Into { n, count, .. }) => {
            count as usize * rounds(n as usize, Rounds::SPAN)
        }
        Op::Rounds(Rounds::Back { n, ref terms, .. }) => {
            rounds(2 * n as usize, 64) + (terms.len() / 2 * 2 + 1) * n as usize
        }
        Op::Rounds(Rounds::ShortInto { len, .. } | Rounds::ShortBack { len, .. }) => {
            rounds(len as usize, Rounds::SPAN)
        }
        Op::Rounds(Rounds::LongInto { ref order, .. }) => long(order.len()),
        Op::Rounds(Rounds::LongBack { len, .. }) => long(len as usize),
        Op::Small(shape) => {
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
        .steps(Class::WideWithGfni)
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
        "logic instructions a cycle",
        "clock, GHz",
    ]);
    for (name, times) in SLICED.into_iter().zip(races(
        &mut SLICED.map(|name| vec![sliced(&field(name)), clock()]),
    )) {
        let (operations, cycles) = (logic_operations(name) as f64, 512.0 * times[0] / times[1]);
        row(
            name,
            [operations, cycles, operations / cycles, 1.0 / times[1]],
        );
    }
}
