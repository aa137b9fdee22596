//! The peers' side of the cases on many values.

use crate::common::openssl::{self, Operation};
use crate::common::timer::Job;
use crate::common::{Bytes, random_words, work::elementwise};
use crrl::field::GFb254;
use p3_binary_field::{Ghash128, Poly64, Poly192};
use p3_field::{BasedVectorSpace, ExtensionField, Field, PackedValue, PrimeCharacteristicRing};
use std::hint::black_box;

type Aes = fgf::FiniteField<2, 8, fgf::Polynomial<{ fgf::AES }>>;
pub type Fgf16 = fgf::FiniteField<2, 16, fgf::Extension<fgf::Rijndael16, 2>>;
type PackedPoly64 = <Poly64 as Field>::Packing;
pub type PackedGhash128 = <Ghash128 as Field>::Packing;
type PackedPoly192 = <Poly192 as ExtensionField<Poly64>>::ExtensionPacking;

#[derive(Clone, Copy)]
pub enum Peer {
    OpenSsl,
    Poly64,
    Ghash128,
    Poly192,
    PackedPoly64,
    PackedGhash128,
    PackedPoly192,
    BatchInverse,
    GFb254,
    Fgf8,
    Fgf16,
}

/// Whether this build has the peers' packed types; without them each is a single element.
pub fn are_packed() -> bool {
    PackedPoly64::WIDTH > 1
}

fn ghash(words: &[u64]) -> Ghash128 {
    Ghash128::from_le_bytes((u128::from(words[1]) << 64 | u128::from(words[0])).to_le_bytes())
}

pub fn packed_ghash(words: &[u64]) -> PackedGhash128 {
    PackedGhash128::from_fn(|lane| ghash(&words[2 * lane..]))
}

fn packed64(words: &[u64]) -> PackedPoly64 {
    PackedPoly64::from_fn(|lane| Poly64::new(words[lane]))
}

/// `count` elements, `lanes` at a time, each made of `words` random words.
pub fn values<T>(
    count: usize,
    lanes: usize,
    words: usize,
    seed: u64,
    make: impl Fn(&[u64]) -> T,
) -> Vec<T> {
    random_words(64, count * words, seed)
        .chunks_exact(lanes * words)
        .map(make)
        .collect()
}

fn p3<T: PrimeCharacteristicRing + Copy + 'static>(
    operation: Operation,
    count: usize,
    lanes: usize,
    words: usize,
    make: fn(&[u64]) -> T,
) -> Job {
    // Its elements may be larger than ours, and must fit the first-level cache too.
    let count = count.min(1024 / words);
    let [a, b] = [1, 2].map(|seed| values(count, lanes, words, seed, make));
    match operation {
        Operation::Square => elementwise(a, b, lanes, |a, _| a.square()),
        _ => elementwise(a, b, lanes, |&a, &b| a * b),
    }
}

/// Products of `count` pairs of elements of `size` bytes.
fn fgf_products<F: fgf::FieldKernels>(count: usize, size: usize) -> Job {
    let [a, b, mut out] = [1, 2, 3].map(|seed| Bytes::random(count * size, seed));
    Job::new(count, move || {
        fgf::ops::mul_elementwise::<F>(black_box(&mut out), black_box(&a), &b)
    })
}

impl Peer {
    pub fn name(self) -> &'static str {
        match self {
            Self::OpenSsl => "OpenSSL",
            Self::Poly64 => "p3 Poly64",
            Self::Ghash128 => "p3 Ghash128",
            Self::Poly192 => "p3 Poly192",
            Self::PackedPoly64 => "p3 PackedPoly64",
            Self::PackedGhash128 => "p3 PackedGhash128",
            Self::PackedPoly192 => "p3 PackedPoly192",
            Self::BatchInverse => "p3 batch_multiplicative_inverse",
            Self::GFb254 => "crrl GFb254",
            Self::Fgf8 => "fgf AES",
            Self::Fgf16 => "fgf Rijndael16",
        }
    }

    /// `None` if the peer is not installed.
    pub fn job(self, operation: Operation, degree: usize, count: usize) -> Option<Job> {
        let poly64 = |words: &[u64]| Poly64::new(words[0]);
        Some(match (self, operation) {
            (Self::OpenSsl, _) => openssl::job(operation, degree, count.min(64))?,
            (Self::Poly64, Operation::Invert) => {
                let a = values(count, 1, 1, 1, poly64);
                elementwise(a.clone(), a, 1, |a, _| a.inverse())
            }
            (Self::Poly64, _) => p3(operation, count, 1, 1, poly64),
            (Self::Ghash128, _) => p3(operation, count, 1, 2, ghash),
            (Self::Poly192, _) => p3::<Poly192>(operation, count, 1, 3, |words| {
                BasedVectorSpace::<Poly64>::from_basis_coefficients_fn(|i| Poly64::new(words[i]))
            }),
            (Self::PackedPoly64, _) => p3(operation, count, PackedPoly64::WIDTH, 1, packed64),
            (Self::PackedGhash128, _) => {
                p3(operation, count, PackedGhash128::WIDTH, 2, packed_ghash)
            }
            (Self::PackedPoly192, _) => {
                p3::<PackedPoly192>(operation, count, PackedPoly64::WIDTH, 3, |words| {
                    BasedVectorSpace::<PackedPoly64>::from_basis_coefficients_fn(|i| {
                        packed64(&words[i * PackedPoly64::WIDTH..])
                    })
                })
            }
            (Self::BatchInverse, _) => {
                let a = values(count, 1, 1, 1, poly64);
                Job::new(count, move || {
                    drop(black_box(p3_field::batch_multiplicative_inverse(
                        black_box(&a),
                    )))
                })
            }
            (Self::Fgf8, _) => fgf_products::<Aes>(count, 1),
            (Self::Fgf16, _) => fgf_products::<Fgf16>(count, 2),
            (Self::GFb254, _) => {
                let [a, b] = [1, 2].map(|seed| {
                    values(count, 1, 4, seed, |w| GFb254::w64le(w[0], w[1], w[2], w[3]))
                });
                elementwise(a, b, 1, |&a, &b| a * b)
            }
        })
    }
}
