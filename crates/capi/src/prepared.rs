//! A factor that is prepared once for many slices.

use crate::boundary::{self, apart, borrow, units, units_mut};
use crate::field::read_element;
use crate::slices::{ByUnit, Slices, by_unit};
use crate::status::*;
use ext_basis::Element;
use std::ffi::c_void;

/// A factor that is ready to multiply slices of one kind. It is as secret as the factor.
pub struct Prepared(ByUnit<ext_basis::Prepared<Element, u8>, ext_basis::Prepared<Element, u64>>);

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
            Ok(Prepared(match &slices.kernels {
                ByUnit::Bytes(kernels) => ByUnit::Bytes(kernels.prepare(&factor)?),
                ByUnit::Words(kernels) => ByUnit::Words(kernels.prepare(&factor)?),
            }))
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
        by_unit!(&borrow(factor)?.0, |factor| Ok(
            factor.scale_assign(units_mut(values, len)?)?
        ))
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
        by_unit!(&borrow(factor)?.0, |factor| Ok(
            factor.add_scaled(units_mut(sums, len)?, units(values, len)?)?
        ))
    })
}
