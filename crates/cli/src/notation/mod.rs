//! How the command reads and prints values.

mod monomials;
mod style;

pub use style::{BitOrder, Format, Style};

use anyhow::{Result, anyhow, bail, ensure};
use ext_basis::{Element, Error, Field};
use monomials::Monomials;
use num_bigint::BigUint;
use std::cell::OnceCell;
use std::io::{self, Write};

/// The values of one field, in one style.
pub struct Notation {
    field: Field,
    style: Style,
    generators: OnceCell<Vec<(Element, usize)>>,
    monomials: OnceCell<Monomials>,
}

impl Notation {
    /// The notation for `field`.
    pub fn new(field: &Field, style: Style) -> Self {
        Self {
            field: field.clone(),
            style,
            generators: OnceCell::new(),
            monomials: OnceCell::new(),
        }
    }

    pub(crate) fn field(&self) -> &Field {
        &self.field
    }

    pub(crate) fn style(&self) -> Style {
        self.style
    }

    /// Reads a number in the style's radix, which is hex by default, or in that of its prefix. Its digits may be in
    /// groups.
    pub fn read(&self, text: &str) -> Result<Element> {
        let radix = self.style.radix().unwrap_or(16);
        match prefixed(text.trim_start()) {
            // In hex, `0b` is two digits.
            Some((2, digits)) if radix != 16 => self.read_digits(2, digits),
            Some((16, _)) => self.read_digits(16, text),
            _ => self.read_digits(radix, text),
        }
    }

    pub(crate) fn read_digits(&self, radix: u32, text: &str) -> Result<Element> {
        if radix == 16 {
            // Values copied from a typeset standard have spaces of other kinds.
            return self.read_hex(&text.replace(char::is_whitespace, " "));
        }
        ensure!(
            !self.style.is_bytes(),
            "in this order a value is bytes in hex"
        );
        let digits = text.replace(|c: char| c.is_whitespace() || c == '_', "");
        let stray = digits.chars().find(|c| !c.is_digit(radix));
        if stray.is_some() || digits.is_empty() {
            bail!(
                "expected a {} digit, found {}",
                if radix == 2 { "binary" } else { "decimal" },
                describe(stray)
            );
        }
        // More digits than the degree are too many in any radix, and slow to convert.
        let digits = digits.trim_start_matches('0');
        let number = BigUint::parse_bytes(
            &digits.as_bytes()[..digits.len().min(self.field.degree() + 1)],
            radix,
        );
        self.read_hex(&format!("{:x}", number.unwrap_or_default()))
    }

    fn read_hex(&self, text: &str) -> Result<Element> {
        self.field
            .from_hex(text, self.style.order())
            .map_err(|error| match error {
                Error::InvalidHex { position, .. } => {
                    let found = text.get(position..).and_then(|rest| rest.chars().next());
                    anyhow!("expected a hexadecimal digit, found {}", describe(found))
                }
                Error::LengthMismatch {
                    expected, found, ..
                } => anyhow!("in this order a value has all its {expected} digits, not {found}"),
                error => error.into(),
            })
    }

    fn generators(&self) -> &[(Element, usize)] {
        self.generators.get_or_init(|| self.field.generators())
    }

    /// The generator that a lower-case name stands for: `x` or `a` is the base's, `y1`, `y2`, … are the roots, and `y` is
    /// the last of those. `None` if it is no such name.
    pub(crate) fn generator(&self, name: &str) -> Option<Result<Element>> {
        let index = match name {
            "x" | "a" | "α" | "alpha" => return Some(Ok(self.generators()[0].0.clone())),
            "y" => self.generators().len() - 1,
            _ => name.strip_prefix('y')?.parse().ok()?,
        };
        let roots = &self.generators()[1..];
        let root = index.checked_sub(1).and_then(|index| roots.get(index));
        Some(root.map(|(root, _)| root.clone()).ok_or_else(|| {
            anyhow!(
                "there is no root `{name}`: this field adjoins {}",
                roots.len()
            )
        }))
    }

    /// Prints a value on a line.
    pub fn write(&self, out: &mut dyn Write, value: &Element) -> io::Result<()> {
        let hex = value.to_hex(self.style.order());
        match self.style.format {
            Some(Format::Poly) => {
                let monomials = self
                    .monomials
                    .get_or_init(|| Monomials::new(&self.field, self.generators()));
                writeln!(out, "{}", monomials.spell(value))
            }
            _ if self.style.is_bytes() => writeln!(out, "0x{hex}"),
            None | Some(Format::Hex) => writeln!(
                out,
                "0x{}{}",
                hex[..hex.len() - 1].trim_start_matches('0'),
                &hex[hex.len() - 1..]
            ),
            _ => self.write_polynomial(
                out,
                &BigUint::parse_bytes(hex.as_bytes(), 16).unwrap_or_default(),
            ),
        }
    }

    /// Prints the polynomial over GF(2) with these coefficients on a line, as a name takes its modulus.
    pub(crate) fn write_polynomial(
        &self,
        out: &mut dyn Write,
        coefficients: &BigUint,
    ) -> io::Result<()> {
        match self.style.format.unwrap_or(Format::Hex) {
            Format::Hex => writeln!(out, "{coefficients:#x}"),
            Format::Dec => writeln!(out, "{coefficients}"),
            Format::Bin => writeln!(out, "{coefficients:#b}"),
            Format::Poly => writeln!(
                out,
                "{}",
                monomials::sum(coefficients, &[("x".into(), usize::MAX)])
            ),
        }
    }
}

/// The radix and the digits of a number that starts with `0x` or `0b`.
pub(crate) fn prefixed(text: &str) -> Option<(u32, &str)> {
    match text.split_at_checked(2)? {
        ("0x" | "0X", digits) => Some((16, digits)),
        ("0b" | "0B", digits) => Some((2, digits)),
        _ => None,
    }
}

/// The integer with these little-endian words.
pub(crate) fn integer(words: &[u64]) -> BigUint {
    BigUint::from_bytes_le(&Vec::from_iter(
        words.iter().flat_map(|word| word.to_le_bytes()),
    ))
}

/// Names an unexpected character, visibly even if it is invisible.
pub(crate) fn describe(found: Option<char>) -> String {
    match found {
        None => "nothing".into(),
        Some(character) if character.is_ascii_graphic() => format!("`{character}`"),
        Some(character) => format!("{character:?} (U+{:04X})", u32::from(character)),
    }
}
