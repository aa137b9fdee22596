//! Linear algebra on slices.

use crate::boundary::{self, are_disjoint, borrow, check, units, units_mut};
use crate::slices::{Slices, by_unit};
use crate::status::*;
use std::ffi::c_void;

/// The words of scratch that are enough for every `ext_basis_matrix` function in a field of this degree, if no operand
/// has more rows or columns than these.
///
/// A matrix is a slice of its entries, row by row. The scratch may hold anything, and holds secrets afterwards. Neither
/// it nor a matrix that is written may overlap another argument.
#[unsafe(no_mangle)]
pub extern "C" fn ext_basis_matrix_scratch_words(
    degree: usize,
    rows: usize,
    columns: usize,
) -> usize {
    ext_basis::matrix_scratch_words(degree, rows, columns)
}

/// A slice and its length in bytes.
type Span = (*const c_void, usize);

/// The scratch, once it is known that it and the matrix `out` overlap neither each other nor the `inputs`.
unsafe fn scratch_apart<'a>(
    (scratch, len): (*mut u64, usize),
    out: Span,
    inputs: &[Span],
) -> Result<&'a mut [u64]> {
    let bytes = |(pointer, len): Span| (pointer.cast::<u8>(), len);
    check(scratch, len)?;
    check(bytes(out).0, out.1)?;
    require(are_disjoint(bytes(out), (scratch, len)), EXT_BASIS_OVERLAP)?;
    for input in inputs.iter().copied().map(bytes) {
        check(input.0, input.1)?;
        require(
            are_disjoint(input, bytes(out)) && are_disjoint(input, (scratch, len)),
            EXT_BASIS_OVERLAP,
        )?;
    }
    boundary::scratch(scratch, len)
}

const NO_MATRIX: Span = (std::ptr::null(), 0);

/// `out = a * b`, where `a` is `rows` by `inner` and `b` is `inner` by `columns`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_matrix_mul(
    slices: *const Slices,
    out: *mut c_void,
    out_len: usize,
    a: *const c_void,
    a_len: usize,
    b: *const c_void,
    b_len: usize,
    rows: usize,
    inner: usize,
    columns: usize,
    scratch: *mut u64,
    scratch_len: usize,
) -> Status {
    guard(|| {
        let scratch = scratch_apart(
            (scratch, scratch_len),
            (out, out_len),
            &[(a, a_len), (b, b_len)],
        )?;
        by_unit!(&borrow(slices)?.kernels, |kernels| {
            let (a, b) = (units(a, a_len)?, units(b, b_len)?);
            Ok(kernels.matrix_mul(
                units_mut(out, out_len)?,
                a,
                b,
                [rows, inner, columns],
                scratch,
            )?)
        })
    })
}

/// Sets `out` to the transpose of `a`, which is `rows` by `columns`. Both have `len` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_matrix_transpose(
    slices: *const Slices,
    out: *mut c_void,
    a: *const c_void,
    len: usize,
    rows: usize,
    columns: usize,
) -> Status {
    guard(|| {
        boundary::apart(out, &[a], len)?;
        by_unit!(&borrow(slices)?.kernels, |kernels| {
            Ok(kernels.matrix_transpose(units_mut(out, len)?, units(a, len)?, [rows, columns])?)
        })
    })
}

/// Solves `a * out = b`, where `a` is `order` by `order`, and `b` and `out` are `order` by `columns` and have `len` bytes.
/// If `a` is singular, `out` becomes zero and the status is `EXT_BASIS_SINGULAR`, in the same time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_matrix_solve(
    slices: *const Slices,
    out: *mut c_void,
    a: *const c_void,
    a_len: usize,
    b: *const c_void,
    len: usize,
    order: usize,
    columns: usize,
    scratch: *mut u64,
    scratch_len: usize,
) -> Status {
    guard_secret(EXT_BASIS_SINGULAR, |failed| {
        let scratch = scratch_apart((scratch, scratch_len), (out, len), &[(a, a_len), (b, len)])?;
        *failed = !by_unit!(&borrow(slices)?.kernels, |kernels| {
            let (a, b) = (units(a, a_len)?, units(b, len)?);
            kernels.matrix_solve(units_mut(out, len)?, a, b, [order, columns], scratch)?
        });
        Ok(())
    })
}

/// Sets `out` to the inverse of `a`, which is `order` by `order`. Both have `len` bytes. If `a` is singular, `out` becomes
/// zero and the status is `EXT_BASIS_SINGULAR`, in the same time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_matrix_invert(
    slices: *const Slices,
    out: *mut c_void,
    a: *const c_void,
    len: usize,
    order: usize,
    scratch: *mut u64,
    scratch_len: usize,
) -> Status {
    guard_secret(EXT_BASIS_SINGULAR, |failed| {
        let scratch = scratch_apart((scratch, scratch_len), (out, len), &[(a, len)])?;
        *failed = !by_unit!(&borrow(slices)?.kernels, |kernels| {
            kernels.matrix_invert(units_mut(out, len)?, units(a, len)?, order, scratch)?
        });
        Ok(())
    })
}

/// Sets the element `out` to the determinant of `a`, which is `order` by `order`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_matrix_determinant(
    slices: *const Slices,
    out: *mut u64,
    out_len: usize,
    a: *const c_void,
    len: usize,
    order: usize,
    scratch: *mut u64,
    scratch_len: usize,
) -> Status {
    guard(|| {
        let scratch = scratch_apart((scratch, scratch_len), NO_MATRIX, &[(a, len)])?;
        let determinant = by_unit!(&borrow(slices)?.kernels, |kernels| {
            kernels.matrix_determinant(units(a, len)?, order, scratch)?
        });
        boundary::write(out, out_len, determinant.as_words())
    })
}

/// Sets `*out` to the rank of `a`, which is `rows` by `columns`. It is as secret as the entries.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_matrix_rank(
    slices: *const Slices,
    out: *mut usize,
    a: *const c_void,
    len: usize,
    rows: usize,
    columns: usize,
    scratch: *mut u64,
    scratch_len: usize,
) -> Status {
    guard(|| {
        let scratch = scratch_apart((scratch, scratch_len), NO_MATRIX, &[(a, len)])?;
        let rank = by_unit!(&borrow(slices)?.kernels, |kernels| {
            kernels.matrix_rank(units(a, len)?, [rows, columns], scratch)?
        });
        boundary::write(out, 1, &[rank])
    })
}
