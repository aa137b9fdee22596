//! The functions of the C library.

use crate::runtime::{ORDERS, bytes, digits};
use constant_time::{Secrets, check};
use extbasis::*;
use std::ffi::CString;
use std::ptr::null_mut;

/// A field, and a map from it to itself. They are never freed.
pub struct Handles(*mut Field, *mut Isomorphism);

impl Handles {
    pub fn new(name: &str) -> Self {
        let (name, mut field, mut map) = (CString::new(name).unwrap(), null_mut(), null_mut());
        // SAFETY: the pointers are to live locals.
        unsafe {
            assert_eq!(
                ext_basis_field_new(&mut field, name.as_ptr(), null_mut(), 0),
                EXT_BASIS_OK
            );
            assert_eq!(
                ext_basis_isomorphism_new(&mut map, field, field),
                EXT_BASIS_OK
            );
        }
        Self(field, map)
    }
}

/// Checks calls whose status is public, and must be success.
macro_rules! succeed {
    ($($call:expr),* $(,)?) => { check!($(assert_eq!($call, EXT_BASIS_OK)),*) };
}

pub fn functions(&Handles(f, map): &Handles, twin: &ext_basis::Field, secrets: &mut Secrets) {
    const COUNT: usize = 20;
    // SAFETY: the handles are live, and each buffer has at least the length passed with it.
    unsafe {
        let (degree, size) = (ext_basis_field_degree(f), ext_basis_field_words(f));
        let inputs = [
            secrets.words(degree, COUNT),
            secrets.words(degree, COUNT),
            secrets.words(64, 1),
        ];
        let [a, b, word] = inputs.each_ref().map(|words| words.as_ptr());
        let (mut outputs, mut characters) = (vec![0; COUNT * size], [0u8; 1025]);
        let (out, text) = (outputs.as_mut_ptr(), characters.as_mut_ptr());
        for len in [size, 2 * size, COUNT * size] {
            succeed!(
                ext_basis_add(f, out, a, b, len),
                ext_basis_mul(f, out, a, b, len),
                ext_basis_square(f, out, a, len),
                ext_basis_sqrt(f, out, a, len),
                ext_basis_frobenius(f, out, a, len, 3),
                ext_basis_pow(f, out, a, len, word, 1),
                ext_basis_invert_or_zero(f, out, a, len),
                ext_basis_solve_or_zero(f, out, a, len),
                ext_basis_trace(f, out, 1, a, len),
                ext_basis_is_zero(f, out, 1, a, len),
                ext_basis_select(f, out, a, b, len, word, 1),
                ext_basis_isomorphism_apply(map, out, a, len),
            );
            check!(
                ext_basis_invert(f, out, a, len),
                ext_basis_divide(f, out, a, b, len),
                ext_basis_solve(f, out, a, len),
            );
        }
        for (order, twin_order) in (EXT_BASIS_ORDER_NATIVE..).zip(ORDERS) {
            let bytes = bytes(twin, twin_order, secrets);
            succeed!(
                ext_basis_to_bytes(f, text, degree.div_ceil(8), a, size, order),
                ext_basis_from_bytes(f, out, size, bytes.as_ptr(), bytes.len(), order),
                ext_basis_to_hex(f, text.cast(), 1025, a, size, order),
            );
        }
        let hex = digits(degree, secrets);
        let (mut u, mut v, mut images, mut embedded) =
            (null_mut(), null_mut(), null_mut(), null_mut());
        succeed!(
            ext_basis_from_hex(
                f,
                out,
                size,
                hex.as_ptr().cast(),
                hex.len(),
                EXT_BASIS_ORDER_NATIVE
            ),
            ext_basis_vector_new(&mut u, f, COUNT),
            ext_basis_vector_load(u, a, COUNT * size),
            ext_basis_vector_clone(&mut v, u),
            ext_basis_vector_embed(&mut embedded, f, u),
            ext_basis_isomorphism_apply_vector(map, &mut images, u),
            ext_basis_vector_splat(v, b, size),
            ext_basis_vector_add(v, u),
            ext_basis_vector_mul(v, v),
            ext_basis_vector_assign_product(v, u, v),
            ext_basis_vector_mul_add(v, u, u),
            ext_basis_vector_add_product(v, u, u),
            ext_basis_vector_mul_subfield(v, u),
            ext_basis_vector_scale(v, b, size),
            ext_basis_vector_square(v),
            ext_basis_vector_sqrt(v),
            ext_basis_vector_invert_or_zero(v),
            ext_basis_vector_solve_or_zero(v),
            ext_basis_vector_frobenius(v, 3),
            ext_basis_vector_pow(v, word, 1),
            ext_basis_vector_select(v, u, word, 1),
            ext_basis_vector_horner_each(v, b, 3 * size),
            ext_basis_vector_trace(v, out, 1),
            ext_basis_vector_is_zero(v, out, 1),
            ext_basis_vector_sum(v, out, size),
            ext_basis_vector_inner_product(v, u, out, size),
            ext_basis_vector_horner(v, out, b, size),
            ext_basis_vector_get(v, out, size, 1),
            ext_basis_vector_store(v, out, COUNT * size),
        );
        let (mut slices, mut prepared, mut fft, mut embedding) =
            (null_mut(), null_mut(), null_mut(), null_mut());
        let (bytes, [from, other]) = (8 * COUNT * size, [a, b].map(<*const u64>::cast));
        // Valgrind cannot tell that a result has no excess bits, so each kernel starts from a copy of the secrets.
        let to = || {
            out.copy_from_nonoverlapping(a, COUNT * size);
            out.cast()
        };
        succeed!(
            ext_basis_slices_of_words(&mut slices, f),
            ext_basis_slices_assign_product(slices, to(), from, other, bytes),
            ext_basis_slices_add(slices, to(), from, bytes),
            ext_basis_slices_mul(slices, to(), from, bytes),
            ext_basis_slices_scale(slices, to(), bytes, b, size),
            ext_basis_slices_add_scaled(slices, to(), from, bytes, b, size),
            ext_basis_slices_matrix_product(slices, &to(), 1, &from, 1, bytes, b, size),
            ext_basis_slices_inner_product(slices, out, size, from, other, bytes),
            ext_basis_slices_inner_product_bits(slices, out, size, from, bytes, word, 1),
            ext_basis_slices_invert_or_zero(slices, to(), bytes),
            ext_basis_isomorphism_apply_slice(map, slices, to(), bytes, slices, from, bytes),
            ext_basis_prepared_new(&mut prepared, slices, b, size),
            ext_basis_prepared_scale(prepared, to(), bytes),
            ext_basis_prepared_add_scaled(prepared, to(), from, bytes),
            ext_basis_fft_new(&mut fft, f, 2),
            ext_basis_fft_forward_rows(fft, slices, to(), bytes, b, size),
            ext_basis_fft_inverse_rows(fft, slices, to(), bytes, b, size),
        );
        assert_eq!(ext_basis_embedding_new(&mut embedding, f, f), EXT_BASIS_OK);
        succeed!(ext_basis_embedding_coordinates(
            embedding, out, size, a, size
        ));
        check!(
            ext_basis_embedding_restrict(embedding, out, size, a, size),
            ext_basis_prepared_free(prepared)
        );
        ext_basis_embedding_free(embedding);
        ext_basis_fft_free(fft);
        ext_basis_slices_free(slices);
        check!([u, v, images, embedded].map(|vector| ext_basis_vector_free(vector)));
    }
}
