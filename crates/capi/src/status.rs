//! Status codes and their messages.

use ext_basis::subtle::{Choice, ConditionallySelectable};
use ext_basis::{Error, cyclic};
use std::ffi::c_char;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// `EXT_BASIS_OK`, or why a call failed. Later versions may add codes.
pub type Status = i32;

/// Success.
pub const EXT_BASIS_OK: Status = 0;
/// A pointer is null.
pub const EXT_BASIS_NULL_POINTER: Status = 1;
/// A pointer is not aligned for its type.
pub const EXT_BASIS_MISALIGNED: Status = 2;
/// A length is not the one that the operation needs.
pub const EXT_BASIS_WRONG_LENGTH: Status = 3;
/// An output overlaps an input in part, or a slice that is written overlaps another.
pub const EXT_BASIS_OVERLAP: Status = 4;
/// The name is no field.
pub const EXT_BASIS_BAD_NAME: Status = 5;
/// The operands belong to different fields.
pub const EXT_BASIS_FIELD_MISMATCH: Status = 6;
/// The operand's field is not a level of this tower.
pub const EXT_BASIS_NOT_SUBFIELD: Status = 7;
/// Fields of different degrees are not isomorphic.
pub const EXT_BASIS_DEGREE_MISMATCH: Status = 8;
/// A value has bits at or above the field's degree, or the r of x^r - 1.
pub const EXT_BASIS_EXCESS_BITS: Status = 9;
/// The text is not hexadecimal.
pub const EXT_BASIS_INVALID_HEX: Status = 10;
/// The order is none of the `EXT_BASIS_ORDER` constants.
pub const EXT_BASIS_UNKNOWN_ORDER: Status = 11;
/// The index is beyond the last element.
pub const EXT_BASIS_OUT_OF_RANGE: Status = 12;
/// Division by zero.
pub const EXT_BASIS_DIVISION_BY_ZERO: Status = 13;
/// z^2 + z = a has no solution: a has trace 1.
pub const EXT_BASIS_NO_SOLUTION: Status = 14;
/// The root is not an image of the generator.
pub const EXT_BASIS_WRONG_ROOT: Status = 15;
/// No back end has this name.
pub const EXT_BASIS_UNKNOWN_BACKEND: Status = 16;
/// This CPU cannot run that back end.
pub const EXT_BASIS_UNUSABLE_BACKEND: Status = 17;
/// Not enough memory for that many elements.
pub const EXT_BASIS_OUT_OF_MEMORY: Status = 18;
/// The library met a bug of its own.
pub const EXT_BASIS_INTERNAL_ERROR: Status = 19;
/// The size of a transform is no power of two, or exceeds the number of elements in the field.
pub const EXT_BASIS_TRANSFORM_SIZE: Status = 20;
/// The degree of the subfield does not divide that of the field.
pub const EXT_BASIS_NO_EMBEDDING: Status = 21;
/// The value does not lie in the subfield.
pub const EXT_BASIS_OUTSIDE_SUBFIELD: Status = 22;
/// Zero has no order.
pub const EXT_BASIS_ZERO_HAS_NO_ORDER: Status = 23;
/// The field is too large for the orders of its elements to be found.
pub const EXT_BASIS_DEGREE_LIMIT: Status = 24;
/// The field's elements do not fit the integers or the nibbles of a slice.
pub const EXT_BASIS_TOO_WIDE: Status = 25;
/// The r of x^r - 1 is zero, or above 2^26.
pub const EXT_BASIS_RING_SIZE: Status = 26;
/// Inverses modulo x^r - 1 need an odd prime r modulo which 2 has order r - 1.
pub const EXT_BASIS_RING_FACTORS: Status = 27;
/// A position, or the amount of a rotation, is not below r.
pub const EXT_BASIS_BAD_POSITION: Status = 28;
/// The scratch is too short.
pub const EXT_BASIS_SHORT_SCRATCH: Status = 29;
/// The value has no inverse modulo x^r - 1.
pub const EXT_BASIS_NO_INVERSE: Status = 30;
/// The matrix is singular.
pub const EXT_BASIS_SINGULAR: Status = 31;
/// A polynomial's last coefficient is zero, so it does not have the degree given with it.
pub const EXT_BASIS_LEADING_ZERO: Status = 32;
/// A point is repeated.
pub const EXT_BASIS_REPEATED_POINT: Status = 33;
/// The modulus is not an irreducible polynomial of the degree given with it.
pub const EXT_BASIS_BAD_MODULUS: Status = 34;
/// Every element is a root of the zero polynomial.
pub const EXT_BASIS_ZERO_POLYNOMIAL: Status = 35;

/// A static message for any status, known or not.
#[unsafe(no_mangle)]
pub extern "C" fn ext_basis_status_message(status: Status) -> *const c_char {
    let message = match status {
        EXT_BASIS_OK => c"success",
        EXT_BASIS_NULL_POINTER => c"a pointer is null",
        EXT_BASIS_MISALIGNED => c"a pointer is not aligned for its type",
        EXT_BASIS_WRONG_LENGTH => c"a length is not the one that the operation needs",
        EXT_BASIS_OVERLAP => c"an output overlaps another argument",
        EXT_BASIS_BAD_NAME => c"the name is no field",
        EXT_BASIS_FIELD_MISMATCH => c"the operands belong to different fields",
        EXT_BASIS_NOT_SUBFIELD => c"the operand's field is not a level of this tower",
        EXT_BASIS_DEGREE_MISMATCH => c"fields of different degrees are not isomorphic",
        EXT_BASIS_EXCESS_BITS => c"a value has bits at or above the degree of its field or ring",
        EXT_BASIS_INVALID_HEX => c"the text is not hexadecimal",
        EXT_BASIS_UNKNOWN_ORDER => c"the order is none of the EXT_BASIS_ORDER constants",
        EXT_BASIS_OUT_OF_RANGE => c"the index is beyond the last element",
        EXT_BASIS_DIVISION_BY_ZERO => c"division by zero",
        EXT_BASIS_NO_SOLUTION => c"z^2 + z = a has no solution: a has trace 1",
        EXT_BASIS_WRONG_ROOT => c"the root is not an image of the generator",
        EXT_BASIS_UNKNOWN_BACKEND => c"no back end has this name",
        EXT_BASIS_UNUSABLE_BACKEND => c"this CPU cannot run that back end",
        EXT_BASIS_OUT_OF_MEMORY => c"not enough memory for that many elements",
        EXT_BASIS_INTERNAL_ERROR => c"the library met a bug of its own",
        EXT_BASIS_TRANSFORM_SIZE => {
            c"the size is no power of two, or exceeds the number of elements"
        }
        EXT_BASIS_NO_EMBEDDING => c"the degree of the subfield does not divide that of the field",
        EXT_BASIS_OUTSIDE_SUBFIELD => c"the value does not lie in the subfield",
        EXT_BASIS_ZERO_HAS_NO_ORDER => c"zero has no order",
        EXT_BASIS_DEGREE_LIMIT => c"the field is too large for orders to be found",
        EXT_BASIS_TOO_WIDE => c"the field's elements do not fit that kind of slice",
        EXT_BASIS_RING_SIZE => c"the r of x^r - 1 must be from 1 to 2^26",
        EXT_BASIS_RING_FACTORS => c"inverses need an odd prime r modulo which 2 has order r - 1",
        EXT_BASIS_BAD_POSITION => c"a position or the amount of a rotation is not below r",
        EXT_BASIS_SHORT_SCRATCH => c"the scratch is too short",
        EXT_BASIS_NO_INVERSE => c"the value has no inverse modulo x^r - 1",
        EXT_BASIS_SINGULAR => c"the matrix is singular",
        EXT_BASIS_LEADING_ZERO => c"the divisor's last coefficient is zero",
        EXT_BASIS_REPEATED_POINT => c"a point is repeated",
        EXT_BASIS_BAD_MODULUS => c"the modulus is not an irreducible polynomial of that degree",
        EXT_BASIS_ZERO_POLYNOMIAL => c"every element is a root of the zero polynomial",
        _ => c"unknown status",
    };
    message.as_ptr()
}

/// A refused call. It depends only on public data.
pub(crate) struct Refusal(pub(crate) Status);

pub(crate) type Result<T = ()> = std::result::Result<T, Refusal>;

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self(match error {
            Error::FieldMismatch => EXT_BASIS_FIELD_MISMATCH,
            Error::NotSubfield => EXT_BASIS_NOT_SUBFIELD,
            Error::DegreeMismatch { .. } => EXT_BASIS_DEGREE_MISMATCH,
            Error::LengthMismatch { .. } | Error::Incomplete { .. } | Error::ShortOutput { .. } => {
                EXT_BASIS_WRONG_LENGTH
            }
            Error::ExcessBits { .. } => EXT_BASIS_EXCESS_BITS,
            Error::InvalidHex { .. } => EXT_BASIS_INVALID_HEX,
            Error::DivisionByZero => EXT_BASIS_DIVISION_BY_ZERO,
            Error::NoSolution => EXT_BASIS_NO_SOLUTION,
            Error::WrongRoot => EXT_BASIS_WRONG_ROOT,
            Error::OutOfMemory => EXT_BASIS_OUT_OF_MEMORY,
            Error::OutOfRange { .. } => EXT_BASIS_OUT_OF_RANGE,
            Error::TransformSize { .. } => EXT_BASIS_TRANSFORM_SIZE,
            Error::NoEmbedding { .. } => EXT_BASIS_NO_EMBEDDING,
            Error::ZeroHasNoOrder => EXT_BASIS_ZERO_HAS_NO_ORDER,
            Error::OrderLimit { .. } => EXT_BASIS_DEGREE_LIMIT,
            Error::TooWide { .. } => EXT_BASIS_TOO_WIDE,
            Error::ShortScratch { .. } => EXT_BASIS_SHORT_SCRATCH,
            Error::ZeroPolynomial => EXT_BASIS_ZERO_POLYNOMIAL,
            _ => EXT_BASIS_INTERNAL_ERROR,
        })
    }
}

impl From<cyclic::Error> for Refusal {
    fn from(error: cyclic::Error) -> Self {
        Self(match error {
            cyclic::Error::Length { .. } => EXT_BASIS_WRONG_LENGTH,
            cyclic::Error::ExcessBits => EXT_BASIS_EXCESS_BITS,
            cyclic::Error::RingSize { .. } => EXT_BASIS_RING_SIZE,
            cyclic::Error::RingFactors { .. } => EXT_BASIS_RING_FACTORS,
            cyclic::Error::Position => EXT_BASIS_BAD_POSITION,
            cyclic::Error::ShortScratch { .. } => EXT_BASIS_SHORT_SCRATCH,
            _ => EXT_BASIS_INTERNAL_ERROR,
        })
    }
}

pub(crate) fn require(condition: bool, otherwise: Status) -> Result {
    if condition {
        Ok(())
    } else {
        Err(Refusal(otherwise))
    }
}

/// Runs the body of an exported function, and stops any panic.
pub(crate) fn guard(body: impl FnOnce() -> Result) -> Status {
    match catch_unwind(AssertUnwindSafe(body)) {
        Ok(Ok(())) => EXT_BASIS_OK,
        Ok(Err(Refusal(status))) => status,
        Err(_) => EXT_BASIS_INTERNAL_ERROR,
    }
}

/// Like [`guard`], for a body that can also set a secret flag, which gives `failure` with no branch.
pub(crate) fn guard_secret(failure: Status, body: impl FnOnce(&mut Choice) -> Result) -> Status {
    let mut failed = Choice::from(0);
    match guard(|| body(&mut failed)) {
        EXT_BASIS_OK => Status::conditional_select(&EXT_BASIS_OK, &failure, failed),
        refusal => refusal,
    }
}

#[test]
fn a_panic_becomes_a_status() {
    assert_eq!(guard(|| panic!("planted")), EXT_BASIS_INTERNAL_ERROR);
}
