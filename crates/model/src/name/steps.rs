//! Reads the steps of a name.

use super::notation::{exponent, power, prefixed, refuse, split, terms};
use super::{Constant, Extension};
use crate::NameError;
use crate::algebra::Bits;
use crate::error::quote;

const STEPS: &str =
    "`as[:C]`, `kummer[:C]`, `witt`, `witt:paper`, `ext:POLYNOMIAL` or `basis:V0,V1,…`";

pub(super) fn extension(text: &str) -> Result<Extension, NameError> {
    Ok(match split(text, ':')[..] {
        [""] => return refuse(format!("a `/` must be followed by a step: {STEPS}")),
        ["as"] => Extension::ArtinSchreier(Constant::Generator),
        ["as", c] => Extension::ArtinSchreier(constant(c)?),
        ["kummer"] => Extension::Kummer(Constant::Generator),
        ["kummer", c] => Extension::Kummer(constant(c)?),
        ["witt"] => Extension::Witt,
        ["witt", "paper"] => Extension::WittPaper,
        ["ext", polynomial] => root(polynomial)?,
        ["basis", values] => Extension::Basis(
            split(values, ',')
                .into_iter()
                .map(constant)
                .collect::<Result<_, _>>()?,
        ),
        _ => return refuse(format!("{} is not a step: expected {STEPS}", quote(text))),
    })
}

fn constant(text: &str) -> Result<Constant, NameError> {
    match (text, prefixed(text)) {
        ("0", _) => Ok(Constant::Coordinates(Bits::default())),
        ("1", _) => Ok(Constant::One),
        (_, Some(coordinates)) => coordinates.map(Constant::Coordinates),
        _ => refuse(format!(
            "{} is not a constant: expected `1`, or hex coordinates that start with `0x`",
            quote(text)
        )),
    }
}

/// A polynomial in y, whose terms may come in any order.
fn root(text: &str) -> Result<Extension, NameError> {
    let (mut seen, mut polynomial) = (Bits::default(), Vec::new());
    for term in terms(text) {
        let malformed = || {
            NameError::new(format!(
                "{} is not a term: expected one such as `y^3`, `0x2*y` or `0x80`",
                quote(&term)
            ))
        };
        let (coefficient, digits) = match term.find('y') {
            None => (constant(&term).map_err(|_| malformed())?, "0"),
            Some(start) => {
                let (_, digits) = power(&term[start..]).ok_or_else(malformed)?;
                match term[..start].trim_end() {
                    "" => (Constant::One, digits),
                    factor => (
                        constant(factor.strip_suffix('*').unwrap_or(factor).trim_end())?,
                        digits,
                    ),
                }
            }
        };
        let exponent = exponent(digits, &mut seen, text)?;
        if coefficient != Constant::Coordinates(Bits::default()) {
            polynomial.push((exponent, coefficient));
        }
    }
    polynomial.sort_by_key(|&(exponent, _)| std::cmp::Reverse(exponent));
    match polynomial.first() {
        Some((2.., _)) => Ok(Extension::Root(polynomial)),
        _ => refuse(format!(
            "the polynomial {} must have degree 2 or more in y",
            quote(text)
        )),
    }
}
