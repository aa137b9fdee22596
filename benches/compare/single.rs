//! One value at a time. Our types and the peers' run in the same loops.

use crate::common::openssl::Operation;
use crate::common::timer::Job;
use crate::common::{random_words, work};
use crrl::field::{GFb127, GFb254};
use ext_basis::{Arithmetic, BinaryField};
use p3_binary_field::{BinaryField128, Ghash128, Poly64, Poly192, Rijndael8b, TowerLevel};
use p3_field::{BasedVectorSpace, Field, PrimeCharacteristicRing};
use std::hint::black_box;
use std::ops::Mul;

/// What is timed.
#[derive(Clone, Copy)]
pub enum Work {
    /// Operations that do not wait for each other.
    Independent(Operation),
    /// Products, each of which takes the last one's result.
    Chain,
}

pub trait Single: Copy + Mul<Output = Self> + 'static {
    const DEGREE: usize;
    /// Our name for its field and basis, where we have one. Its results are then checked.
    const NAME: Option<&str>;

    fn read(words: &[u64]) -> Self;
    fn write(self) -> Vec<u64>;
    fn squared(self) -> Self;
    fn inverse(self) -> Self;
}

/// One of our forms.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Ours<T>(T);

impl<T: Arithmetic> Mul for Ours<T> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self(self.0 * other.0)
    }
}

impl<T: Arithmetic> Single for Ours<T> {
    const DEGREE: usize = T::Element::DEGREE;
    const NAME: Option<&str> = Some(T::Element::NAME);

    fn read(words: &[u64]) -> Self {
        Self(T::splat(&T::Element::from_words(words).unwrap()))
    }

    fn write(self) -> Vec<u64> {
        self.0.get(0).unwrap().as_words().to_vec()
    }

    #[inline(always)]
    fn squared(self) -> Self {
        Self(self.0.square())
    }

    #[inline(always)]
    fn inverse(self) -> Self {
        Self(self.0.invert_or_zero())
    }
}

fn integer(words: &[u64]) -> u128 {
    u128::from(words[1]) << 64 | u128::from(words[0])
}

fn words(integer: u128) -> Vec<u64> {
    vec![integer as u64, (integer >> 64) as u64]
}

macro_rules! peers {
    ($($type:ty: $degree:literal, $name:expr, |$words:ident| $read:expr, |$value:ident| $write:expr, $inverse:expr;)*) => {$(
        impl Single for $type {
            const DEGREE: usize = $degree;
            const NAME: Option<&str> = $name;

            fn read($words: &[u64]) -> Self {
                $read
            }

            fn write(self) -> Vec<u64> {
                let $value = self;
                $write
            }

            #[inline(always)]
            fn squared(self) -> Self {
                self.square()
            }

            #[inline(always)]
            fn inverse(self) -> Self {
                $inverse(self)
            }
        }
    )*};
}

peers! {
    Rijndael8b: 8, Some("poly:0x11b"), |w| Self::from_byte(w[0] as u8), |a| vec![a.to_byte().into()], Self::invert_or_zero;
    Poly64: 64, Some("poly:64,4,3,1,0"), |w| Self::new(w[0]), |a| vec![a.to_bits()], Self::invert_or_zero;
    Ghash128: 128, Some("poly:128,7,2,1,0"), |w| Self::from_le_bytes(integer(w).to_le_bytes()),
        |a| words(a.to_repr()), Self::invert_or_zero;
    BinaryField128: 128, Some("wiedemann:128"), |w| Self::from_le_bytes(integer(w).to_le_bytes()), |a| words(a.to_repr()), |a: Self| Field::inverse(&a);
    Poly192: 192, None, |w| BasedVectorSpace::<Poly64>::from_basis_coefficients_fn(|i| Poly64::new(w[i])),
        |a| BasedVectorSpace::<Poly64>::as_basis_coefficients_slice(&a).iter().map(|word| word.to_bits()).collect(),
        |a: Self| Field::inverse(&a);
    GFb127: 127, Some("poly:127,63,0"), |w| Self::w64le(w[0], w[1]), |a| words(u128::from_le_bytes(a.encode())), Self::invert;
    // crrl gives each coefficient two words of its own.
    GFb254: 254, Some("poly:127,63,0/as:1"),
        |w| Self::w64le(w[0], w[1] << 1 >> 1, w[2] << 1 | w[1] >> 63, w[3] << 1 | w[2] >> 63),
        |a| {
            let (low, high) = a.to_components();
            let [low, high] = [low, high].map(|half| u128::from_le_bytes(half.encode()));
            [words(low | high << 127), words(high >> 1)].concat()
        }, Self::invert;
}

pub fn job<T: Single>(work: Work, count: usize) -> Job {
    match work {
        Work::Independent(kind @ Operation::Mul) => independent(
            kind,
            count,
            #[inline(always)]
            |&a: &T, &b| a * b,
        ),
        Work::Independent(kind @ Operation::Square) => independent(
            kind,
            count,
            #[inline(always)]
            |a: &T, _| a.squared(),
        ),
        Work::Independent(kind @ Operation::Invert) => independent(
            kind,
            count,
            #[inline(always)]
            |a: &T, _| a.inverse(),
        ),
        Work::Chain => {
            let [factors, _] = checked::<T>(Operation::Mul, count, |&a, &b| a * b);
            Job::new(count, move || {
                let mut product = factors[0];
                for &factor in black_box(&factors) {
                    product = product * factor;
                }
                black_box(product);
            })
        }
    }
}

fn independent<T: Single>(
    kind: Operation,
    count: usize,
    operation: impl Fn(&T, &T) -> T + Copy + 'static,
) -> Job {
    let [a, b] = checked(kind, count, operation);
    work::elementwise(a, b, 1, operation)
}

/// Two runs of operands, on which `operation` agrees with the reference.
fn checked<T: Single>(
    kind: Operation,
    count: usize,
    operation: impl Fn(&T, &T) -> T,
) -> [Vec<T>; 2] {
    let words = [1, 2].map(|seed| random_words(T::DEGREE, count, seed));
    let [a, b] = words.each_ref().map(|words| {
        words
            .chunks(T::DEGREE.div_ceil(64))
            .map(T::read)
            .collect::<Vec<T>>()
    });
    if let Some(name) = T::NAME {
        let results: Vec<u64> = a
            .iter()
            .zip(&b)
            .flat_map(|(a, b)| operation(a, b).write())
            .collect();
        work::check(name, kind, &words[0], &words[1], &results);
    }
    [a, b]
}
