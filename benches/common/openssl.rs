//! OpenSSL's `BN_GF2m_*_arr`, loaded at run time so that the other benchmarks build without it.

use super::random_words;
use super::timer::Job;
use libloading::Library;
use std::ffi::{c_int, c_void};
use std::sync::LazyLock;

type Pointer = *mut c_void;

static LIBCRYPTO: LazyLock<Option<Library>> = LazyLock::new(|| {
    // SAFETY: loading OpenSSL runs only its own initialisers.
    ["libcrypto.so", "libcrypto.so.3"]
        .into_iter()
        .find_map(|name| unsafe { Library::new(name) }.ok())
});

/// # Safety
/// `F` must be the type of the function `name`.
unsafe fn function<F: Copy>(name: &str) -> Option<F> {
    // SAFETY: the caller vouches for the type, and the library is never unloaded.
    unsafe { LIBCRYPTO.as_ref()?.get::<F>(name) }
        .ok()
        .map(|symbol| *symbol)
}

#[derive(Clone, Copy)]
pub enum Operation {
    Mul,
    Square,
    Invert,
}

/// The modulus that OpenSSL's users would take: a standard's, or else a sparse one.
fn modulus(degree: usize) -> Vec<c_int> {
    let trinomial = |k| {
        ext_basis::Field::new(&format!("poly:{degree},{k},0"))
            .is_ok()
            .then(|| vec![degree, k, 0])
    };
    let exponents = (1..=degree / 2).find_map(trinomial).unwrap_or_else(|| {
        let ascending: Vec<usize> = ext_basis_model::iso::hub_modulus(degree).ones().collect();
        ascending.into_iter().rev().collect()
    });
    exponents
        .into_iter()
        .map(|exponent| exponent as c_int)
        .chain([-1])
        .collect()
}

/// `operation` on `count` independent values with one reused context, or `None` without OpenSSL.
pub fn job(operation: Operation, degree: usize, count: usize) -> Option<Job> {
    type Unary = unsafe extern "C" fn(Pointer, Pointer, *const c_int, Pointer) -> c_int;
    type Binary = unsafe extern "C" fn(Pointer, Pointer, Pointer, *const c_int, Pointer) -> c_int;
    type FromBytes = unsafe extern "C" fn(*const u8, c_int, Pointer) -> Pointer;
    // SAFETY: these are the signatures in <openssl/bn.h>.
    let (new_context, from_bytes, mul, square, invert) = unsafe {
        (
            function::<unsafe extern "C" fn() -> Pointer>("BN_CTX_new")?,
            function::<FromBytes>("BN_lebin2bn")?,
            function::<Binary>("BN_GF2m_mod_mul_arr")?,
            function::<Unary>("BN_GF2m_mod_sqr_arr")?,
            function::<Unary>("BN_GF2m_mod_inv_arr")?,
        )
    };
    let numbers = |seed| -> Vec<Pointer> {
        let bytes: Vec<u8> = random_words(degree, count, seed)
            .into_iter()
            .flat_map(u64::to_le_bytes)
            .collect();
        // SAFETY: the pointer and length are a slice's, and a null result asks for a new number.
        let number = |bytes: &[u8]| unsafe {
            from_bytes(bytes.as_ptr(), bytes.len() as c_int, std::ptr::null_mut())
        };
        bytes
            .chunks_exact(bytes.len() / count)
            .map(number)
            .collect()
    };
    // SAFETY: it takes no argument.
    let (context, modulus) = (unsafe { new_context() }, modulus(degree));
    let (a, b, out) = (numbers(1), numbers(2), numbers(3));
    assert!(
        !context.is_null()
            && [&a, &b, &out]
                .into_iter()
                .flatten()
                .all(|number| !number.is_null())
    );
    Some(Job::new(count, move || {
        for ((&a, &b), &out) in a.iter().zip(&b).zip(&out) {
            // SAFETY: the numbers and the context are never freed, and the modulus ends in -1.
            let status = unsafe {
                match operation {
                    Operation::Mul => mul(out, a, b, modulus.as_ptr(), context),
                    Operation::Square => square(out, a, modulus.as_ptr(), context),
                    Operation::Invert => invert(out, a, modulus.as_ptr(), context),
                }
            };
            assert_eq!(status, 1);
        }
    }))
}
