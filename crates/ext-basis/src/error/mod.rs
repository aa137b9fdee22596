//! What an operation refuses.

#[cfg(feature = "std")]
mod clash;

use core::fmt;

/// Why an operation on values was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The operands belong to different fields, or to one field in different bases. Its message names the
    /// last two that clashed on the thread that prints it.
    FieldMismatch,
    /// The operand's field is no level of this tower, or a `basis` step lies between them. Its message names
    /// fields as that of [`FieldMismatch`](Self::FieldMismatch) does.
    NotSubfield,
    /// Fields of different degrees have no isomorphism.
    #[non_exhaustive]
    DegreeMismatch {
        /// The degree of the source.
        from: usize,
        /// The degree of the target.
        to: usize,
    },
    /// A slice or a container does not have the length that the operation needs.
    #[non_exhaustive]
    LengthMismatch {
        /// The length needed.
        expected: usize,
        /// The length given.
        found: usize,
    },
    /// A value has bits set at or above the field's degree.
    #[non_exhaustive]
    ExcessBits {
        /// The field's degree.
        degree: usize,
    },
    /// Text is not a hexadecimal number.
    #[non_exhaustive]
    InvalidHex {
        /// The offset in bytes at which a digit was expected.
        position: usize,
    },
    /// Zero has no inverse.
    DivisionByZero,
    /// z² + z = a has no solution, since a has trace 1.
    NoSolution,
    /// No isomorphism sends the generator to the given element.
    WrongRoot,
    /// A container of that length cannot be allocated.
    OutOfMemory,
    /// A slice ends within an element, or within a row of them.
    #[non_exhaustive]
    Incomplete {
        /// The length given.
        found: usize,
        /// What the length must be a multiple of.
        multiple_of: usize,
    },
    /// An index or a range does not lie within a container.
    #[non_exhaustive]
    OutOfRange {
        /// The index, or the bound at fault.
        index: usize,
        /// What it must be less than.
        limit: usize,
    },
    /// The size of a transform is no power of two, or exceeds the number of elements in the field.
    #[non_exhaustive]
    TransformSize {
        /// The size given.
        size: usize,
        /// The field's degree.
        degree: usize,
    },
    /// A field embeds only in those whose degree is a multiple of its own.
    #[non_exhaustive]
    NoEmbedding {
        /// The degree of the source.
        from: usize,
        /// The degree of the target.
        to: usize,
    },
    /// No power of zero is one.
    ZeroHasNoOrder,
    /// The field is too large for the orders of its elements to be found.
    #[non_exhaustive]
    OrderLimit {
        /// The field's degree.
        degree: usize,
        /// The greatest degree that works.
        limit: usize,
    },
    /// The field's elements do not fit the integers or the nibbles of a slice.
    #[non_exhaustive]
    TooWide {
        /// The field's degree.
        degree: usize,
        /// The bits that the slice has for an element.
        bits: usize,
    },
    /// The scratch is too short.
    #[non_exhaustive]
    ShortScratch {
        /// The least number of words that is enough.
        needed: usize,
        /// The words given.
        found: usize,
    },
    /// An output has too little room for the result.
    #[non_exhaustive]
    ShortOutput {
        /// The least number of elements that is enough.
        needed: usize,
        /// The elements that it has room for.
        found: usize,
    },
    /// The zero polynomial has no list of roots, since every element is one.
    ZeroPolynomial,
}

impl Error {
    /// This error, whose message will name these two fields if the feature `std` is on.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn between(self, _names: [&str; 2]) -> Self {
        #[cfg(feature = "std")]
        clash::remember(self, _names);
        self
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn check_index(index: usize, limit: usize) -> Result<(), Self> {
        if index < limit {
            Ok(())
        } else {
            Err(Self::OutOfRange { index, limit })
        }
    }

    /// How many times `multiple_of`, which is positive, goes into `found`.
    #[inline]
    pub(crate) fn check_multiple(found: usize, multiple_of: usize) -> Result<usize, Self> {
        // Most are powers of two, which spare a division.
        let count = if multiple_of.is_power_of_two() {
            found >> multiple_of.ilog2()
        } else {
            found / multiple_of
        };
        if count * multiple_of == found {
            Ok(count)
        } else {
            Err(Self::Incomplete { found, multiple_of })
        }
    }

    #[inline]
    pub(crate) fn check_room(needed: usize, found: usize) -> Result<(), Self> {
        if needed <= found {
            Ok(())
        } else {
            Err(Self::ShortOutput { needed, found })
        }
    }

    #[inline]
    pub(crate) fn check_length(expected: usize, found: usize) -> Result<(), Self> {
        if expected == found {
            Ok(())
        } else {
            Err(Self::LengthMismatch { expected, found })
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::FieldMismatch | Self::NotSubfield => {
                f.write_str(match self {
                    Self::FieldMismatch => "the operands belong to different fields",
                    _ => "the operand's field is not a level of this tower",
                })?;
                #[cfg(feature = "std")]
                clash::describe(*self, f)?;
                Ok(())
            }
            Self::DegreeMismatch { from, to } => {
                write!(f, "fields of degrees {from} and {to} are not isomorphic")
            }
            Self::LengthMismatch { expected, found } => {
                write!(f, "the length is {found} where {expected} is needed")
            }
            Self::ExcessBits { degree } => {
                write!(
                    f,
                    "the value has bits at or above the field's degree, {degree}"
                )
            }
            Self::InvalidHex { position } => {
                write!(f, "expected a hexadecimal digit at offset {position}")
            }
            Self::DivisionByZero => f.write_str("division by zero"),
            Self::NoSolution => f.write_str("z^2 + z = a has no solution: a has trace 1"),
            Self::WrongRoot => f.write_str(
                "the root is not an image of the generator: their minimal polynomials differ",
            ),
            Self::OutOfMemory => f.write_str("not enough memory for that many elements"),
            Self::Incomplete { found, multiple_of } => write!(
                f,
                "the length is {found} where a multiple of {multiple_of} is needed"
            ),
            Self::OutOfRange { index, limit } => write!(
                f,
                "the index {index} is out of range: it must be less than {limit}"
            ),
            Self::TransformSize { size, degree } if size.is_power_of_two() => write!(
                f,
                "a transform of size {size} needs more points than GF(2^{degree}) has"
            ),
            Self::TransformSize { size, .. } => write!(
                f,
                "the size of a transform must be a power of two, not {size}"
            ),
            Self::ZeroHasNoOrder => f.write_str("zero has no order"),
            Self::OrderLimit { degree, limit } => write!(
                f,
                "orders and primitive elements are found up to degree {limit}, not {degree}"
            ),
            Self::TooWide { degree, bits } => {
                write!(f, "an element of degree {degree} does not fit {bits} bits")
            }
            Self::ShortScratch { needed, found } => {
                write!(
                    f,
                    "the scratch has {found} words where at least {needed} are needed"
                )
            }
            Self::ShortOutput { needed, found } => write!(
                f,
                "the output has room for {found} elements where {needed} are needed"
            ),
            Self::ZeroPolynomial => f.write_str("every element is a root of the zero polynomial"),
            Self::NoEmbedding { from, to } => write!(
                f,
                "there is no embedding between degrees {from} and {to}: {from} does not divide {to}"
            ),
        }
    }
}

impl core::error::Error for Error {}
