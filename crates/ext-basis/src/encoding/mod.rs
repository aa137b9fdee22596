//! Encodings of elements as bytes and as hexadecimal text, in constant time: only the validity of an input, and where
//! its separators are, steer a branch.

#[cfg(feature = "serde")]
mod serialization;

use crate::Error;
use core::{fmt, hint::black_box, ops::Range};
use gf2_core::plan::top_mask;

/// The order in which an encoding lists an element's m coordinates.
///
/// Every encoding has ⌈m/8⌉ bytes, and refuses bits at or above m.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Order {
    /// An integer whose bit i is coordinate i. Its bytes are little-endian.
    #[default]
    Native,
    /// FIPS 186, X9.62 and DSTU 4145: an integer with big-endian bytes. In a normal basis its m
    /// bits are reversed, so that α's coefficient leads; in other bases they are not.
    Fips,
    /// GCM: coordinate 0 is the top bit of the first byte. Hex spells all the bytes, in order.
    Ghash,
    /// RFC 8452: coordinate 0 is the low bit of the first byte. Hex spells all the bytes, in order.
    Polyval,
}

/// What an encoding needs to know of a field.
#[derive(Clone, Copy)]
pub(crate) struct Codec {
    pub(crate) degree: usize,
    pub(crate) is_normal: bool,
}

/// The words in an element of the greatest degree, 4096.
const MAX_WORDS: usize = 64;

impl Codec {
    #[inline(always)]
    const fn bytes(self) -> usize {
        self.degree.div_ceil(8)
    }

    /// Refuses bits at or above the degree.
    #[inline(always)]
    pub(crate) const fn check(self, words: &[u64]) -> Result<(), Error> {
        if self.degree.is_multiple_of(64) {
            return Ok(());
        }
        self.refuse(words[words.len() - 1] & !top_mask(self.degree))
    }

    /// Fails with `ExcessBits` unless `excess`, an input's bits at or above the degree, is zero.
    #[inline(always)]
    pub(crate) const fn refuse(self, excess: u64) -> Result<(), Error> {
        // Without the barrier the compiler compares the whole word, secret bits included.
        match black_box(excess) {
            0 => Ok(()),
            _ => Err(Error::ExcessBits {
                degree: self.degree,
            }),
        }
    }

    /// Turns coordinates into the integer that `order` writes, in place. The same call also turns that integer back.
    #[inline(always)]
    const fn reorder(self, order: Order, words: &mut [u64]) {
        let mut i = 0;
        if matches!(order, Order::Ghash) {
            while i < words.len() {
                words[i] = words[i].reverse_bits().swap_bytes();
                i += 1;
            }
        } else if matches!(order, Order::Fips) && self.is_normal {
            words.reverse();
            let spare = self.degree.wrapping_neg() % 64;
            while i < words.len() {
                let next = if i + 1 < words.len() {
                    words[i + 1].reverse_bits()
                } else {
                    0
                };
                words[i] = words[i].reverse_bits() >> spare | next << 1 << (63 - spare);
                i += 1;
            }
        }
    }

    /// Turns the integer that was read in `order` into coordinates, and refuses bits that are no coordinate.
    #[inline(always)]
    const fn accept(self, order: Order, words: &mut [u64]) -> Result<(), Error> {
        let used = match order {
            Order::Ghash => top_mask(self.degree).reverse_bits().swap_bytes(),
            _ => top_mask(self.degree),
        };
        let result = self.refuse(words[words.len() - 1] & !used);
        self.reorder(order, words);
        result
    }

    /// For each byte of an encoding in turn, its position in the little-endian integer.
    fn byte_positions(self, big_endian: bool) -> impl Iterator<Item = usize> {
        (0..self.bytes()).map(move |i| if big_endian { self.bytes() - 1 - i } else { i })
    }

    /// The integer that `order` writes for the coordinates `words`.
    fn integer(self, order: Order, words: &[u64]) -> [u64; MAX_WORDS] {
        let mut integer = [0; MAX_WORDS];
        integer[..words.len()].copy_from_slice(words);
        self.reorder(order, &mut integer[..words.len()]);
        integer
    }

    /// Decodes `bytes` into `words`. For a `field!` type it inlines to a load for each word.
    #[inline(always)]
    pub(crate) fn read_bytes(
        self,
        order: Order,
        bytes: &[u8],
        words: &mut [u64],
    ) -> Result<(), Error> {
        Error::check_length(self.bytes(), bytes.len())?;
        for (index, word) in words.iter_mut().enumerate() {
            let (place, mut padded) = (self.place_of_word(order, index), [0; 8]);
            *word = if order == Order::Fips {
                padded[8 - place.len()..].copy_from_slice(&bytes[place]);
                u64::from_be_bytes(padded)
            } else {
                padded[..place.len()].copy_from_slice(&bytes[place]);
                u64::from_le_bytes(padded)
            };
        }
        if self.degree.is_multiple_of(8) {
            self.reorder(order, words);
            return Ok(());
        }
        self.accept(order, words)
    }

    /// Where an encoding has the bytes of word `index` of its integer.
    #[inline(always)]
    fn place_of_word(self, order: Order, index: usize) -> Range<usize> {
        let (start, end) = (8 * index, self.bytes().min(8 * index + 8));
        if order == Order::Fips {
            self.bytes() - end..self.bytes() - start
        } else {
            start..end
        }
    }

    /// Encodes the coordinates in `copy`, which it overwrites. For a `field!` type it inlines to a store for each word.
    #[inline(always)]
    pub(crate) fn write_bytes_of_copy(
        self,
        order: Order,
        copy: &mut [u64],
        bytes: &mut [u8],
    ) -> Result<(), Error> {
        Error::check_length(self.bytes(), bytes.len())?;
        self.reorder(order, copy);
        for (index, word) in copy.iter().enumerate() {
            let bytes = &mut bytes[self.place_of_word(order, index)];
            if order == Order::Fips {
                bytes.copy_from_slice(&word.to_be_bytes()[8 - bytes.len()..]);
            } else {
                bytes.copy_from_slice(&word.to_le_bytes()[..bytes.len()]);
            }
        }
        Ok(())
    }

    #[cfg(any(feature = "alloc", feature = "serde"))]
    pub(crate) fn write_bytes(
        self,
        order: Order,
        words: &[u64],
        bytes: &mut [u8],
    ) -> Result<(), Error> {
        let copy = &mut [0; MAX_WORDS][..words.len()];
        copy.copy_from_slice(words);
        self.write_bytes_of_copy(order, copy, bytes)
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn to_bytes(self, order: Order, words: &[u64]) -> alloc::vec::Vec<u8> {
        let mut bytes = alloc::vec![0; self.bytes()];
        self.write_bytes(order, words, &mut bytes)
            .expect("the length is right");
        bytes
    }

    /// Fills `words` with uniform coordinates.
    #[cfg(feature = "rand_core")]
    pub(crate) fn randomise<R: rand_core::TryRng + ?Sized>(
        self,
        rng: &mut R,
        words: &mut [u64],
    ) -> Result<(), R::Error> {
        for word in words.iter_mut() {
            *word = rng.try_next_u64()?;
        }
        words[words.len() - 1] &= top_mask(self.degree);
        Ok(())
    }

    /// Decodes hex into `words`, which must be zero on entry. Allows `0x`, either case, underscores and white space.
    pub(crate) const fn read_hex(
        self,
        order: Order,
        text: &str,
        words: &mut [u64],
    ) -> Result<(), Error> {
        let text = text.as_bytes();
        let mut start = text.len() - text.trim_ascii_start().len();
        // Test for the `x` first: no digit is an `x`, whereas testing for the `0` would branch on a secret digit.
        if start + 1 < text.len() && text[start + 1] | 0x20 == b'x' && text[start] == b'0' {
            start += 2;
        }
        let is_byte_string = matches!(order, Order::Ghash | Order::Polyval);
        let (mut position, mut digits, mut excess, mut invalid) = (text.len(), 0, 0, None);
        while position > start {
            position -= 1;
            let Some(digit) = digit_value(text[position]) else {
                if text[position] != b'_' && !text[position].is_ascii_whitespace() {
                    invalid = Some(position);
                }
                continue;
            };
            if digits < 2 * self.bytes() {
                let nibble = if is_byte_string {
                    2 * (self.bytes() - 1 - digits / 2) + digits % 2
                } else {
                    digits
                };
                words[nibble / 16] |= (digit as u64) << (nibble % 16 * 4);
            } else {
                excess |= digit;
            }
            digits += 1;
        }
        if let Some(position) = invalid {
            Err(Error::InvalidHex { position })
        } else if digits == 0 {
            Err(Error::InvalidHex {
                position: text.len(),
            })
        } else if is_byte_string && digits != 2 * self.bytes() {
            Err(Error::LengthMismatch {
                expected: 2 * self.bytes(),
                found: digits,
            })
        } else if excess != 0 {
            Err(Error::ExcessBits {
                degree: self.degree,
            })
        } else {
            self.accept(order, words)
        }
    }

    /// Writes `0x` and all the digits in native order, honouring width, fill and alignment as an integer does.
    pub(crate) fn display(self, words: &[u64], f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spare = f
            .width()
            .unwrap_or(0)
            .saturating_sub(2 + self.degree.div_ceil(4));
        let (before, zeros) = match f.align() {
            _ if f.sign_aware_zero_pad() => (0, spare),
            Some(fmt::Alignment::Left) => (0, 0),
            Some(fmt::Alignment::Center) => (spare / 2, 0),
            _ => (spare, 0),
        };
        let run = |character: char, len: usize| {
            fmt::from_fn(move |f| (0..len).try_for_each(|_| write!(f, "{character}")))
        };
        let (before, after) = (run(f.fill(), before), run(f.fill(), spare - before - zeros));
        write!(
            f,
            "{before}0x{}{}{after}",
            run('0', zeros),
            self.hex(Order::Native, words)
        )
    }

    /// All the digits, leading zeros too, with no prefix.
    pub(crate) fn hex(self, order: Order, words: &[u64]) -> impl fmt::Display {
        fmt::from_fn(move |f| {
            let (integer, is_integer) = (
                self.integer(order, words),
                matches!(order, Order::Native | Order::Fips),
            );
            let nibbles = self
                .byte_positions(is_integer)
                .flat_map(|byte| [2 * byte + 1, 2 * byte]);
            let (mut text, mut len) = ([0; 16 * MAX_WORDS], 0);
            for nibble in nibbles.filter(|nibble| !is_integer || 4 * nibble < self.degree) {
                let value = (integer[nibble / 16] >> (nibble % 16 * 4)) as u8 & 15;
                let is_letter = black_box(9u8.wrapping_sub(value) >> 7);
                let letter_offset = is_letter.wrapping_neg() & 39;
                text[len] = black_box((b'0' | value).wrapping_add(letter_offset)) & 0x7f;
                len += 1;
            }
            // UTF-8 validation branches only on each byte's top bit, which is always clear here.
            f.write_str(str::from_utf8(&text[..len]).map_err(|_| fmt::Error)?)
        })
    }
}

/// The value of a hex digit. The only branch is on whether `character` is a digit at all.
const fn digit_value(character: u8) -> Option<u8> {
    // Bit 8 of a difference is its borrow.
    let (number, letter) = (
        character.wrapping_sub(b'0') as u16,
        (character | 0x20).wrapping_sub(b'a') as u16,
    );
    let (is_number, is_letter) = (number.wrapping_sub(10) >> 8, letter.wrapping_sub(6) >> 8);
    let value = is_number & number | is_letter & letter.wrapping_add(10);
    if black_box(is_number | is_letter) == 0 {
        None
    } else {
        Some(value as u8 & 15)
    }
}
