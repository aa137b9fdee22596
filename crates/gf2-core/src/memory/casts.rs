//! Casts between slices of values, words and bytes, with no copy.
//!
//! No trait vouches for a type's layout here. Instead the caller's `lend` must return all the bytes of each value as
//! words, which is checked. The optimiser removes the check where `lend` just returns a field.

use bytemuck::Pod;

/// Views all `items` as one slice of words. `None` unless `lend` returns exactly the memory of each item.
#[inline]
pub fn as_words<'a, T>(items: &'a [T], lend: impl Fn(&'a T) -> &'a [u64]) -> Option<&'a [u64]> {
    let start = items.as_ptr().cast::<u64>();
    let is_packed = has_whole_words::<T>() && items.iter().all(|item| covers(item, lend(item)));
    // SAFETY: `start` is aligned, and every word from there on was just lent, unchanging, for `'a`.
    is_packed.then(|| unsafe { core::slice::from_raw_parts(start, size_of_val(items) / 8) })
}

/// [`as_words`], for writing.
#[inline]
pub fn as_words_mut<T>(items: &mut [T], lend: impl Fn(&mut T) -> &mut [u64]) -> Option<&mut [u64]> {
    let is_packed = has_whole_words::<T>()
        && items
            .iter_mut()
            .all(|item| covers(&raw const *item, lend(item)));
    let (len, start) = (size_of_val(items) / 8, items.as_mut_ptr().cast::<u64>());
    // SAFETY: `start` is aligned, and `lend` has just lent every word from there on mutably, so any value may be
    // written there. `lend` works for every lifetime, so it has kept no borrow, and its loans could have lasted as long
    // as this one.
    is_packed.then(|| unsafe { core::slice::from_raw_parts_mut(start, len) })
}

fn has_whole_words<T>() -> bool {
    align_of::<T>() >= align_of::<u64>() && size_of::<T>().is_multiple_of(8)
}

/// Whether `words` are exactly the memory of `item`.
#[inline(always)]
fn covers<T>(item: *const T, words: &[u64]) -> bool {
    item.cast() == words.as_ptr() && size_of_val(words) == size_of::<T>()
}

/// The bytes of `integers`, in the target's order.
#[inline(always)]
pub fn as_bytes<T: Pod>(integers: &[T]) -> &[u8] {
    // SAFETY: plain data has no padding, and bytes need no alignment.
    unsafe { core::slice::from_raw_parts(integers.as_ptr().cast(), size_of_val(integers)) }
}

/// [`as_bytes`], for writing.
#[inline(always)]
pub fn as_bytes_mut<T: Pod>(integers: &mut [T]) -> &mut [u8] {
    // SAFETY: as in `as_bytes`; any bytes make valid plain data.
    unsafe { core::slice::from_raw_parts_mut(integers.as_mut_ptr().cast(), size_of_val(integers)) }
}

/// Views `bytes` as words. `None` unless they are aligned for words, and a whole number of them.
#[inline]
pub fn aligned_words(bytes: &[u8]) -> Option<&[u64]> {
    // SAFETY: any bytes make valid words.
    let (before, words, after) = unsafe { bytes.align_to() };
    (before.is_empty() && after.is_empty()).then_some(words)
}

/// [`aligned_words`], for writing.
#[inline]
pub fn aligned_words_mut(bytes: &mut [u8]) -> Option<&mut [u64]> {
    // SAFETY: any bytes make valid words, and the reverse.
    let (before, words, after) = unsafe { bytes.align_to_mut() };
    (before.is_empty() && after.is_empty()).then_some(words)
}
