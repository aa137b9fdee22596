//! Listing, querying and forcing the back end.

use crate::boundary;
use crate::status::*;
use ext_basis::{Backend, BackendError};
use std::ffi::{CString, c_char};
use std::sync::LazyLock;

static NAMES: LazyLock<Vec<CString>> = LazyLock::new(|| {
    Backend::variants()
        .map(|backend| CString::new(backend.to_string()).unwrap_or_default())
        .collect()
});

/// The static name of a variant of a back end that this CPU can run, best first; null past the last.
#[unsafe(no_mangle)]
pub extern "C" fn ext_basis_backend_variant(index: usize) -> *const c_char {
    NAMES
        .get(index)
        .map_or(std::ptr::null(), |name| name.as_ptr())
}

/// The static name of the back end in use: the best one, unless another was forced.
#[unsafe(no_mangle)]
pub extern "C" fn ext_basis_backend_active() -> *const c_char {
    let active = Backend::active();
    ext_basis_backend_variant(
        Backend::variants()
            .take_while(|&other| other != active)
            .count(),
    )
}

/// Makes the whole process use the back end with this name. Results never depend on it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ext_basis_backend_force(name: *const c_char) -> Status {
    guard(|| {
        boundary::name(name)?
            .parse()
            .map(Backend::force)
            .map_err(|error| match error {
                BackendError::UnusableBackend => Refusal(EXT_BASIS_UNUSABLE_BACKEND),
                _ => Refusal(EXT_BASIS_UNKNOWN_BACKEND),
            })
    })
}
