//! The options that choose a notation, and the notes on what they leave open.

use super::Notation;
use crate::note;
use anyhow::{Result, ensure};
use ext_basis::{Field, Order};
use ext_basis_model::name::Letters;
use std::io::Write;

/// The order of a value's bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum BitOrder {
    /// Bit i is coordinate i (the default)
    Native,
    /// As in FIPS 186 and X9.62: reversed in a normal basis, native in any other
    Fips,
    /// All the bytes, as GCM prints them
    Ghash,
    /// All the bytes, as RFC 8452 prints them
    Polyval,
}

/// How values are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// Hexadecimal, as in 0xc
    Hex,
    /// Decimal, as in 12
    Dec,
    /// Binary, as in 0b1100
    Bin,
    /// A polynomial in the generators, as in x^3 + x^2
    Poly,
}

/// What `calc` and `convert` take to read and print values.
#[derive(Clone, Copy, Debug, Default, clap::Args)]
pub struct Style {
    /// The order of the bits in the values read and printed
    #[arg(long, value_enum, ignore_case = true)]
    pub order: Option<BitOrder>,

    /// How bare numbers are read, and answers printed
    #[arg(long, value_enum, ignore_case = true)]
    pub format: Option<Format>,
}

impl Style {
    pub(super) fn order(self) -> Order {
        match self.order {
            None | Some(BitOrder::Native) => Order::Native,
            Some(BitOrder::Fips) => Order::Fips,
            Some(BitOrder::Ghash) => Order::Ghash,
            Some(BitOrder::Polyval) => Order::Polyval,
        }
    }

    /// Whether values are strings of bytes, and not integers.
    pub(crate) fn is_bytes(self) -> bool {
        matches!(self.order, Some(BitOrder::Ghash | BitOrder::Polyval))
    }

    /// The radix of bare numbers, if the user has chosen one.
    pub(crate) fn radix(self) -> Option<u32> {
        match self.format? {
            Format::Hex => Some(16),
            Format::Dec => Some(10),
            Format::Bin => Some(2),
            Format::Poly => None,
        }
    }

    /// Refuses options that do not go together.
    pub fn check(self) -> Result<()> {
        ensure!(
            !self.is_bytes() || !matches!(self.radix(), Some(2 | 10)),
            "in this order a value is bytes in hex: choose `--format hex` or `poly`"
        );
        Ok(())
    }

    /// The notation for the field with this name. It notes where people often mean something else by the name.
    pub(crate) fn notation(self, name: &str, notes: &mut dyn Write) -> Result<Notation> {
        let field = noted_field(name, notes)?;
        if typed_base(name).eq_ignore_ascii_case("ghash")
            && self.order.is_none()
            && self.format != Some(Format::Poly)
        {
            note(
                notes,
                format_args!("values are not in GCM's byte order; for that, add `--order ghash`"),
            );
        }
        Ok(Notation {
            letters: Letters::of(name),
            ..Notation::new(&field, self)
        })
    }
}

fn typed_base(name: &str) -> &str {
    let base = name.split('/').next().unwrap_or_default();
    base.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}')
}

/// The field with this name. It notes which basis a bare degree picked, since people often expect another.
pub(crate) fn noted_field(name: &str, notes: &mut dyn Write) -> Result<Field> {
    let field = Field::new(name)?;
    if typed_base(name).bytes().all(|byte| byte.is_ascii_digit()) {
        let hint = if field.degree() == 8 {
            "; the field of AES is `aes`"
        } else {
            ""
        };
        note(
            notes,
            format_args!("`{}` picked the basis `{field}`{hint}", name.trim()),
        );
    }
    Ok(field)
}
