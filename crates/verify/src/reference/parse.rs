//! Resolved names: a base, then any number of `/step`s.

use super::poly::Poly;
use super::{Error, MAX_DEGREE, Reference};

pub(super) fn field(name: &str) -> Result<Reference, Error> {
    let mut parts = name.split('/');
    let base = parts.next().unwrap_or_default();
    let mut field = match base.split(':').collect::<Vec<_>>()[..] {
        ["gnb", n, t] => Reference::gaussian(number(n)?, number(t)?),
        ["normal", f] => Reference::normal(polynomial(f)?, Poly::monomial(1)),
        ["normal", f, alpha] => Reference::normal(polynomial(f)?, polynomial(alpha)?),
        ["poly", f] => Reference::polynomial(polynomial(f)?),
        _ => Err(Error::new(format!("`{base}` is not a resolved base"))),
    }?;
    for (height, step) in parts.enumerate() {
        let over_normal_base = height == 0 && !base.starts_with("poly");
        field = match step.split(':').collect::<Vec<_>>()[..] {
            ["as"] => field.artin_schreier(field.generator.clone()),
            ["as", c] => field.artin_schreier(constant(&field, c)?),
            ["kummer"] => field.kummer(field.generator.clone()),
            ["kummer", c] => field.kummer(constant(&field, c)?),
            ["witt"] if over_normal_base => field.witt(false),
            ["witt", "paper"] if over_normal_base => field.witt(true),
            _ => Err(Error::new(format!(
                "`{step}` is not a step over this level"
            ))),
        }?;
    }
    Ok(field)
}

fn number(text: &str) -> Result<usize, Error> {
    text.parse()
        .map_err(|_| Error::new(format!("`{text}` is not a number")))
}

fn hex(text: &str) -> Result<Poly, Error> {
    let invalid = || Error::new(format!("`{text}` is not a hexadecimal value"));
    let digits = text.strip_prefix("0x").filter(|digits| !digits.is_empty());
    let mut value = Poly::zero();
    for (i, digit) in digits.ok_or_else(invalid)?.chars().rev().enumerate() {
        let digit = digit.to_digit(16).ok_or_else(invalid)?;
        value.add_shifted(&Poly::from_words(&[digit.into()]), 4 * i);
    }
    Ok(value)
}

fn polynomial(text: &str) -> Result<Poly, Error> {
    if text.starts_with("0x") {
        return hex(text);
    }
    let exponents = text.split(',').map(number).collect::<Result<Vec<_>, _>>()?;
    if exponents.iter().any(|&i| i > MAX_DEGREE) {
        return Err(Error::new(format!("the degree exceeds {MAX_DEGREE}")));
    }
    Ok(Poly::from_exponents(exponents))
}

fn constant(below: &Reference, text: &str) -> Result<Poly, Error> {
    if text == "1" {
        return Ok(Poly::monomial(0));
    }
    let coordinates = hex(text)?;
    if coordinates.degree() >= Some(below.degree()) {
        return Err(Error::new(format!("`{text}` has too many bits")));
    }
    Ok(below.combine(&coordinates))
}
