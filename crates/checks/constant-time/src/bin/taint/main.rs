//! Runs every operation on secrets that valgrind tracks. `run`, beside this package's manifest, drives it.
//!
//! - `taint coverage` checks that the fields below use every strategy that plans have.
//! - `valgrind taint run [PART PARTS]` checks the operations, in all the fields or a share of them.
//! - `valgrind taint planted` does the same with leaks, and so must fail.

/// Runs each expression, and names those that leak.
macro_rules! check {
    ($($operation:expr),* $(,)?) => {$(
        if $crate::valgrind::leaks(|| $operation) {
            println!("LEAK in {}: {}", module_path!(), stringify!($operation));
        }
    )*};
}

mod c;
mod fixed;
mod runtime;
mod valgrind;

use ext_basis::{Backend, Field, SlicedForm, Vector, VectorForm};
use ext_basis_model::resolve;
use std::hint::black_box;
use std::process::ExitCode;
use valgrind::Secrets;

const FIELDS: &[&str] = &[
    "poly:0x11b",
    "poly:4,3,2,1,0",
    "poly:128,7,2,1,0",
    "poly:128,127,126,121,0",
    "poly:233,74,0",
    "poly:571,10,5,2,0",
    "poly:409,322,0",
    "poly:127,63,0/as:1",
    "poly:128,7,2,1,0/kummer",
    "gnb:10:1",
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

/// Fails unless some field's plan shows each strategy.
fn coverage() -> bool {
    let (mut packed, mut sliced) = (String::new(), String::new());
    for name in FIELDS {
        let tower = resolve::tower(name).expect("a field");
        packed += &format!(
            "{:?}",
            ext_basis_compiler::elements(&tower, &Default::default())
        );
        sliced += &format!("{:?}", ext_basis_compiler::sliced(&tower));
    }
    let for_elements = [
        "Modular",
        "Short",
        "Word(",
        "Barrett",
        "Cyclic",
        "CyclicTower(",
        "Mapped",
        "modulus: None",
        "modulus: Some",
        "Quadratic, product: None",
        "Cubic, product: None",
        "Dense(",
        "Sparse(",
    ];
    let for_planes = [
        "Quadratic, product: None",
        "Cubic, product: None",
        "Quadratic, product: Some",
        "Cubic, product: Some",
        "Dense",
        "Rows",
        "Small",
        "Into {",
        "Back {",
        "Low {",
    ];
    let mut is_complete = true;
    for (form, plans, strategies) in [
        ("element", packed, &for_elements[..]),
        ("sliced", sliced, &for_planes),
    ] {
        for strategy in strategies
            .iter()
            .filter(|&strategy| !plans.contains(strategy))
        {
            println!("no field's {form} plan has `{strategy}`");
            is_complete = false;
        }
    }
    is_complete
}

fn run(part: usize, parts: usize) {
    let secrets = &mut Secrets::new();
    for name in FIELDS.iter().skip(part).step_by(parts) {
        let field = Field::new(name).expect("a field");
        let map = runtime::isomorphism(&field);
        let handles = c::Handles::new(name);
        for backend in Backend::variants() {
            backend.force();
            println!("{name} on {backend:?}");
            runtime::elements(&map, secrets);
            runtime::containers::<SlicedForm>(&map, secrets);
            runtime::containers::<VectorForm>(&map, secrets);
            runtime::mixed_layouts(&field, secrets);
            if field.degree() <= 128 {
                c::functions(&handles, &field, secrets);
            }
        }
    }
    for backend in Backend::variants().skip(part).step_by(parts) {
        backend.force();
        println!("compile-time fields on {backend:?}");
        fixed::all(secrets);
    }
}

/// Each leak is on a result, so it also shows that secrets stay marked through the kernels.
fn planted() {
    let (field, secrets) = (
        Field::new("gnb:163:4").expect("a field"),
        &mut Secrets::new(),
    );
    let table = black_box([0u8; 256]);
    for backend in Backend::variants() {
        let values = Vector::from_words(&field.with_backend(backend), &secrets.words(163, 9))
            .expect("elements");
        let a = values.invert_or_zero().sum();
        let word = (&a * &a).expect("one field").as_words()[0];
        let caught = [
            valgrind::leaks(|| (word & 1 == 1).then(|| black_box(0))),
            valgrind::leaks(|| table[word as u8 as usize]),
            valgrind::leaks(|| a.invert_vartime().is_ok().then(|| black_box(0))),
        ];
        let verdict = if caught == [true; 3] {
            "caught"
        } else {
            "MISSED"
        };
        println!("{verdict} on {backend:?}: a branch, an index and invert_vartime");
    }
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let number = |text: &str| text.parse().expect("a number");
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["coverage"] => return u8::from(!coverage()).into(),
        ["run"] if valgrind::is_running() => run(0, 1),
        ["run", part, parts] if valgrind::is_running() => run(number(part), number(parts)),
        ["planted"] if valgrind::is_running() => planted(),
        _ => {
            eprintln!("usage: taint coverage; or under valgrind, taint run [PART PARTS] | planted");
            return 2.into();
        }
    }
    ExitCode::SUCCESS
}
