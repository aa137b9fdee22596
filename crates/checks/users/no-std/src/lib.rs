//! A user's crate with neither `std` nor a heap.
#![no_std]
#![forbid(unsafe_code)]
#![deny(warnings)]

use ext_basis::{Accumulator, Batch, Error, Order, Scalar, Slices, constant, fields::Normal233};

ext_basis::field!(pub Gf42 = "gnb:14:2/kummer");
#[cfg(feature = "bad-name")]
ext_basis::field!(pub NoField = "gnb:163:2");

pub fn invert(bytes: &mut [u8]) -> Result<(), Error> {
    let value = Normal233::from_bytes(bytes, Order::Fips)?;
    value.invert_or_zero().write_bytes(Order::Fips, bytes)
}

pub fn scale_inverses(values: &mut [Gf42]) -> Result<(), Error> {
    let factor = Batch::splat(&constant!(Gf42, "0x2a"));
    (Batch::new(values)?.invert_or_zero() * factor).store(values)
}

pub fn add_scaled_bytes(sums: &mut [u8], factor: &Gf42, values: &[u8]) -> Result<(), Error> {
    Slices::of_bytes(Order::Native).add_scaled(sums, factor, values)
}

pub fn sum_of_squares(values: &[Gf42]) -> u64 {
    let mut sum = Accumulator::ZERO;
    for value in values.iter().map(Scalar::new) {
        sum.add_product(&value, &value);
    }
    sum.total().to_element().into()
}

/// Each marked line must be named in a compile error.
#[cfg(feature = "bad-subfield")]
#[inline(never)]
pub fn wrong_subfields(a: Gf42, other: Normal233) -> impl Sized {
    use ext_basis::BinaryField;
    (
        a.mul_subfield(&other),                               // wrong
        Gf42::embed(&other),                                  // wrong
        BinaryField::mul_subfield(&a, &other),                // wrong
        Scalar::new(&a).mul_subfield(&Scalar::new(&other)),   // wrong
        Batch::splat(&a).mul_subfield(&Batch::splat(&other)), // wrong
    )
}

/// With a heap, there are also containers and the FFT.
#[cfg(feature = "alloc")]
pub fn evaluate(coefficients: &mut [Gf42]) -> Result<(), Error> {
    let mut values = ext_basis::Vector::from_elements(coefficients)?;
    ext_basis::AdditiveFft::new(&Gf42::field(), values.len())?.forward(&mut values, &Gf42::ZERO)?;
    values.store(coefficients)
}
