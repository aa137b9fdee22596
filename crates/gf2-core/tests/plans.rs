//! A wrong plan may panic, but must never touch memory outside its operands.

use gf2_core::plan::{
    self, AesMaps, Factor, Leaves, Modulus, Op, Operand, Product, Program, Region, Rows, Store,
};
use gf2_core::{Backend, Block};
use std::panic::{UnwindSafe, catch_unwind};

const PLANE: u32 = Rows::PLANE;

fn owned<T>(items: Vec<T>) -> Store<T> {
    Store::Owned(items.into())
}

/// Whether these steps run from an operand of four planes, through a scratch of four, to a result of four.
fn program_runs(backend: Backend, steps: impl FnOnce() -> Vec<Op> + UnwindSafe) -> bool {
    let run = move || {
        let program = Program {
            planes: 4,
            scratch: 4,
            variants: owned(vec![owned(steps())]),
            tables: Store::Static(&[]),
        };
        let (a, mut out) = ([Block::ONES; 4], [Block::ZERO; 4]);
        program.run(
            backend,
            [Operand::Each(&a); 2],
            None,
            &mut out,
            &mut [Block::ZERO; 4],
        );
        out[3].0
    };
    catch_unwind(run)
        .inspect(|&last| assert_eq!(last, Block::ONES.0))
        .is_ok()
}

fn rows(from: Region, stream: &[u32]) -> Op {
    Op::Rows {
        from,
        to: Region::Output,
        rows: Rows::new(owned(stream.to_vec())),
    }
}

fn runs(backend: Backend, stream: &[u32]) -> bool {
    program_runs(backend, || vec![rows(Region::A, stream)])
}

#[test]
fn rows_that_leave_their_operands_are_refused() {
    for backend in Backend::variants() {
        assert!(runs(backend, &[1, 1, 3 * PLANE, 3 * PLANE]));
        assert!(runs(backend, &[1 + Rows::RUNS, 1, 4 * PLANE, 0, 0]));
        for (fault, stream) in [
            (
                "a source beyond the end",
                &[1, 2, 3 * PLANE, 0, 0, 4 * PLANE][..],
            ),
            (
                "a target beyond the end",
                &[1, 2, 3 * PLANE, 0, 4 * PLANE, 0],
            ),
            (
                "a run beyond the end",
                &[1 + Rows::RUNS, 1, 4 * PLANE, 0, PLANE],
            ),
            ("a misaligned offset", &[1, 1, 3 * PLANE, 8]),
            (
                "an empty run",
                &[1, 1, 3 * PLANE, 0, 1 + Rows::RUNS, 1, 0, 0, 0],
            ),
            ("an empty group", &[1, 0, 3 * PLANE, 0]),
            ("a missing row", &[1, 2, 3 * PLANE, 0]),
        ] {
            assert!(!runs(backend, stream), "{fault}");
        }
    }
}

#[test]
fn leaves_that_leave_their_operands_are_refused() {
    let header = |marks, terms, low, high| u32::from_le_bytes([marks, terms, low, high]);
    let (leaf, two) = (header(Leaves::FROM_OPERANDS, 1, 0, 0), 2 * PLANE);
    for backend in Backend::variants() {
        let runs = |len, stream: &[u32]| {
            program_runs(backend, || {
                let leaves = Leaves::new(len, owned(stream.to_vec()));
                vec![
                    Op::Leaves(leaves),
                    rows(Region::Scratch, &[1, 1, 3 * PLANE, 0]),
                ]
            })
        };
        assert!(runs(2, &[leaf, two, two, 0, two]));
        for (fault, len, stream) in [
            (
                "a factor beyond the end",
                2,
                &[leaf, two, 3 * PLANE, 0, two][..],
            ),
            (
                "a target beyond the end",
                2,
                &[leaf, two, two, 0, 3 * PLANE],
            ),
            (
                "an addend beyond the end",
                2,
                &[header(0, 1, 1, 0), 0, 0, 3 * PLANE, 0, two],
            ),
            (
                "a stored factor beyond the end",
                2,
                &[header(Leaves::STORES, 1, 0, 0), 0, 0, 0, 3 * PLANE, 0, two],
            ),
            (
                "a sum beyond the end",
                2,
                &[header(Leaves::SUM, 2, 0, 0), 0, 3 * PLANE, 0],
            ),
            ("a misaligned offset", 2, &[leaf, 8, 0, 0, two]),
            ("a missing target", 2, &[leaf, 0, 0, 0]),
            ("no term", 2, &[header(0, 0, 0, 0), 0, two]),
            (
                "too many addends",
                2,
                &[header(0, 1, 7, 0), 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, two],
            ),
            ("empty pieces", 0, &[leaf, 0, 0, 0, 0]),
        ] {
            assert!(!runs(len, stream), "{fault}");
        }
    }
}

#[test]
fn only_values_that_are_their_words_are_viewed_as_words() {
    let mut pairs = [[1u64, 2], [3, 4]];
    assert_eq!(plan::as_words(&pairs, |pair| pair), Some(&[1, 2, 3, 4][..]));
    assert_eq!(plan::as_words(&pairs, |pair| &pair[..1]), None);
    assert_eq!(plan::as_words(&pairs, |_| &[5, 6]), None);
    assert_eq!(plan::as_words_mut(&mut pairs, |pair| &mut pair[1..]), None);
    assert_eq!(
        plan::as_words_mut(&mut [vec![1, 2, 3]], |words| words),
        None
    );
    plan::as_words_mut(&mut pairs, |pair| pair).unwrap()[2] = 7;
    assert_eq!(pairs, [[1, 2], [7, 4]]);
}

#[test]
fn a_run_time_modulus_of_degree_8_multiplies_by_gfni_where_there_is_that() {
    let factor = |word: u64| Factor {
        words: owned(vec![word]),
        terms: owned(Vec::new()),
    };
    // The modulus is 0x11d, but its maps lead straight to the field of AES. So the product shows which way it took.
    let aes = Some(AesMaps {
        into: AesMaps::IDENTITY,
        back: AesMaps::IDENTITY,
    });
    let modulus = Modulus {
        degree: 8,
        tail: factor(0x1d),
        reciprocal: factor(0x1c),
        folds_twice: false,
        aes,
    };
    let product = Product::Modular(modulus);
    for backend in Backend::variants() {
        let mut out = [0];
        product.apply(backend, &[0x80], &[0x02], &mut out);
        assert_eq!(
            out,
            [if backend.has_gfni() { 0x1b } else { 0x1d }],
            "{backend:?}"
        );
    }
}
