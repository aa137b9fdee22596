//! The names for the message of an error about two fields.
//!
//! Programs match on those errors as variants without fields, so the errors cannot hold the names. Each thread
//! remembers the last pair for each kind instead.

use crate::Error;
use std::{cell::RefCell, fmt};

thread_local! {
    static LAST: RefCell<[String; 2]> = const { RefCell::new([const { String::new() }; 2]) };
}

/// Which of the two kinds of error this is.
fn slot(error: Error) -> usize {
    usize::from(error == Error::NotSubfield)
}

/// Notes the names of the two fields that `error` is about.
#[cold]
pub(crate) fn remember(error: Error, names: [&str; 2]) {
    // A thread that is ending has no memory left for them.
    let _ = LAST.try_with(|last| {
        last.borrow_mut()[slot(error)] = format!("`{}` and `{}`", names[0], names[1])
    });
}

pub(crate) fn describe(error: Error, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    match LAST.try_with(|last| last.borrow()[slot(error)].clone()) {
        Ok(names) if !names.is_empty() => write!(f, " (most recently {names})"),
        _ => Ok(()),
    }
}
