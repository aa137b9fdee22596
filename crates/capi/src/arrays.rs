//! Operations on one element or an array of them, in the caller's memory.

use crate::boundary::{self, borrow};
use crate::field::{Field, size};
use crate::status::*;
use crate::tiles::{self, Tile, map};
use ext_basis::subtle::{Choice, ConditionallySelectable, ConstantTimeEq};
use zeroize::Zeroizing;

fn any(mask: &[u64]) -> Choice {
    !mask.iter().fold(0, |any, word| any | word).ct_eq(&0)
}

/// `out = a + b`. Here and below, each array has `len` words: any whole number of elements.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_add(
    field: *const Field,
    out: *mut u64,
    a: *const u64,
    b: *const u64,
    len: usize,
) -> Status {
    guard(|| map!(&borrow(field)?.inner, out, len, |a, b| (a + b)?))
}

/// `out = a * b`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_mul(
    field: *const Field,
    out: *mut u64,
    a: *const u64,
    b: *const u64,
    len: usize,
) -> Status {
    guard(|| map!(&borrow(field)?.inner, out, len, |a, b| (a * b)?))
}

/// `out = a^2`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_square(
    field: *const Field,
    out: *mut u64,
    a: *const u64,
    len: usize,
) -> Status {
    guard(|| map!(&borrow(field)?.inner, out, len, |a| a.square()))
}

/// The square roots, which are unique.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_sqrt(
    field: *const Field,
    out: *mut u64,
    a: *const u64,
    len: usize,
) -> Status {
    guard(|| map!(&borrow(field)?.inner, out, len, |a| a.sqrt()))
}

/// `out = a^(2^k)`. The count `k` is public.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_frobenius(
    field: *const Field,
    out: *mut u64,
    a: *const u64,
    len: usize,
    k: usize,
) -> Status {
    guard(|| map!(&borrow(field)?.inner, out, len, |a| a.frobenius(k)))
}

/// The powers by one exponent, low word first, of which only the length is public. 0^0 is 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_pow(
    field: *const Field,
    out: *mut u64,
    a: *const u64,
    len: usize,
    exponent: *const u64,
    exponent_len: usize,
) -> Status {
    guard(|| {
        // A copy, since the output may hold it.
        let exponent = Zeroizing::new(boundary::slice(exponent, exponent_len)?.to_vec());
        map!(&borrow(field)?.inner, out, len, |a| a.pow(&exponent))
    })
}

/// The inverses, with zero for zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_invert_or_zero(
    field: *const Field,
    out: *mut u64,
    a: *const u64,
    len: usize,
) -> Status {
    guard(|| map!(&borrow(field)?.inner, out, len, |a| a.invert_or_zero()))
}

/// For each element a, a root z of z^2 + z = a, or zero if the trace is 1. Of z and z + 1, it is the root with a zero
/// at the lowest set bit of the field's one: coordinate 0, unless a `basis` step made it another.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_solve_or_zero(
    field: *const Field,
    out: *mut u64,
    a: *const u64,
    len: usize,
) -> Status {
    guard(|| map!(&borrow(field)?.inner, out, len, |a| a.solve_or_zero()))
}

/// Like `ext_basis_invert_or_zero`, but the status is `EXT_BASIS_DIVISION_BY_ZERO` if any element
/// is zero. That takes no branch: the status is as secret as the elements.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_invert(
    field: *const Field,
    out: *mut u64,
    a: *const u64,
    len: usize,
) -> Status {
    guard_secret(EXT_BASIS_DIVISION_BY_ZERO, |failed| {
        map!(&borrow(field)?.inner, out, len, |a| {
            *failed |= any(&a.zeros());
            a.invert_or_zero()
        })
    })
}

/// `out = a / b`, with zero where `b` is zero, and a status as for `ext_basis_invert`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_divide(
    field: *const Field,
    out: *mut u64,
    a: *const u64,
    b: *const u64,
    len: usize,
) -> Status {
    guard_secret(EXT_BASIS_DIVISION_BY_ZERO, |failed| {
        map!(&borrow(field)?.inner, out, len, |a, b| {
            *failed |= any(&b.zeros());
            (a * b.invert_or_zero())?
        })
    })
}

/// Like `ext_basis_solve_or_zero`, but the status is `EXT_BASIS_NO_SOLUTION` if any trace is 1.
/// That takes no branch: the status is as secret as the elements.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_solve(
    field: *const Field,
    out: *mut u64,
    a: *const u64,
    len: usize,
) -> Status {
    guard_secret(EXT_BASIS_NO_SOLUTION, |failed| {
        map!(&borrow(field)?.inner, out, len, |a| {
            *failed |= any(&a.traces());
            a.solve_or_zero()
        })
    })
}

/// The mask of the elements with trace 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_trace(
    field: *const Field,
    mask: *mut u64,
    mask_len: usize,
    a: *const u64,
    len: usize,
) -> Status {
    guard(|| {
        let mask_words = tiles::mask(&borrow(field)?.inner, a, len, Tile::traces, Tile::traces)?;
        boundary::write(mask, mask_len, &mask_words)
    })
}

/// The mask of the elements that are zero. To compare elements, test their sum.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_is_zero(
    field: *const Field,
    mask: *mut u64,
    mask_len: usize,
    a: *const u64,
    len: usize,
) -> Status {
    guard(|| {
        let mask_words = tiles::mask(&borrow(field)?.inner, a, len, Tile::zeros, Tile::zeros)?;
        boundary::write(mask, mask_len, &mask_words)
    })
}

/// The elements of `b` where `mask` is set, and those of `a` elsewhere.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_select(
    field: *const Field,
    out: *mut u64,
    a: *const u64,
    b: *const u64,
    len: usize,
    mask: *const u64,
    mask_len: usize,
) -> Status {
    guard(|| {
        let field = &borrow(field)?.inner;
        require(
            mask_len == (len / size(field)).div_ceil(64),
            EXT_BASIS_WRONG_LENGTH,
        )?;
        let mask = Zeroizing::new(boundary::slice(mask, mask_len)?.to_vec());
        tiles::for_each(field, out, [a, b], len, |first, [a, b]| {
            let chosen = a.iter().zip(b).enumerate().map(|(word, (a, b))| {
                let index = first + word / size(field);
                let choice = Choice::from((mask[index / 64] >> (index % 64) & 1) as u8);
                u64::conditional_select(a, b, choice)
            });
            Ok(tiles::Computed::Many(Vec::from_iter(chosen).into()))
        })
    })
}
