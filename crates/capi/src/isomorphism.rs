//! Maps between two bases of one field.

use crate::boundary::{self, borrow};
use crate::field::{Field, read_element};
use crate::status::*;
use crate::tiles::{self, Computed, Tile};
use crate::vector::Vector;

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
    boundary::free(map, drop);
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
                Computed::Many(images.to_words())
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
