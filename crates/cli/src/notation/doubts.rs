//! Input that has a meaning but is often meant otherwise, and the notes that say so.

use super::quote;
use crate::note;
use num_bigint::BigUint;
use std::fmt;
use std::io::Write;
use std::mem::{Discriminant, discriminant};

/// A value that the user may have meant otherwise than it was read.
#[derive(Debug)]
pub(crate) enum Doubt {
    /// A bare `1` was read as coordinates that are not the field's one.
    BareOne,
    /// `0b` and these binary digits were read as binary, though bare numbers are hex.
    ReadAsBinary(String),
    /// `0b` and these binary digits were read as hex.
    ReadAsHex(String),
    /// The field's name writes a generator in the letter `typed`, which expressions read otherwise. They call that
    /// generator `usual`.
    Letter { typed: String, usual: String },
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let readings = |digits: &str| {
            let binary = BigUint::parse_bytes(digits.as_bytes(), 2).unwrap_or_default();
            [
                format!("0b{digits}"),
                format!("{binary:#x}"),
                format!("0xb{digits}"),
            ]
            .map(|text| quote(&text))
        };
        match self {
            Self::BareOne => f.write_str(
                "with --format, `1` is the coordinates 0x1; write `one` for the field's one",
            ),
            Self::ReadAsBinary(digits) => {
                let [typed, binary, hex] = readings(digits);
                write!(
                    f,
                    "{typed} was read as binary, which is {binary}; for hex, write {hex}"
                )
            }
            Self::ReadAsHex(digits) => {
                let [typed, binary, hex] = readings(digits);
                write!(
                    f,
                    "{typed} was read as hex, which is {hex}; for binary, which is {binary}, use `--format bin`"
                )
            }
            Self::Letter { typed, usual } => write!(
                f,
                "`{typed}` was not read as the generator that has this letter in the field's name; for that, write `{usual}`"
            ),
        }
    }
}

/// Gives one note for each kind of doubt, however many values raise it.
pub(crate) struct Notes<'a> {
    out: &'a mut dyn Write,
    given: Vec<Discriminant<Doubt>>,
}

impl<'a> Notes<'a> {
    pub(crate) fn new(out: &'a mut dyn Write) -> Self {
        Self {
            out,
            given: Vec::new(),
        }
    }

    pub(crate) fn raise<'d>(&mut self, doubts: impl IntoIterator<Item = &'d Doubt>) {
        for doubt in doubts {
            if !self.given.contains(&discriminant(doubt)) {
                self.given.push(discriminant(doubt));
                note(self.out, format_args!("{doubt}"));
            }
        }
    }
}
