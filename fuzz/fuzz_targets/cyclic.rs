//! Arithmetic modulo x^r − 1 for any r, at any alignment and on stale scratch, against arithmetic on single bits.
#![no_main]

use arbitrary::{Result, Unstructured};
use ext_basis_fuzz::{Placed, bit, monomials, naive, run, words};
use gf2_core::{Backend, cyclic};
use libfuzzer_sys::{Corpus, fuzz_target};

fuzz_target!(|data: &[u8]| -> Corpus { run(data, check) });

fn ones(polynomial: &[u64]) -> impl Iterator<Item = usize> {
    (0..64 * polynomial.len()).filter(|&i| bit(polynomial, i))
}

fn check(input: &mut Unstructured) -> Result<()> {
    let most = *input.choose(&[130, 130, 1100, 1100, 9000, 30_000])?;
    let r = input.int_in_range(1..=most)?;
    let mut placed = |bits| words(input, bits).and_then(|words| Placed::new(input, &words));
    let (a, b, mut scratch) = (
        placed(r)?,
        placed(r)?,
        placed(64 * cyclic::scratch_words(r))?,
    );
    let scratch = &mut *scratch;
    match input.choose_index(6)? {
        0 => Placed::expect(input, &naive(r, &a, &b), |backend, out| {
            cyclic::mul(backend, r, &a, &b, out, scratch).unwrap();
            let (storage, mut again) = (vec![!0; cyclic::prepared_words(r)], vec![0; out.len()]);
            cyclic::Prepared::new(backend, r, &b, storage, scratch)
                .unwrap()
                .mul(&a, &mut again, scratch)
                .unwrap();
            assert_eq!(again, out);
        }),
        1 => {
            let amount = input.choose_index(r)?;
            Placed::expect(
                input,
                &monomials(r, ones(&a).map(|i| i + amount)),
                |backend, out| {
                    cyclic::rotate(backend, r, &a, amount, out, scratch).unwrap();
                },
            )
        }
        2 => {
            let count = input.int_in_range(0..=220)?;
            let positions = Vec::from_iter(
                words(input, 64 * count)?
                    .iter()
                    .map(|&word| word as u32 % r as u32),
            );
            let dense = monomials(r, positions.iter().map(|&position| position as usize));
            Placed::expect(input, &naive(r, &dense, &a), |backend, out| {
                cyclic::mul_sparse(backend, r, &a, &positions, out, scratch).unwrap();
            })
        }
        3 => {
            let count = input.int_in_range(0..=40)? * input.int_in_range(1..=300)?;
            let power = (0..count).fold(1, |power, _| 2 * power % r);
            Placed::expect(
                input,
                &monomials(r, ones(&a).map(|i| i * power)),
                |backend, out| {
                    cyclic::frobenius(backend, r, &a, count, out, scratch).unwrap();
                },
            )
        }
        4 => inverse(input, r, &a, scratch),
        _ => refusal(input, r, &a, scratch),
    }
}

fn inverse(input: &mut Unstructured, r: usize, a: &[u64], scratch: &mut [u64]) -> Result<()> {
    let (mut found, powers) = (
        vec![0; a.len()],
        std::iter::successors(Some(2 % r), |power| Some(2 * power % r)),
    );
    let is_primitive = powers
        .take(r)
        .position(|power| power == 1)
        .is_some_and(|index| index + 2 == r);
    let result = cyclic::invert(Backend::active(), r, a, &mut found, scratch);
    assert_eq!(result.is_ok(), is_primitive);
    let Ok(exists) = result.map(bool::from) else {
        return Ok(());
    };
    let weight = ones(a).count();
    assert_eq!(exists, weight % 2 == 1 && weight < r);
    assert!(if exists {
        naive(r, a, &found) == monomials(r, [0])
    } else {
        ones(&found).count() == 0
    });
    Placed::expect(input, &found, |backend, out| {
        assert_eq!(
            bool::from(cyclic::invert(backend, r, a, out, scratch).unwrap()),
            exists
        );
    })
}

/// Another r, any amount and perhaps less scratch: the call succeeds exactly if they are valid, and else writes nothing.
fn refusal(input: &mut Unstructured, r: usize, a: &[u64], scratch: &mut [u64]) -> Result<()> {
    let r = r.wrapping_add_signed(
        isize::from(input.arbitrary::<i8>()?) << input.choose(&[0, 0, 0, 40])?,
    );
    let (amount, room) = (
        input.arbitrary::<usize>()? >> input.int_in_range(0..=63)?,
        scratch.len() - input.choose_index(2)?,
    );
    let is_valid = r.div_ceil(64) == a.len()
        && ones(a).all(|i| i < r)
        && amount < r
        && room >= cyclic::scratch_words(r);
    let mut out = vec![7; a.len()];
    let result = cyclic::rotate(
        Backend::active(),
        r,
        a,
        amount,
        &mut out,
        &mut scratch[..room],
    );
    assert_eq!(result.is_ok(), is_valid);
    assert!(is_valid || out.iter().all(|&word| word == 7));
    Ok(())
}
