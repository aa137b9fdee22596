//! The calls, a group for each kind of value.

use crate::handles::{Kinds, POINTS, created};
use crate::{Handles, Observer};
use extbasis::*;
use std::ffi::c_void;
use std::hint::black_box;
use std::ptr::null_mut;

/// Elements in an array, a vector or a slice. It is enough for an array to go through a vector, it fits one word
/// of a mask, and it is a multiple of [`POINTS`].
const COUNT: usize = 20;

/// Watches calls whose status is public, and must be success.
macro_rules! succeed {
    ($observer:ident: $($function:ident $arguments:tt),* $(,)?) => {$(
        $observer.watch(stringify!($function), &mut || {
            assert_eq!($function $arguments, EXT_BASIS_OK, stringify!($function))
        });
    )*};
}

/// Watches calls that have no status, or a secret one on which nothing may branch.
macro_rules! call {
    ($observer:ident: $($function:ident $arguments:tt),* $(,)?) => {$(
        $observer.watch(stringify!($function), &mut || _ = black_box($function $arguments));
    )*};
}

/// Calls every function that handles secrets, under the eyes of `observer`.
pub fn call_all(handles: &Handles, observer: &mut dyn Observer) {
    arrays(handles, observer);
    encodings(&handles.large, observer);
    vectors(handles, observer);
    embeddings(handles, observer);
    slices(handles, Kinds::word_slice, observer);
    slices(handles, Kinds::byte_slice, observer);
    ring(observer);
}

/// Secret elements as a slice. They lie in words, which are aligned for either kind.
struct Slice {
    kind: *mut Slices,
    memory: Vec<u64>,
    len: usize,
}

impl Slice {
    fn as_ptr(&self) -> *const c_void {
        self.memory.as_ptr().cast()
    }
}

impl Kinds {
    fn degree(&self) -> usize {
        // SAFETY: the handle is never freed.
        unsafe { ext_basis_field_degree(self.field) }
    }

    /// The words in an element.
    fn size(&self) -> usize {
        self.degree().div_ceil(64)
    }

    /// The bytes of `count` secret elements. Their unused bits are public zeros, since those decide validity.
    fn encoded(&self, order: Order, count: usize, observer: &mut dyn Observer) -> Vec<u8> {
        let (degree, size) = (self.degree(), self.size());
        let (mut ones, mut used) = (vec![!0; size], vec![0; degree.div_ceil(8)]);
        ones[size - 1] >>= degree.wrapping_neg() % 64;
        let (len, out) = (used.len(), used.as_mut_ptr());
        // SAFETY: the handle is never freed, and each buffer has the length passed with it.
        let status =
            unsafe { ext_basis_to_bytes(self.field, out, len, ones.as_ptr(), size, order) };
        assert_eq!(status, EXT_BASIS_OK);
        std::iter::zip(observer.secrets(8, count * len), used.iter().cycle())
            .map(|(secret, used)| secret as u8 & used)
            .collect()
    }

    fn word_slice(&self, observer: &mut dyn Observer) -> Slice {
        Slice {
            kind: self.words,
            memory: observer.secrets(self.degree(), COUNT),
            len: 8 * COUNT * self.size(),
        }
    }

    fn byte_slice(&self, observer: &mut dyn Observer) -> Slice {
        let mut bytes = self.encoded(EXT_BASIS_ORDER_FIPS, COUNT, observer);
        let len = bytes.len();
        bytes.resize(len.next_multiple_of(8), 0);
        let words = bytes.as_chunks().0.iter().copied().map(u64::from_ne_bytes);
        Slice {
            kind: self.bytes,
            memory: words.collect(),
            len,
        }
    }

    /// A new vector of secrets, which the caller frees.
    fn vector(&self, count: usize, observer: &mut dyn Observer) -> *mut Vector {
        let words = observer.secrets(self.degree(), count);
        // SAFETY: the handles are live, and the buffer has the length passed with it.
        unsafe {
            let vector = created(|out| ext_basis_vector_new(out, self.field, count));
            succeed!(observer: ext_basis_vector_load(vector, words.as_ptr(), words.len()));
            vector
        }
    }
}

fn arrays(Handles { large, map, .. }: &Handles, observer: &mut dyn Observer) {
    let (f, size) = (large.field, large.size());
    let inputs = [(large.degree(), COUNT), (large.degree(), COUNT), (64, 1)]
        .map(|(bits, count)| observer.secrets(bits, count));
    let [a, b, word] = inputs.each_ref().map(|words| words.as_ptr());
    let mut outputs = vec![0; COUNT * size];
    let out = outputs.as_mut_ptr();
    for len in [size, 2 * size, COUNT * size] {
        // SAFETY: the handles are live, and each buffer has at least the length passed with it.
        unsafe {
            succeed!(observer:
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
                ext_basis_isomorphism_apply(*map, out, a, len),
            );
            call!(observer:
                ext_basis_invert(f, out, a, len),
                ext_basis_divide(f, out, a, b, len),
                ext_basis_solve(f, out, a, len),
            );
        }
    }
}

fn encodings(kinds: &Kinds, observer: &mut dyn Observer) {
    let (f, degree, size) = (kinds.field, kinds.degree(), kinds.size());
    let (element, room) = (observer.secrets(degree, 1), 2 * degree.div_ceil(8) + 1);
    let (mut words, mut characters) = (vec![0; size], vec![0u8; room]);
    let (a, out, text) = (
        element.as_ptr(),
        words.as_mut_ptr(),
        characters.as_mut_ptr(),
    );
    // Only the low three bits of a digit are secret. The fourth would make its validity secret.
    let digits = observer.secrets(3, degree / 4).into_iter();
    let hex = Vec::from_iter(
        std::iter::once(0)
            .chain(digits)
            .map(|digit| b'0' | digit as u8),
    );
    // SAFETY: the handle is live, and each buffer has at least the length passed with it.
    unsafe {
        for order in EXT_BASIS_ORDER_NATIVE..=EXT_BASIS_ORDER_POLYVAL {
            let bytes = kinds.encoded(order, 1, observer);
            succeed!(observer:
                ext_basis_to_bytes(f, text, bytes.len(), a, size, order),
                ext_basis_from_bytes(f, out, size, bytes.as_ptr(), bytes.len(), order),
                ext_basis_to_hex(f, text.cast(), room, a, size, order),
            );
        }
        let native = EXT_BASIS_ORDER_NATIVE;
        succeed!(observer: ext_basis_from_hex(f, out, size, hex.as_ptr().cast(), hex.len(), native));
        // An output of the wrong length is refused only after the element has been converted.
        call!(observer:
            ext_basis_to_bytes(f, text, 0, a, size, native),
            ext_basis_to_hex(f, text.cast(), 1, a, size, native),
        );
    }
}

fn vectors(handles: &Handles, observer: &mut dyn Observer) {
    let Handles {
        large,
        small,
        map,
        fft,
        ..
    } = handles;
    let (f, size) = (large.field, large.size());
    let inputs = [observer.secrets(large.degree(), 3), observer.secrets(64, 1)];
    let [b, word] = inputs.each_ref().map(|words| words.as_ptr());
    let mut outputs = vec![0; COUNT * size];
    let out = outputs.as_mut_ptr();
    let (u, lower) = (large.vector(COUNT, observer), small.vector(COUNT, observer));
    let points = large.vector(POINTS, observer);
    let [mut zeros, mut v, mut images, mut embedded] = [null_mut(); 4];
    // SAFETY: the handles are live until they are freed, and each buffer has at least the length passed with it.
    unsafe {
        succeed!(observer:
            ext_basis_vector_new(&mut zeros, f, COUNT),
            ext_basis_vector_clone(&mut v, u),
            ext_basis_vector_embed(&mut embedded, f, lower),
            ext_basis_isomorphism_apply_vector(*map, &mut images, u),
            ext_basis_vector_splat(v, b, size),
            ext_basis_vector_add(v, u),
            ext_basis_vector_mul(v, v),
            ext_basis_vector_assign_product(v, u, v),
            ext_basis_vector_mul_add(v, u, u),
            ext_basis_vector_add_product(v, u, u),
            ext_basis_vector_mul_subfield(v, lower),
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
            ext_basis_fft_forward(*fft, points, b, size),
            ext_basis_fft_inverse(*fft, points, b, size),
        );
        call!(observer: ext_basis_vector_count(v));
        for vector in [u, lower, points, zeros, v, images, embedded] {
            call!(observer: ext_basis_vector_free(vector));
        }
    }
}

fn embeddings(handles: &Handles, observer: &mut dyn Observer) {
    let &Handles {
        ref large,
        ref small,
        embedding,
        ..
    } = handles;
    let (size, small_size) = (large.size(), small.size());
    let inputs = [large, small].map(|kinds| observer.secrets(kinds.degree(), 1));
    let [value, factor] = inputs.each_ref().map(|words| words.as_ptr());
    let mut coordinates = vec![0; large.degree() / small.degree() * small_size];
    let (coordinates_len, out) = (coordinates.len(), coordinates.as_mut_ptr());
    let [values, factors] = [large, small].map(|kinds| kinds.vector(COUNT, observer));
    let mut images = null_mut();
    // SAFETY: the handles are live until they are freed, and each buffer has at least the length passed with it.
    // The coordinates of an element have at least as many words as it has.
    unsafe {
        succeed!(observer:
            ext_basis_embedding_apply(embedding, out, size, factor, small_size),
            ext_basis_embedding_trace(embedding, out, small_size, value, size),
            ext_basis_embedding_norm(embedding, out, small_size, value, size),
            ext_basis_embedding_coordinates(embedding, out, coordinates_len, value, size),
            ext_basis_embedding_apply_vector(embedding, &mut images, factors),
            ext_basis_embedding_inner_product(embedding, out, size, values, factors),
            ext_basis_embedding_mul_vector(embedding, values, factors),
        );
        call!(observer: ext_basis_embedding_restrict(embedding, out, small_size, value, size));
        for vector in [values, factors, images] {
            call!(observer: ext_basis_vector_free(vector));
        }
    }
}

/// The functions on the kind of slice that `secret_slice` makes.
fn slices(
    handles: &Handles,
    secret_slice: fn(&Kinds, &mut dyn Observer) -> Slice,
    observer: &mut dyn Observer,
) {
    let &Handles {
        ref large,
        ref small,
        map,
        embedding,
        fft,
    } = handles;
    let [first, second, lower] = [large, large, small].map(|kinds| secret_slice(kinds, observer));
    let (kind, len, a, b) = (first.kind, first.len, first.as_ptr(), second.as_ptr());
    let inputs = [observer.secrets(large.degree(), 1), observer.secrets(64, 1)];
    let [factor, mask] = inputs.each_ref().map(|words| words.as_ptr());
    let (size, mut outputs, mut prepared) = (large.size(), first.memory.clone(), null_mut());
    let (out, mut matrix) = (outputs.as_mut_ptr(), null_mut());
    // SAFETY: the handles are live until they are freed, and each buffer has at least the length passed with it.
    unsafe {
        // Valgrind cannot tell that a result has no excess bits, so each kernel starts from a copy of the secrets.
        let copy = || {
            out.copy_from_nonoverlapping(first.memory.as_ptr(), first.memory.len());
            out.cast::<c_void>()
        };
        succeed!(observer:
            ext_basis_slices_assign_product(kind, copy(), a, b, len),
            ext_basis_slices_add(kind, copy(), b, len),
            ext_basis_slices_mul(kind, copy(), b, len),
            ext_basis_slices_scale(kind, copy(), len, factor, size),
            ext_basis_slices_add_scaled(kind, copy(), b, len, factor, size),
            ext_basis_slices_matrix_product(kind, &copy(), 1, &b, 1, len, factor, size),
            ext_basis_slices_inner_product(kind, out, size, a, b, len),
            ext_basis_slices_inner_product_bits(kind, out, size, a, len, mask, 1),
            ext_basis_slices_invert_or_zero(kind, copy(), len),
            ext_basis_isomorphism_apply_slice(map, kind, copy(), len, kind, b, len),
            ext_basis_isomorphism_apply_slice(map, kind, copy(), len, kind, out.cast(), len),
            ext_basis_embedding_inner_product_slices(
                embedding, out, size, kind, a, len, lower.kind, lower.as_ptr(), lower.len
            ),
            ext_basis_prepared_new(&mut prepared, kind, factor, size),
            ext_basis_prepared_scale(prepared, copy(), len),
            ext_basis_prepared_add_scaled(prepared, copy(), b, len),
            ext_basis_prepared_matrix_new(&mut matrix, kind, 1, 1, factor, size),
            ext_basis_prepared_matrix_product(matrix, &copy(), 1, &b, 1, len),
            ext_basis_fft_forward_rows(fft, kind, copy(), len, factor, size),
            ext_basis_fft_inverse_rows(fft, kind, copy(), len, factor, size),
        );
        call!(observer: ext_basis_prepared_free(prepared), ext_basis_prepared_matrix_free(matrix));

        let (mut scratch, mut rank) = (
            vec![0; ext_basis_matrix_scratch_words(large.degree(), 2, 2)],
            0,
        );
        let (room, scratch, len) = (scratch.len(), scratch.as_mut_ptr(), len / COUNT * 4);
        succeed!(observer:
            ext_basis_matrix_mul(kind, out.cast(), len, a, len, b, len, 2, 2, 2, scratch, room),
            ext_basis_matrix_transpose(kind, out.cast(), a, len, 2, 2),
            ext_basis_matrix_determinant(kind, out, size, a, len, 2, scratch, room),
            ext_basis_matrix_rank(kind, &mut rank, a, len, 2, 2, scratch, room),
        );
        call!(observer:
            ext_basis_matrix_solve(kind, out.cast(), a, len, b, len, 2, 2, scratch, room),
            ext_basis_matrix_invert(kind, out.cast(), a, len, 2, scratch, room),
        );

        // The inputs have two elements, and the outputs four.
        let mut scratch = vec![0; ext_basis_polynomial_scratch_words(large.degree(), 2)];
        let (room, scratch, half, out) = (scratch.len(), scratch.as_mut_ptr(), len / 2, out.cast());
        succeed!(observer:
            ext_basis_polynomial_mul(kind, out, len, a, half, b, half, scratch, room),
            ext_basis_polynomial_derivative(kind, out, len, a, half),
            ext_basis_polynomial_from_roots(kind, out, len, a, half, 2, scratch, room),
            ext_basis_polynomial_evaluate(kind, out, len, a, half, b, half, scratch, room),
            ext_basis_polynomial_to_fft_basis(kind, copy(), half, scratch, room),
            ext_basis_polynomial_from_fft_basis(kind, copy(), half, scratch, room),
            ext_basis_polynomial_shortest_recurrence(kind, &mut rank, out, len, a, half, 2, scratch, room),
        );
        call!(observer:
            ext_basis_polynomial_div_rem(kind, null_mut(), 0, out, len, a, half, b, half, 1, scratch, room),
            ext_basis_polynomial_interpolate(kind, out, len, a, half, b, half, 2, scratch, room),
            ext_basis_polynomial_minimal(kind, out, len, a, half, b, half, 1, scratch, room),
        );
    }
}

/// The functions modulo x^r − 1. Only the low bits of a position are secret, since the others decide validity.
fn ring(observer: &mut dyn Observer) {
    const R: usize = 523;
    let (a, mut out) = (observer.secrets(R, 1), vec![0; R.div_ceil(64)]);
    let positions = Vec::from_iter(
        observer
            .secrets(9, COUNT)
            .iter()
            .map(|&position| position as u32),
    );
    let (mut scratch, mut factor) = (vec![0; ext_basis_cyclic_scratch_words(R)], null_mut());
    let (a, len, out, room, scratch) = (
        a.as_ptr(),
        a.len(),
        out.as_mut_ptr(),
        scratch.len(),
        scratch.as_mut_ptr(),
    );
    // SAFETY: each buffer has the length passed with it, and the factor is freed last.
    unsafe {
        succeed!(observer:
            ext_basis_cyclic_mul(R, out, a, a, len, scratch, room),
            ext_basis_cyclic_mul_sparse(R, out, a, len, positions.as_ptr(), COUNT, scratch, room),
            ext_basis_cyclic_rotate(R, out, a, len, positions[0] as usize, scratch, room),
            ext_basis_cyclic_frobenius(R, out, a, len, 100, scratch, room),
            ext_basis_cyclic_factor_new(&mut factor, R, a, len),
            ext_basis_cyclic_factor_mul(factor, out, a, len, scratch, room),
        );
        call!(observer: ext_basis_cyclic_invert(R, out, a, len, scratch, room), ext_basis_cyclic_factor_free(factor));
    }
}
