//! Slices, views, containers and transforms on a random tower, at any length, against the reference.
#![no_main]

use arbitrary::{Result, Unstructured};
use ext_basis::Backend;
use ext_basis_fuzz::{degree, run, tower, words};
use libfuzzer_sys::{Corpus, fuzz_target};
use verify::Sample;

fuzz_target!(|data: &[u8]| -> Corpus { run(data, check) });

fn check(input: &mut Unstructured) -> Result<()> {
    let degree = if input.arbitrary()? {
        8 * input.int_in_range(1..=8)?
    } else {
        degree(input)?
    };
    let field = &tower(input, degree)?.field;
    // Within three of a multiple of some chunk's length.
    let len = (input.choose(&[1, 8, 64, 128, 512])? * input.int_in_range(0..=4)?
        + input.int_in_range(0..=6usize)?)
    .saturating_sub(3);
    let pairs = (0..3)
        .map(|_| Ok([words(input, degree)?, words(input, degree)?]))
        .collect::<Result<Vec<_>>>()?;
    let sample = Sample::new(field, &pairs, len, input.arbitrary()?).unwrap();
    let backend = input.choose_iter(Backend::variants().collect::<Vec<_>>())?;
    sample
        .check(backend)
        .unwrap_or_else(|mismatch| panic!("{mismatch}"));
    Ok(())
}
