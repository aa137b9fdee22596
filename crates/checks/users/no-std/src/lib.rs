//! A user's crate with neither `std` nor a heap.
#![no_std]
#![forbid(unsafe_code)]
#![deny(warnings)]

use ext_basis::{Batch, Error, Order, constant, fields::Normal233};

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
