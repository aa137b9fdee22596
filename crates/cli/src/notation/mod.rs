//! How the command reads and prints values.

mod doubts;
mod generators;
mod monomials;
mod style;
mod terms;

pub(crate) use doubts::{Doubt, Notes};
pub(crate) use style::noted_field;
pub use style::{BitOrder, Format, Style};

use anyhow::{Context, Result, anyhow, bail, ensure};
use ext_basis::{Element, Error, Field};
use ext_basis_model::name::Letters;
use monomials::Monomials;
use num_bigint::BigUint;
use std::cell::OnceCell;
use std::io::{self, Write};

/// The values of one field, in one style.
pub struct Notation {
    field: Field,
    style: Style,
    /// Those in which the field's name was typed.
    letters: Letters,
    generators: OnceCell<Vec<(Element, usize)>>,
    monomials: OnceCell<Monomials>,
}

impl Notation {
    /// The notation for `field`.
    pub fn new(field: &Field, style: Style) -> Self {
        Self {
            field: field.clone(),
            style,
            letters: Letters::default(),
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
    /// groups. It also reads coefficients in brackets.
    pub fn read(&self, text: &str) -> Result<Element> {
        if text.trim_start().starts_with('[') {
            return self.read_coefficients(text.trim());
        }
        let radix = self.style.radix().unwrap_or(16);
        match prefixed(text.trim_start()) {
            // In hex, `0b` is two digits.
            Some((2, digits)) if radix != 16 => self.read_digits(2, digits),
            Some((16, _)) => self.read_digits(16, text),
            _ => self.read_digits(radix, text),
        }
    }

    /// The doubt, if [`read`](Self::read) takes as hex what may be meant as binary.
    pub(crate) fn doubt_in_reading(&self, text: &str) -> Option<Doubt> {
        let digits = match self.style.format {
            _ if self.style.is_bytes() => None,
            None => binary_digits(text),
            Some(Format::Hex) => self.binary_digits_among_hex(text),
            Some(_) => None,
        };
        digits.map(Doubt::ReadAsHex)
    }

    /// The digits after `0b`, if a value among hex ones may be binary. One that has as many digits as the field's
    /// values is hex: dumps and test vectors are written so, and one in 256 of them starts with `0b`.
    pub(crate) fn binary_digits_among_hex(&self, text: &str) -> Option<String> {
        binary_digits(text)
            .filter(|digits| "0b".len() + digits.len() != self.field.degree().div_ceil(4))
    }

    /// Reads `[1, 1, 0, 1]` or `[1 1 0 1]` as 1 + x + x³, in every order and format.
    pub(crate) fn read_coefficients(&self, text: &str) -> Result<Element> {
        let name = self.field.name();
        ensure!(
            name.starts_with("poly") && !name.contains('/'),
            "a list of coefficients is ambiguous except in a polynomial basis without steps: write coordinates with `0x`"
        );
        let list = text
            .strip_prefix('[')
            .and_then(|rest| rest.strip_suffix(']'));
        let list = list
            .context("a list of coefficients must end with `]`")?
            .trim();
        let degree = self.field.degree();
        let mut words = vec![0; degree.div_ceil(64)];
        let entries: Vec<&str> = if list.contains(',') {
            list.split_terminator(',').map(str::trim).collect()
        } else {
            list.split_whitespace().collect()
        };
        for (exponent, entry) in entries.into_iter().enumerate() {
            match entry {
                "0" => {}
                "1" if exponent < degree => words[exponent / 64] |= 1 << (exponent % 64),
                "1" => bail!(
                    "the list has a term x^{exponent}, at or above the field's degree, {degree}"
                ),
                "" => bail!("the list lacks the coefficient of x^{exponent}"),
                _ => bail!(
                    "a list holds the coefficients 0 and 1 from the constant up, not {}",
                    quote(entry)
                ),
            }
        }
        Ok(self.field.from_words(&words)?)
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

    /// Prints a value on a line.
    pub fn write(&self, out: &mut dyn Write, value: &Element) -> io::Result<()> {
        writeln!(out, "{}", self.spell(value))
    }

    pub(crate) fn spell(&self, value: &Element) -> String {
        let hex = value.to_hex(self.style.order());
        match self.style.format {
            Some(Format::Poly) => self
                .monomials
                .get_or_init(|| Monomials::new(&self.field, self.generators()))
                .spell(value),
            _ if self.style.is_bytes() => format!("0x{hex}"),
            None | Some(Format::Hex) => format!(
                "0x{}{}",
                hex[..hex.len() - 1].trim_start_matches('0'),
                &hex[hex.len() - 1..]
            ),
            _ => self.spell_modulus(&BigUint::parse_bytes(hex.as_bytes(), 16).unwrap_or_default()),
        }
    }

    /// The polynomial over GF(2) with these coefficients, as a name takes its modulus.
    pub(crate) fn spell_modulus(&self, coefficients: &BigUint) -> String {
        match self.style.format.unwrap_or(Format::Hex) {
            Format::Hex => format!("{coefficients:#x}"),
            Format::Dec => coefficients.to_string(),
            Format::Bin => format!("{coefficients:#b}"),
            Format::Poly => monomials::sum(coefficients, &[("x".into(), usize::MAX)]),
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

/// The digits after `0b`, without what groups them, if they are a binary number.
fn binary_digits(text: &str) -> Option<String> {
    let (2, digits) = prefixed(text.trim_start())? else {
        return None;
    };
    let digits = digits.replace(|c: char| c.is_whitespace() || c == '_', "");
    (!digits.is_empty() && digits.chars().all(|c| c.is_digit(2))).then_some(digits)
}

/// The integer with these little-endian words.
pub(crate) fn integer(words: &[u64]) -> BigUint {
    BigUint::from_bytes_le(&Vec::from_iter(
        words.iter().flat_map(|word| word.to_le_bytes()),
    ))
}

/// A word, cut short enough for a message.
pub(crate) fn quote(word: &str) -> String {
    match word.split_at(word.floor_char_boundary(40)) {
        (_, "") => format!("`{word}`"),
        (start, _) => format!("`{start}...`"),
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
