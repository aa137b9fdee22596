//! Linear algebra on slices.

use crate::boundary::{self, borrow, scratch_apart};
use crate::slices::Slices;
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
            &[(out, out_len)],
            &[(a, a_len), (b, b_len)],
        )?;
        let Slices { kernels, unit, .. } = borrow(slices)?;
        let (a, b) = (unit.slice(a, a_len)?, unit.slice(b, b_len)?);
        Ok(kernels.matrix_mul(
            unit.slice_mut(out, out_len)?,
            a,
            b,
            [rows, inner, columns],
            scratch,
        )?)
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
        let Slices { kernels, unit, .. } = borrow(slices)?;
        Ok(kernels.matrix_transpose(
            unit.slice_mut(out, len)?,
            unit.slice(a, len)?,
            [rows, columns],
        )?)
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
        let scratch = scratch_apart(
            (scratch, scratch_len),
            &[(out, len)],
            &[(a, a_len), (b, len)],
        )?;
        let Slices { kernels, unit, .. } = borrow(slices)?;
        let (a, b) = (unit.slice(a, a_len)?, unit.slice(b, len)?);
        *failed =
            !kernels.matrix_solve(unit.slice_mut(out, len)?, a, b, [order, columns], scratch)?;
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
        let scratch = scratch_apart((scratch, scratch_len), &[(out, len)], &[(a, len)])?;
        let Slices { kernels, unit, .. } = borrow(slices)?;
        *failed = !kernels.matrix_invert(
            unit.slice_mut(out, len)?,
            unit.slice(a, len)?,
            order,
            scratch,
        )?;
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
        let scratch = scratch_apart((scratch, scratch_len), &[], &[(a, len)])?;
        let Slices { kernels, unit, .. } = borrow(slices)?;
        let determinant = kernels.matrix_determinant(unit.slice(a, len)?, order, scratch)?;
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
        let scratch = scratch_apart((scratch, scratch_len), &[], &[(a, len)])?;
        let Slices { kernels, unit, .. } = borrow(slices)?;
        let rank = kernels.matrix_rank(unit.slice(a, len)?, [rows, columns], scratch)?;
        boundary::write(out, 1, &[rank])
    })
}
