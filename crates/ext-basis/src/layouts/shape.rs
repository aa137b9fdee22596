//! How elements lie in the caller's memory, and which bits there must be clear.

use crate::encoding::Codec;
use crate::{Error, Order};
use gf2_core::plan::{self, top_mask};

/// Elements end to end, at any alignment.
#[derive(Clone, Copy)]
pub(crate) struct Shape {
    pub(crate) codec: Codec,
    pub(crate) packing: Packing,
}

/// What holds each element. Integers are in the target's own byte order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
// With a tag of its own, the optimiser can tell the variant without knowing the order.
#[repr(u8)]
pub(crate) enum Packing {
    /// ⌈m/64⌉ integers of 64 bits, lowest first.
    Words,
    /// ⌈m/8⌉ bytes.
    Bytes(Order),
    U16,
    U32,
    /// Half a byte. The low half comes first.
    Nibbles,
}

/// How a shape differs from little-endian bytes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Twist {
    None,
    BigEndian,
    /// The bits of each byte are reversed, after the value is shifted left by `shift` bits.
    Reversed {
        shift: usize,
    },
    /// Each byte holds two elements.
    Paired,
}

impl Shape {
    /// The words in an element's coordinates.
    #[inline]
    pub(crate) fn words(self) -> usize {
        self.codec.degree.div_ceil(64)
    }

    /// The fewest bytes that hold whole elements: those of one element, or the byte that two nibbles share.
    #[inline(always)]
    pub(crate) fn size(self) -> usize {
        match self.packing {
            Packing::Words => 8 * self.words(),
            Packing::Bytes(_) | Packing::Nibbles => self.codec.degree.div_ceil(8),
            Packing::U16 => 2,
            Packing::U32 => 4,
        }
    }

    /// The elements in [`size`](Self::size) bytes.
    #[inline]
    pub(crate) fn elements_per_size(self) -> usize {
        1 + usize::from(self.packing == Packing::Nibbles)
    }

    /// The elements in so many bytes.
    #[inline]
    pub(crate) fn count(self, bytes: usize) -> usize {
        bytes / self.size() * self.elements_per_size()
    }

    /// The bytes of `count` elements, which for nibbles must be even.
    #[inline]
    pub(crate) fn bytes(self, count: usize) -> usize {
        debug_assert!(count.is_multiple_of(self.elements_per_size()));
        (count >> (self.elements_per_size() - 1)) * self.size()
    }

    #[inline(always)]
    pub(crate) fn twist(self) -> Twist {
        match self.packing {
            Packing::Bytes(Order::Ghash) => Twist::Reversed { shift: 0 },
            Packing::Bytes(Order::Fips) if self.codec.is_normal => Twist::Reversed {
                shift: self.codec.degree.wrapping_neg() % 8,
            },
            Packing::Bytes(Order::Fips) if self.size() > 1 => Twist::BigEndian,
            Packing::U16 | Packing::U32 if cfg!(target_endian = "big") => Twist::BigEndian,
            Packing::Nibbles => Twist::Paired,
            _ => Twist::None,
        }
    }

    /// Whether a linear map on short elements can work on their bytes as they lie.
    #[inline(always)]
    pub(crate) fn takes_maps(self) -> bool {
        self.size() != 3 && !matches!(self.twist(), Twist::Reversed { shift: 1.. })
    }

    /// Whether the bytes of elements are those of their words.
    #[inline]
    pub(super) fn is_words(self) -> bool {
        self.packing == Packing::Words || self.is_little_endian() && self.size().is_multiple_of(8)
    }

    /// Whether elements are little-endian integers, on a target that is too.
    #[inline]
    pub(super) fn is_little_endian(self) -> bool {
        cfg!(target_endian = "little") && self.twist() == Twist::None
    }

    /// Refuses `values` if one of its elements has a bit at or above the degree.
    #[inline(always)]
    pub(crate) fn check(self, values: &[u8]) -> Result<(), Error> {
        if 8 * self.size() == self.codec.degree * self.elements_per_size() {
            return Ok(());
        }
        self.check_spare_bits(values)
    }

    #[inline]
    fn check_spare_bits(self, values: &[u8]) -> Result<(), Error> {
        let (degree, size) = (self.codec.degree, self.size());
        let used = top_mask(degree);
        // Where a word holds whole elements, this is the mask of all their spare bits.
        let spare_in_word = match self.packing {
            Packing::Words if size == 8 => !used,
            Packing::Words => {
                return self
                    .codec
                    .refuse(plan::or_of_last_words(values, self.words()) & !used);
            }
            Packing::U16 => !(used * 0x0001_0001_0001_0001),
            Packing::U32 => !(used * 0x0000_0001_0000_0001),
            Packing::Nibbles => !(used * 0x1111_1111_1111_1111),
            Packing::Bytes(order) => {
                let spare = !(0xff_u8 >> (8 * size - degree));
                let (position, spare) = match order {
                    Order::Fips => (0, spare),
                    Order::Ghash => (size - 1, spare.reverse_bits()),
                    _ => (size - 1, spare),
                };
                let each_element = match size {
                    1 => 0x0101_0101_0101_0101,
                    2 => 0x0001_0001_0001_0001,
                    4 => 0x0000_0001_0000_0001,
                    _ => {
                        return self
                            .codec
                            .refuse((plan::or_of_bytes(values, size, position) & spare).into());
                    }
                };
                ((u64::from(spare) << (8 * position)) * each_element).to_le()
            }
        };
        self.codec.refuse(plan::or_of_words(values) & spare_in_word)
    }
}
