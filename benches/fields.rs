//! The main operations of run-time fields, in all three forms, on every back end.

mod common;

use common::random_words;
use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use ext_basis::{Backend, Bulk, Field, Form, SlicedForm, VectorForm};
use std::hint::black_box;

const FIELDS: [&str; 6] = [
    "gnb:6:2/as",
    "gnb:14:2/kummer",
    "normal:16/witt",
    "gnb:163:4",
    "gnb:233:2",
    "poly:233,74,0",
];

fn elements(criterion: &mut Criterion, field: &Field) {
    let [a, b, mut out] = [1, 2, 3].map(|seed| {
        field
            .from_words(&random_words(field.degree(), 1, seed))
            .unwrap()
    });
    let mut group = criterion.benchmark_group(format!("{field}/{}/element", field.backend()));
    group.bench_function("mul", |bencher| {
        bencher.iter(|| out.assign_product(black_box(&a), &b))
    });
    group.bench_function("square", |bencher| {
        bencher.iter(|| out.assign_square(black_box(&a)))
    });
    group.bench_function("invert", |bencher| {
        bencher.iter(|| out.assign_inverse(black_box(&a)))
    });
}

fn containers<F: Form>(criterion: &mut Criterion, field: &Field, form: &str) {
    const COUNT: usize = 1024;
    let words = [1, 2, 3].map(|seed| random_words(field.degree(), COUNT, seed));
    let [a, b, mut out] = words
        .each_ref()
        .map(|words| Bulk::<F>::from_words(field, words).unwrap());
    let mut group = criterion.benchmark_group(format!("{field}/{}/{form}", field.backend()));
    group.throughput(Throughput::Elements(COUNT as u64));
    group.bench_function("mul", |bencher| {
        bencher.iter(|| out.assign_product(black_box(&a), &b))
    });
    group.bench_function("square", |bencher| {
        bencher.iter(|| out.assign_square(black_box(&a)))
    });
    group.bench_function("invert", |bencher| {
        bencher.iter(|| out.assign_inverse(black_box(&a)))
    });
    group.bench_function("inner_product", |bencher| {
        bencher.iter(|| black_box(&a).inner_product(&b))
    });
    group.bench_function("load", |bencher| {
        bencher.iter(|| out.load_words(black_box(&words[0])))
    });
}

fn fields(criterion: &mut Criterion) {
    for field in FIELDS.map(common::field) {
        for field in Backend::available().map(|backend| field.with_backend(backend)) {
            elements(criterion, &field);
            containers::<SlicedForm>(criterion, &field, "sliced");
            containers::<VectorForm>(criterion, &field, "vector");
        }
    }
}

criterion_group!(name = benches; config = common::criterion(); targets = fields);
criterion_main!(benches);
