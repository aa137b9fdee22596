//! Why a search or a count is refused.

use super::exhaustive::{self, Refusal};
use super::{Search, Shape};
use ext_basis_model::measures::TooLargeToCount;
use ext_basis_model::name::MAX_DEGREE;
use std::fmt;

/// Why a search or a count is refused. Its message names the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Cause);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    /// The field's degree is out of range.
    Degree(usize),
    /// The number of bases to list is out of range.
    Limit(usize),
    /// The degree of the shape's step does not divide the field's degree.
    Indivisible(usize, Shape),
    /// A base of this odd degree has no Kummer extension.
    AllCubes(usize),
    /// An exhaustive search could not finish. Holds the degree of the field, and that of the base.
    Endless(usize, usize),
    /// The field is too large to write its tables out.
    TooLargeToCount(TooLargeToCount),
}

impl From<Cause> for Error {
    fn from(cause: Cause) -> Self {
        Self(cause)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Cause::Degree(m) => write!(f, "the degree must be from 1 to {MAX_DEGREE}, not {m}"),
            Cause::Limit(limit) => {
                write!(
                    f,
                    "a search lists from 1 to {} bases, not {limit}",
                    Search::MAX_LIMIT
                )
            }
            Cause::Indivisible(m, shape) => write!(
                f,
                "no basis of degree {m} has the shape `{shape}`, because {} does not divide {m}",
                shape.degree()
            ),
            Cause::AllCubes(n) => Refusal::AllCubes(n).fmt(f),
            Cause::Endless(m, n) => {
                write!(
                    f,
                    "an exhaustive search cannot finish: GF(2^{n}) has about 2^{} elements to try, \
                     and the limit is a base of degree {}",
                    n - 1,
                    exhaustive::MAX_DEGREE
                )?;
                let finishes = |&shape: &Shape| {
                    shape
                        .base_degree(m)
                        .is_ok_and(|n| n <= exhaustive::MAX_DEGREE)
                };
                match Shape::ALL.into_iter().find(finishes) {
                    Some(shape) => write!(f, "; try the shape `{shape}`"),
                    None => Ok(()),
                }
            }
            Cause::TooLargeToCount(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for Error {}
