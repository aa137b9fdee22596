//! Orders, primitive elements and minimal polynomials, whose time depends on the element.

use crate::boundary::{self, borrow};
use crate::field::{Field, read_element};
use crate::status::*;

/// Writes the least element of order 2^m - 1, which never changes. It works up to degree 128.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_primitive_vartime(
    field: *const Field,
    out: *mut u64,
    len: usize,
) -> Status {
    guard(|| {
        boundary::write(
            out,
            len,
            borrow(field)?.inner.primitive_vartime()?.as_words(),
        )
    })
}

/// The order of one element that is not zero, as an integer of `len` words, low word first. It works up to degree 128.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_order_vartime(
    field: *const Field,
    out: *mut u64,
    a: *const u64,
    len: usize,
) -> Status {
    guard(|| {
        boundary::write(
            out,
            len,
            &read_element(&borrow(field)?.inner, a, len)?.order_vartime()?,
        )
    })
}

/// The minimal polynomial of one element, in m / 64 + 1 words. Bit i is the coefficient of x^i.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_minimal_polynomial_vartime(
    field: *const Field,
    out: *mut u64,
    out_len: usize,
    a: *const u64,
    len: usize,
) -> Status {
    guard(|| {
        let field = &borrow(field)?.inner;
        let mut polynomial = read_element(field, a, len)?.minimal_polynomial_vartime();
        polynomial.resize(field.degree() / 64 + 1, 0);
        boundary::write(out, out_len, &polynomial)
    })
}
