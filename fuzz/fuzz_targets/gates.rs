//! The circuits that `emit` prints, for a random tower. Each must pass its proof.
#![no_main]

use arbitrary::{Result, Unstructured};
use ext_basis_fuzz::{run, tower};
use ext_basis_gates::{Design, File, Language, Minimise, Operation};
use libfuzzer_sys::{Corpus, fuzz_target};

fuzz_target!(|data: &[u8]| -> Corpus { run(data, check) });

fn check(input: &mut Unstructured) -> Result<()> {
    let degree = input.int_in_range(2..=36)?;
    let model = ext_basis_model::resolve::tower(tower(input, degree)?.field.name()).unwrap();
    let design = &mut Design::new(
        &model,
        *input.choose(&[Minimise::Gates, Minimise::Depth])?,
        None,
    );
    let operation = *input.choose(&[
        Operation::Mul,
        Operation::Sqr,
        Operation::Sqrt,
        Operation::Inv,
    ])?;
    let file = File::new(design, &[operation], "f", Vec::new()).unwrap();
    file.write(
        *input.choose(&[Language::C, Language::Rust, Language::Verilog])?,
        &mut std::io::sink(),
    )
    .unwrap();
    Ok(())
}
