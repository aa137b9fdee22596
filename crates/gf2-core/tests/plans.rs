//! A wrong plan may panic, but must never touch memory outside its operands.

use gf2_core::plan::{
    self, AesMaps, Call, Factor, Interpreted, Karatsuba, Modulus, Op, Operand, Place, Product,
    Program, Region, Routine, Rows, Store, Sums,
};
use gf2_core::sliced::shared;
use gf2_core::{Backend, Block};
use std::panic::{UnwindSafe, catch_unwind};

const PLANE: u32 = Rows::PLANE;

fn owned<T>(items: Vec<T>) -> Store<T> {
    Store::Owned(items.into())
}

/// Whether these steps run from an operand of four planes, through a scratch of four, to a result of four.
fn program_runs(backend: Backend, steps: impl FnOnce() -> Vec<Op> + UnwindSafe) -> bool {
    let run = move || {
        let program = Program::new(4, 4, false, owned(steps()), Store::Static(&[]));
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
    Op::Sums(Interpreted::new(Sums {
        from,
        to: Region::Output,
        rows: Rows::new(owned(stream.to_vec())),
    }))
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
fn routines_that_leave_their_operands_are_refused() {
    static STAND_IN: Routine = Routine::stand_in("no code", 0);
    const A: Place = (Region::A, 0);
    // The product of two pairs of ones has ones in its first and its third plane.
    let call = |plain, b, to, spare| {
        Op::Call(Call {
            plain,
            adding: None,
            from: [A, b, A, A],
            to,
            spare,
        })
    };
    let product = &shared::PRODUCT_2;
    for backend in Backend::variants() {
        assert!(program_runs(backend, || vec![call(
            product,
            (Region::B, 2),
            (Region::Output, 1),
            4
        )]));
        for (fault, op) in [
            (
                "an input beyond the end",
                call(product, (Region::B, 3), (Region::Output, 1), 0),
            ),
            (
                "a result beyond the end",
                call(product, A, (Region::Output, 2), 0),
            ),
            ("a result in an operand", call(product, A, A, 0)),
            (
                "a routine with no code",
                call(&STAND_IN, A, (Region::Output, 1), 0),
            ),
            (
                "a whole routine that is too long",
                call(&shared::PRODUCT_3, (Region::B, 0), (Region::Output, 0), 0),
            ),
            (
                "an inner program that is missing",
                Op::Inner {
                    from: [A; 2],
                    to: (Region::Output, 0),
                    spare: 0,
                },
            ),
        ] {
            assert!(!program_runs(backend, || vec![op]), "{fault}");
        }
    }
}

#[test]
fn a_program_is_checked_against_its_spills_and_its_operands() {
    let (plain, a) = (&shared::PRODUCT_20, (Region::A, 0));
    let product = |planes, scratch, is_packed, more: Vec<Op>| {
        let call = Op::Call(Call {
            plain,
            adding: None,
            from: [a, (Region::B, 0), a, a],
            to: (Region::Output, 0),
            spare: 1,
        });
        Program::new(
            planes,
            scratch,
            is_packed,
            owned([vec![call], more].concat()),
            Store::Static(&[]),
        )
    };
    let enough = 1 + plain.spills();
    assert_eq!(
        catch_unwind(|| product(39, enough - 1, false, vec![])).is_ok(),
        plain.spills() == 0,
        "too few spills"
    );
    assert!(
        catch_unwind(|| product(39, enough, true, vec![rows(Region::A, &[1, 1, 0, 0])])).is_err(),
        "packed sums"
    );
    let runs = |[a, out, scratch]: [usize; 3], has_addend: bool| {
        let [a, mut out, mut scratch] = [a, out, scratch].map(|len| vec![Block::ZERO; len]);
        let (program, addend) = (
            product(39, enough, false, vec![]),
            has_addend.then_some(Operand::Output),
        );
        catch_unwind(move || {
            program.run(
                Backend::active(),
                [Operand::Each(&a); 2],
                addend,
                &mut out,
                &mut scratch,
            )
        })
        .is_ok()
    };
    assert!(runs([39, 39, enough], false));
    for lengths in [
        [38, 39, enough],
        [39, 38, enough],
        [39, 39, enough - 1],
        [39, 78, enough],
    ] {
        assert!(!runs(lengths, false), "{lengths:?}");
    }
    assert!(
        !runs([39, 39, enough], true),
        "an addend for a routine that takes none"
    );
}

#[test]
fn halvings_that_leave_their_operands_are_refused() {
    let runs = |backend, len, depth, to, spare| {
        let (leaves, from) = ([&shared::PRODUCT_1; 2], [(Region::A, 0); 2]);
        let product = Op::Karatsuba(Interpreted::new(Karatsuba {
            len,
            depth,
            leaves,
            from,
            to,
            spare,
        }));
        program_runs(backend, || {
            vec![
                product,
                rows(Region::Scratch, &[1, 1, 3 * PLANE, 2 * PLANE]),
            ]
        })
    };
    for backend in Backend::variants() {
        assert!(runs(backend, 2, 1, 0, 3));
        assert!(!runs(backend, 2, 1, 2, 0), "a product beyond the end");
        assert!(!runs(backend, 2, 1, 0, 4), "no room for the middle product");
        assert!(!runs(backend, 8, 3, 0, 3), "factors beyond the end");
        assert!(!runs(backend, 2, 64, 0, 3), "too many halvings");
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
