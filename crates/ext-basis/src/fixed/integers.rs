//! Conversions between elements and integers whose bit i is coordinate i.

use super::{Gf, Spec};
use crate::Error;
use crate::field::element::Sealed;

/// Marks the fields whose degree is at least the number of bits in `Integer`.
#[diagnostic::on_unimplemented(
    message = "a `{Integer}` has more bits than this field has coordinates",
    note = "`from_u128` takes any integer, and refuses one that is too large"
)]
pub trait Holds<Integer> {}

/// Marks the fields whose degree is at most the number of bits in `Integer`.
#[diagnostic::on_unimplemented(
    message = "this field has more coordinates than a `{Integer}` has bits",
    note = "`as_words` gives the coordinates of any element"
)]
pub trait FitsIn<Integer> {}

impl<S: Spec, const WORDS: usize> Gf<S, WORDS> {
    /// The element whose coordinate i is bit i of `integer`.
    ///
    /// ```
    /// ext_basis::field!(Gf12 = "gnb:6:2/as");
    /// assert_eq!(u16::from(Gf12::from_u128(0xabc)?), 0xabc);
    /// assert_eq!(Gf12::from_u128(0xab)?, Gf12::from(0xab_u8));
    /// assert!(Gf12::from_u128(0x1000).is_err());
    /// # Ok::<(), ext_basis::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a bit at or above the degree is set.
    #[inline]
    pub const fn from_u128(integer: u128) -> Result<Self, Error> {
        let (mut words, high) = ([0; WORDS], (integer >> 64) as u64);
        words[0] = integer as u64;
        if WORDS > 1 {
            words[1] = high;
        } else if let Err(error) = Self::CODEC.refuse(high) {
            return Err(error);
        }
        // From degree 128 on every integer fits, and the check would only keep the optimiser from seeing that.
        if S::DEGREE >= 128 {
            Ok(Self::copied(&words))
        } else {
            Self::from_words(words)
        }
    }
}

macro_rules! conversions {
    ($($integer:ty)*) => {$(
        impl<S: Spec + Holds<$integer>, const WORDS: usize> From<$integer> for Gf<S, WORDS> {
            #[inline]
            fn from(integer: $integer) -> Self {
                let (mut element, integer) = (Self::ZERO, u128::from(integer));
                for (word, half) in element.words_mut().iter_mut().zip([integer, integer >> 64]) {
                    *word = half as u64;
                }
                element
            }
        }

        impl<S: Spec + FitsIn<$integer>, const WORDS: usize> From<Gf<S, WORDS>> for $integer {
            #[inline]
            fn from(element: Gf<S, WORDS>) -> Self {
                let words = element.as_words().iter();
                words.rfold(0, |integer: u128, &word| integer << 64 | u128::from(word)) as Self
            }
        }
    )*};
}
conversions!(u8 u16 u32 u64 u128);
