//! Tables that show where speed holds beyond the comparison's cases, each from ratios in one run.
//!
//! `cargo bench --bench survey [-- [TABLE]... [--backend NAME]]`, where a table is one of the names in `main`.

#[path = "../common/mod.rs"]
mod common;
mod many;
mod polynomials;
mod ragged;
mod rings;

use common::openssl::{self, Operation::Mul};
use common::timer::{Job, race, races, rounded};
use common::{field, work};
use ext_basis::{Arithmetic, Backend, BinaryField, Field, Scalar, SlicedForm, VectorForm};

ext_basis::field!(ArtinSchreier12 = "gnb:6:2/as");
ext_basis::field!(Kummer42 = "gnb:14:2/kummer");
ext_basis::field!(Normal233 = "gnb:233:2");

/// The fields of the comparison's bit-sliced products.
const SLICED: [&str; 5] = [
    "gnb:6:2/as",
    "gnb:14:2/kummer",
    "gnb:26:2/kummer",
    "gnb:131:2",
    "gnb:233:2",
];

fn header(columns: &[&str]) {
    println!(
        "| {} |\n|---|{}",
        columns.join(" | "),
        "--:|".repeat(columns.len() - 1)
    );
}

fn row(label: &str, figures: impl IntoIterator<Item = f64>) {
    println!(
        "| `{label}` | {} |",
        figures
            .into_iter()
            .map(rounded)
            .collect::<Vec<_>>()
            .join(" | ")
    );
}

fn sliced(field: &Field) -> Job {
    work::container::<SlicedForm>(field, Mul, if field.degree() <= 20 { 4096 } else { 512 })
}

fn vector(field: &Field) -> Job {
    work::container::<VectorForm>(field, Mul, if field.degree() <= 20 { 4096 } else { 1024 })
}

/// Bit-sliced products on each back end, and the second best's time over the best's.
fn backends() {
    let names: Vec<&str> = Backend::available().map(Backend::name).collect();
    header(&[&["field"], &names[..], &["second ÷ first"]].concat());
    let heat = |name| {
        Backend::available()
            .map(|backend| sliced(&field(name).with_backend(backend)))
            .collect()
    };
    for (name, times) in SLICED.into_iter().zip(races(&mut SLICED.map(heat))) {
        row(
            name,
            times
                .iter()
                .copied()
                .chain(times.get(1).map(|second| second / times[0])),
        );
    }
}

/// Products in all three forms, for neighbours of the comparison's fields.
fn neighbours() {
    header(&["field", "degree", "element", "OpenSSL", "sliced", "vector"]);
    let names = "gnb:5:2/as gnb:6:2/as gnb:9:2/as gnb:11:2/as gnb:14:2/kummer gnb:18:2/as gnb:26:2/kummer gnb:29:2/as gnb:41:2/as
        128 gnb:131:2 gnb:135:2 gnb:163:4 gnb:169:4 gnb:233:2 gnb:239:2 gnb:113:2/as gnb:86:2/kummer 256 gnb:283:6 gnb:83:2/witt
        384 402 gnb:397:6 normal:400 gnb:409:4 gnb:571:10 gnb:573:4";
    let fields: Vec<Field> = names.split_whitespace().map(field).collect();
    let heat = |field: &Field| {
        Some(vec![
            work::runtime_elements(field, 32),
            openssl::job(Mul, field.degree(), 32)?,
            sliced(field),
            vector(field),
        ])
    };
    let Some(mut heats) = fields.iter().map(heat).collect::<Option<Vec<_>>>() else {
        return eprintln!("OpenSSL's libcrypto was not found");
    };
    for (field, times) in fields.iter().zip(races(&mut heats)) {
        let label = if field.name().len() > 20 {
            field.degree().to_string()
        } else {
            field.to_string()
        };
        println!(
            "| `{label}` | {} | {} |",
            field.degree(),
            times
                .into_iter()
                .map(rounded)
                .collect::<Vec<_>>()
                .join(" | ")
        );
    }
}

/// One value at a time, in fields that the comparison does not name.
fn singles() {
    fn single<F: BinaryField>(label: &str) {
        fn job<T: Arithmetic>(operation: impl Fn(&T, &T) -> T + 'static) -> Job {
            let [a, b] = [1, 2].map(|seed| {
                common::random_elements(64, seed)
                    .iter()
                    .map(T::splat)
                    .collect()
            });
            work::elementwise(a, b, 1, operation)
        }
        let jobs = [
            job::<F>(|&a, b| a * b),
            job::<F>(|a, _| a.square()),
            job::<F>(|a, _| a.sqrt()),
            job::<F>(|a, _| a.invert_or_zero()),
            job::<Scalar<F>>(|&a, b| a * b),
            work::runtime_elements(&F::field(), 32),
        ];
        row(label, race(jobs));
    }
    macro_rules! rows {
        ($($name:literal)*) => {$({
            ext_basis::field!(F = $name);
            single::<F>($name);
        })*};
    }
    header(&[
        "field",
        "product",
        "square",
        "square root",
        "inverse",
        "scalar product",
        "run-time product",
    ]);
    rows! {
        "poly:16,12,3,1,0" "poly:32,7,3,2,0" "poly:113,9,0" "poly:128,127,126,121,0" "poly:163,7,6,3,0"
        "poly:256,10,5,2,0" "poly:283,12,7,5,0" "poly:409,87,0" "poly:571,10,5,2,0" "poly:64,4,3,1,0/kummer"
        "gnb:2:1/witt" "64" "gnb:131:2" "256" "gnb:283:6"
    }
}

/// Run-time fields beside their compile-time twins.
fn twins() {
    fn twin<F: BinaryField>() {
        let field = field(F::NAME);
        let run_time = work::container::<SlicedForm>(&field, Mul, 512);
        row(
            F::NAME,
            race([
                work::batch::<F>(work::BatchWork::Mul),
                run_time,
                work::typed_vector::<F>(1024, false),
                work::container::<VectorForm>(&field, Mul, 1024),
            ]),
        );
    }
    header(&["field", "`Batch<F>`", "`Sliced`", "`Vector<F>`", "`Vector`"]);
    twin::<ArtinSchreier12>();
    twin::<Kummer42>();
    twin::<Normal233>();
}

/// Vector products by length, and at the longest an addition, which memory alone bounds.
fn lengths() {
    const LENGTHS: [usize; 5] = [1_000, 10_000, 100_000, 1_000_000, 10_000_000];
    header(&[
        "field",
        "10³",
        "10⁴",
        "10⁵",
        "10⁶",
        "10⁷",
        "add in place, 10⁷",
    ]);
    for field in ["gnb:6:2/as", "gnb:14:2/kummer", "gnb:233:2", "gnb:571:10"].map(field) {
        let products =
            LENGTHS.map(|len| race([work::container::<VectorForm>(&field, Mul, len)])[0]);
        let [mut sum, addend] = [field.one(), field.generator()]
            .map(|value| ext_basis::Vector::splat(&value, LENGTHS[4]).unwrap());
        let addition = race([Job::new(LENGTHS[4], move || {
            sum.add_assign(&addend).unwrap()
        })]);
        row(field.name(), products.into_iter().chain(addition));
    }
}

/// A bare degree's best candidates: the count of each, and its time, both relative to the pick's.
fn picks() {
    println!("| degree | pick | runners-up: count, time |\n|--:|---|---|");
    for degree in [
        16, 24, 32, 36, 48, 60, 64, 72, 96, 128, 162, 192, 254, 256, 384, 512,
    ] {
        let candidates = &ext_basis_model::picks::candidates(degree)[..];
        let candidates = &candidates[..candidates.len().min(4)];
        let fields: Vec<Field> = candidates
            .iter()
            .map(|candidate| field(&candidate.name().unwrap().to_string()))
            .collect();
        let times = race(fields.iter().map(sliced).collect::<Vec<_>>());
        let shape = |i: usize| {
            let steps = candidates[i]
                .steps
                .iter()
                .map(|step| format!("·{}", step.degree()));
            format!("{}{}", candidates[i].base_degree, steps.collect::<String>())
        };
        let relative = |i: usize| {
            format!(
                "{}: {:.2}, {:.2}",
                shape(i),
                candidates[i].cost as f64 / candidates[0].cost as f64,
                times[i] / times[0]
            )
        };
        println!(
            "| {degree} | {} | {} |",
            shape(0),
            (1..candidates.len())
                .map(relative)
                .collect::<Vec<_>>()
                .join("; ")
        );
    }
}

fn main() {
    common::use_one_thread();
    common::force_backend();
    println!("Back end {:?}; nanoseconds per element.", Backend::active());
    let tables: [(&str, fn()); _] = [
        ("backends", backends),
        ("neighbours", neighbours),
        ("singles", singles),
        ("twins", twins),
        ("lengths", lengths),
        ("picks", picks),
        ("slices", many::slices),
        ("ragged", ragged::table),
        ("growth", many::growth),
        ("subfields", many::subfields),
        ("rings", rings::table),
        ("polynomials", polynomials::table),
    ];
    for (name, table) in tables
        .into_iter()
        .filter(|(name, _)| common::is_selected(name))
    {
        println!("\n## {name}\n");
        table();
    }
}
