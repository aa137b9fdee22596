//! Comparing results, and saying how they differ.

use ext_basis::subtle::CtOption;
use std::fmt;

/// A result that differs from the reference's, or an operation that was wrongly refused.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mismatch(pub(crate) String);

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Mismatch {}

impl From<ext_basis::Error> for Mismatch {
    fn from(error: ext_basis::Error) -> Self {
        Self(format!("an operation was refused: {error}"))
    }
}

pub(crate) fn compare(operation: &str, found: &[u64], expected: &[u64]) -> Result<(), Mismatch> {
    match (0..found.len().max(expected.len())).find(|&i| found.get(i) != expected.get(i)) {
        None => Ok(()),
        Some(i) => Err(Mismatch(format!(
            "{operation}: word {i} is {:x?}, not {:x?}",
            found.get(i),
            expected.get(i)
        ))),
    }
}

/// Compares a checked result, which must be present exactly if `valid`.
pub(crate) fn compare_checked<T>(
    operation: &str,
    found: CtOption<T>,
    valid: bool,
    same: impl FnOnce(T) -> Result<(), Mismatch>,
) -> Result<(), Mismatch> {
    compare(
        &format!("whether {operation} succeeds"),
        &[found.is_some().unwrap_u8().into()],
        &[valid.into()],
    )?;
    found.into_option().map_or(Ok(()), same)
}

pub(crate) fn is_zero(words: &[u64]) -> bool {
    words.iter().all(|&word| word == 0)
}
