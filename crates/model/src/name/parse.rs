//! Reads names as people write them: in any letter case, with spaces around any part.

use super::notation::{bare_hex, is_decimal, polynomial, refuse, split};
use super::{
    Base, Constant, Extension, Letters, MAX_DEGREE, MAX_HEIGHT, MAX_NAME_LENGTH, Name, mistakes,
    steps,
};
use crate::NameError;
use crate::algebra::Bits;
use crate::error::quote;
use std::str::FromStr;

const BASES: &str = "`gnb:N[:T]`, `normal:N`, `normal:MODULUS[:ELEMENT]`, `poly:MODULUS`, `aes`, `ghash`, `wiedemann:M` or a degree alone";

impl FromStr for Name {
    type Err = NameError;

    fn from_str(text: &str) -> Result<Name, NameError> {
        Ok(with_letters(text)?.0)
    }
}

/// A name, and the letters that it was written in.
pub(super) fn with_letters(text: &str) -> Result<(Name, Letters), NameError> {
    if text.len() > MAX_NAME_LENGTH {
        return refuse(format!(
            "a field name may have at most {MAX_NAME_LENGTH} bytes"
        ));
    }
    let parts = split(text, '/');
    if parts.len() - 1 > MAX_HEIGHT {
        return refuse(format!("a tower may have at most {MAX_HEIGHT} steps"));
    }
    let first = parts[0].to_ascii_lowercase();
    let mut name = match split(&first, ':')[..] {
        ["wiedemann" | "binius", degree] => wiedemann(decimal(degree, "degree")?)?,
        _ => base(&first)?.into(),
    };
    let mut letters = Letters::of_base(&name.base, &first);
    for part in &parts[1..] {
        name.steps.push(steps::extension(part, &mut letters)?);
    }
    name.check_limits()?;
    Ok((name, letters))
}

/// GF(4), and then steps y² = g·y + 1, where g is the generator of the level below.
fn wiedemann(degree: usize) -> Result<Name, NameError> {
    Name::from(Base::Degree(degree)).check_limits()?;
    if !degree.is_power_of_two() {
        let reason =
            format!("the degree of a Wiedemann tower must be a power of two, not {degree}");
        return Err(NameError::new(reason)
            .suggesting([format!("wiedemann:{}", degree.next_power_of_two())]));
    }
    let step = |height: u32| {
        let generator = Constant::Coordinates(Bits::unit(1 << (height - 1)));
        Extension::Root(vec![(2, Constant::One), (1, generator), (0, Constant::One)])
    };
    Ok(Name {
        base: Base::Polynomial(Bits::all_ones(degree.min(2) + 1)),
        steps: (1..degree.ilog2()).map(step).collect(),
    })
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
            modulus: modulus("normal", f)?,
            element: None,
        },
        ["normal", f, a] => {
            let modulus = modulus("normal", f)?;
            let element = element(a, &modulus)?;
            Base::Normal { modulus, element }
        }
        ["poly", f] => Base::Polynomial(modulus("poly", f)?),
        ["aes"] => Base::Polynomial(Bits::from_ones([8, 4, 3, 1, 0])),
        ["ghash"] => Base::Polynomial(Bits::from_ones([128, 7, 2, 1, 0])),
        _ if let Some(error) = mistakes::no_basis(text) => return Err(error),
        _ => return refuse(format!("{} is not a base: expected {BASES}", quote(text))),
    })
}

/// The modulus after `keyword`.
fn modulus(keyword: &str, text: &str) -> Result<Bits, NameError> {
    if let Some(error) = mistakes::ambiguous_modulus(keyword, text)
        .or_else(|| mistakes::hex_without_prefix(keyword, text))
    {
        return Err(error);
    }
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
fn element(text: &str, modulus: &Bits) -> Result<Option<Bits>, NameError> {
    let element = match text {
        "0" => Bits::default(),
        "1" => Bits::unit(0),
        _ if is_decimal(text)
            || bare_hex(text).is_some_and(|hex| hex.bit_len() < modulus.bit_len()) =>
        {
            let forms = "write hex with `0x`, or a polynomial such as `x^3+x`";
            return refuse(format!("the element {} is ambiguous: {forms}", quote(text)));
        }
        _ => polynomial(text)?,
    };
    Ok((element != Bits::unit(1)).then_some(element))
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
