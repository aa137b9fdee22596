//! Arithmetic modulo x^r − 1 and long products, on every back end, against arithmetic on single bits.

mod common;

use common::Noise;
use common::bits::{bit, folded, monomials, naive, naive_product, pack};
use gf2_core::{Backend, Error, cyclic, poly_mul};

/// What `operation(backend, out, scratch)` writes, which must be the same on every back end. Both buffers start
/// with stale bits, and the scratch has the least length allowed, at an alignment that changes with r.
fn result(
    r: usize,
    mut operation: impl FnMut(Backend, &mut [u64], &mut [u64]) -> Result<(), Error>,
) -> Vec<u64> {
    let mut results = Backend::variants().map(|backend| {
        let (mut out, mut scratch) = (
            vec![!0; r.div_ceil(64)],
            vec![!0; r % 8 + cyclic::scratch_words(r)],
        );
        operation(backend, &mut out, &mut scratch[r % 8..]).unwrap();
        (backend, out)
    });
    let (_, first) = results.next().unwrap();
    results.for_each(|(backend, out)| assert!(out == first, "{backend:?} differs at r = {r}"));
    first
}

fn product(r: usize, a: &[u64], b: &[u64]) -> Vec<u64> {
    result(r, |backend, out, scratch| {
        cyclic::mul(backend, r, a, b, out, scratch)
    })
}

fn prepared_product(r: usize, a: &[u64], b: &[u64]) -> Vec<u64> {
    result(r, |backend, out, scratch| {
        let factor =
            cyclic::Prepared::new(backend, r, b, vec![!0; cyclic::prepared_words(r)], scratch)?;
        scratch.fill(!0);
        factor.mul(a, out, scratch)
    })
}

fn inverse(r: usize, a: &[u64]) -> Option<Vec<u64>> {
    let mut flags = Vec::new();
    let out = result(r, |backend, out, scratch| {
        cyclic::invert(backend, r, a, out, scratch).map(|exists| flags.push(bool::from(exists)))
    });
    assert!(
        flags
            .iter()
            .all(|&exists| exists == out.iter().any(|&word| word != 0))
    );
    flags[0].then_some(out)
}

/// Every short r, and both sides of the words at which a register, a row or a pass is added.
fn edges() -> impl Iterator<Item = usize> {
    let words = [3, 4, 5, 8, 9, 16, 17, 32, 33, 64, 65];
    (1..=130).chain(
        words
            .into_iter()
            .flat_map(|words| 64 * words - 1..=64 * words + 1),
    )
}

#[test]
fn products_of_every_length_up_to_the_first_split_in_three() {
    let mut noise = Noise(1);
    for r in edges().chain((3..=136).map(|words| 64 * words - words % 64)) {
        let (a, b) = (noise.vector(r), noise.vector(r));
        let expected = naive(r, &a, &b);
        assert!(
            product(r, &a, &b) == expected && prepared_product(r, &a, &b) == expected,
            "r = {r}"
        );
    }
}

/// Where d divides r, a product modulo x^r − 1 is also one modulo x^d − 1, which is quick to check.
#[test]
fn long_products_on_every_width_of_register() {
    const DIVISOR: usize = 251;
    let mut noise = Noise(2);
    // Each group surrounds the length from which the next wider registers split in three.
    for words in (136..370)
        .step_by(13)
        .chain((370..400).step_by(3))
        .chain((1120..1160).step_by(13))
    {
        let r = 64 * words / DIVISOR * DIVISOR;
        let (a, b) = (noise.vector(r), noise.vector(r));
        let (expected, found) = (
            naive(DIVISOR, &folded(DIVISOR, &a), &folded(DIVISOR, &b)),
            product(r, &a, &b),
        );
        assert!(
            folded(DIVISOR, &found) == expected && prepared_product(r, &a, &b) == found,
            "r = {r}"
        );
    }
}

#[test]
fn products_of_polynomials_in_pieces_and_tiles() {
    let mut noise = Noise(3);
    let short = [3, 4, 8, 9, 20, 21, 31, 32, 33, 64]
        .map(|len| [[len, len], [len + 1, len], [len, 5 * len / 2]]);
    let long = [
        [208, 208],
        [209, 209],
        [300, 277],
        [417, 430],
        [850, 850],
        [1000, 210],
        [0, 300],
    ];
    for &[a_len, b_len] in short.as_flattened().iter().chain(&long) {
        let (a, b) = (noise.vector(64 * a_len), noise.vector(64 * b_len));
        let (mut expected, whole) = (naive_product(&a, &b), a_len + b_len);
        expected.push(0);
        for backend in Backend::variants() {
            for len in [whole + 1, whole, 3 * whole / 4, whole / 2, whole / 5, 0] {
                let mut out = vec![!0; len];
                poly_mul(backend, &a, &b, &mut out);
                assert!(
                    out == expected[..len],
                    "{a_len} by {b_len} words into {len} on {backend:?}"
                );
            }
        }
    }
}

/// Modelled registers are arrays, whose frames say nothing of a real build's.
#[cfg(not(gf2_model))]
#[test]
fn a_product_of_long_polynomials_fits_a_small_thread() {
    let (a, b) = (Noise(12).vector(64 * 3400), Noise(13).vector(64 * 3400));
    let expected = naive(251, &folded(251, &a), &folded(251, &b));
    // A thread that outgrows its stack ends the process.
    let thread = std::thread::Builder::new()
        .stack_size(48 << 10)
        .spawn(move || {
            let mut product = vec![0; a.len() + b.len()];
            poly_mul(Backend::active(), &a, &b, &mut product);
            product
        });
    assert_eq!(folded(251, &thread.unwrap().join().unwrap()), expected);
}

/// The digests are those of the results of PQClean's AVX2 code for HQC, and of liboqs's for BIKE, on these operands.
#[test]
fn results_are_those_of_hqc_and_bike() {
    let digest = |words: &[u64]| {
        words
            .iter()
            .fold(0, |state, word| Noise(state ^ word).word())
    };
    for (r, expected) in [
        (17_669, 0x5799_aacb_6798_1a47),
        (35_851, 0x7610_9ad5_0054_3ba2),
        (57_637, 0x2264_794d_540a_aa2f),
    ] {
        assert_eq!(
            digest(&product(r, &Noise(4).vector(r), &Noise(5).vector(r))),
            expected,
            "r = {r}"
        );
    }
    let mut a = Noise(6).vector(12_323);
    a[0] ^= u64::from(a.iter().map(|word| word.count_ones()).sum::<u32>() % 2 == 0);
    assert_eq!(digest(&inverse(12_323, &a).unwrap()), 0xe21e_fd17_b5fa_a7a3);
}

#[test]
fn rotations() {
    let mut noise = Noise(7);
    for r in edges().chain([12_323, 64 * 257]) {
        let a = noise.vector(r);
        let random = [(); 6].map(|()| noise.word() as usize);
        for amount in [0, 1, 63, 64, 65, r - 1, r / 64 * 64]
            .into_iter()
            .chain(random)
            .map(|amount| amount % r)
        {
            let found = result(r, |backend, out, scratch| {
                cyclic::rotate(backend, r, &a, amount, out, scratch)
            });
            assert!(
                found == pack(r, |i| bit(&a, (i + r - amount) % r)),
                "r = {r}, by {amount}"
            );
        }
    }
}

#[test]
fn sparse_products_by_both_methods() {
    let mut noise = Noise(8);
    for r in edges().filter(|&r| r > 125 || r % 31 == 1) {
        let a = noise.vector(r);
        for count in [0, 1, 4, 13, 100] {
            let random = std::iter::repeat_with(|| noise.word() as usize % r);
            let positions = Vec::from_iter(
                [r - 1, 0, r / 2, r / 2]
                    .into_iter()
                    .chain(random)
                    .take(count),
            );
            let narrow = Vec::from_iter(positions.iter().map(|&position| position as u32));
            let found = result(r, |backend, out, scratch| {
                cyclic::mul_sparse(backend, r, &a, &narrow, out, scratch)
            });
            assert!(
                found == naive(r, &monomials(r, positions), &a),
                "r = {r}, {count} positions"
            );
        }
    }
}

#[test]
fn runs_of_squarings_for_odd_and_even_r() {
    let mut noise = Noise(9);
    for r in edges() {
        let a = noise.vector(r);
        let raised = |power: usize| monomials(r, (0..r).filter(|&i| bit(&a, i)).map(|i| i * power));
        assert!(
            result(r, |backend, out, scratch| cyclic::square(
                backend, r, &a, out, scratch
            )) == raised(2),
            "r = {r}"
        );
        for count in [0, 1, 11, 21, 35, 1000] {
            let found = result(r, |backend, out, scratch| {
                cyclic::frobenius(backend, r, &a, count, out, scratch)
            });
            assert!(
                found == raised((0..count).fold(1, |power, _| 2 * power % r)),
                "r = {r}, {count} times"
            );
        }
    }
    // The order of 2 modulo 31 is 5, which divides `usize::MAX`.
    assert_eq!(
        result(31, |backend, out, scratch| cyclic::frobenius(
            backend,
            31,
            &[0b1101],
            usize::MAX,
            out,
            scratch
        )),
        [0b1101]
    );
}

#[test]
fn exactly_the_units_have_inverses() {
    for r in [3, 5] {
        for a in 0..1 << r {
            assert_eq!(
                inverse(r, &[a]),
                (0..1 << r)
                    .map(|b| vec![b])
                    .find(|b| naive(r, &[a], b) == [1])
            );
        }
    }
    let mut noise = Noise(10);
    for r in [11, 61, 67, 131, 523, 2053] {
        let mut a = noise.vector(r);
        a[0] ^= u64::from(a.iter().map(|word| word.count_ones()).sum::<u32>() % 2 == 0);
        assert_eq!(naive(r, &a, &inverse(r, &a).unwrap()), monomials(r, [0]));
        a[0] ^= 1;
        for value in [a, pack(r, |_| true), pack(r, |_| false)] {
            assert_eq!(inverse(r, &value), None);
        }
    }
}

#[test]
fn inverses_are_refused_unless_two_is_primitive() {
    for r in 1..=350usize {
        let order = (1..r).scan(1, |power, _| {
            *power = 2 * *power % r;
            Some(*power)
        });
        let is_primitive = order
            .clone()
            .position(|power| power == 1)
            .is_some_and(|index| index + 2 == r);
        let (one, mut out) = (monomials(r, [0]), vec![7; r.div_ceil(64)]);
        match cyclic::invert(
            Backend::active(),
            r,
            &one,
            &mut out,
            &mut vec![0; cyclic::scratch_words(r)],
        ) {
            Ok(_) => assert!(is_primitive && out == one, "r = {r}"),
            Err(error) => assert!(
                !is_primitive && out[0] == 7 && matches!(error, Error::RingFactors { .. }),
                "r = {r}"
            ),
        }
    }
}

#[test]
fn bad_arguments_are_errors_that_write_nothing() {
    type Operation = fn(usize, &[u64], &mut [u64], &mut [u64]) -> Result<(), Error>;
    const GOOD: &[u64] = &[1, 0];
    let operations: [Operation; 8] = [
        |r, a, out, scratch| cyclic::mul(Backend::active(), r, a, GOOD, out, scratch),
        |r, a, out, scratch| cyclic::mul(Backend::active(), r, GOOD, a, out, scratch),
        |r, a, out, scratch| cyclic::mul_sparse(Backend::active(), r, a, &[1], out, scratch),
        |r, a, out, scratch| cyclic::rotate(Backend::active(), r, a, 1, out, scratch),
        |r, a, out, scratch| cyclic::square(Backend::active(), r, a, out, scratch),
        |r, a, out, scratch| cyclic::frobenius(Backend::active(), r, a, 1, out, scratch),
        |r, a, out, scratch| cyclic::invert(Backend::active(), r, a, out, scratch).map(drop),
        |r, a, out, scratch| {
            cyclic::Prepared::new(
                Backend::active(),
                r,
                a,
                [0; cyclic::prepared_words(67)],
                scratch,
            )?
            .mul(GOOD, out, scratch)
        },
    ];
    let room = cyclic::scratch_words(67);
    let refusal = |operation: Operation, r, a: &[u64], out_len, room| {
        let mut out = vec![7; out_len];
        let error = operation(r, a, &mut out, &mut vec![0; room]).unwrap_err();
        assert_eq!(out, vec![7; out_len]);
        error
    };
    for operation in operations {
        for r in [0, cyclic::MAX_BITS + 1, usize::MAX] {
            assert!(
                matches!(refusal(operation, r, GOOD, 2, room), Error::RingSize { r: named, .. } if named == r)
            );
        }
        assert!(matches!(
            refusal(operation, 67, &[1], 2, room),
            Error::Length {
                expected: 2,
                found: 1,
                ..
            }
        ));
        assert!(matches!(
            refusal(operation, 67, GOOD, 3, room),
            Error::Length {
                expected: 2,
                found: 3,
                ..
            }
        ));
        assert_eq!(refusal(operation, 67, &[1, 8], 2, room), Error::ExcessBits);
        assert!(
            matches!(refusal(operation, 67, GOOD, 2, room - 1), Error::ShortScratch { needed, .. } if needed == room)
        );
    }
    let beyond: [Operation; 4] = [
        |r, a, out, scratch| cyclic::rotate(Backend::active(), r, a, r, out, scratch),
        |r, a, out, scratch| cyclic::rotate(Backend::active(), r, a, usize::MAX, out, scratch),
        |r, a, out, scratch| cyclic::mul_sparse(Backend::active(), r, a, &[0, 67, 1], out, scratch),
        |r, a, out, scratch| {
            cyclic::mul_sparse(Backend::active(), r, a, &[u32::MAX; 200], out, scratch)
        },
    ];
    for operation in beyond {
        assert_eq!(refusal(operation, 67, GOOD, 2, room), Error::Position);
    }
    let short_storage: Operation = |r, a, _, scratch| {
        cyclic::Prepared::new(Backend::active(), r, a, [0; 2], scratch).map(drop)
    };
    assert!(matches!(
        refusal(short_storage, 67, GOOD, 2, room),
        Error::Length { found: 2, .. }
    ));
}

#[test]
#[ignore = "takes 200 MB, and a minute without a carry-less multiplier"]
fn the_greatest_r_has_enough_scratch() {
    let r = cyclic::MAX_BITS - 4;
    let (mut noise, backend) = (Noise(11), Backend::active());
    let (a, b, mut out) = (noise.vector(r), noise.vector(r), vec![0; r.div_ceil(64)]);
    cyclic::mul(
        backend,
        r,
        &a,
        &b,
        &mut out,
        &mut vec![0; cyclic::scratch_words(r)],
    )
    .unwrap();
    // 241 divides 2²⁴ − 1, and so r.
    assert_eq!(
        folded(241, &out),
        naive(241, &folded(241, &a), &folded(241, &b))
    );
}
