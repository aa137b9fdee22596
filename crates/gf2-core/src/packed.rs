//! Slices of values that are nothing but words, as one slice of words.
//!
//! No trait vouches for a type's layout here. Each value must lend all its bytes as words, which is
//! checked; the optimiser removes the check where `lend` returns a field.

/// The words of all `items`, or `None` unless each is exactly the words that it lends.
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
    // SAFETY: `start` is aligned, and every word from there on was just lent for any value to be
    // written. `lend` works for every lifetime, so it has kept no borrow, and the loans could have lasted as long as this one.
    is_packed.then(|| unsafe { core::slice::from_raw_parts_mut(start, len) })
}

fn has_whole_words<T>() -> bool {
    align_of::<T>() >= align_of::<u64>() && size_of::<T>().is_multiple_of(8)
}

#[inline(always)]
fn covers<T>(item: *const T, words: &[u64]) -> bool {
    item.cast() == words.as_ptr() && size_of_val(words) == size_of::<T>()
}
