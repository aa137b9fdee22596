//! Inverting many values together, by Montgomery's trick: three products each, and a share of one inverse.
//!
//! Pairs of values are multiplied, the products are inverted in the same way, and each value's inverse is its
//! partner times the inverse of their product. A zero would spoil all the others, so a one stands in for it meanwhile.

use super::take;

/// What inverting together needs of its *items*, which are single elements or chunks of lanes.
pub(crate) trait Items {
    type Word: Copy + Default;

    /// The words in an item.
    fn size(&self) -> usize;

    /// Sets every value in `item` to one.
    fn write_one(&self, item: &mut [Self::Word]);

    /// Writes a mask of one word for each item, which marks the item's values that are not zero.
    fn mark_nonzero(&self, items: &[Self::Word], masks: &mut [Self::Word]);

    /// Sets `out` to `from` where the masks are set, and to the one item `filler` elsewhere. No `from` stands for `out`.
    fn replace_unmarked(
        &self,
        from: Option<&[Self::Word]>,
        masks: &[Self::Word],
        filler: &[Self::Word],
        out: &mut [Self::Word],
    );

    /// `out = a * b`, item by item.
    fn multiply(
        &self,
        a: &[Self::Word],
        b: &[Self::Word],
        out: &mut [Self::Word],
        scratch: &mut [Self::Word],
    );
}

/// The words of scratch that [`invert_or_zero_together`] takes for itself, when it inverts `words` words.
pub(crate) const fn inversion_scratch(words: usize) -> usize {
    4 * words
}

/// Writes the inverses of `from` to `out`, with zero for zero. No `from` stands for `out`. The pairing stops at `left`
/// items or fewer, which `invert(items, scratch)` must invert in place.
#[inline]
pub(crate) fn invert_or_zero_together<I: Items>(
    items: &I,
    from: Option<&[I::Word]>,
    out: &mut [I::Word],
    scratch: &mut [I::Word],
    left: usize,
    invert: impl Fn(&mut [I::Word], &mut [I::Word]),
) {
    let ([nonzero], scratch) = take(scratch, out.len() / items.size());
    let ([filler], scratch) = take(scratch, items.size());
    let ([spare], scratch) = take(scratch, 2 * out.len());
    items.mark_nonzero(from.map_or(out, |from| &from[..out.len()]), nonzero);
    items.write_one(filler);
    items.replace_unmarked(from, nonzero, filler, out);
    invert_nonzero(items, out, spare, scratch, left, &invert);
    filler.fill(I::Word::default());
    items.replace_unmarked(None, nonzero, filler, out);
}

/// Inverts `values` in place, none of which is zero. `spare` is twice as long as `values`.
#[inline]
fn invert_nonzero<I: Items>(
    items: &I,
    values: &mut [I::Word],
    spare: &mut [I::Word],
    scratch: &mut [I::Word],
    left: usize,
    invert: &impl Fn(&mut [I::Word], &mut [I::Word]),
) {
    let size = items.size();
    if values.len() <= size * left {
        return invert(values, scratch);
    }
    let half = values.len() / size / 2 * size;
    let (products, spare) = spare.split_at_mut(values.len() - half);
    let ([low, high], odd) = take(values, half);
    items.multiply(low, high, &mut products[..half], scratch);
    products[half..].copy_from_slice(odd);
    invert_nonzero(items, products, spare, scratch, left, invert);
    odd.copy_from_slice(&products[half..]);
    items.multiply(&products[..half], low, &mut spare[..half], scratch);
    items.multiply(&products[..half], high, low, scratch);
    high.copy_from_slice(&spare[..half]);
}
