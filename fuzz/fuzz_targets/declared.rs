//! Elements, scalars, accumulators and batches of `field!` types, on every back end, against the reference.
#![no_main]

use arbitrary::{Result, Unstructured};
use ext_basis::{Backend, BinaryField, field};
use ext_basis_fuzz::{run, words};
use verify::Sample;

fn check<F: BinaryField>(input: &mut Unstructured) -> Result<()> {
    let pair = |input: &mut Unstructured| Ok([words(input, F::DEGREE)?, words(input, F::DEGREE)?]);
    let pairs = [pair(input)?, pair(input)?];
    let sample = Sample::new(&F::field(), &pairs, 3, input.arbitrary()?).unwrap();
    for backend in Backend::variants() {
        backend.force();
        sample
            .check_declared::<F>()
            .unwrap_or_else(|mismatch| panic!("{mismatch}"));
    }
    Ok(())
}

fn any_field(input: &mut Unstructured) -> Result<()> {
    macro_rules! checks {
        ($($name:literal)*) => {[$({
            field!(F = $name);
            check::<F> as fn(&mut Unstructured) -> Result<()>
        }),*]};
    }
    // One of each kind of kernel and of reduction.
    let checks = checks! {
        "poly:0x11d" "poly:64,4,3,1,0" "poly:128,7,2,1,0" "poly:128,127,126,121,0" "poly:283,12,7,5,0"
        "poly:127,63,0/as:1" "poly:64,4,3,1,0/kummer" "gnb:14:2/kummer" "gnb:131:2" "gnb:89:2/as"
    };
    input.choose(&checks)?(input)
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| -> libfuzzer_sys::Corpus { run(data, any_field) });
