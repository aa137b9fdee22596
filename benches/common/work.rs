//! Our side of each measurement. Each job checks its results against the reference first.

use super::openssl::Operation;
use super::timer::Job;
use super::{random_elements, random_words};
use ext_basis::{Batch, BinaryField, Bulk, Field, Form, Vector};
use std::hint::black_box;
use verify::Reference;

/// Compares about 32 results, spread over the lanes, with the reference's.
pub fn check(name: &str, operation: Operation, a: &[u64], b: &[u64], results: &[u64]) {
    let reference = Reference::new(name).unwrap();
    let size = reference.degree().div_ceil(64);
    assert_eq!(results.len(), a.len());
    let triples = a.chunks(size).zip(b.chunks(size)).zip(results.chunks(size));
    for ((a, b), result) in triples.step_by((a.len() / size / 32) | 1) {
        let expected = match operation {
            Operation::Mul => reference.mul(a, b),
            Operation::Square => reference.square(a),
            Operation::Invert => reference.invert(a).unwrap(),
        };
        assert_eq!(result, expected, "a wrong result in {name}");
    }
}

fn check_elements<F: BinaryField>(operation: Operation, a: &[F], b: &[F], results: &[F]) {
    let [a, b, results] = [a, b, results].map(|values| {
        values
            .iter()
            .flat_map(F::as_words)
            .copied()
            .collect::<Vec<_>>()
    });
    check(F::NAME, operation, &a, &b, &results);
}

/// `operation` on two containers of `count` elements, into a third.
pub fn container<F: Form>(field: &Field, operation: Operation, count: usize) -> Job {
    let [a_words, b_words] = [1, 2].map(|seed| random_words(field.degree(), count, seed));
    let [a, b, mut out] =
        [&a_words, &b_words, &b_words].map(|words| Bulk::<F>::from_words(field, words).unwrap());
    let run = move |out: &mut Bulk<F>| {
        match operation {
            Operation::Mul => out.assign_product(black_box(&a), &b),
            Operation::Square => out.assign_square(black_box(&a)),
            Operation::Invert => out.assign_inverse(black_box(&a)),
        }
        .unwrap();
    };
    run(&mut out);
    check(field.name(), operation, &a_words, &b_words, &out.to_words());
    Job::new(count, move || run(black_box(&mut out)))
}

/// What is done with compile-time batches.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BatchWork {
    Mul,
    Square,
    Invert,
    /// `out = a * b + a`, by value.
    Operators,
}

impl BatchWork {
    #[inline(always)]
    pub fn run<F: BinaryField>(self, a: &Batch<F>, b: &Batch<F>, out: &mut Batch<F>) {
        match self {
            Self::Mul => out.assign_product(a, b),
            Self::Square => out.assign_square(a),
            Self::Invert => out.assign_inverse_or_zero(a),
            Self::Operators => *out = *a * *b + *a,
        }
    }
}

/// `work` on two compile-time batches, into a third.
pub fn batch<F: BinaryField>(work: BatchWork) -> Job {
    let [x, y, mut results] = [1, 2, 3].map(|seed| random_elements::<F>(512, seed));
    let [a, b, mut out] = [&x, &y, &y].map(|values| Box::new(Batch::new(values).unwrap()));
    work.run(&a, &b, &mut out);
    out.store(&mut results).unwrap();
    let operation = match work {
        BatchWork::Mul => Operation::Mul,
        BatchWork::Square => Operation::Square,
        BatchWork::Invert => Operation::Invert,
        BatchWork::Operators => {
            results
                .iter_mut()
                .zip(&x)
                .for_each(|(result, a)| *result += a);
            Operation::Mul
        }
    };
    check_elements(operation, &x, &y, &results);
    Job::new(512, move || {
        work.run(black_box(&a), &b, black_box(&mut out))
    })
}

/// The product of two vectors of a compile-time type. With `roundtrip`, each run also loads both
/// from arrays of elements, and stores the products in another.
pub fn typed_vector<F: BinaryField>(count: usize, roundtrip: bool) -> Job {
    let [x, y, mut results] = [1, 2, 3].map(|seed| random_elements::<F>(count, seed));
    let [mut a, mut b, mut out] =
        [&x, &y, &y].map(|values| Vector::new(&F::field(), values).unwrap());
    out.assign_product(&a, &b).unwrap();
    out.store(&mut results).unwrap();
    check_elements(Operation::Mul, &x, &y, &results);
    if !roundtrip {
        return Job::new(count, move || {
            black_box(&mut out)
                .assign_product(black_box(&a), &b)
                .unwrap()
        });
    }
    Job::new(count, move || {
        a.load(black_box(&x)).unwrap();
        b.load(black_box(&y)).unwrap();
        a.mul_assign(&b).unwrap();
        a.store(black_box(&mut results)).unwrap();
    })
}

/// `out[i] = operation(a[i], b[i])`: independent operations, as every peer is timed.
pub fn elementwise<T: Copy + 'static>(
    a: Vec<T>,
    b: Vec<T>,
    lanes: usize,
    operation: impl Fn(&T, &T) -> T + 'static,
) -> Job {
    let mut out = a.clone();
    Job::new(a.len() * lanes, move || {
        for ((out, a), b) in black_box(&mut out).iter_mut().zip(black_box(&a)).zip(&b) {
            *out = operation(a, b);
        }
    })
}

/// Independent products of run-time elements.
pub fn runtime_elements(field: &Field, count: usize) -> Job {
    let [a_words, b_words] = [1, 2].map(|seed| random_words(field.degree(), count, seed));
    let [a, b, mut out] = [&a_words, &b_words, &b_words].map(|words| {
        words
            .chunks(words.len() / count)
            .map(|words| field.from_words(words).unwrap())
            .collect::<Vec<_>>()
    });
    let run = move |out: &mut Vec<ext_basis::Element>| {
        out.iter_mut()
            .zip(black_box(&a))
            .zip(&b)
            .for_each(|((out, a), b)| out.assign_product(a, b).unwrap());
    };
    run(&mut out);
    let results: Vec<u64> = out
        .iter()
        .flat_map(|element| element.as_words())
        .copied()
        .collect();
    check(field.name(), Operation::Mul, &a_words, &b_words, &results);
    Job::new(count, move || run(black_box(&mut out)))
}
