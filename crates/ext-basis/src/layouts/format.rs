//! How elements lie in the caller's memory, and the ways from there to words and to chunks.

use super::Layout;
use crate::encoding::Codec;
use crate::{Error, Order};
use gf2_core::plan::{self, top_mask};
use gf2_core::{Backend, Block};

/// Elements end to end, at any alignment.
#[derive(Clone, Copy)]
pub(crate) struct Format {
    pub(crate) backend: Backend,
    pub(crate) codec: Codec,
    /// `None` for whole words in the target's own order.
    pub(crate) order: Option<Order>,
}

/// How a format differs from little-endian bytes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Twist {
    None,
    BigEndian,
    /// The bits of each byte are reversed, after the value is shifted left by `shift` bits.
    Reversed {
        shift: usize,
    },
}

impl Format {
    /// The words in an element's coordinates.
    #[inline]
    pub(crate) fn words(self) -> usize {
        self.codec.degree.div_ceil(64)
    }

    /// The bytes in an element in this format.
    #[inline]
    pub(crate) fn size(self) -> usize {
        match self.order {
            Some(_) => self.codec.degree.div_ceil(8),
            None => 8 * self.words(),
        }
    }

    #[inline]
    pub(crate) fn twist(self) -> Twist {
        match self.order {
            Some(Order::Ghash) => Twist::Reversed { shift: 0 },
            Some(Order::Fips) if self.codec.is_normal => Twist::Reversed {
                shift: self.codec.degree.wrapping_neg() % 8,
            },
            Some(Order::Fips) if self.size() > 1 => Twist::BigEndian,
            _ => Twist::None,
        }
    }

    /// Whether the bytes of elements are those of their words.
    #[inline]
    fn is_words(self) -> bool {
        self.order.is_none() || self.is_little_endian() && self.size().is_multiple_of(8)
    }

    /// Whether elements are little-endian integers, on a target that is too.
    #[inline]
    fn is_little_endian(self) -> bool {
        cfg!(target_endian = "little") && self.twist() == Twist::None
    }

    /// Refuses `values` if one of its elements has a bit at or above the degree.
    #[inline(always)]
    pub(crate) fn check(self, values: &[u8]) -> Result<(), Error> {
        if 8 * self.size() == self.codec.degree {
            return Ok(());
        }
        self.check_spare_bits(values)
    }

    #[inline]
    fn check_spare_bits(self, values: &[u8]) -> Result<(), Error> {
        let (degree, size) = (self.codec.degree, self.size());
        let excess = if self.order.is_none() {
            plan::or_of_last_words(values, self.words()) & !top_mask(degree)
        } else {
            let unused = !(0xff_u8 >> (8 * size - degree));
            let (position, unused) = match self.order {
                Some(Order::Fips) => (0, unused),
                Some(Order::Ghash) => (size - 1, unused.reverse_bits()),
                _ => (size - 1, unused),
            };
            u64::from(plan::or_of_bytes(values, size, position) & unused)
        };
        self.codec.refuse(excess)
    }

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
            &mut spare[..values.len() / self.size() * self.words()]
        };
        work(words);
        self.pack(words, values);
    }

    #[inline]
    fn unpack<'a>(self, values: &[u8], spare: &'a mut [u64]) -> &'a mut [u64] {
        let words = &mut spare[..values.len() / self.size() * self.words()];
        if self.order.is_none() {
            plan::as_bytes_mut(words).copy_from_slice(values);
            return words;
        }
        plan::bytes_to_words(values, self.size(), self.twist() == Twist::BigEndian, words);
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
    fn pack(self, words: &mut [u64], values: &mut [u8]) {
        if self.order.is_none() {
            return values.copy_from_slice(plan::as_bytes(words));
        }
        if let Twist::Reversed { shift } = self.twist() {
            if shift > 0 {
                plan::shift_each_left(words, self.words(), shift);
            }
            plan::reverse_bits_of_bytes(self.backend, words);
        }
        plan::words_to_bytes(words, self.size(), self.twist() == Twist::BigEndian, values);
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
