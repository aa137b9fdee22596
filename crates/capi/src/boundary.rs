//! The only code that reads or writes through the caller's pointers.
//!
//! Each function relies on the crate's contract for what it cannot check. Callers keep one more
//! rule: nothing borrowed from an input is alive when an output that may alias it is written.

use crate::status::*;
use std::ffi::{CStr, c_char, c_void};
use std::mem::MaybeUninit;
use zeroize::Zeroize;

/// Checks what can be checked of `len` values at `pointer`.
pub(crate) fn check<T>(pointer: *const T, len: usize) -> Result {
    if len == 0 {
        return Ok(());
    }
    require(!pointer.is_null(), EXT_BASIS_NULL_POINTER)?;
    require(pointer.is_aligned(), EXT_BASIS_MISALIGNED)?;
    let fits = len <= isize::MAX as usize / size_of::<T>()
        && pointer.addr().checked_add(len * size_of::<T>()).is_some();
    require(fits, EXT_BASIS_WRONG_LENGTH)
}

pub(crate) unsafe fn borrow<'a, T>(handle: *const T) -> Result<&'a T> {
    // SAFETY: it is aligned and not null, so by the contract it is a live handle.
    check(handle, 1).map(|()| unsafe { &*handle })
}

pub(crate) unsafe fn borrow_mut<'a, T>(handle: *mut T) -> Result<&'a mut T> {
    // SAFETY: as in `borrow`, and by the contract no other thread uses it.
    check(handle, 1).map(|()| unsafe { &mut *handle })
}

pub(crate) unsafe fn slice<'a, T>(pointer: *const T, len: usize) -> Result<&'a [T]> {
    check(pointer, len)?;
    if len == 0 {
        return Ok(&[]);
    }
    // SAFETY: it passed the checks, so by the contract it is valid for `len` values.
    Ok(unsafe { std::slice::from_raw_parts(pointer, len) })
}

/// What a kind of slice is made of in C: bytes, or wider integers.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Unit {
    size: usize,
    alignment: usize,
}

impl Unit {
    pub(crate) fn of<U>() -> Self {
        Self {
            size: size_of::<U>(),
            alignment: align_of::<U>(),
        }
    }

    /// Refuses a slice that is not whole, aligned units. Their size and alignment are powers of two.
    fn check(self, pointer: *const c_void, bytes: usize) -> Result {
        require(bytes & (self.size - 1) == 0, EXT_BASIS_WRONG_LENGTH)?;
        require(
            bytes == 0 || pointer.addr() & (self.alignment - 1) == 0,
            EXT_BASIS_MISALIGNED,
        )
    }

    /// The bytes of a slice that is only read.
    pub(crate) unsafe fn slice<'a>(self, pointer: *const c_void, bytes: usize) -> Result<&'a [u8]> {
        self.check(pointer, bytes)?;
        // SAFETY: the contract covers these bytes.
        unsafe { slice(pointer.cast(), bytes) }
    }

    /// The bytes of a slice that is written. The caller has checked that it overlaps nothing else that is borrowed.
    /// It may be uninitialised only where the kernel writes without reading.
    pub(crate) unsafe fn slice_mut<'a>(
        self,
        pointer: *mut c_void,
        bytes: usize,
    ) -> Result<&'a mut [u8]> {
        self.check(pointer, bytes)?;
        // SAFETY: the contract covers these bytes, and the caller has checked that they are ours alone.
        unsafe { slice_mut(pointer.cast(), bytes) }
    }
}

/// [`slice`], for memory that nothing else borrows.
unsafe fn slice_mut<'a, T>(pointer: *mut T, len: usize) -> Result<&'a mut [T]> {
    check(pointer, len)?;
    if len == 0 {
        return Ok(&mut []);
    }
    // SAFETY: it passed the checks, so by the contract it is valid for `len` values, and it is ours alone.
    Ok(unsafe { std::slice::from_raw_parts_mut(pointer, len) })
}

/// Refuses an output that shares a byte with any of `others`. All have `bytes` bytes.
pub(crate) fn apart(out: *const c_void, others: &[*const c_void], bytes: usize) -> Result {
    check(out.cast::<u8>(), bytes)?;
    let is_apart = |other: &*const c_void| {
        are_disjoint((other.cast::<u8>(), bytes), (out.cast::<u8>(), bytes))
    };
    require(others.iter().all(is_apart), EXT_BASIS_OVERLAP)
}

/// Checks an input array, and refuses it if it overlaps the output in part. Both have `len` words.
pub(crate) fn same_or_apart(input: *const u64, out: *const u64, len: usize) -> Result {
    check(input, len)?;
    require(
        input == out || are_disjoint((input, len), (out, len)),
        EXT_BASIS_OVERLAP,
    )
}

/// Whether two arrays share no byte. Their lengths have passed [`check`].
pub(crate) fn are_disjoint<A, B>(
    (a, a_len): (*const A, usize),
    (b, b_len): (*const B, usize),
) -> bool {
    let bytes_of_lower = if a.addr() <= b.addr() {
        a_len * size_of::<A>()
    } else {
        b_len * size_of::<B>()
    };
    a_len == 0 || b_len == 0 || a.addr().abs_diff(b.addr()) >= bytes_of_lower
}

/// Scratch as a slice. The caller has checked that it overlaps nothing else that is borrowed. C may not have written
/// it, and clearing it would take longer than a rotation does. No result depends on what it holds.
pub(crate) unsafe fn scratch<'a>(pointer: *mut u64, len: usize) -> Result<&'a mut [u64]> {
    // SAFETY: the contract covers these words, and they are ours alone. To the compiler, foreign code has filled them.
    unsafe { slice_mut(std::hint::black_box(pointer), len) }
}

/// A slice and its length in bytes.
type Span = (*const c_void, usize);

/// The [`scratch`], once it is known that it and the `outputs` overlap neither each other nor the `inputs`.
pub(crate) unsafe fn scratch_apart<'a>(
    (pointer, len): (*mut u64, usize),
    outputs: &[Span],
    inputs: &[Span],
) -> Result<&'a mut [u64]> {
    let bytes = |&(pointer, len): &Span| (pointer.cast::<u8>(), len);
    check(pointer, len)?;
    for (index, slice) in outputs.iter().chain(inputs).map(bytes).enumerate() {
        check(slice.0, slice.1)?;
        let mut earlier_outputs = outputs.iter().take(index).map(bytes);
        let is_apart = are_disjoint(slice, (pointer, len))
            && earlier_outputs.all(|out| are_disjoint(slice, out));
        require(is_apart, EXT_BASIS_OVERLAP)?;
    }
    // SAFETY: the contract covers the scratch, and it overlaps nothing that the caller will borrow.
    unsafe { scratch(pointer, len) }
}

/// An output as a slice. It may be uninitialised, so it is cleared first.
pub(crate) unsafe fn zeroed<'a>(pointer: *mut u64, len: usize) -> Result<&'a mut [u64]> {
    check(pointer, len)?;
    if len == 0 {
        return Ok(&mut []);
    }
    // SAFETY: it passed the checks, so by the contract it is valid for `len` words and ours alone.
    unsafe {
        pointer.write_bytes(0, len);
        Ok(std::slice::from_raw_parts_mut(pointer, len))
    }
}

/// Fills an output, which must have the length of `values`. These are the library's own memory.
pub(crate) unsafe fn write<T: Copy>(out: *mut T, len: usize, values: &[T]) -> Result {
    check(out, len)?;
    require(len == values.len(), EXT_BASIS_WRONG_LENGTH)?;
    if len > 0 {
        // SAFETY: it passed the checks, so by the contract it is valid for `len` values.
        unsafe { out.copy_from_nonoverlapping(values.as_ptr(), len) };
    }
    Ok(())
}

/// Writes `text` and a zero byte, if there is room.
pub(crate) unsafe fn write_text(out: *mut c_char, room: usize, text: &str) -> Result {
    check(out, room)?;
    require(text.len() < room, EXT_BASIS_WRONG_LENGTH)?;
    // SAFETY: both writes are within the `room` characters that the contract covers.
    unsafe {
        write(out.cast(), text.len(), text.as_bytes())?;
        write(out.add(text.len()), 1, &[0])
    }
}

/// A copy of a public string. Bytes that are not UTF-8 become U+FFFD, which no name holds.
pub(crate) unsafe fn name(text: *const c_char) -> Result<String> {
    check(text, 1)?;
    // SAFETY: it is not null, so by the contract it ends in a zero byte.
    let text = unsafe { CStr::from_ptr(text) };
    Ok(text.to_string_lossy().into_owned())
}

/// Sets `*out` to a new handle, or to null if `build` fails or panics.
pub(crate) unsafe fn create<T>(out: *mut *mut T, build: impl FnOnce() -> Result<T>) -> Result {
    check(out, 1)?;
    // The caller may keep an argument's handle in `*out`, so it is written only after `build`.
    let mut handle = std::ptr::null_mut();
    let status = guard(|| build().map(|value| handle = Box::into_raw(Box::new(value))));
    // SAFETY: it passed the checks, so by the contract it is valid for one pointer.
    unsafe { out.write(handle) };
    require(status == EXT_BASIS_OK, status)
}

/// Ends a handle, after `finish` has seen its value, and clears the handle's own memory.
pub(crate) unsafe fn free<T>(handle: *mut T, finish: impl FnOnce(&mut T)) {
    guard(|| {
        check(handle, 1)?;
        // SAFETY: it is aligned and not null, so by the contract `create` made it and it is live. `MaybeUninit<T>`
        // has the layout of `T`, and is never dropped again.
        unsafe {
            let mut memory = Box::from_raw(handle.cast::<MaybeUninit<T>>());
            finish(memory.assume_init_mut());
            memory.assume_init_drop();
            MaybeUninit::zeroize(&mut *memory);
        }
        Ok(())
    });
}

#[test]
fn a_constructor_that_panics_nulls_its_handle() {
    let mut handle: *mut u8 = std::ptr::dangling_mut();
    // SAFETY: the pointer is to a live local.
    let status = guard(|| unsafe { create(&mut handle, || panic!("planted")) });
    assert_eq!(
        (status, handle),
        (EXT_BASIS_INTERNAL_ERROR, std::ptr::null_mut())
    );
}
