//! Linear algebra on a random tower, with entries from a few values so that ranks fall, against the reference.
#![no_main]

use arbitrary::{Result, Unstructured};
use ext_basis_fuzz::{degree, run, tower, words};
use libfuzzer_sys::{Corpus, fuzz_target};

fuzz_target!(|data: &[u8]| -> Corpus { run(data, check) });

fn check(input: &mut Unstructured) -> Result<()> {
    let is_short = input.ratio(3, 4)?;
    let degree = if is_short {
        input.int_in_range(2..=8)?
    } else {
        degree(input)?
    };
    let subject = tower(input, degree)?;
    let (order, columns) = (
        input.int_in_range(1..=if is_short { 9 } else { 3 })?,
        input.int_in_range(1..=if is_short { 140 } else { 4 })?,
    );
    let mut values = (0..input.int_in_range(1..=7)?)
        .map(|_| words(input, degree))
        .collect::<Result<Vec<_>>>()?;
    values.push(vec![0; degree.div_ceil(64)]);
    let mut matrix = |columns: usize| {
        let picks = words(input, 64 * order * columns)?;
        let entries = Vec::from_iter(
            picks
                .iter()
                .map(|&pick| values[pick as usize % values.len()].clone()),
        );
        Ok(Vec::from_iter(entries.chunks(columns).map(<[_]>::to_vec)))
    };
    let (a, b) = (matrix(order)?, matrix(columns)?);
    verify::check_matrices(&subject.field, subject.reference(), &a, &b)
        .unwrap_or_else(|mismatch| panic!("{mismatch}"));
    Ok(())
}
