//! The peers' side of the cases on slices, loads and transforms.

use crate::common::slices::{AXPY_BYTES, FACTORS, MATRIX};
use crate::common::timer::Job;
use crate::common::{Bytes, random_words};
use crate::peers::{Fgf16, PackedGhash128, packed_ghash, values};
use crate::single::Single;
use fgf::{Elem, FieldKernels};
use p3_binary_dft::{AdditiveNtt, ButterflyField, LchNtt};
use p3_binary_field::{BinaryField64, BinaryField128, Ghash128, Poly64, TowerLevel};
use p3_field::{PackedValue, PrimeCharacteristicRing};
use p3_matrix::dense::RowMajorMatrix;
use std::hint::black_box;
use std::mem::take;

type Fgf8 = fgf::FiniteField<2, 8, fgf::Polynomial<{ fgf::RS }>>;

/// Factors of so many bits. None is zero or one, for which fgf has shortcuts.
fn factors(bits: usize, count: usize) -> impl Iterator<Item = u64> {
    random_words(bits, count, 1)
        .into_iter()
        .map(|word| word | 2)
}

fn fgf_axpy<F: FieldKernels + 'static>(len: usize, size: usize, factors: Vec<Elem<F>>) -> Job {
    let [source, mut sums] = [2, 3].map(|seed| Bytes::random(len, seed));
    Job::new(FACTORS * len / size, move || {
        for &factor in black_box(&factors) {
            fgf::ops::mul_add::<F>(black_box(&mut sums), factor, black_box(&source));
        }
    })
}

pub fn axpy_8(len: usize) -> Job {
    fgf_axpy(
        len,
        1,
        factors(8, FACTORS)
            .map(|word| Elem::<Fgf8>::from_raw(word as u8))
            .collect(),
    )
}

pub fn axpy_16() -> Job {
    fgf_axpy(
        AXPY_BYTES,
        2,
        factors(16, FACTORS)
            .map(|word| Elem::<Fgf16>::from_raw(word as u16))
            .collect(),
    )
}

pub fn axpy_128() -> Job {
    let count = AXPY_BYTES / 16;
    let [source, mut sums] =
        [2, 3].map(|seed| values(count, PackedGhash128::WIDTH, 2, seed, packed_ghash));
    let factors = values(FACTORS, 1, 2, 1, Ghash128::read);
    Job::new(FACTORS * count, move || {
        for &factor in black_box(&factors) {
            let factor = PackedGhash128::from(factor);
            for (sum, &value) in black_box(&mut sums).iter_mut().zip(black_box(&source)) {
                *sum += value * factor;
            }
        }
    })
}

pub fn matrix_8() -> Job {
    let [rows, outputs, len] = MATRIX;
    let entries: Vec<_> = factors(8, rows * outputs)
        .map(|word| Elem::<Fgf8>::from_raw(word as u8))
        .collect();
    let (source, mut out) = (
        Bytes::random(rows * len, 2),
        Bytes::random(outputs * len, 3),
    );
    Job::new(rows * len, move || {
        let mut terms = black_box(&entries)
            .chunks(outputs)
            .zip(black_box(&source).chunks(len));
        let terms = [(); MATRIX[0]].map(|()| terms.next().unwrap());
        fgf::ops::mul_into_matrix::<Fgf8>(black_box(&mut out), len, outputs, &terms);
    })
}

/// p3 takes arrays of a fixed length, and reduces once for each.
pub fn inner_product_128(count: usize) -> Job {
    let [a, b] = [1, 2].map(|seed| values(count, PackedGhash128::WIDTH, 2, seed, packed_ghash));
    Job::new(count, move || {
        let runs = black_box(&a)
            .as_chunks::<64>()
            .0
            .iter()
            .zip(b.as_chunks().0);
        _ = black_box(
            runs.map(|(a, b)| PackedGhash128::dot_product(a, b))
                .sum::<PackedGhash128>(),
        );
    })
}

/// p3 converts in place. Each run takes the last one's bits for elements of the tower, which costs nothing.
pub fn load_64(count: usize) -> Job {
    let mut tower = values(count, 1, 1, 1, |words| BinaryField64::from_repr(words[0]));
    Job::new(count, move || {
        let converted = black_box(Poly64::from_tower_vec(take(&mut tower)));
        tower = converted
            .into_iter()
            .map(|value| BinaryField64::from_repr(value.to_bits()))
            .collect();
    })
}

/// The same at degree 128.
pub fn load_128(count: usize) -> Job {
    let mut tower = values(count, 1, 2, 1, BinaryField128::read);
    Job::new(count, move || {
        let converted = black_box(Ghash128::from_tower_vec(take(&mut tower)));
        tower = converted
            .into_iter()
            .map(|value| BinaryField128::from_repr(value.to_repr()))
            .collect();
    })
}

pub fn fft<F: Single + ButterflyField>(size: usize) -> Job {
    let (ntt, mut column) = (
        LchNtt::<F>::default(),
        values(size, 1, F::DEGREE / 64, 1, F::read),
    );
    Job::new(size, move || {
        column = ntt
            .ntt_batch(RowMajorMatrix::new(black_box(take(&mut column)), 1))
            .values
    })
}

pub fn reed_solomon(rows: usize, len: usize) -> Job {
    let data = Bytes::random(rows * len, 1);
    let mut encoder = reed_solomon_simd::ReedSolomonEncoder::new(rows, rows, len).unwrap();
    Job::new(rows * len, move || {
        black_box(&data)
            .chunks(len)
            .for_each(|row| encoder.add_original_shard(row).unwrap());
        black_box(encoder.encode().unwrap().recovery(0));
    })
}
