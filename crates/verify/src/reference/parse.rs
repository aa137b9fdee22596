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
        ["aes"] => Reference::polynomial(polynomial("8,4,3,1,0")?),
        ["ghash"] => Reference::polynomial(polynomial("128,7,2,1,0")?),
        ["wiedemann" | "binius", m] => Reference::wiedemann(number(m)?),
        ["poly", f] => Reference::polynomial(polynomial(f)?),
        _ => Err(Error::new(format!("`{base}` is not a resolved base"))),
    }?;
    for (height, step) in parts.enumerate() {
        let over_normal_base =
            height == 0 && (base.starts_with("gnb") || base.starts_with("normal"));
        field = match step.split(':').collect::<Vec<_>>()[..] {
            ["as"] => field.artin_schreier(field.generator.clone()),
            ["as", c] => field.artin_schreier(constant(&field, c)?),
            ["kummer"] => field.kummer(field.generator.clone()),
            ["kummer", c] => field.kummer(constant(&field, c)?),
            ["witt"] if over_normal_base => field.witt(false),
            ["witt", "paper"] if over_normal_base => field.witt(true),
            ["ext", f] => field.adjoin(&relation(&field, f)?),
            ["basis", values] => field.in_basis(
                values
                    .split(',')
                    .map(|value| constant(&field, value))
                    .collect::<Result<_, _>>()?,
            ),
            _ => Err(Error::new(format!(
                "`{step}` is not a step over this level"
            ))),
        }?;
    }
    Ok(field)
}

/// The coefficients below the leading term of `y^2+0x2*y+0x80`, constant first.
fn relation(below: &Reference, text: &str) -> Result<Vec<Poly>, Error> {
    let mut terms = text.split('+');
    let degree = terms
        .next()
        .and_then(|term| term.strip_prefix("y^"))
        .map_or(Ok(0), number)?;
    if !(2..=MAX_DEGREE).contains(&degree) {
        return Err(Error::new(format!(
            "`{text}` must start with y^2 or a higher power"
        )));
    }
    let mut relation = vec![Poly::zero(); degree];
    for term in terms {
        let (coefficient, exponent) = match term.split_once('y') {
            None => (term, 0),
            Some((factor, power)) => {
                let exponent = if power.is_empty() {
                    1
                } else {
                    number(power.trim_start_matches('^'))?
                };
                (
                    if factor.is_empty() {
                        "1"
                    } else {
                        factor.trim_end_matches('*')
                    },
                    exponent,
                )
            }
        };
        let slot = relation
            .get_mut(exponent)
            .ok_or_else(|| Error::new(format!("`{term}` is out of order")))?;
        *slot = slot.add(&constant(below, coefficient)?);
    }
    Ok(relation)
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
