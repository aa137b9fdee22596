//! Runs every operation on secrets, under valgrind or the tracer. `run`, beside this package's manifest, drives it.
//!
//! - `taint coverage` checks that the fields below use every strategy that plans have, and that no C function
//!   is left out.
//! - `taint run [FAMILY [FIELD]...]` checks the operations, on that family's back ends and in those fields alone.
//! - `taint planted` does the same with leaks, and so must fail.

mod batches;
mod c;
mod coverage;
mod many;
mod polynomials;
mod ring;
mod runtime;

use constant_time::{Secrets, plant, watcher};
use ext_basis::{Backend, Embedding, Field, SlicedForm, Vector, VectorForm};
use std::process::ExitCode;

const FIELDS: &[&str] = &[
    "poly:0x11b",
    "poly:4,3,2,1,0",
    "poly:16,12,3,1,0",
    "poly:128,7,2,1,0",
    "poly:128,127,126,121,0",
    "poly:233,74,0",
    "poly:571,10,5,2,0",
    "poly:409,322,0",
    "poly:127,63,0/as:1",
    "poly:128,7,2,1,0/kummer",
    "poly:128,7,2,1,0/as:0x2000000000000000000000000000000",
    "poly:40,5,4,3,0",
    "poly:48,5,3,2,0",
    "poly:56,7,4,2,0",
    "poly:64,4,3,1,0",
    "wiedemann:32",
    "gnb:10:1",
    "gnb:323:2/as",
    "gnb:226:1/kummer:0x7",
    "gnb:12:3",
    "gnb:131:2",
    "gnb:163:4",
    "gnb:268:1",
    "gnb:283:6",
    "gnb:65:2/as",
    "gnb:131:2/as",
    "gnb:233:2/as",
    "normal:8,4,3,1,0:0xc0/kummer",
    "gnb:6:2/kummer",
    "gnb:14:2/kummer",
    "gnb:26:2/kummer",
    "gnb:5:2/witt",
    "gnb:6:2/witt:paper",
    "gnb:6:2/as/kummer",
    "gnb:2:1/kummer/kummer",
    "gnb:14:2/as:0x1a35/kummer",
    "gnb:2:1/witt/as:0x40/as:0x4000/as:0x40000000/as:0x4000000000000000",
];

/// Subfields, and the fields that they are embedded in.
const SUBFIELDS: &[[&str; 2]] = &[
    ["poly:0x11b", "poly:128,7,2,1,0"],
    ["gnb:2:1", "poly:16,12,3,1,0"],
    ["gnb:14:2", "gnb:14:2/kummer"],
];

fn run(family: &str, names: &[&str]) {
    let secrets = &mut Secrets::new();
    let backends =
        || Backend::variants().filter(|backend| format!("{backend:?}").starts_with(family));
    assert!(
        backends().count() > 0,
        "this CPU has no back end of that family"
    );
    for name in if names.is_empty() { FIELDS } else { names } {
        let field = Field::new(name).expect("a field");
        let map = runtime::isomorphism(&field);
        let handles = (field.degree() <= 128).then(|| c_calls::Handles::new(name));
        for backend in backends() {
            backend.force();
            println!("{name} on {backend:?}");
            runtime::elements(&map, secrets);
            runtime::containers::<SlicedForm>(&map, secrets);
            runtime::containers::<VectorForm>(&map, secrets);
            runtime::mixed_layouts(&field, secrets);
            many::slices(&map, secrets);
            many::narrow_slices(&field, secrets);
            many::matrices(&field, secrets);
            polynomials::short(&field, secrets);
            many::views::<SlicedForm>(&field, secrets);
            many::views::<VectorForm>(&field, secrets);
            many::long_runs(&field, secrets);
            if let Some(handles) = &handles {
                c::functions(handles, secrets);
            }
        }
    }
    for backend in backends() {
        backend.force();
        println!("batches, rings and subfields on {backend:?}");
        batches::one_tower(secrets);
        ring::operations(backend, secrets);
        // No field of bytes need be among those named.
        many::matrices(&Field::new("poly:0x13").expect("a field"), secrets);
        polynomials::short(&Field::new("poly:0x13").expect("a field"), secrets);
        if names.is_empty() {
            polynomials::long(secrets);
            batches::other_fields(secrets);
        }
        for [small, large] in SUBFIELDS
            .iter()
            .map(|names| names.map(|name| Field::new(name).expect("a field")))
        {
            many::embedding(
                &Embedding::new(&small, &large).expect("a subfield"),
                secrets,
            );
        }
    }
}

/// Each leak is on a result, so it also shows that secrets stay marked through the kernels.
fn planted() {
    let (field, secrets) = (
        Field::new("gnb:163:4").expect("a field"),
        &mut Secrets::new(),
    );
    for backend in Backend::variants() {
        let values = Vector::from_words(&field.with_backend(backend), &secrets.words(163, 9))
            .expect("elements");
        let a = values.invert_or_zero().sum();
        plant((&a * &a).expect("one field").as_words()[0], backend);
    }
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["coverage"] => {
            c_calls::assert_covers_the_header();
            return u8::from(!coverage::is_complete(FIELDS)).into();
        }
        ["run"] if watcher::is_watching() => run("", &[]),
        ["run", family, ref names @ ..] if watcher::is_watching() => run(family, names),
        ["planted"] if watcher::is_watching() => planted(),
        _ => {
            eprintln!(
                "usage: taint coverage; or under valgrind or the tracer, taint run [FAMILY [FIELD]...] | planted"
            );
            return 2.into();
        }
    }
    watcher::status()
}
