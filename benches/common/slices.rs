//! Our side of the measurements on slices, loads and transforms. Each job checks its results first.

use super::openssl::Operation::Mul;
use super::timer::Job;
use super::work::check;
use super::{Bytes, field, random_elements, random_words};
use ext_basis::{AdditiveFft, BinaryField, Embedding, Field, Order, Slices, Vector};
use std::hint::black_box;
use verify::{Reference, Sample};

/// The bytes in each call of `dst += c * src`.
pub const AXPY_BYTES: usize = 8 << 10;
/// The factors that those calls take in turn.
pub const FACTORS: usize = 16;
/// The rows that go into a matrix, those that come out, and the bytes in each.
pub const MATRIX: [usize; 3] = [10, 4, 4 << 10];

fn words<F: BinaryField>(bytes: &[u8]) -> Vec<u64> {
    let element = |bytes| {
        F::from_bytes(bytes, Order::Native)
            .unwrap()
            .as_words()
            .to_vec()
    };
    bytes.chunks(F::DEGREE / 8).flat_map(element).collect()
}

fn flat<F: BinaryField>(values: &[F]) -> Vec<u64> {
    values.iter().flat_map(F::as_words).copied().collect()
}

/// `dst += c * src` on so many bytes, with a new c in each call.
pub fn axpy<F: BinaryField>(len: usize) -> Job {
    let (slices, count) = (
        Slices::<F, u8>::of_bytes(Order::Native),
        len / (F::DEGREE / 8),
    );
    let (factors, source, mut sums) = (
        random_elements::<F>(FACTORS, 1),
        Bytes::random(len, 2),
        Bytes::random(len, 3),
    );
    sums.fill(0);
    slices.add_scaled(&mut sums, &factors[0], &source).unwrap();
    check(
        F::NAME,
        Mul,
        &words::<F>(&source),
        &factors[0].as_words().repeat(count),
        &words::<F>(&sums),
    );
    Job::new(FACTORS * count, move || {
        for factor in black_box(&factors) {
            slices
                .add_scaled(black_box(&mut sums), factor, black_box(&source))
                .unwrap();
        }
    })
}

/// When the matrix of [`matrix`] is made ready.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Preparation {
    InEachCall,
    Once,
}

/// A matrix times rows of `len` bytes, timed for each byte that goes in.
pub fn matrix<F: BinaryField>(len: usize, preparation: Preparation) -> Job {
    let ([rows, outputs, _], slices) = (MATRIX, Slices::<F, u8>::of_bytes(Order::Native));
    let (entries, source, mut out) = (
        random_elements::<F>(rows * outputs, 1),
        Bytes::random(rows * len, 2),
        Bytes::random(outputs * len, 3),
    );
    let (reference, size) = (Reference::new(F::NAME).unwrap(), F::DEGREE / 8);
    let terms = entries
        .iter()
        .zip(source.chunks(len))
        .map(|(entry, row)| reference.mul(entry.as_words(), &words::<F>(&row[..size])));
    let expected = terms
        .reduce(|sum, term| reference.add(&sum, &term))
        .unwrap();
    let prepared = slices.prepare_matrix(&entries, outputs, rows).unwrap();
    let run = move |out: &mut [u8]| {
        let (mut from, mut to) = (black_box(&source).chunks(len), out.chunks_mut(len));
        let from = [(); MATRIX[0]].map(|()| from.next().unwrap());
        let mut to = [(); MATRIX[1]].map(|()| to.next().unwrap());
        match preparation {
            Preparation::InEachCall => {
                slices.assign_matrix_product(&mut to, black_box(&entries), &from)
            }
            Preparation::Once => black_box(&prepared).assign_product(&mut to, &from),
        }
        .unwrap();
    };
    run(&mut out);
    assert_eq!(words::<F>(&out[..size]), expected);
    Job::new(rows * len, move || run(black_box(&mut out)))
}

/// Products of two arrays of elements, into a third.
pub fn products<F: BinaryField>(count: usize) -> Job {
    let [a, b, mut out] = [1, 2, 3].map(|seed| random_elements::<F>(count, seed));
    let slices = Slices::of_elements();
    slices.assign_product(&mut out, &a, &b).unwrap();
    check(F::NAME, Mul, &flat(&a), &flat(&b), &flat(&out));
    Job::new(count, move || {
        slices
            .assign_product(black_box(&mut out), black_box(&a), &b)
            .unwrap()
    })
}

/// Compares `sum` with the reference's inner product.
fn check_sum<F: BinaryField>(a: &[u64], b: &[u64], sum: F) {
    let (reference, size) = (Reference::new(F::NAME).unwrap(), sum.as_words().len());
    let terms = a
        .chunks(size)
        .zip(b.chunks(size))
        .map(|(a, b)| reference.mul(a, b));
    assert_eq!(
        terms
            .reduce(|sum, term| reference.add(&sum, &term))
            .unwrap(),
        sum.as_words()
    );
}

/// The inner product of two buffers.
pub fn inner_product<F: BinaryField>(count: usize) -> Job {
    let [a, b] = [1, 2].map(|seed| Bytes::random(count * F::DEGREE / 8, seed));
    let slices = Slices::<F, u8>::of_bytes(Order::Native);
    check_sum(
        &words::<F>(&a),
        &words::<F>(&b),
        slices.inner_product(&a, &b).unwrap(),
    );
    Job::new(count, move || {
        _ = black_box(slices.inner_product(black_box(&a), &b))
    })
}

/// The inner product of a vector with one of a subfield's values.
pub fn mixed_inner_product<Small: BinaryField, F: BinaryField>(count: usize) -> Job {
    let embedding = Embedding::<Small, F>::between();
    let (small, large) = (
        random_elements::<Small>(count, 1),
        random_elements::<F>(count, 2),
    );
    let images: Vec<F> = small
        .iter()
        .map(|factor| embedding.apply(factor).unwrap())
        .collect();
    let (factors, values) = (
        Vector::new(&Small::field(), &small).unwrap(),
        Vector::new(&F::field(), &large).unwrap(),
    );
    check_sum(
        &flat(&images),
        &flat(&large),
        embedding.inner_product(&values, &factors).unwrap(),
    );
    Job::new(count, move || {
        _ = black_box(embedding.inner_product(black_box(&values), &factors))
    })
}

/// Loading a vector from an array of words.
pub fn load(name: &str, count: usize) -> Job {
    let field = field(name);
    let (words, mut vector) = (
        random_words(field.degree(), count, 1),
        Vector::splat(&field.zero(), count).unwrap(),
    );
    vector.load_words(&words).unwrap();
    check(
        field.name(),
        Mul,
        &words,
        &words,
        &vector.square().to_words(),
    );
    Job::new(count, move || {
        black_box(&mut vector)
            .load_words(black_box(&words))
            .unwrap()
    })
}

/// Direct evaluation is slow, so the reference checks a short transform.
fn check_transforms(field: &Field) {
    Sample::random(field, 4, 1024, 0)
        .unwrap()
        .check(field.backend())
        .unwrap();
}

/// The forward transform of a vector.
pub fn fft(name: &str, size: usize) -> Job {
    let field = field(name);
    let (fft, shift) = (AdditiveFft::new(&field, size).unwrap(), field.zero());
    let mut values = Vector::from_words(&field, &random_words(field.degree(), size, 1)).unwrap();
    check_transforms(&field);
    Job::new(size, move || {
        fft.forward(black_box(&mut values), &shift).unwrap()
    })
}

/// As many rows of parity as there are of data, timed for each byte of data.
pub fn fft_rows(name: &str, rows: usize, len: usize) -> Job {
    let field = field(name);
    let (fft, slices) = (
        AdditiveFft::new(&field, rows).unwrap(),
        field.byte_slices(Order::Native),
    );
    let (data, mut parity) = (Bytes::random(rows * len, 1), Bytes::random(rows * len, 2));
    let (zero, coset) = (field.zero(), fft.point(rows as u64).unwrap());
    check_transforms(&field);
    Job::new(rows * len, move || {
        parity.copy_from_slice(black_box(&data));
        fft.inverse_rows(&slices, &mut parity, &zero).unwrap();
        fft.forward_rows(&slices, black_box(&mut parity), &coset)
            .unwrap();
    })
}
