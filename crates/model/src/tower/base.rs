//! Checks and builds the bottom level.

use super::gaussian::{gaussian_exists, gaussian_table, least_gaussian_type};
use super::{BaseKind, Level};
use crate::NameError;
use crate::algebra::integers::is_prime;
use crate::algebra::{Bits, Matrix, Quotient};
use crate::error::quote;
use crate::name::{Base, spell_polynomial};

/// The level that a resolved base names, with its canonical name.
pub(super) fn build(base: &Base) -> Result<(BaseKind, Level), NameError> {
    let (kind, canonical, level) = match base {
        &Base::Gaussian { n, t } => {
            let t = gaussian_type(n, t)?;
            let table = gaussian_table(n, t);
            let powers = std::iter::successors(Some(Bits::all_ones(n)), |a| Some(table.apply(a)));
            (
                BaseKind::Gaussian { t },
                Base::Gaussian { n, t: Some(t) },
                Level::from_powers(n, powers),
            )
        }
        Base::Normal { modulus, element } => {
            let field = field(modulus)?;
            let element = element.clone().unwrap_or_else(|| field.x());
            let level = normal(&field, &element)?;
            let element = (element != field.x()).then_some(element);
            (
                BaseKind::Normal,
                Base::Normal {
                    modulus: modulus.clone(),
                    element,
                },
                level,
            )
        }
        Base::Polynomial(modulus) => (
            BaseKind::Polynomial,
            base.clone(),
            Level::polynomial(field(modulus)?),
        ),
        Base::Lightest(_) | Base::Degree(_) => {
            return Err(NameError::new(format!("`{base}` is not resolved")));
        }
    };
    Ok((
        kind,
        Level {
            square: Default::default(),
            name: Some(canonical.to_string()),
            ..level
        },
    ))
}

fn gaussian_type(n: usize, t: Option<usize>) -> Result<usize, NameError> {
    let Some(least) = least_gaussian_type(n) else {
        let reason = format!("GF(2^{n}) has no Gaussian normal basis, because 8 divides {n}");
        return Err(NameError::new(reason));
    };
    let t = t.unwrap_or(least);
    if gaussian_exists(n, t) {
        return Ok(t);
    }
    let p = n * t + 1;
    let cause = if is_prime(p) {
        format!("2 does not generate the units modulo {p} up to those of order dividing {t}")
    } else {
        format!("{n}*{t} + 1 = {p} is not prime")
    };
    Err(NameError::new(format!(
        "GF(2^{n}) has no Gaussian normal basis of type {t}, because {cause}"
    )))
}

/// Whether `modulus` is irreducible and its root x is not zero.
pub(crate) fn is_modulus(modulus: &Bits) -> bool {
    modulus.get(0) && modulus.is_irreducible()
}

fn field(modulus: &Bits) -> Result<Quotient, NameError> {
    if is_modulus(modulus) {
        return Ok(Quotient::new(modulus.clone()));
    }
    let fault = match (modulus.get(0), modulus.degree()) {
        (true, _) => "is reducible",
        (false, Some(1)) => "has no constant term",
        (false, _) => "is reducible: it has no constant term",
    };
    let modulus = quote(spell_polynomial(modulus, "x"));
    Err(NameError::new(format!("the modulus {modulus} {fault}")))
}

fn normal(field: &Quotient, element: &Bits) -> Result<Level, NameError> {
    let n = field.degree();
    let refuse = |fault: &str| {
        let element = if *element == Bits::unit(1) {
            quote("x")
        } else {
            quote(format!("{element:#x}"))
        };
        NameError::new(format!("the element {element} {fault}"))
    };
    if element.bit_len() > n {
        return Err(refuse(&format!("does not fit the {n} bits of the field")));
    }
    let conjugates = Matrix::from_images(n, field.conjugates(element).take(n).collect());
    let Some(to_normal) = conjugates.inverse() else {
        return Err(refuse(
            "is not normal: its conjugates are linearly dependent",
        ));
    };
    let powers =
        Matrix::from_images(n, field.powers(element).take(n + 1).collect()).then(&to_normal);
    Ok(Level::from_powers(n, powers.images().iter().cloned()))
}
