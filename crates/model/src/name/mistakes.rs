//! Texts that people mean as a field, but that leave open which.

use super::notation::{bare_hex, integer, is_decimal, polynomial, power, suffixed, terms};
use super::{Base, MAX_DEGREE};
use crate::NameError;
use crate::algebra::{Bits, Quotient, least_sparse_irreducible};
use crate::error::quote;

/// Whether it is a modulus within the limit.
fn is_usable(modulus: &Bits) -> bool {
    (2..=MAX_DEGREE + 1).contains(&modulus.bit_len()) && modulus.get(0) && modulus.is_irreducible()
}

/// Refuses digits that could be a degree or a binary number as well as a decimal one.
pub(super) fn ambiguous_modulus(keyword: &str, text: &str) -> Option<NameError> {
    let decimal = integer(text, 10).filter(|_| is_decimal(text))?;
    let (degree, binary) = (
        text.parse().ok().filter(|&degree| degree <= MAX_DEGREE),
        integer(text, 2),
    );
    if decimal.is_zero() || degree.is_none() && binary.is_none() {
        return None;
    }
    let mut readings = Vec::from_iter(degree.map(|_| "a degree".to_owned()));
    let mut moduli = Vec::from_iter(degree.map(|degree| (least_sparse_irreducible(degree), false)));
    for (radix, number) in [("binary", binary), ("decimal", Some(decimal))] {
        let Some(number) = number else { continue };
        readings.push(format!("{} in {radix}", quote(format!("{number:#x}"))));
        moduli.extend(is_usable(&number).then_some((number, true)));
    }
    let name = |(modulus, as_hex): (Bits, bool)| match keyword {
        "normal" if !is_normal(&modulus) => None,
        _ if as_hex => Some(format!("{keyword}:{modulus:#x}")),
        _ => Some(format!("{keyword}:{}", super::spell_modulus(&modulus))),
    };
    let reason = format!(
        "the modulus {} is ambiguous: it could be {}",
        quote(text),
        readings.join(", or ")
    );
    Some(NameError::new(reason).suggesting(moduli.into_iter().filter_map(name)))
}

/// Refuses hex without its `0x`. A final `b` marks binary instead, unless the text is a modulus in hex too, as `11b` is.
pub(super) fn hex_without_prefix(keyword: &str, text: &str) -> Option<NameError> {
    let (hex, binary) = (bare_hex(text)?, suffixed(text));
    let reason = match &binary {
        None => format!(
            "the modulus {} needs `0x` before it, if it is hex",
            quote(text)
        ),
        Some(_) if !is_usable(&hex) => return None,
        Some(binary) => format!(
            "the modulus {} is ambiguous: it could be {} in hex, or {} in binary",
            quote(text),
            quote(format!("{hex:#x}")),
            quote(format!("{binary:#x}"))
        ),
    };
    let moduli = [hex].into_iter().chain(binary).filter(is_usable);
    let moduli = moduli.filter(|modulus| keyword != "normal" || is_normal(modulus));
    Some(NameError::new(reason).suggesting(moduli.map(|modulus| format!("{keyword}:{modulus:#x}"))))
}

fn is_normal(modulus: &Bits) -> bool {
    let field = Quotient::new(modulus.clone());
    field.is_normal(&field.x())
}

/// Refuses the size of a field, or a modulus alone.
pub(super) fn no_basis(text: &str) -> Option<NameError> {
    let refusal = |what: &str| {
        NameError::new(format!(
            "{} is {what}, and a basis is needed too",
            quote(text)
        ))
    };
    if let Some(degree) = degree_of_size(text) {
        let Some(degree @ 1..=MAX_DEGREE) = degree else {
            return Some(NameError::new(format!(
                "the size of a binary field must be 2^m for an m from 1 to {MAX_DEGREE}, which {} is not",
                quote(text)
            )));
        };
        let names = [
            Base::Polynomial(least_sparse_irreducible(degree)),
            Base::Degree(degree),
        ];
        return Some(refusal("the size of a field").suggesting(names.map(|name| name.to_string())));
    }
    // A lone letter is more likely a slip than the polynomial x.
    let modulus = bare_hex(text)
        .filter(is_usable)
        .or_else(|| polynomial(text).ok())
        .filter(|modulus| modulus.bit_len() > 2 || modulus.weight() > 1)?;
    let names = is_usable(&modulus).then(|| {
        let normal = is_normal(&modulus).then(|| Base::Normal {
            modulus: modulus.clone(),
            element: None,
        });
        [Base::Polynomial(modulus)]
            .into_iter()
            .chain(normal)
            .map(|name| name.to_string())
    });
    Some(refusal("a polynomial").suggesting(names.into_iter().flatten()))
}

/// Reads `GF(2^8)`, `F_256`, `2**8` and their like. The inner `None` is a size that is no power of two.
fn degree_of_size(text: &str) -> Option<Option<usize>> {
    let size = ["gf", "f", "𝔽"]
        .iter()
        .find_map(|prefix| text.strip_prefix(prefix))
        .unwrap_or(text);
    let size = size.replace(|c: char| c.is_whitespace() || "_(){}".contains(c), "");
    let [size] = &terms(&size)[..] else {
        return None;
    };
    let (base, exponent) = size.split_at(size.find('^').unwrap_or(size.len()));
    let (base, raised) = (integer(base, 10)?, format!("x{exponent}"));
    let exponent: usize = power(&raised)?.1.parse().unwrap_or(usize::MAX);
    Some(
        base.degree()
            .filter(|_| base.weight() == 1)
            .map(|bits| bits.saturating_mul(exponent)),
    )
}
