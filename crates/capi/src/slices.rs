//! Kernels on the caller's own buffers.

use crate::boundary::{self, apart, borrow, units, units_mut};
use crate::encoding::{Order, known};
use crate::field::{Field, read_element, read_elements};
use crate::status::*;
use ext_basis::Element;
use std::ffi::c_void;

/// One thing for slices of bytes, or its twin for slices of words.
pub(crate) enum ByUnit<Bytes, Words> {
    Bytes(Bytes),
    Words(Words),
}

/// Evaluates `$body` for whichever a [`ByUnit`] holds.
macro_rules! by_unit {
    ($either:expr, |$inner:ident| $body:expr) => {
        match $either {
            $crate::slices::ByUnit::Bytes($inner) => $body,
            $crate::slices::ByUnit::Words($inner) => $body,
        }
    };
}
pub(crate) use by_unit;

/// How the elements of one field lie end to end in a buffer, which is then a slice. Slices have their
/// lengths in bytes, and one that is written may overlap no other.
pub struct Slices {
    pub(crate) field: ext_basis::Field,
    pub(crate) kernels: ByUnit<ext_basis::Slices<Element, u8>, ext_basis::Slices<Element, u64>>,
}

/// Slices with (m + 7) / 8 bytes for each element, in this order and at any alignment.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_slices_of_bytes(
    out: *mut *mut Slices,
    field: *const Field,
    order: Order,
) -> Status {
    guard(|| {
        boundary::create(out, || {
            let field = borrow(field)?.inner.clone();
            Ok(Slices {
                kernels: ByUnit::Bytes(field.byte_slices(known(order)?)),
                field,
            })
        })
    })
}

/// Slices that are arrays of elements, in words.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_slices_of_words(
    out: *mut *mut Slices,
    field: *const Field,
) -> Status {
    guard(|| {
        boundary::create(out, || {
            let field = borrow(field)?.inner.clone();
            Ok(Slices {
                kernels: ByUnit::Words(field.word_slices()),
                field,
            })
        })
    })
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
        by_unit!(&borrow(slices)?.kernels, |kernels| Ok(
            kernels.add_assign(units_mut(sums, len)?, units(addends, len)?)?
        ))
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
        by_unit!(&borrow(slices)?.kernels, |kernels| Ok(
            kernels.mul_assign(units_mut(values, len)?, units(factors, len)?)?
        ))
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
        by_unit!(&borrow(slices)?.kernels, |kernels| {
            let (a, b) = (units(a, len)?, units(b, len)?);
            Ok(kernels.assign_product(units_mut(out, len)?, a, b)?)
        })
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
        let slices = borrow(slices)?;
        let factor = read_element(&slices.field, factor, factor_len)?;
        by_unit!(&slices.kernels, |kernels| Ok(
            kernels.scale_assign(units_mut(values, len)?, &factor)?
        ))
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
        let slices = borrow(slices)?;
        let factor = read_element(&slices.field, factor, factor_len)?;
        apart(sums, &[values], len)?;
        by_unit!(&slices.kernels, |kernels| {
            let values = units(values, len)?;
            Ok(kernels.add_scaled(units_mut(sums, len)?, &factor, values)?)
        })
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
        let slices = borrow(slices)?;
        let matrix = read_elements(&slices.field, matrix, matrix_len)?;
        // Copies, since a slice that is written might hold the lists.
        let (out, rows) = (
            boundary::slice(out, out_count)?.to_vec(),
            boundary::slice(rows, row_count)?.to_vec(),
        );
        let mut all: Vec<_> = out
            .iter()
            .map(|row| (row.addr(), true))
            .chain(rows.iter().map(|row| (row.addr(), false)))
            .collect();
        all.sort_unstable();
        let mut neighbours = all.array_windows().filter(|[low, high]| low.1 || high.1);
        out.iter()
            .try_for_each(|row| boundary::check(row.cast::<u8>(), len))?;
        require(
            neighbours.all(|[low, high]| high.0 - low.0 >= len),
            EXT_BASIS_OVERLAP,
        )?;
        by_unit!(&slices.kernels, |kernels| {
            let rows = rows
                .iter()
                .map(|&row| units(row, len))
                .collect::<Result<Vec<_>>>()?;
            let mut out = out
                .iter()
                .map(|&row| units_mut(row, len))
                .collect::<Result<Vec<_>>>()?;
            Ok(kernels.assign_matrix_product(&mut out, &matrix, &rows)?)
        })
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
        let sum = by_unit!(&borrow(slices)?.kernels, |kernels| kernels
            .inner_product(units(a, len)?, units(b, len)?)?);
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
        let sum = by_unit!(&borrow(slices)?.kernels, |kernels| kernels
            .inner_product_bits(units(values, len)?, mask)?);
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
        by_unit!(&borrow(slices)?.kernels, |kernels| Ok(
            kernels.invert_or_zero_assign(units_mut(values, len)?)?
        ))
    })
}
