//! A factor or a matrix that is prepared once for many slices.

use crate::boundary::{self, Unit, apart, borrow};
use crate::field::{read_element, read_elements};
use crate::rows::Rows;
use crate::slices::Slices;
use crate::status::*;
use std::ffi::c_void;

/// A factor that is ready to multiply slices of one kind. It is as secret as the factor.
pub struct Prepared(ext_basis::Prepared<ext_basis::Element, u8>, Unit);

/// Prepares `factor`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_prepared_new(
    out: *mut *mut Prepared,
    slices: *const Slices,
    factor: *const u64,
    factor_len: usize,
) -> Status {
    guard(|| {
        boundary::create(out, || {
            let slices = borrow(slices)?;
            let factor = read_element(&slices.field, factor, factor_len)?;
            Ok(Prepared(slices.kernels.prepare(&factor)?, slices.unit))
        })
    })
}

/// Clears and frees a factor. Null is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_prepared_free(factor: *mut Prepared) {
    boundary::free(factor, |_| ());
}

/// `values *= factor`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_prepared_scale(
    factor: *const Prepared,
    values: *mut c_void,
    len: usize,
) -> Status {
    guard(|| {
        let Prepared(factor, unit) = borrow(factor)?;
        Ok(factor.scale_assign(unit.slice_mut(values, len)?)?)
    })
}

/// `sums += factor * values`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_prepared_add_scaled(
    factor: *const Prepared,
    sums: *mut c_void,
    values: *const c_void,
    len: usize,
) -> Status {
    guard(|| {
        apart(sums, &[values], len)?;
        let Prepared(factor, unit) = borrow(factor)?;
        Ok(factor.add_scaled(unit.slice_mut(sums, len)?, unit.slice(values, len)?)?)
    })
}

/// A matrix that is ready to multiply slices of one kind. It is as secret as its entries.
pub struct PreparedMatrix(ext_basis::PreparedMatrix<ext_basis::Element, u8>, Unit);

/// Prepares `matrix`, an array of `out_count * row_count` elements, as `ext_basis_slices_matrix_product` takes it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_prepared_matrix_new(
    out: *mut *mut PreparedMatrix,
    slices: *const Slices,
    out_count: usize,
    row_count: usize,
    matrix: *const u64,
    matrix_len: usize,
) -> Status {
    guard(|| {
        boundary::create(out, || {
            let slices = borrow(slices)?;
            let matrix = read_elements(&slices.field, matrix, matrix_len)?;
            let matrix = slices
                .kernels
                .prepare_matrix(&matrix, out_count, row_count)?;
            Ok(PreparedMatrix(matrix, slices.unit))
        })
    })
}

/// Clears and frees a matrix. Null is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_prepared_matrix_free(matrix: *mut PreparedMatrix) {
    boundary::free(matrix, |_| ());
}

/// `ext_basis_slices_matrix_product` with a prepared matrix. The counts must be those that it was prepared for.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_prepared_matrix_product(
    matrix: *const PreparedMatrix,
    out: *const *mut c_void,
    out_count: usize,
    rows: *const *const c_void,
    row_count: usize,
    len: usize,
) -> Status {
    guard(|| {
        let (PreparedMatrix(matrix, unit), rows) = (
            borrow(matrix)?,
            Rows::new((out, out_count), (rows, row_count), len)?,
        );
        let (mut out, rows) = rows.slices(*unit)?;
        Ok(matrix.assign_product(&mut out, &rows)?)
    })
}
