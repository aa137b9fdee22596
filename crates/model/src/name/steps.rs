//! Reads the steps of a name.

use super::notation::{is_blank, refuse, split, unbracketed};
use super::{Constant, Extension, Letters, formula, root};
use crate::NameError;
use crate::error::quote;

const STEPS: &str =
    "`as[:C]`, `kummer[:C]`, `witt`, `witt:paper`, `ext:POLYNOMIAL` or `basis:V0,V1,…`";

/// Reads a step in the `letters` of the levels below, and adds its own to them.
pub(super) fn extension(text: &str, letters: &mut Letters) -> Result<Extension, NameError> {
    let parts = split(text, ':');
    let constant = |text: &str| formula::sum(&formula::parse(text)?, letters);
    let mut root_letter = None;
    let step = match (parts[0].to_ascii_lowercase().as_str(), &parts[1..]) {
        ("", []) => return refuse(format!("a `/` must be followed by a step: {STEPS}")),
        ("as", []) => Extension::ArtinSchreier(Constant::Generator),
        ("as", [c]) => Extension::ArtinSchreier(constant(c)?),
        ("kummer", []) => Extension::Kummer(Constant::Generator),
        ("kummer", [c]) => Extension::Kummer(constant(c)?),
        ("witt", []) => Extension::Witt,
        ("witt", [kind]) if kind.eq_ignore_ascii_case("paper") => Extension::WittPaper,
        ("ext", [text]) => {
            let terms = formula::parse(text)?;
            let letter = *root_letter.insert(root::letter(&terms, letters, text)?);
            root::polynomial(&terms, letter, letters, text)?
        }
        ("basis", [list]) => Extension::Basis(
            values(list)
                .into_iter()
                .map(constant)
                .collect::<Result<_, _>>()?,
        ),
        _ => return refuse(format!("{} is not a step: expected {STEPS}", quote(text))),
    };
    letters.add_step(&step, root_letter);
    Ok(step)
}

/// The entries of a list. Spaces may group a value's digits, so they separate values only in brackets with no comma.
fn values(list: &str) -> Vec<&str> {
    match unbracketed(list) {
        Some(list) if !list.contains(',') => list
            .split(is_blank)
            .filter(|value| !value.is_empty())
            .collect(),
        inside => {
            let list = inside.unwrap_or(list);
            split(list.strip_suffix(',').unwrap_or(list), ',')
        }
    }
}
