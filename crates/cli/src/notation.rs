//! How the command reads and prints values.

use anyhow::{Result, anyhow};
use ext_basis::{Element, Error, Field, Order};
use std::io::{self, Write};

/// The order of a value's bits.
#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
pub enum Notation {
    /// Bit i is coordinate i
    #[default]
    Native,
    /// As in FIPS 186 and X9.62: reversed in a normal basis, native in any other
    Fips,
}

impl Notation {
    fn order(self) -> Order {
        match self {
            Self::Native => Order::Native,
            Self::Fips => Order::Fips,
        }
    }

    /// Reads hex in either case, with or without `0x`, in groups or not.
    pub fn read(self, field: &Field, text: &str) -> Result<Element> {
        // Values copied from a typeset standard have spaces of other kinds.
        let text = text.replace(char::is_whitespace, " ");
        field
            .from_hex(&text, self.order())
            .map_err(|error| match error {
                Error::InvalidHex { position, .. } => {
                    let found = text.get(position..).and_then(|rest| rest.chars().next());
                    anyhow!("expected a hexadecimal digit, found {}", describe(found))
                }
                error => error.into(),
            })
    }

    /// Prints a line of `0x` and the fewest digits.
    pub fn write(self, out: &mut dyn Write, value: &Element) -> io::Result<()> {
        match value.to_hex(self.order()).trim_start_matches('0') {
            "" => writeln!(out, "0x0"),
            digits => writeln!(out, "0x{digits}"),
        }
    }
}

/// Names an unexpected character, visibly even if it is invisible.
pub(crate) fn describe(found: Option<char>) -> String {
    match found {
        None => "nothing".into(),
        Some(character) if character.is_ascii_graphic() => format!("`{character}`"),
        Some(character) => format!("{character:?} (U+{:04X})", u32::from(character)),
    }
}
