//! Bytes and hexadecimal text, for one element.

use crate::boundary::{self, borrow};
use crate::field::{Field, read_element};
use crate::status::*;
use std::ffi::c_char;
use zeroize::Zeroizing;

/// The order in which an encoding lists the coordinates: an `EXT_BASIS_ORDER` constant.
pub type Order = i32;

/// An integer whose bit i is coordinate i, with little-endian bytes.
pub const EXT_BASIS_ORDER_NATIVE: Order = 0;
/// FIPS 186, X9.62 and DSTU 4145: big-endian bytes, and in a normal basis reversed bits.
pub const EXT_BASIS_ORDER_FIPS: Order = 1;
/// GCM: coordinate 0 is the top bit of the first byte.
pub const EXT_BASIS_ORDER_GHASH: Order = 2;
/// RFC 8452: coordinate 0 is the low bit of the first byte.
pub const EXT_BASIS_ORDER_POLYVAL: Order = 3;

pub(crate) fn known(order: Order) -> Result<ext_basis::Order> {
    match order {
        EXT_BASIS_ORDER_NATIVE => Ok(ext_basis::Order::Native),
        EXT_BASIS_ORDER_FIPS => Ok(ext_basis::Order::Fips),
        EXT_BASIS_ORDER_GHASH => Ok(ext_basis::Order::Ghash),
        EXT_BASIS_ORDER_POLYVAL => Ok(ext_basis::Order::Polyval),
        _ => Err(Refusal(EXT_BASIS_UNKNOWN_ORDER)),
    }
}

/// Reads one element from exactly (m + 7) / 8 bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_from_bytes(
    field: *const Field,
    out: *mut u64,
    len: usize,
    bytes: *const u8,
    bytes_len: usize,
    order: Order,
) -> Status {
    guard(|| {
        let value = borrow(field)?
            .inner
            .from_bytes(boundary::slice(bytes, bytes_len)?, known(order)?)?;
        boundary::write(out, len, value.as_words())
    })
}

/// Writes one element as exactly (m + 7) / 8 bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_to_bytes(
    field: *const Field,
    bytes: *mut u8,
    bytes_len: usize,
    a: *const u64,
    len: usize,
    order: Order,
) -> Status {
    guard(|| {
        let value = read_element(&borrow(field)?.inner, a, len)?;
        let encoded = Zeroizing::new(value.to_bytes(known(order)?));
        boundary::write(bytes, bytes_len, &encoded)
    })
}

/// Reads one element from `text_len` characters, which may have `0x`, underscores and spaces.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_from_hex(
    field: *const Field,
    out: *mut u64,
    len: usize,
    text: *const c_char,
    text_len: usize,
    order: Order,
) -> Status {
    guard(|| {
        let text = str::from_utf8(boundary::slice(text.cast(), text_len)?)
            .map_err(|_| Refusal(EXT_BASIS_INVALID_HEX))?;
        let value = borrow(field)?.inner.from_hex(text, known(order)?)?;
        boundary::write(out, len, value.as_words())
    })
}

/// Writes all the digits of one element, and a zero byte. `2 * ((m + 7) / 8) + 1` is room enough.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_to_hex(
    field: *const Field,
    text: *mut c_char,
    text_len: usize,
    a: *const u64,
    len: usize,
    order: Order,
) -> Status {
    guard(|| {
        let value = read_element(&borrow(field)?.inner, a, len)?;
        let digits = Zeroizing::new(value.to_hex(known(order)?));
        boundary::write_text(text, text_len, &digits)
    })
}
