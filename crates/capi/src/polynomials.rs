//! Polynomials in slices.

use crate::boundary::{self, borrow, check, scratch_apart};
use crate::slices::Slices;
use crate::status::*;
use std::ffi::c_void;

/// The words of scratch that are enough for every `ext_basis_polynomial` function in a field of this degree, if no input has
/// more than `count` elements.
///
/// A polynomial in t is a slice of its coefficients, the constant first. An output needs room for the longest result that the
/// inputs' lengths allow, and the rest of it becomes zero. The scratch may hold anything, and holds secrets afterwards.
/// Neither it nor an output may overlap another argument.
#[unsafe(no_mangle)]
pub extern "C" fn ext_basis_polynomial_scratch_words(degree: usize, count: usize) -> usize {
    ext_basis::polynomial_scratch_words(degree, count)
}

/// `out = a * b`, which has one coefficient fewer than both together.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_polynomial_mul(
    slices: *const Slices,
    out: *mut c_void,
    out_len: usize,
    a: *const c_void,
    a_len: usize,
    b: *const c_void,
    b_len: usize,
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
        kernels.polynomial_mul(
            unit.slice_mut(out, out_len)?,
            unit.slice(a, a_len)?,
            unit.slice(b, b_len)?,
            scratch,
        )?;
        Ok(())
    })
}

/// Divides `a` by `divisor`, which has `degree + 1` coefficients. The remainder has `degree` coefficients, and the quotient
/// the rest of those of `a`. If `quotient` is null and its length zero, it is left out. If the divisor's last coefficient is
/// zero, the outputs become zero and the status is `EXT_BASIS_LEADING_ZERO`, in the same time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_polynomial_div_rem(
    slices: *const Slices,
    quotient: *mut c_void,
    quotient_len: usize,
    remainder: *mut c_void,
    remainder_len: usize,
    a: *const c_void,
    a_len: usize,
    divisor: *const c_void,
    divisor_len: usize,
    degree: usize,
    scratch: *mut u64,
    scratch_len: usize,
) -> Status {
    guard_secret(EXT_BASIS_LEADING_ZERO, |failed| {
        let scratch = scratch_apart(
            (scratch, scratch_len),
            &[(quotient, quotient_len), (remainder, remainder_len)],
            &[(a, a_len), (divisor, divisor_len)],
        )?;
        let Slices { kernels, unit, .. } = borrow(slices)?;
        let quotient =
            Some(unit.slice_mut(quotient, quotient_len)?).filter(|_| !quotient.is_null());
        *failed = !kernels.polynomial_div_rem(
            quotient,
            unit.slice_mut(remainder, remainder_len)?,
            unit.slice(a, a_len)?,
            unit.slice(divisor, divisor_len)?,
            degree,
            scratch,
        )?;
        Ok(())
    })
}

/// Sets `out` to the derivative of `a`, which has one coefficient fewer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_polynomial_derivative(
    slices: *const Slices,
    out: *mut c_void,
    out_len: usize,
    a: *const c_void,
    a_len: usize,
) -> Status {
    guard(|| {
        scratch_apart((std::ptr::null_mut(), 0), &[(out, out_len)], &[(a, a_len)])?;
        let Slices { kernels, unit, .. } = borrow(slices)?;
        Ok(kernels.polynomial_derivative(unit.slice_mut(out, out_len)?, unit.slice(a, a_len)?)?)
    })
}

/// Sets `out` to the product of t + r over the `count` roots r, which has `count + 1` coefficients.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_polynomial_from_roots(
    slices: *const Slices,
    out: *mut c_void,
    out_len: usize,
    roots: *const c_void,
    roots_len: usize,
    count: usize,
    scratch: *mut u64,
    scratch_len: usize,
) -> Status {
    guard(|| {
        let scratch = scratch_apart(
            (scratch, scratch_len),
            &[(out, out_len)],
            &[(roots, roots_len)],
        )?;
        let Slices { kernels, unit, .. } = borrow(slices)?;
        kernels.polynomial_from_roots(
            unit.slice_mut(out, out_len)?,
            unit.slice(roots, roots_len)?,
            count,
            scratch,
        )?;
        Ok(())
    })
}

/// Sets `out` to the values of `a` at `points`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_polynomial_evaluate(
    slices: *const Slices,
    out: *mut c_void,
    out_len: usize,
    a: *const c_void,
    a_len: usize,
    points: *const c_void,
    points_len: usize,
    scratch: *mut u64,
    scratch_len: usize,
) -> Status {
    guard(|| {
        let scratch = scratch_apart(
            (scratch, scratch_len),
            &[(out, out_len)],
            &[(a, a_len), (points, points_len)],
        )?;
        let Slices { kernels, unit, .. } = borrow(slices)?;
        kernels.polynomial_evaluate(
            unit.slice_mut(out, out_len)?,
            unit.slice(a, a_len)?,
            unit.slice(points, points_len)?,
            scratch,
        )?;
        Ok(())
    })
}

/// Sets `out` to the polynomial of `count` coefficients that has these `count` values at these points. If a point is
/// repeated, `out` becomes zero and the status is `EXT_BASIS_REPEATED_POINT`, in the same time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_polynomial_interpolate(
    slices: *const Slices,
    out: *mut c_void,
    out_len: usize,
    points: *const c_void,
    points_len: usize,
    values: *const c_void,
    values_len: usize,
    count: usize,
    scratch: *mut u64,
    scratch_len: usize,
) -> Status {
    guard_secret(EXT_BASIS_REPEATED_POINT, |failed| {
        let scratch = scratch_apart(
            (scratch, scratch_len),
            &[(out, out_len)],
            &[(points, points_len), (values, values_len)],
        )?;
        let Slices { kernels, unit, .. } = borrow(slices)?;
        *failed = !kernels.polynomial_interpolate(
            unit.slice_mut(out, out_len)?,
            unit.slice(points, points_len)?,
            unit.slice(values, values_len)?,
            count,
            scratch,
        )?;
        Ok(())
    })
}

/// Rewrites ordinary coefficients as those in the basis of `ext_basis_fft`, whose forward transform then evaluates the
/// polynomial. Their number need not be a power of two, but the field must have as many elements.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_polynomial_to_fft_basis(
    slices: *const Slices,
    values: *mut c_void,
    values_len: usize,
    scratch: *mut u64,
    scratch_len: usize,
) -> Status {
    guard(|| {
        let scratch = scratch_apart((scratch, scratch_len), &[(values, values_len)], &[])?;
        let Slices { kernels, unit, .. } = borrow(slices)?;
        kernels.polynomial_to_fft_basis(unit.slice_mut(values, values_len)?, scratch)?;
        Ok(())
    })
}

/// The inverse of `ext_basis_polynomial_to_fft_basis`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_polynomial_from_fft_basis(
    slices: *const Slices,
    values: *mut c_void,
    values_len: usize,
    scratch: *mut u64,
    scratch_len: usize,
) -> Status {
    guard(|| {
        let scratch = scratch_apart((scratch, scratch_len), &[(values, values_len)], &[])?;
        let Slices { kernels, unit, .. } = borrow(slices)?;
        kernels.polynomial_from_fft_basis(unit.slice_mut(values, values_len)?, scratch)?;
        Ok(())
    })
}

/// Berlekamp and Massey's algorithm. Sets `*length` to the least L for which the `count` terms of `sequence` obey
/// `s[n] = c[1] s[n - 1] + ... + c[L] s[n - L]`, and `out`, which needs `count + 1` coefficients, to `1, c[1], ..., c[L]`.
/// L is as secret as the terms.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_polynomial_shortest_recurrence(
    slices: *const Slices,
    length: *mut usize,
    out: *mut c_void,
    out_len: usize,
    sequence: *const c_void,
    sequence_len: usize,
    count: usize,
    scratch: *mut u64,
    scratch_len: usize,
) -> Status {
    guard(|| {
        check(length, 1)?;
        let scratch = scratch_apart(
            (scratch, scratch_len),
            &[(out, out_len)],
            &[(sequence, sequence_len)],
        )?;
        let Slices { kernels, unit, .. } = borrow(slices)?;
        let result = kernels.polynomial_shortest_recurrence(
            unit.slice_mut(out, out_len)?,
            unit.slice(sequence, sequence_len)?,
            count,
            scratch,
        )?;
        boundary::write(length, 1, &[result])
    })
}

/// Sets `out` to the monic minimal polynomial of `a`, an element of the extension that `modulus` defines. The modulus has
/// `degree + 1` coefficients, and `out` needs as many. It always succeeds if the modulus is irreducible and has that degree.
/// Where it fails, `out` becomes zero and the status is `EXT_BASIS_BAD_MODULUS`, in the same time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_polynomial_minimal(
    slices: *const Slices,
    out: *mut c_void,
    out_len: usize,
    a: *const c_void,
    a_len: usize,
    modulus: *const c_void,
    modulus_len: usize,
    degree: usize,
    scratch: *mut u64,
    scratch_len: usize,
) -> Status {
    guard_secret(EXT_BASIS_BAD_MODULUS, |failed| {
        let scratch = scratch_apart(
            (scratch, scratch_len),
            &[(out, out_len)],
            &[(a, a_len), (modulus, modulus_len)],
        )?;
        let Slices { kernels, unit, .. } = borrow(slices)?;
        *failed = !kernels.polynomial_minimal(
            unit.slice_mut(out, out_len)?,
            unit.slice(a, a_len)?,
            unit.slice(modulus, modulus_len)?,
            degree,
            scratch,
        )?;
        Ok(())
    })
}

/// Sets `out` to the monic greatest common divisor, and `*count` to its number of coefficients, which is zero if `a` and `b`
/// are both zero. `out` needs room only for those. Both polynomials are public.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_polynomial_gcd_vartime(
    slices: *const Slices,
    count: *mut usize,
    out: *mut c_void,
    out_len: usize,
    a: *const c_void,
    a_len: usize,
    b: *const c_void,
    b_len: usize,
    scratch: *mut u64,
    scratch_len: usize,
) -> Status {
    guard(|| {
        check(count, 1)?;
        let scratch = scratch_apart(
            (scratch, scratch_len),
            &[(out, out_len)],
            &[(a, a_len), (b, b_len)],
        )?;
        let Slices { kernels, unit, .. } = borrow(slices)?;
        let result = kernels.polynomial_gcd_vartime(
            unit.slice_mut(out, out_len)?,
            unit.slice(a, a_len)?,
            unit.slice(b, b_len)?,
            scratch,
        )?;
        boundary::write(count, 1, &[result])
    })
}

/// Sets `*out` to 1 if `a`, which is public, is irreducible, and otherwise to 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_polynomial_is_irreducible_vartime(
    slices: *const Slices,
    out: *mut u8,
    a: *const c_void,
    a_len: usize,
    scratch: *mut u64,
    scratch_len: usize,
) -> Status {
    guard(|| {
        check(out, 1)?;
        let scratch = scratch_apart((scratch, scratch_len), &[], &[(a, a_len)])?;
        let Slices { kernels, unit, .. } = borrow(slices)?;
        let result = kernels.polynomial_is_irreducible_vartime(unit.slice(a, a_len)?, scratch)?;
        boundary::write(out, 1, &[result.into()])
    })
}

/// Sets `out` to the distinct roots of `a` in the field, in ascending order of their coordinates as integers, and `*count` to
/// their number. `out` needs room only for those. The polynomial is public, and must not be zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_polynomial_roots_vartime(
    slices: *const Slices,
    count: *mut usize,
    out: *mut c_void,
    out_len: usize,
    a: *const c_void,
    a_len: usize,
    scratch: *mut u64,
    scratch_len: usize,
) -> Status {
    guard(|| {
        check(count, 1)?;
        let scratch = scratch_apart((scratch, scratch_len), &[(out, out_len)], &[(a, a_len)])?;
        let Slices { kernels, unit, .. } = borrow(slices)?;
        let result = kernels.polynomial_roots_vartime(
            unit.slice_mut(out, out_len)?,
            unit.slice(a, a_len)?,
            scratch,
        )?;
        boundary::write(count, 1, &[result])
    })
}
