//! The crate's error type.

use core::fmt;

/// Why a kernel refused its arguments, or why a back end could not be chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A slice does not have the length that the operation needs.
    #[non_exhaustive]
    Length {
        /// The length needed.
        expected: usize,
        /// The length given.
        found: usize,
    },
    /// A vector has bits set at or above its length.
    ExcessBits,
    /// A size or an index is beyond what the table or the kernel supports.
    OutOfRange,
    /// No back end has this name.
    UnknownBackend,
    /// The back end exists, but this CPU cannot run it.
    UnusableBackend,
    /// The scratch is too short.
    #[non_exhaustive]
    ShortScratch {
        /// The least length that is enough.
        needed: usize,
        /// The length given.
        found: usize,
    },
    /// The r of xʳ − 1 is zero, or above [`cyclic::MAX_BITS`](crate::cyclic::MAX_BITS).
    #[non_exhaustive]
    RingSize {
        /// The r given.
        r: usize,
    },
    /// Inversion needs xʳ − 1 to be the product of two distinct irreducible polynomials, and this one is not.
    #[non_exhaustive]
    RingFactors {
        /// The r given.
        r: usize,
    },
    /// A position, or the amount of a rotation, is not below the r of xʳ − 1.
    Position,
}

impl Error {
    pub(crate) fn check_length(expected: usize, found: usize) -> Result<(), Self> {
        if expected == found {
            Ok(())
        } else {
            Err(Self::Length { expected, found })
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Length { expected, found } => {
                write!(f, "a slice has length {found} where {expected} is needed")
            }
            Self::ExcessBits => f.write_str("a vector has bits set at or above its length"),
            Self::OutOfRange => f.write_str("a size or an index is out of range"),
            Self::UnknownBackend => f.write_str(
                "no back end has this name; the names are avx512, avx2, neon and portable",
            ),
            Self::UnusableBackend => f.write_str("this CPU cannot run that back end"),
            Self::ShortScratch { needed, found } => {
                write!(
                    f,
                    "the scratch has length {found} where at least {needed} is needed"
                )
            }
            Self::RingSize { r } => {
                write!(
                    f,
                    "the r of x^r - 1 is {r}, and must be from 1 to {}",
                    crate::cyclic::MAX_BITS
                )
            }
            Self::RingFactors { r } => write!(
                f,
                "inverses modulo x^r - 1 need an odd prime r modulo which 2 has order r - 1, and {r} is not one"
            ),
            Self::Position => {
                f.write_str("a position or the amount of a rotation is not below the r of x^r - 1")
            }
        }
    }
}

impl core::error::Error for Error {}
