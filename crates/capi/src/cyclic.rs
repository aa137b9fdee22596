//! Arithmetic modulo x^r - 1.

use crate::boundary::{self, are_disjoint, borrow, check, slice};
use crate::status::*;
use ext_basis::{Backend, cyclic};
use zeroize::Zeroizing;

/// The words of scratch that are enough for every `ext_basis_cyclic` function modulo x^r - 1.
///
/// A value of that ring is (r + 63) / 64 words, which is `len` in those functions. Bit i is the coefficient of x^i.
/// The scratch may hold anything, must overlap no other argument, and holds secrets afterwards.
#[unsafe(no_mangle)]
pub extern "C" fn ext_basis_cyclic_scratch_words(r: usize) -> usize {
    // A result is made in the scratch, so that it may replace an input.
    r.min(cyclic::MAX_BITS).div_ceil(64) + cyclic::scratch_words(r)
}

/// Checks the pointers, and lends `operation` the `inputs`, room for the result, and scratch. If it succeeds, copies the
/// result to `out`.
unsafe fn run<const N: usize>(
    r: usize,
    (out, len): (*mut u64, usize),
    inputs: [*const u64; N],
    (scratch, scratch_len): (*mut u64, usize),
    operation: impl FnOnce(
        [&[u64]; N],
        &mut [u64],
        &mut [u64],
    ) -> std::result::Result<(), cyclic::Error>,
) -> Result {
    check(out, len)?;
    check(scratch, scratch_len)?;
    require((1..=cyclic::MAX_BITS).contains(&r), EXT_BASIS_RING_SIZE)?;
    require(len == r.div_ceil(64), EXT_BASIS_WRONG_LENGTH)?;
    require(
        scratch_len >= ext_basis_cyclic_scratch_words(r),
        EXT_BASIS_SHORT_SCRATCH,
    )?;
    for array in inputs.into_iter().chain([out.cast_const()]) {
        boundary::same_or_apart(array, out, len)?;
        require(
            are_disjoint((array, len), (scratch, scratch_len)),
            EXT_BASIS_OVERLAP,
        )?;
    }
    let mut values = [&[][..]; N];
    for (value, input) in values.iter_mut().zip(inputs) {
        *value = slice(input, len)?;
    }
    let (result, scratch) = boundary::scratch(scratch, scratch_len)?.split_at_mut(len);
    operation(values, result, scratch)?;
    boundary::write(out, len, result)
}

/// `out = a * b` modulo x^r - 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_cyclic_mul(
    r: usize,
    out: *mut u64,
    a: *const u64,
    b: *const u64,
    len: usize,
    scratch: *mut u64,
    scratch_len: usize,
) -> Status {
    guard(|| {
        run(
            r,
            (out, len),
            [a, b],
            (scratch, scratch_len),
            |[a, b], out, scratch| cyclic::mul(Backend::active(), r, a, b, out, scratch),
        )
    })
}

/// `out = a * (the sum of x^position)` modulo x^r - 1. The positions are secret and below r, and their count is public.
/// One that is given twice cancels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_cyclic_mul_sparse(
    r: usize,
    out: *mut u64,
    a: *const u64,
    len: usize,
    positions: *const u32,
    count: usize,
    scratch: *mut u64,
    scratch_len: usize,
) -> Status {
    guard(|| {
        check(positions, count)?;
        check(scratch, scratch_len)?;
        require(
            are_disjoint((positions, count), (scratch, scratch_len)),
            EXT_BASIS_OVERLAP,
        )?;
        let positions = slice(positions, count)?;
        run(
            r,
            (out, len),
            [a],
            (scratch, scratch_len),
            |[a], out, scratch| {
                cyclic::mul_sparse(Backend::active(), r, a, positions, out, scratch)
            },
        )
    })
}

/// `out = a * x^amount` modulo x^r - 1. The amount is secret, and below r.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_cyclic_rotate(
    r: usize,
    out: *mut u64,
    a: *const u64,
    len: usize,
    amount: usize,
    scratch: *mut u64,
    scratch_len: usize,
) -> Status {
    guard(|| {
        run(
            r,
            (out, len),
            [a],
            (scratch, scratch_len),
            |[a], out, scratch| cyclic::rotate(Backend::active(), r, a, amount, out, scratch),
        )
    })
}

/// `out = a` squared `count` times modulo x^r - 1. The count is public, and 1 gives the square.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_cyclic_frobenius(
    r: usize,
    out: *mut u64,
    a: *const u64,
    len: usize,
    count: usize,
    scratch: *mut u64,
    scratch_len: usize,
) -> Status {
    guard(|| {
        run(
            r,
            (out, len),
            [a],
            (scratch, scratch_len),
            |[a], out, scratch| cyclic::frobenius(Backend::active(), r, a, count, out, scratch),
        )
    })
}

/// `out = 1 / a` modulo x^r - 1, for an odd prime r modulo which 2 has order r - 1. If there is no inverse, `out`
/// becomes zero and the status is `EXT_BASIS_NO_INVERSE`, in the same time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_cyclic_invert(
    r: usize,
    out: *mut u64,
    a: *const u64,
    len: usize,
    scratch: *mut u64,
    scratch_len: usize,
) -> Status {
    guard_secret(EXT_BASIS_NO_INVERSE, |failed| {
        run(
            r,
            (out, len),
            [a],
            (scratch, scratch_len),
            |[a], out, scratch| {
                cyclic::invert(Backend::active(), r, a, out, scratch)
                    .map(|exists| *failed = !exists)
            },
        )
    })
}

/// A factor that is ready for many products modulo x^r - 1. It is as secret as the factor.
pub struct CyclicFactor {
    r: usize,
    prepared: cyclic::Prepared<Zeroizing<Vec<u64>>>,
}

/// Prepares `factor`, for the back end that is active now.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_cyclic_factor_new(
    out: *mut *mut CyclicFactor,
    r: usize,
    factor: *const u64,
    len: usize,
) -> Status {
    fn zeros(len: usize) -> Result<Zeroizing<Vec<u64>>> {
        let mut words = Vec::new();
        require(
            words.try_reserve_exact(len).is_ok(),
            EXT_BASIS_OUT_OF_MEMORY,
        )?;
        words.resize(len, 0);
        Ok(words.into())
    }
    guard(|| {
        boundary::create(out, || {
            let factor = slice(factor, len)?;
            require((1..=cyclic::MAX_BITS).contains(&r), EXT_BASIS_RING_SIZE)?;
            let (storage, mut scratch) = (
                zeros(cyclic::prepared_words(r))?,
                zeros(cyclic::scratch_words(r))?,
            );
            let prepared =
                cyclic::Prepared::new(Backend::active(), r, factor, storage, &mut scratch)?;
            Ok(CyclicFactor { r, prepared })
        })
    })
}

/// Clears and frees a factor. Null is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_cyclic_factor_free(factor: *mut CyclicFactor) {
    boundary::free(factor, |_| ());
}

/// `out = a * factor` modulo the factor's x^r - 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_cyclic_factor_mul(
    factor: *const CyclicFactor,
    out: *mut u64,
    a: *const u64,
    len: usize,
    scratch: *mut u64,
    scratch_len: usize,
) -> Status {
    guard(|| {
        let &CyclicFactor { r, ref prepared } = borrow(factor)?;
        run(
            r,
            (out, len),
            [a],
            (scratch, scratch_len),
            |[a], out, scratch| prepared.mul(a, out, scratch),
        )
    })
}
