//! Maps between two bases of one field.

use crate::boundary::{self, borrow};
use crate::field::{Field, read_element};
use crate::slices::Slices;
use crate::status::*;
use crate::tiles::{self, Computed, Tile};
use crate::vector::Vector;
use std::ffi::c_void;

/// An isomorphism between two fields of one degree.
pub struct Isomorphism(ext_basis::Isomorphism);

/// The library's own map, the same on every CPU and in every release.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_isomorphism_new(
    out: *mut *mut Isomorphism,
    from: *const Field,
    to: *const Field,
) -> Status {
    guard(|| {
        boundary::create(out, || {
            Ok(Isomorphism(ext_basis::Isomorphism::new(
                &borrow(from)?.inner,
                &borrow(to)?.inner,
            )?))
        })
    })
}

/// The map that sends the generator of `from` to `root`, a public element of `to`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_isomorphism_with_root(
    out: *mut *mut Isomorphism,
    from: *const Field,
    to: *const Field,
    root: *const u64,
    len: usize,
) -> Status {
    guard(|| {
        boundary::create(out, || {
            let (from, to) = (&borrow(from)?.inner, &borrow(to)?.inner);
            let root = read_element(to, root, len)?;
            Ok(Isomorphism(ext_basis::Isomorphism::with_root(
                from, to, &root,
            )?))
        })
    })
}

/// The map back.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_isomorphism_inverse(
    out: *mut *mut Isomorphism,
    map: *const Isomorphism,
) -> Status {
    guard(|| boundary::create(out, || Ok(Isomorphism(borrow(map)?.0.inverse()))))
}

/// Frees an isomorphism. Null is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_isomorphism_free(map: *mut Isomorphism) {
    boundary::free(map, |_| ());
}

/// The images of an element or an array.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_isomorphism_apply(
    map: *const Isomorphism,
    out: *mut u64,
    a: *const u64,
    len: usize,
) -> Status {
    guard(|| {
        let map = &borrow(map)?.0;
        tiles::for_each(map.source(), out, [a], len, |_, [a]| {
            Ok(if tiles::is_single(map.source(), a) {
                Computed::One(map.apply(&Tile::load(map.source(), a)?)?)
            } else {
                // Planes are in the basis's own coordinates, so this is the only map applied.
                let images = map.apply_all(&ext_basis::Sliced::from_words(map.source(), a)?)?;
                Computed::Many(images.to_words().into())
            })
        })
    })
}

/// A new vector of the images of `values`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_isomorphism_apply_vector(
    map: *const Isomorphism,
    out: *mut *mut Vector,
    values: *const Vector,
) -> Status {
    guard(|| {
        boundary::create(out, || {
            Ok(Vector(borrow(map)?.0.apply_all(&borrow(values)?.0)?))
        })
    })
}

/// Sets `out`, a slice of the kind `to`, to the images of `values`, a slice of the kind `from`. They may be
/// the same if both are bytes or both are words.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_isomorphism_apply_slice(
    map: *const Isomorphism,
    to: *const Slices,
    out: *mut c_void,
    out_len: usize,
    from: *const Slices,
    values: *const c_void,
    len: usize,
) -> Status {
    guard(|| {
        let (map, from, to) = (&borrow(map)?.0, borrow(from)?, borrow(to)?);
        boundary::check(out.cast::<u8>(), out_len)?;
        if values.addr() < out.addr() + out_len && out.addr() < values.addr().saturating_add(len) {
            require(values == out && len == out_len, EXT_BASIS_OVERLAP)?;
            require(from.unit == to.unit, EXT_BASIS_OVERLAP)?;
            return Ok(map.apply_slice_assign(
                &from.kernels,
                to.unit.slice_mut(out, len)?,
                &to.kernels,
            )?);
        }
        let (values, out) = (
            from.unit.slice(values, len)?,
            to.unit.slice_mut(out, out_len)?,
        );
        Ok(map.apply_slice(&from.kernels, values, &to.kernels, out)?)
    })
}
