//! Reads names as people write them: in any letter case, with spaces around any part.

use super::{Base, Constant, Extension, MAX_DEGREE, MAX_HEIGHT, MAX_NAME_LENGTH, Name};
use crate::NameError;
use crate::algebra::Bits;
use crate::error::quote;
use std::str::FromStr;

const BASES: &str =
    "`gnb:N[:T]`, `normal:N`, `normal:MODULUS[:ELEMENT]`, `poly:MODULUS` or a degree alone";
const STEPS: &str = "`as[:C]`, `kummer[:C]`, `witt` or `witt:paper`";

impl FromStr for Name {
    type Err = NameError;

    fn from_str(text: &str) -> Result<Name, NameError> {
        if text.len() > MAX_NAME_LENGTH {
            return refuse(format!(
                "a field name may have at most {MAX_NAME_LENGTH} bytes"
            ));
        }
        let text = text.to_ascii_lowercase();
        let parts = split(&text, '/');
        if parts.len() - 1 > MAX_HEIGHT {
            return refuse(format!("a tower may have at most {MAX_HEIGHT} steps"));
        }
        let base = base(parts[0])?;
        let steps = parts[1..]
            .iter()
            .map(|part| extension(part))
            .collect::<Result<_, _>>()?;
        let name = Name { base, steps };
        name.check_limits()?;
        Ok(name)
    }
}

fn refuse<T>(reason: String) -> Result<T, NameError> {
    Err(NameError::new(reason))
}

/// The parts between separators, without the spaces and byte-order marks around them.
fn split(text: &str, separator: char) -> Vec<&str> {
    let blank = |c: char| c.is_whitespace() || c == '\u{feff}';
    text.split(separator)
        .map(|part| part.trim_matches(blank))
        .collect()
}

fn base(text: &str) -> Result<Base, NameError> {
    Ok(match split(text, ':')[..] {
        [""] => return refuse(format!("the name has no base: expected {BASES}")),
        [m] if is_decimal(m) => Base::Degree(decimal(m, "degree")?),
        ["gnb", n] => Base::Gaussian {
            n: decimal(n, "degree")?,
            t: None,
        },
        ["gnb", n, t] => Base::Gaussian {
            n: decimal(n, "degree")?,
            t: Some(decimal(t, "Gaussian type")?),
        },
        ["normal", n] if is_decimal(n) => Base::Lightest(decimal(n, "degree")?),
        ["normal", f] => Base::Normal {
            modulus: modulus(f)?,
            element: None,
        },
        ["normal", f, a] => Base::Normal {
            modulus: modulus(f)?,
            element: element(a)?,
        },
        ["poly", f] => Base::Polynomial(modulus(f)?),
        _ => return refuse(format!("{} is not a base: expected {BASES}", quote(text))),
    })
}

fn extension(text: &str) -> Result<Extension, NameError> {
    Ok(match split(text, ':')[..] {
        [""] => return refuse(format!("a `/` must be followed by a step: {STEPS}")),
        ["as"] => Extension::ArtinSchreier(Constant::Generator),
        ["as", c] => Extension::ArtinSchreier(constant(c)?),
        ["kummer"] => Extension::Kummer(Constant::Generator),
        ["kummer", c] => Extension::Kummer(constant(c)?),
        ["witt"] => Extension::Witt,
        ["witt", "paper"] => Extension::WittPaper,
        _ => return refuse(format!("{} is not a step: expected {STEPS}", quote(text))),
    })
}

fn constant(text: &str) -> Result<Constant, NameError> {
    match text {
        "0" => Ok(Constant::Coordinates(Bits::default())),
        "1" => Ok(Constant::One),
        _ if text.starts_with("0x") => hex(text).map(Constant::Coordinates),
        _ => refuse(format!(
            "{} is not a constant: expected `1`, or hex coordinates that start with `0x`",
            quote(text)
        )),
    }
}

fn modulus(text: &str) -> Result<Bits, NameError> {
    let modulus = polynomial(text)?;
    if modulus.bit_len() <= 1 {
        return refuse(format!(
            "the modulus {} is the constant {modulus:x}: the degree must be from 1 to {MAX_DEGREE}",
            quote(text)
        ));
    }
    Ok(modulus)
}

/// A normal element, or `None` for x.
fn element(text: &str) -> Result<Option<Bits>, NameError> {
    let element = match text {
        "0" => Bits::default(),
        "1" => Bits::unit(0),
        _ if is_decimal(text) => {
            let forms = "write hex with `0x`, or a polynomial such as `x^3+x`";
            return refuse(format!("the element {} is ambiguous: {forms}", quote(text)));
        }
        _ => polynomial(text)?,
    };
    Ok((element != Bits::unit(1)).then_some(element))
}

/// Hex, a sum of powers of x, or a list of exponents.
fn polynomial(text: &str) -> Result<Bits, NameError> {
    if text.starts_with("0x") {
        return hex(text);
    }
    let malformed = || {
        let forms = "exponents (`8,4,3,1,0`), hex (`0x11b`) or terms (`x^8+x^4+x^3+x+1`)";
        refuse(format!(
            "{} is not a polynomial: expected {forms}",
            quote(text)
        ))
    };
    let as_terms = text.contains(['x', '+']);
    let mut polynomial = Bits::default();
    for part in split(text, if as_terms { '+' } else { ',' }) {
        let digits = match split(part, '^')[..] {
            _ if !as_terms => part,
            ["1"] => "0",
            ["x"] => "1",
            ["x", digits] => digits,
            _ => return malformed(),
        };
        if !is_decimal(digits) {
            return malformed();
        }
        let Ok(exponent @ 0..=MAX_DEGREE) = digits.parse() else {
            let digits = quote(digits);
            return refuse(format!(
                "the exponent {digits} is above the greatest degree, {MAX_DEGREE}"
            ));
        };
        if polynomial.get(exponent) {
            return refuse(format!(
                "the exponent {exponent} is repeated in {}",
                quote(text)
            ));
        }
        polynomial.flip(exponent);
    }
    Ok(polynomial)
}

/// Hex digits after `0x`, in groups or not.
fn hex(text: &str) -> Result<Bits, NameError> {
    let digits = text["0x".len()..]
        .chars()
        .filter(|&c| c != '_' && !c.is_whitespace());
    let digits: Option<Vec<u32>> = digits.map(|c| c.to_digit(16)).collect();
    let Some(digits) = digits.filter(|digits| !digits.is_empty()) else {
        return refuse(format!("{} is not a hex number", quote(text)));
    };
    let word = |digits: &[u32]| {
        digits
            .iter()
            .fold(0, |word, &digit| (word << 4) | u64::from(digit))
    };
    Ok(Bits::from_words(
        &digits.rchunks(16).map(word).collect::<Vec<u64>>(),
    ))
}

fn is_decimal(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn decimal(text: &str, what: &str) -> Result<usize, NameError> {
    match text.parse::<u32>() {
        _ if text.is_empty() => refuse(format!("the {what} is missing")),
        _ if !is_decimal(text) => refuse(format!(
            "the {what} {} is not a decimal number",
            quote(text)
        )),
        Ok(number) => Ok(number as usize),
        Err(_) => refuse(format!("the {what} {} is far too large", quote(text))),
    }
}
