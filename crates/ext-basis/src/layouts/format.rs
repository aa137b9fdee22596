//! The ways from elements in the caller's memory to words and to chunks, and back.

use super::{Layout, Packing, Shape, Twist};
use gf2_core::{Backend, Block, plan};

/// A [`Shape`], with the back end whose kernels read and write it.
#[derive(Clone, Copy)]
pub(crate) struct Format {
    pub(crate) backend: Backend,
    pub(crate) shape: Shape,
}

impl core::ops::Deref for Format {
    type Target = Shape;

    #[inline(always)]
    fn deref(&self) -> &Shape {
        &self.shape
    }
}

impl Format {
    /// `values` as the words of their coordinates, if they need no conversion and are aligned.
    #[inline]
    pub(crate) fn as_words(self, values: &[u8]) -> Option<&[u64]> {
        plan::aligned_words(values).filter(|_| self.is_words())
    }

    #[inline]
    pub(crate) fn as_words_mut(self, values: &mut [u8]) -> Option<&mut [u64]> {
        plan::aligned_words_mut(values).filter(|_| self.is_words())
    }

    /// The coordinates of `values`, which are unpacked into `spare` unless they are words already.
    #[inline]
    pub(crate) fn read<'a>(self, values: &'a [u8], spare: &'a mut [u64]) -> &'a [u64] {
        match self.as_words(values) {
            Some(words) => words,
            None => self.unpack(values, spare),
        }
    }

    /// Lets `work` write the coordinates of `values`, by way of `spare` if need be. With `reads`, `work` finds the
    /// present coordinates there.
    #[inline]
    pub(crate) fn update(
        self,
        values: &mut [u8],
        reads: bool,
        spare: &mut [u64],
        work: impl FnOnce(&mut [u64]),
    ) {
        if let Some(words) = self.as_words_mut(values) {
            return work(words);
        }
        let words = if reads {
            self.unpack(values, spare)
        } else {
            &mut spare[..self.count(values.len()) * self.words()]
        };
        work(words);
        self.pack(words, values);
    }

    /// Writes and returns the coordinates of `values`.
    #[inline]
    pub(crate) fn unpack<'a>(self, values: &[u8], spare: &'a mut [u64]) -> &'a mut [u64] {
        let words = &mut spare[..self.count(values.len()) * self.words()];
        match self.packing {
            Packing::Words => plan::as_bytes_mut(words).copy_from_slice(values),
            Packing::Nibbles => plan::nibbles_to_words(values, words),
            _ => plan::bytes_to_words(values, self.size(), self.twist() == Twist::BigEndian, words),
        }
        if let Twist::Reversed { shift } = self.twist() {
            plan::reverse_bits_of_bytes(self.backend, words);
            if shift > 0 {
                plan::shift_each_right(words, self.words(), shift);
            }
        }
        words
    }

    /// The inverse of [`unpack`](Self::unpack). It overwrites `words` on the way.
    #[inline]
    pub(crate) fn pack(self, words: &mut [u64], values: &mut [u8]) {
        if let Twist::Reversed { shift } = self.twist() {
            if shift > 0 {
                plan::shift_each_left(words, self.words(), shift);
            }
            plan::reverse_bits_of_bytes(self.backend, words);
        }
        match self.packing {
            Packing::Words => values.copy_from_slice(plan::as_bytes(words)),
            Packing::Nibbles => plan::words_to_nibbles(words, values),
            _ => plan::words_to_bytes(words, self.size(), self.twist() == Twist::BigEndian, values),
        }
    }

    /// Whether `layout` loads and stores this format directly, with no words in between.
    #[inline]
    pub(crate) fn is_direct(self, layout: &dyn Layout) -> bool {
        self.is_little_endian() && layout.by_bytes(self.size()).is_some()
    }

    /// [`Layout::load`] for a tile of `values`.
    #[inline]
    pub(crate) fn load(
        self,
        layout: &dyn Layout,
        values: &[u8],
        tile: &mut [Block],
        spare: &mut [u64],
        scratch: &mut [Block],
    ) {
        let incoming = layout.coordinates(self.codec.degree);
        match layout
            .by_bytes(self.size())
            .filter(|_| self.is_little_endian())
        {
            Some(direct) => {
                direct.load_bytes(self.backend, incoming.table, values, self.size(), tile)
            }
            None => layout.load(
                self.backend,
                incoming,
                self.read(values, spare),
                tile,
                scratch,
            ),
        }
    }

    /// [`Layout::store`] for a tile of `values`.
    #[inline]
    pub(crate) fn store(
        self,
        layout: &dyn Layout,
        tile: &[Block],
        values: &mut [u8],
        spare: &mut [u64],
        scratch: &mut [Block],
    ) {
        match layout
            .by_bytes(self.size())
            .filter(|_| self.is_little_endian())
        {
            Some(direct) => direct.store_bytes(self.backend, tile, values, self.size(), scratch),
            None => self.update(values, false, spare, |words| {
                layout.store(self.backend, tile, words, scratch)
            }),
        }
    }
}
