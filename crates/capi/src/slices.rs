//! Kernels on the caller's own buffers.

use crate::boundary::{self, Unit, apart, borrow};
use crate::encoding::{Order, known};
use crate::field::{Field, read_element, read_elements};
use crate::rows::Rows;
use crate::status::*;
use std::ffi::c_void;

/// How the elements of one field lie end to end in a buffer, which is then a slice. Slices have their
/// lengths in bytes, and one that is written may overlap no other.
pub struct Slices {
    pub(crate) field: ext_basis::Field,
    /// The kernels take every kind of slice as its bytes, so that the library holds one copy of each function.
    pub(crate) kernels: ext_basis::Slices<ext_basis::Element, u8>,
    pub(crate) unit: Unit,
}

/// Sets `*out` to the slices of `field` that `kernels` makes.
unsafe fn create<U: ext_basis::Unit>(
    out: *mut *mut Slices,
    field: *const Field,
    kernels: impl FnOnce(&ext_basis::Field) -> Result<ext_basis::Slices<ext_basis::Element, U>>,
) -> Status {
    guard(|| {
        boundary::create(out, || {
            let field = borrow(field)?.inner.clone();
            Ok(Slices {
                kernels: kernels(&field)?.on_bytes(),
                unit: Unit::of::<U>(),
                field,
            })
        })
    })
}

/// Slices with (m + 7) / 8 bytes for each element, in this order and at any alignment.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_slices_of_bytes(
    out: *mut *mut Slices,
    field: *const Field,
    order: Order,
) -> Status {
    create(out, field, |field| Ok(field.byte_slices(known(order)?)))
}

/// Slices that are arrays of elements, in words.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_slices_of_words(
    out: *mut *mut Slices,
    field: *const Field,
) -> Status {
    create(out, field, |field| Ok(field.word_slices()))
}

/// Slices with a `uint16_t` for each element, whose bit i is coordinate i. The degree is at most 16.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_slices_of_u16(
    out: *mut *mut Slices,
    field: *const Field,
) -> Status {
    create(out, field, |field| Ok(field.u16_slices()?))
}

/// Slices with a `uint32_t` for each element, whose bit i is coordinate i. The degree is at most 32.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_slices_of_u32(
    out: *mut *mut Slices,
    field: *const Field,
) -> Status {
    create(out, field, |field| Ok(field.u32_slices()?))
}

/// Slices with two elements in each byte, the first in its low four bits. The degree is at most 4.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_slices_of_nibbles(
    out: *mut *mut Slices,
    field: *const Field,
) -> Status {
    create(out, field, |field| Ok(field.nibble_slices()?))
}

/// Frees the description of slices. Null is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_slices_free(slices: *mut Slices) {
    boundary::free(slices, |_| ());
}

/// `sums += addends`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_slices_add(
    slices: *const Slices,
    sums: *mut c_void,
    addends: *const c_void,
    len: usize,
) -> Status {
    guard(|| {
        apart(sums, &[addends], len)?;
        let Slices { kernels, unit, .. } = borrow(slices)?;
        Ok(kernels.add_assign(unit.slice_mut(sums, len)?, unit.slice(addends, len)?)?)
    })
}

/// `values *= factors`, element by element.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_slices_mul(
    slices: *const Slices,
    values: *mut c_void,
    factors: *const c_void,
    len: usize,
) -> Status {
    guard(|| {
        apart(values, &[factors], len)?;
        let Slices { kernels, unit, .. } = borrow(slices)?;
        Ok(kernels.mul_assign(unit.slice_mut(values, len)?, unit.slice(factors, len)?)?)
    })
}

/// `out = a * b`, element by element.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_slices_assign_product(
    slices: *const Slices,
    out: *mut c_void,
    a: *const c_void,
    b: *const c_void,
    len: usize,
) -> Status {
    guard(|| {
        apart(out, &[a, b], len)?;
        let Slices { kernels, unit, .. } = borrow(slices)?;
        let (a, b) = (unit.slice(a, len)?, unit.slice(b, len)?);
        Ok(kernels.assign_product(unit.slice_mut(out, len)?, a, b)?)
    })
}

/// `values *= factor`. Here and below, a single element is always words.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_slices_scale(
    slices: *const Slices,
    values: *mut c_void,
    len: usize,
    factor: *const u64,
    factor_len: usize,
) -> Status {
    guard(|| {
        let Slices {
            field,
            kernels,
            unit,
        } = borrow(slices)?;
        let factor = read_element(field, factor, factor_len)?;
        Ok(kernels.scale_assign(unit.slice_mut(values, len)?, &factor)?)
    })
}

/// `sums += factor * values`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_slices_add_scaled(
    slices: *const Slices,
    sums: *mut c_void,
    values: *const c_void,
    len: usize,
    factor: *const u64,
    factor_len: usize,
) -> Status {
    guard(|| {
        let Slices {
            field,
            kernels,
            unit,
        } = borrow(slices)?;
        let factor = read_element(field, factor, factor_len)?;
        apart(sums, &[values], len)?;
        let values = unit.slice(values, len)?;
        Ok(kernels.add_scaled(unit.slice_mut(sums, len)?, &factor, values)?)
    })
}

/// Sets each slice `out[i]` to the sum over j of `matrix[i * row_count + j] * rows[j]`. Every slice has `len`
/// bytes, and `matrix` is an array of `out_count * row_count` elements.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_slices_matrix_product(
    slices: *const Slices,
    out: *const *mut c_void,
    out_count: usize,
    rows: *const *const c_void,
    row_count: usize,
    len: usize,
    matrix: *const u64,
    matrix_len: usize,
) -> Status {
    guard(|| {
        let Slices {
            field,
            kernels,
            unit,
        } = borrow(slices)?;
        let matrix = read_elements(field, matrix, matrix_len)?;
        let rows = Rows::new((out, out_count), (rows, row_count), len)?;
        let (mut out, rows) = rows.slices(*unit)?;
        Ok(kernels.assign_matrix_product(&mut out, &matrix, &rows)?)
    })
}

/// The sum of the products of the elements of `a` and `b`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_slices_inner_product(
    slices: *const Slices,
    out: *mut u64,
    out_len: usize,
    a: *const c_void,
    b: *const c_void,
    len: usize,
) -> Status {
    guard(|| {
        let Slices { kernels, unit, .. } = borrow(slices)?;
        let sum = kernels.inner_product(unit.slice(a, len)?, unit.slice(b, len)?)?;
        boundary::write(out, out_len, sum.as_words())
    })
}

/// The sum of the elements whose bits are set in `mask`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_slices_inner_product_bits(
    slices: *const Slices,
    out: *mut u64,
    out_len: usize,
    values: *const c_void,
    len: usize,
    mask: *const u64,
    mask_len: usize,
) -> Status {
    guard(|| {
        let mask = boundary::slice(mask, mask_len)?;
        let Slices { kernels, unit, .. } = borrow(slices)?;
        let sum = kernels.inner_product_bits(unit.slice(values, len)?, mask)?;
        boundary::write(out, out_len, sum.as_words())
    })
}

/// Inverts every element, for about three products each. Zeros stay zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_slices_invert_or_zero(
    slices: *const Slices,
    values: *mut c_void,
    len: usize,
) -> Status {
    guard(|| {
        let Slices { kernels, unit, .. } = borrow(slices)?;
        Ok(kernels.invert_or_zero_assign(unit.slice_mut(values, len)?)?)
    })
}
