//! What a prepared factor keeps: the sums and zipped copies of its parts that a long product derives from it.
//!
//! Which values a product derives, and in what order, depends only on the length and the back end. So one product
//! records them end to end, and later ones read them back in that order.

/// The values derived from a product's second factor. A value that no longer fits is computed each time.
pub(crate) enum Memo<'m> {
    /// Values are computed, and copied to this room.
    Record(&'m mut [u64]),
    /// Values are read from here.
    Replay(&'m [u64]),
}

impl<'m> Memo<'m> {
    /// The memo of a factor that is not prepared.
    #[inline]
    pub(crate) fn empty() -> Self {
        Self::Replay(&[])
    }

    /// The next derived value, which is as long as `room`. Unless it was recorded, `compute` writes it there.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn next<'r>(
        &mut self,
        room: &'r mut [u64],
        compute: impl FnOnce(&mut [u64]),
    ) -> &'r [u64]
    where
        'm: 'r,
    {
        let words = room.len();
        if let Self::Replay(rest) = self
            && let Some(recorded) = rest.split_off(..words)
        {
            return recorded;
        }
        compute(room);
        if let Self::Record(rest) = self
            && let Some(record) = rest.split_off_mut(..words)
        {
            record.copy_from_slice(room);
        }
        room
    }
}
