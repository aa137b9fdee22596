//! Calls of the C library, right and wrong, within its contract: every pointer that is aligned and
//! not null is valid for its length.
#![no_main]

use arbitrary::{Result, Unstructured};
use ext_basis_fuzz::{Subject, Words, bit, degree, length, pack, repeat, run, tower, words};
use extbasis::*;
use libfuzzer_sys::{Corpus, fuzz_target};
use std::ffi::{CStr, CString, c_char};
use std::ptr::null_mut;

fuzz_target!(|data: &[u8]| -> Corpus { run(data, check) });

/// A handle that is freed on every path.
struct Owned<T>(*mut T, unsafe extern "C" fn(*mut T));

impl<T> Owned<T> {
    fn new(free: unsafe extern "C" fn(*mut T), create: impl FnOnce(*mut *mut T) -> Status) -> Self {
        let mut handle = null_mut();
        assert_eq!(create(&mut handle), EXT_BASIS_OK);
        Self(handle, free)
    }
}

impl<T> Drop for Owned<T> {
    fn drop(&mut self) {
        // SAFETY: the library made the handle, and nothing else frees it.
        unsafe { self.1(self.0) }
    }
}

fn open(subject: &Subject) -> Owned<Field> {
    let name = CString::new(subject.field.name()).unwrap();
    // SAFETY: the name ends in a zero byte, and the reason has no room.
    Owned::new(ext_basis_field_free, |out| unsafe {
        ext_basis_field_new(out, name.as_ptr(), null_mut(), 0)
    })
}

fn check(input: &mut Unstructured) -> Result<()> {
    // SAFETY: the name is the library's own.
    unsafe {
        let name =
            ext_basis_backend_variant(input.choose_index(ext_basis::Backend::variants().count())?);
        assert_eq!(ext_basis_backend_force(name), EXT_BASIS_OK);
    }
    let degree = degree(input)?;
    let subject = tower(input, degree)?;
    input.choose(&[arrays, misuse, text, vectors])?(input, &subject, open(&subject).0)
}

type Unary = unsafe extern "C" fn(*const Field, *mut u64, *const u64, usize) -> Status;
type Binary = unsafe extern "C" fn(*const Field, *mut u64, *const u64, *const u64, usize) -> Status;

const UNARY: [Unary; 4] = [
    ext_basis_square,
    ext_basis_sqrt,
    ext_basis_invert,
    ext_basis_solve,
];
const BINARY: [Binary; 3] = [ext_basis_add, ext_basis_mul, ext_basis_divide];

fn operands(input: &mut Unstructured, subject: &Subject) -> Result<Vec<Words>> {
    (0..3)
        .map(|_| words(input, subject.field.degree()))
        .collect()
}

/// Right calls, in place or not, against the reference.
fn arrays(input: &mut Unstructured, subject: &Subject, field: *mut Field) -> Result<()> {
    let (r, count, operation) = (subject.reference(), length(input)?, input.choose_index(7)?);
    let (a, b) = (operands(input, subject)?, operands(input, subject)?);
    let answer = |(a, b): (&Words, &Words)| match operation {
        0 => Ok(r.square(a)),
        1 => Ok(r.sqrt(a)),
        2 => r.invert(a).ok_or(EXT_BASIS_DIVISION_BY_ZERO),
        3 => r.solve(a).ok_or(EXT_BASIS_NO_SOLUTION),
        4 => Ok(r.add(a, b)),
        5 => Ok(r.mul(a, b)),
        _ => r
            .invert(b)
            .map(|b| r.mul(a, &b))
            .ok_or(EXT_BASIS_DIVISION_BY_ZERO),
    };
    let answers: Vec<_> = a.iter().zip(&b).map(answer).collect();
    let failure = answers
        .iter()
        .take(count)
        .find_map(|answer| answer.clone().err());
    let expected: Vec<Words> = answers
        .into_iter()
        .map(|answer| answer.unwrap_or(vec![0; a[0].len()]))
        .collect();
    let mut buffers = [&b, &a, &b].map(|values| repeat(values, count).into_boxed_slice());
    let (len, target) = (buffers[0].len(), input.choose_index(3)?);
    let pointers = buffers.each_mut().map(|buffer| buffer.as_mut_ptr());
    // SAFETY: each buffer has `len` words.
    let status = unsafe {
        match operation.checked_sub(UNARY.len()) {
            None => UNARY[operation](field, pointers[target], pointers[1], len),
            Some(index) => BINARY[index](field, pointers[target], pointers[1], pointers[2], len),
        }
    };
    assert_eq!(
        status,
        failure.unwrap_or(EXT_BASIS_OK),
        "{operation} in {}",
        subject.field
    );
    assert_eq!(
        *buffers[target],
        repeat(&expected, count),
        "{operation} in {}",
        subject.field
    );
    Ok(())
}

/// Null, misaligned and overlapping pointers, wrong lengths and excess bits give a status.
fn misuse(input: &mut Unstructured, subject: &Subject, field: *mut Field) -> Result<()> {
    const ROOM: usize = 48;
    let mut arena = words(input, 64 * ROOM)?.into_boxed_slice();
    let (start, size) = (arena.as_mut_ptr(), subject.field.degree().div_ceil(64));
    let mut lengths = || input.int_in_range(0..=12);
    let (len, other_len) = (lengths()?, lengths()?);
    let mut pointer = || -> Result<*mut u64> {
        Ok(match input.int_in_range(0..=ROOM - 10)? {
            0 => null_mut(),
            1 => start.wrapping_byte_add(1),
            offset => start.wrapping_add(offset - 2),
        })
    };
    let (out, a, b) = (pointer()?, pointer()?, pointer()?);
    let field = if input.ratio(1, 16)? {
        null_mut()
    } else {
        field
    };
    let (operation, k) = (input.choose_index(13)?, input.arbitrary()?);
    // SAFETY: every aligned pointer has at least twelve words of the arena from there on.
    let status = unsafe {
        match operation {
            0..4 => UNARY[operation](field, out, a, len),
            4..7 => BINARY[operation - 4](field, out, a, b, len),
            7 => ext_basis_frobenius(field, out, a, len, k),
            8 => ext_basis_pow(field, out, a, len, b, other_len),
            9 => ext_basis_select(field, out, a, a, len, b, other_len),
            10 => ext_basis_trace(field, out, other_len, a, len),
            11 => ext_basis_is_zero(field, out, other_len, a, len),
            _ => ext_basis_to_bytes(field, out.cast(), other_len, a, len, k as Order),
        }
    };
    assert!((EXT_BASIS_OK..EXT_BASIS_INTERNAL_ERROR).contains(&status));
    let is_unreadable = len > 0 && (a.is_null() || !a.is_aligned());
    if field.is_null() || len % size != 0 || is_unreadable {
        assert_ne!(status, EXT_BASIS_OK, "{operation} in {}", subject.field);
    }
    Ok(())
}

/// Any text, into buffers of any size.
fn text(input: &mut Unstructured, subject: &Subject, field: *mut Field) -> Result<()> {
    let (order, room) = (input.int_in_range(-1..=4)?, input.int_in_range(0..=80)?);
    let text: Box<[u8]> = input.arbitrary::<&[u8]>()?.into();
    let len = subject.field.degree().div_ceil(64);
    let (mut value, mut back) = (vec![0; len], vec![0; len]);
    let mut buffer: Box<[c_char]> = vec![1; room].into();
    // With no `:` or digit, no name is slow to build.
    let name: Vec<u8> = text.iter().copied().filter(|&byte| byte > b':').collect();
    // A few names need neither, such as `aes`.
    let is_field = str::from_utf8(&name).is_ok_and(|name| ext_basis::Field::new(name).is_ok());
    let name = CString::new(name).unwrap();
    // SAFETY: every length is that of its buffer.
    unsafe {
        let mut named = field;
        let status = ext_basis_field_new(&mut named, name.as_ptr(), buffer.as_mut_ptr(), room);
        if is_field {
            assert!(status == EXT_BASIS_OK && !named.is_null() && named != field);
            ext_basis_field_free(named);
        } else {
            assert_eq!((status, named), (EXT_BASIS_BAD_NAME, null_mut()));
            assert!(room == 0 || CStr::from_ptr(buffer.as_ptr()).to_str().is_ok());
        }
        for status in [
            ext_basis_from_bytes(
                field,
                value.as_mut_ptr(),
                len,
                text.as_ptr(),
                text.len(),
                order,
            ),
            ext_basis_from_hex(
                field,
                value.as_mut_ptr(),
                len,
                text.as_ptr().cast(),
                text.len(),
                order,
            ),
        ] {
            assert_ne!(status, EXT_BASIS_INTERNAL_ERROR);
        }
        match ext_basis_to_hex(field, buffer.as_mut_ptr(), room, value.as_ptr(), len, order) {
            EXT_BASIS_OK => {
                let digits = CStr::from_ptr(buffer.as_ptr()).count_bytes();
                let status = ext_basis_from_hex(
                    field,
                    back.as_mut_ptr(),
                    len,
                    buffer.as_ptr(),
                    digits,
                    order,
                );
                assert_eq!((status, back), (EXT_BASIS_OK, value));
            }
            EXT_BASIS_WRONG_LENGTH => assert!(room <= 2 * subject.field.degree().div_ceil(8)),
            status => assert!(status == EXT_BASIS_UNKNOWN_ORDER && !(0..4).contains(&order)),
        }
    }
    Ok(())
}

/// Vectors that are their own operands, and their images in another field.
fn vectors(input: &mut Unstructured, subject: &Subject, field: *mut Field) -> Result<()> {
    let (r, count) = (subject.reference(), length(input)?);
    let mut models = [operands(input, subject)?, operands(input, subject)?];
    let other = open(&*tower(input, subject.field.degree())?);
    let ok = |status| assert_eq!(status, EXT_BASIS_OK, "{}", subject.field);
    // SAFETY: all handles are live, and every length is that of its buffer.
    unsafe {
        let vectors = models.each_ref().map(|model| {
            let vector = Owned::new(ext_basis_vector_free, |out| {
                ext_basis_vector_new(out, field, count)
            });
            let words = repeat(model, count);
            ok(ext_basis_vector_load(vector.0, words.as_ptr(), words.len()));
            vector
        });
        for step in input.arbitrary_iter::<u8>()?.take(6) {
            let step = u64::from(step?);
            let [v, a, b] = [0, 1, 2].map(|index| usize::from(bit(&[step], index)));
            let (handles, mask) = (
                [v, a, b].map(|index| vectors[index].0),
                pack(count, |i| i % 3 == 1),
            );
            let operation = (step >> 3) % 7;
            ok(match operation {
                0 => ext_basis_vector_add(handles[0], handles[1]),
                1 => ext_basis_vector_mul(handles[0], handles[1]),
                2 => ext_basis_vector_assign_product(handles[0], handles[1], handles[2]),
                3 => ext_basis_vector_mul_add(handles[0], handles[1], handles[2]),
                4 => ext_basis_vector_add_product(handles[0], handles[1], handles[2]),
                5 => ext_basis_vector_select(handles[0], handles[1], mask.as_ptr(), mask.len()),
                _ => ext_basis_vector_invert_or_zero(handles[0]),
            });
            let next = |lane: usize| {
                let [v, a, b] = [v, a, b].map(|index| &models[index][lane]);
                match operation {
                    0 => r.add(v, a),
                    1 => r.mul(v, a),
                    2 => r.mul(a, b),
                    3 => r.add(&r.mul(v, a), b),
                    4 => r.add(v, &r.mul(a, b)),
                    5 => if lane == 1 { a } else { v }.clone(),
                    _ => r.invert(v).unwrap_or(v.clone()),
                }
            };
            models[v] = (0..3).map(next).collect();
        }
        let map = Owned::new(ext_basis_isomorphism_free, |out| {
            ext_basis_isomorphism_new(out, field, other.0)
        });
        let back = Owned::new(ext_basis_isomorphism_free, |out| {
            ext_basis_isomorphism_inverse(out, map.0)
        });
        for (vector, model) in vectors.iter().zip(&models) {
            let images = Owned::new(ext_basis_vector_free, |out| {
                ext_basis_isomorphism_apply_vector(map.0, out, vector.0)
            });
            let expected = repeat(model, count);
            let mut found = vec![!0; expected.len()];
            let (words, len) = (found.as_mut_ptr(), found.len());
            ok(ext_basis_vector_store(images.0, words, len));
            ok(ext_basis_isomorphism_apply(back.0, words, words, len));
            assert_eq!(found, expected, "{}", subject.field);
        }
    }
    Ok(())
}
