//! A field as a subfield of another.

use crate::boundary::{self, borrow, borrow_mut};
use crate::elements::Elements;
use crate::field::{Field, read_element, size};
use crate::slices::Slices;
use crate::status::*;
use crate::vector::{Vector, operand};
use std::ffi::c_void;
use zeroize::Zeroizing;

/// An embedding of a field in one whose degree is a multiple of its own.
pub struct Embedding(ext_basis::Embedding);

/// The library's own embedding, the same on every CPU and in every release.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_embedding_new(
    out: *mut *mut Embedding,
    from: *const Field,
    to: *const Field,
) -> Status {
    guard(|| {
        boundary::create(out, || {
            Ok(Embedding(ext_basis::Embedding::new(
                &borrow(from)?.inner,
                &borrow(to)?.inner,
            )?))
        })
    })
}

/// The embedding that sends the generator of `from` to `root`, a public element of `to`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_embedding_with_root(
    out: *mut *mut Embedding,
    from: *const Field,
    to: *const Field,
    root: *const u64,
    len: usize,
) -> Status {
    guard(|| {
        boundary::create(out, || {
            let (from, to) = (&borrow(from)?.inner, &borrow(to)?.inner);
            let root = read_element(to, root, len)?;
            Ok(Embedding(ext_basis::Embedding::with_root(from, to, &root)?))
        })
    })
}

/// Frees an embedding. Null is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_embedding_free(map: *mut Embedding) {
    boundary::free(map, |_| ());
}

/// The image of one element.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_embedding_apply(
    map: *const Embedding,
    out: *mut u64,
    out_len: usize,
    a: *const u64,
    len: usize,
) -> Status {
    guard(|| {
        let map = &borrow(map)?.0;
        let a = read_element(map.source(), a, len)?;
        boundary::write(out, out_len, map.apply(&a)?.as_words())
    })
}

/// The element of the subfield whose image is `a`. If there is none, it writes zero and the status is
/// `EXT_BASIS_OUTSIDE_SUBFIELD`. That takes no branch: the status is as secret as the element.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_embedding_restrict(
    map: *const Embedding,
    out: *mut u64,
    out_len: usize,
    a: *const u64,
    len: usize,
) -> Status {
    guard_secret(EXT_BASIS_OUTSIDE_SUBFIELD, |failed| {
        let map = &borrow(map)?.0;
        let a = read_element(map.target(), a, len)?;
        *failed = map.restrict(&a)?.is_none();
        let first = &Elements(map.coordinates(&a)?)[0];
        boundary::write(
            out,
            out_len,
            first.select(&map.source().zero(), *failed)?.as_words(),
        )
    })
}

/// The trace of one element over the subfield.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_embedding_trace(
    map: *const Embedding,
    out: *mut u64,
    out_len: usize,
    a: *const u64,
    len: usize,
) -> Status {
    guard(|| {
        let map = &borrow(map)?.0;
        let a = read_element(map.target(), a, len)?;
        boundary::write(out, out_len, map.trace(&a)?.as_words())
    })
}

/// The norm of one element over the subfield.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_embedding_norm(
    map: *const Embedding,
    out: *mut u64,
    out_len: usize,
    a: *const u64,
    len: usize,
) -> Status {
    guard(|| {
        let map = &borrow(map)?.0;
        let a = read_element(map.target(), a, len)?;
        boundary::write(out, out_len, map.norm(&a)?.as_words())
    })
}

/// The coordinates of one element over the subfield, as an array.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_embedding_coordinates(
    map: *const Embedding,
    out: *mut u64,
    out_len: usize,
    a: *const u64,
    len: usize,
) -> Status {
    guard(|| {
        let map = &borrow(map)?.0;
        let coordinates = Elements(map.coordinates(&read_element(map.target(), a, len)?)?);
        let mut words = Zeroizing::new(Vec::with_capacity(coordinates.len() * size(map.source())));
        words.extend(
            coordinates
                .iter()
                .flat_map(|coordinate| coordinate.as_words()),
        );
        boundary::write(out, out_len, &words)
    })
}

/// A new vector of the images of `values`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_embedding_apply_vector(
    map: *const Embedding,
    out: *mut *mut Vector,
    values: *const Vector,
) -> Status {
    guard(|| {
        boundary::create(out, || {
            Ok(Vector(borrow(map)?.0.apply_all(&borrow(values)?.0)?))
        })
    })
}

/// `v *= factors`, which are in the subfield.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_embedding_mul_vector(
    map: *const Embedding,
    v: *mut Vector,
    factors: *const Vector,
) -> Status {
    guard(|| {
        let factors = operand(v, factors)?;
        Ok(borrow(map)?
            .0
            .mul_assign(&mut borrow_mut(v)?.0, &*factors)?)
    })
}

/// The sum of the products of `v` and `factors`, which are in the subfield.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_embedding_inner_product(
    map: *const Embedding,
    out: *mut u64,
    out_len: usize,
    v: *const Vector,
    factors: *const Vector,
) -> Status {
    guard(|| {
        let sum = borrow(map)?
            .0
            .inner_product(&borrow(v)?.0, &borrow(factors)?.0)?;
        boundary::write(out, out_len, sum.as_words())
    })
}

/// The same for `values` in a slice of the kind `values_kind`, and `factors` in one of the kind
/// `factors_kind`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_embedding_inner_product_slices(
    map: *const Embedding,
    out: *mut u64,
    out_len: usize,
    values_kind: *const Slices,
    values: *const c_void,
    len: usize,
    factors_kind: *const Slices,
    factors: *const c_void,
    factors_len: usize,
) -> Status {
    guard(|| {
        let (map, large, small) = (&borrow(map)?.0, borrow(values_kind)?, borrow(factors_kind)?);
        let (values, factors) = (
            large.unit.slice(values, len)?,
            small.unit.slice(factors, factors_len)?,
        );
        let sum = map.inner_product_slices(&large.kernels, values, &small.kernels, factors)?;
        boundary::write(out, out_len, sum.as_words())
    })
}
