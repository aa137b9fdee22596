//! The additive FFT.

use crate::boundary::{self, borrow, borrow_mut};
use crate::field::{Field, read_element};
use crate::slices::Slices;
use crate::status::*;
use crate::vector::Vector;
use std::ffi::c_void;

/// The additive FFT of Lin, Chung and Han, for one field and one size. Point i of a coset is its shift plus
/// the element whose coordinates are the bits of i.
pub struct Fft(ext_basis::AdditiveFft);

/// Prepares transforms of `size` points, which is a power of two and at most 2^m.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_fft_new(
    out: *mut *mut Fft,
    field: *const Field,
    size: usize,
) -> Status {
    guard(|| {
        boundary::create(out, || {
            Ok(Fft(ext_basis::AdditiveFft::new(
                &borrow(field)?.inner,
                size,
            )?))
        })
    })
}

/// Frees a transform. Null is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_fft_free(fft: *mut Fft) {
    boundary::free(fft, |_| ());
}

/// Replaces coefficients by the values on the coset of `shift`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_fft_forward(
    fft: *const Fft,
    v: *mut Vector,
    shift: *const u64,
    shift_len: usize,
) -> Status {
    guard(|| {
        let fft = &borrow(fft)?.0;
        let shift = read_element(fft.field(), shift, shift_len)?;
        Ok(fft.forward(&mut borrow_mut(v)?.0, &shift)?)
    })
}

/// The inverse of `ext_basis_fft_forward`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_fft_inverse(
    fft: *const Fft,
    v: *mut Vector,
    shift: *const u64,
    shift_len: usize,
) -> Status {
    guard(|| {
        let fft = &borrow(fft)?.0;
        let shift = read_element(fft.field(), shift, shift_len)?;
        Ok(fft.inverse(&mut borrow_mut(v)?.0, &shift)?)
    })
}

/// The forward transform of every column of `size` equally long rows, which lie end to end in one slice.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_fft_forward_rows(
    fft: *const Fft,
    slices: *const Slices,
    rows: *mut c_void,
    len: usize,
    shift: *const u64,
    shift_len: usize,
) -> Status {
    guard(|| {
        let fft = &borrow(fft)?.0;
        let shift = read_element(fft.field(), shift, shift_len)?;
        let Slices { kernels, unit, .. } = borrow(slices)?;
        Ok(fft.forward_rows(kernels, unit.slice_mut(rows, len)?, &shift)?)
    })
}

/// The inverse of `ext_basis_fft_forward_rows`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_fft_inverse_rows(
    fft: *const Fft,
    slices: *const Slices,
    rows: *mut c_void,
    len: usize,
    shift: *const u64,
    shift_len: usize,
) -> Status {
    guard(|| {
        let fft = &borrow(fft)?.0;
        let shift = read_element(fft.field(), shift, shift_len)?;
        let Slices { kernels, unit, .. } = borrow(slices)?;
        Ok(fft.inverse_rows(kernels, unit.slice_mut(rows, len)?, &shift)?)
    })
}
