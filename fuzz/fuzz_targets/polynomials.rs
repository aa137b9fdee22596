//! Polynomials on a random tower. Short ones are made of a few values, so that degrees fall and points repeat, and are
//! compared with the reference. Long ones must undo each other, in the least scratch that is allowed.
#![no_main]

use arbitrary::{Result, Unstructured};
use ext_basis::{Backend, Field, polynomial_scratch_words};
use ext_basis_fuzz::{degree, run, tower, words};
use libfuzzer_sys::{Corpus, fuzz_target};

fuzz_target!(|data: &[u8]| -> Corpus { run(data, check) });

fn check(input: &mut Unstructured) -> Result<()> {
    let is_small = input.ratio(3, 4)?;
    let degree = if is_small {
        input.int_in_range(2..=16)?
    } else {
        degree(input)?
    };
    let subject = tower(input, degree)?;
    let mut values = (0..input.int_in_range(1..=9)?)
        .map(|_| words(input, degree))
        .collect::<Result<Vec<_>>>()?;
    values.push(vec![0; degree.div_ceil(64)]);
    let is_long = degree <= 64 && input.ratio(1, 4)?;
    let most = if is_long {
        700
    } else if is_small {
        12
    } else {
        3
    };
    let mut polynomial = |least: usize| {
        let len = input.int_in_range(least..=most)?;
        let picks = words(input, 64 * len.max(1))?;
        Ok(Vec::from_iter(
            picks[..len]
                .iter()
                .map(|&pick| values[pick as usize % values.len()].clone()),
        ))
    };
    let (a, b) = (polynomial(0)?, polynomial(1)?);
    if is_long {
        let backend = *input.choose(&Vec::from_iter(Backend::variants()))?;
        check_long(
            &subject.field.with_backend(backend),
            &a.concat(),
            &b.concat(),
        )
        .unwrap();
    } else {
        verify::check_polynomials(&subject.field, subject.reference(), &a, &b)
            .unwrap_or_else(|mismatch| panic!("{mismatch}"));
    }
    Ok(())
}

/// An element is one word here.
fn check_long(field: &Field, a: &[u64], b: &[u64]) -> std::result::Result<(), ext_basis::Error> {
    let (slices, zeros) = (field.word_slices(), |len| vec![0; len]);
    let scratch = |len| vec![!0; polynomial_scratch_words(field.degree(), len)];
    let (mut product, mut quotient, mut remainder) = (
        zeros(a.len() + b.len() - 1),
        zeros(a.len()),
        zeros(b.len() - 1),
    );
    slices.polynomial_mul(&mut product, a, b, &mut scratch(a.len().max(b.len())))?;
    let room = &mut scratch(product.len().max(b.len()));
    let has_degree = slices.polynomial_div_rem(
        Some(&mut quotient),
        &mut remainder,
        &product,
        b,
        b.len() - 1,
        room,
    )?;
    assert_eq!(bool::from(has_degree), b.last() != Some(&0));
    assert!(remainder == zeros(b.len() - 1) && (quotient == a || b.last() == Some(&0)));

    let len = a.len().min(1 << field.degree().min(10));
    let (points, mut values, mut again) =
        (Vec::from_iter(0..len as u64), zeros(len), zeros(len + 1));
    slices.polynomial_evaluate(&mut values, &a[..len], &points, &mut scratch(len))?;
    assert!(bool::from(slices.polynomial_interpolate(
        &mut again,
        &points,
        &values,
        len,
        &mut scratch(len)
    )?));
    assert_eq!(again[..len], a[..len]);

    let len = len.min(200);
    slices.polynomial_from_roots(&mut again, &points[..len], len, &mut scratch(len))?;
    assert_eq!(
        slices.polynomial_roots_vartime(&mut values, &again[..=len], &mut scratch(len + 1))?,
        len
    );
    assert_eq!(values[..len], points[..len]);
    Ok(())
}
