//! A wrong plan may panic, but must never touch memory outside its operands.

use gf2_core::plan::{Op, Operand, Program, Region, Rows, Store};
use gf2_core::{Backend, Block};
use std::panic::catch_unwind;

const PLANE: u32 = Rows::PLANE;

/// Whether these rows run from an operand of four planes to a result of four.
fn runs(backend: Backend, stream: &[u32]) -> bool {
    let stream = stream.to_vec();
    let run = move || {
        let op = Op::Rows {
            from: Region::A,
            to: Region::Output,
            rows: Rows::new(stream.into()),
        };
        let program = Program {
            planes: 4,
            scratch: 0,
            ops: vec![op].into(),
            tables: Store::Static(&[]),
        };
        let (a, mut out) = ([Block::ONES; 4], [Block::ZERO; 4]);
        program.run(
            backend,
            Operand::Each(&a),
            Operand::Each(&a),
            &mut out,
            &mut [],
        );
        assert_eq!(out[3].0, Block::ONES.0);
    };
    catch_unwind(run).is_ok()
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
