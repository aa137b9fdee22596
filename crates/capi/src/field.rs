//! Fields and their constants.

use crate::boundary::{self, borrow};
use crate::elements::Elements;
use crate::status::*;
use ext_basis::Element;
use std::ffi::{CString, c_char};

/// GF(2^m) with a basis. Every other handle may outlive the field that made them.
pub struct Field {
    pub(crate) inner: ext_basis::Field,
    name: CString,
}

impl Field {
    fn new(inner: ext_basis::Field) -> Self {
        let name = CString::new(inner.name()).expect("resolved names are printable");
        Self { inner, name }
    }
}

/// The words in an element.
pub(crate) fn size(field: &ext_basis::Field) -> usize {
    field.degree().div_ceil(64)
}

pub(crate) unsafe fn read_element(
    field: &ext_basis::Field,
    words: *const u64,
    len: usize,
) -> Result<Element> {
    require(len == size(field), EXT_BASIS_WRONG_LENGTH)?;
    Ok(field.from_words(boundary::slice(words, len)?)?)
}

/// The elements of an array, which are cleared when they are dropped.
pub(crate) unsafe fn read_elements(
    field: &ext_basis::Field,
    words: *const u64,
    len: usize,
) -> Result<Elements> {
    require(len.is_multiple_of(size(field)), EXT_BASIS_WRONG_LENGTH)?;
    let words = boundary::slice(words, len)?;
    let mut elements = Elements(Vec::with_capacity(len / size(field)));
    for element in words.chunks(size(field)) {
        elements.0.push(field.from_words(element)?);
    }
    Ok(elements)
}

/// Builds the field with this name, such as `gnb:14:2/kummer`. On failure `*out` is null.
///
/// `reason` receives why the call failed, or an empty string, cut to fit `reason_len` with its
/// zero byte. It may be null if `reason_len` is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_field_new(
    out: *mut *mut Field,
    name: *const c_char,
    reason: *mut c_char,
    reason_len: usize,
) -> Status {
    guard(|| {
        let mut why = None;
        let created = boundary::create(out, || {
            boundary::check(reason, reason_len)?;
            let field = ext_basis::Field::new(&boundary::name(name)?);
            field.map(Field::new).map_err(|error| {
                why = Some(error.to_string());
                Refusal(EXT_BASIS_BAD_NAME)
            })
        });
        let why = match &created {
            Ok(()) => String::new(),
            Err(Refusal(status)) => {
                why.map_or_else(|| boundary::name(ext_basis_status_message(*status)), Ok)?
            }
        };
        if let Some(room) = reason_len.checked_sub(1) {
            boundary::write_text(reason, reason_len, &why[..why.floor_char_boundary(room)])?;
        }
        created
    })
}

/// The field before the last step. With no step, the status is `EXT_BASIS_NOT_SUBFIELD`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_field_below(
    out: *mut *mut Field,
    field: *const Field,
) -> Status {
    guard(|| {
        boundary::create(out, || {
            borrow(field)?
                .inner
                .below()
                .map(Field::new)
                .ok_or(Refusal(EXT_BASIS_NOT_SUBFIELD))
        })
    })
}

/// Frees a field. Null is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_field_free(field: *mut Field) {
    boundary::free(field, |_| ());
}

/// The resolved name, which lives as long as the field; null for null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_field_name(field: *const Field) -> *const c_char {
    borrow(field).map_or(std::ptr::null(), |field| field.name.as_ptr())
}

/// The degree m; 0 for null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_field_degree(field: *const Field) -> usize {
    borrow(field).map_or(0, |field| field.inner.degree())
}

/// The words in an element, (m + 63) / 64; 0 for null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_field_words(field: *const Field) -> usize {
    borrow(field).map_or(0, |field| size(&field.inner))
}

/// Writes one. In a normal basis all its coordinates are set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_one(field: *const Field, out: *mut u64, len: usize) -> Status {
    guard(|| boundary::write(out, len, borrow(field)?.inner.one().as_words()))
}

/// Writes the generator: alpha, x, or the root adjoined last. It is often not primitive: in the field of
/// AES its order is 51, not 255. For codes, see `ext_basis_primitive_vartime`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_generator(
    field: *const Field,
    out: *mut u64,
    len: usize,
) -> Status {
    guard(|| boundary::write(out, len, borrow(field)?.inner.generator().as_words()))
}
