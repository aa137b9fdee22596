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
        }
    }
}

impl core::error::Error for Error {}
