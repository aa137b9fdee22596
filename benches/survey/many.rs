//! Slices, transforms and mixed products.

use crate::common::slices::{self, AXPY_BYTES, MATRIX};
use crate::common::timer::{Job, race};
use crate::common::{random_elements, work};
use crate::{Kummer42, header, row};
use ext_basis::{Backend, BinaryField, Vector, field};
use std::hint::black_box;

field!(Aes = "poly:0x11b");
field!(Binary8 = "poly:0x11d");
field!(Binary16 = "poly:16,12,3,1,0");
field!(Ghash = "poly:128,7,2,1,0");

/// Cases of the comparison, each with a multiple of its size.
type Case = (&'static str, fn(usize) -> Job);

const SLICES: [Case; 7] = [
    ("slice-axpy-8", |times| {
        slices::axpy::<Binary8>(times * AXPY_BYTES)
    }),
    ("slice-axpy-16", |times| {
        slices::axpy::<Binary16>(times * AXPY_BYTES)
    }),
    ("slice-axpy-128", |times| {
        slices::axpy::<Ghash>(times * AXPY_BYTES)
    }),
    ("slice-matrix-8", |times| {
        slices::matrix::<Binary8>(times * MATRIX[2], slices::Preparation::InEachCall)
    }),
    ("slice-mul-42", |times| {
        slices::products::<Kummer42>(times * 1024)
    }),
    ("slice-dot-128", |times| {
        slices::inner_product::<Ghash>(times * 768)
    }),
    ("mixed-dot-8-128", |times| {
        slices::mixed_inner_product::<Aes, Ghash>(times * 1536)
    }),
];

const OTHERS: [Case; 5] = [
    ("vector-load-64", |times| slices::load("64", times * 1024)),
    ("vector-load-128", |times| slices::load("128", times * 512)),
    ("fft-32", |times| {
        slices::fft("32", times.next_power_of_two() << 14)
    }),
    ("fft-128", |times| {
        slices::fft("128", times.next_power_of_two() << 14)
    }),
    ("fft-rows-16", |times| {
        slices::fft_rows("16", 1024, times * 1024)
    }),
];

/// The kernels on slices, on every variant.
pub fn slices() {
    let (best, names) = (
        Backend::active(),
        Vec::from_iter(Backend::variants().map(|backend| format!("`{backend:?}`"))),
    );
    header(&Vec::from_iter(
        ["case"].into_iter().chain(names.iter().map(String::as_str)),
    ));
    for (name, job) in SLICES {
        row(
            name,
            Backend::variants().map(|backend| {
                backend.force();
                race([job(1)])[0]
            }),
        );
    }
    best.force();
}

/// The time for each element at ten times the size, or sixteen times for a transform of a vector.
pub fn growth() {
    header(&["case", "its own size", "ten times that"]);
    for (name, job) in SLICES.into_iter().chain(OTHERS) {
        row(name, [1, 10].map(|times| race([job(times)])[0]));
    }
}

/// Products by a level's elements, beside embedding them and multiplying.
pub fn subfields() {
    fn heat<Lower: BinaryField, F: BinaryField>(label: &str) {
        const COUNT: usize = 1024;
        let (values, factors) = (
            random_elements::<F>(COUNT, 1),
            random_elements::<Lower>(COUNT, 2),
        );
        let single = |operation: fn(&F, &Lower) -> F| {
            let factor = factors[0];
            work::elementwise(
                values[..64].to_vec(),
                values[..64].to_vec(),
                1,
                move |a, _| operation(a, black_box(&factor)),
            )
        };
        let many = |operation: fn(&mut Vector<F>, &Vector<Lower>)| {
            let (mut values, factors) = (
                Vector::new(&F::field(), &values).unwrap(),
                Vector::new(&Lower::field(), &factors).unwrap(),
            );
            Job::new(COUNT, move || operation(black_box(&mut values), &factors))
        };
        let jobs = [
            single(|a, factor| a.mul_subfield(factor)),
            single(|a, factor| *a * F::embed(factor)),
            many(|values, factors| values.mul_subfield_assign(factors).unwrap()),
            many(|values, factors| {
                values
                    .mul_assign(&Vector::embed(values.field(), factors).unwrap())
                    .unwrap()
            }),
            many(|values, factors| _ = black_box(values.inner_product_subfield(factors))),
        ];
        row(label, race(jobs));
    }
    macro_rules! rows {
        ($($lower:literal in $name:literal,)*) => {$({
            field!(Lower = $lower);
            field!(F = $name);
            heat::<Lower, F>(concat!($lower, "` in `", $name));
        })*};
    }
    header(&[
        "fields",
        "`mul_subfield`",
        "embed, multiply",
        "on vectors",
        "embed, multiply",
        "inner product",
    ]);
    rows! {
        "gnb:14:2" in "gnb:14:2/kummer",
        "wiedemann:8" in "wiedemann:128",
        "wiedemann:32" in "wiedemann:128",
        "poly:127,63,0" in "poly:127,63,0/as:1",
        "poly:64,4,3,1,0" in "poly:64,4,3,1,0/ext:y^3+y+1",
        "gnb:131:2" in "gnb:131:2/as",
    }
}
