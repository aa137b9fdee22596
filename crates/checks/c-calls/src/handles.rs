//! The public objects that the calls on secrets need.

use extbasis::*;
use std::ffi::CString;
use std::ptr::null_mut;

/// The points of the transform. Every field from degree 2 on has that many.
pub(crate) const POINTS: usize = 4;

/// A field, and the ways in which its slices hold elements.
pub(crate) struct Kinds {
    pub(crate) field: *mut Field,
    pub(crate) words: *mut Slices,
    /// In the order of FIPS 186, which is the furthest from the library's own.
    pub(crate) bytes: *mut Slices,
}

/// A field with a subfield, a map to itself and a transform. They are never freed.
pub struct Handles {
    pub(crate) large: Kinds,
    /// The level below the field's last step, or with no step the field itself.
    pub(crate) small: Kinds,
    pub(crate) map: *mut Isomorphism,
    pub(crate) embedding: *mut Embedding,
    pub(crate) fft: *mut Fft,
}

/// The handle that `construct` writes.
pub(crate) fn created<T>(construct: impl FnOnce(*mut *mut T) -> Status) -> *mut T {
    let mut handle = null_mut();
    assert_eq!(construct(&mut handle), EXT_BASIS_OK);
    handle
}

impl Kinds {
    fn new(name: &str) -> Self {
        let name = CString::new(name).expect("a name has no zero byte");
        // SAFETY: the name ends in a zero byte, and the other pointers are to live locals and handles.
        unsafe {
            let field = created(|out| ext_basis_field_new(out, name.as_ptr(), null_mut(), 0));
            Self {
                field,
                words: created(|out| ext_basis_slices_of_words(out, field)),
                bytes: created(|out| ext_basis_slices_of_bytes(out, field, EXT_BASIS_ORDER_FIPS)),
            }
        }
    }
}

impl Handles {
    /// The handles for the field of this name, whose degree is at least 2.
    pub fn new(name: &str) -> Self {
        let below = name.rsplit_once('/').map_or(name, |(below, _)| below);
        let (large, small) = (Kinds::new(name), Kinds::new(below));
        // SAFETY: the pointers are to live locals and handles.
        unsafe {
            Self {
                map: created(|out| ext_basis_isomorphism_new(out, large.field, large.field)),
                embedding: created(|out| ext_basis_embedding_new(out, small.field, large.field)),
                fft: created(|out| ext_basis_fft_new(out, large.field, POINTS)),
                large,
                small,
            }
        }
    }
}
