//! The polynomial of an `ext` step: which letter is its root, and the coefficient of each power of that.

use super::formula::{Factor, Term, joined, product};
use super::notation::refuse;
use super::{Constant, Extension, Letters, MAX_DEGREE};
use crate::NameError;
use crate::algebra::Bits;
use crate::error::quote;
use std::collections::{BTreeMap, HashSet};

/// Every factor but the groups, and those within groups.
fn leaves(terms: &[Term]) -> Vec<&Factor> {
    let factors = terms.iter().flatten();
    Vec::from_iter(factors.flat_map(|factor| match factor {
        Factor::Group(terms) => leaves(terms),
        leaf => vec![leaf],
    }))
}

/// The letter, in lower case, that an `ext` polynomial is in. The others belong to its coefficients.
pub(super) fn letter(terms: &[Term], letters: &Letters, text: &str) -> Result<char, NameError> {
    let mut degrees: BTreeMap<char, u64> = BTreeMap::new();
    for factor in leaves(terms) {
        if let &Factor::Power(letter, exponent) = factor {
            let degree = degrees.entry(letter.to_ascii_lowercase()).or_default();
            *degree = exponent.max(*degree);
        }
    }
    let mut candidates = Vec::from_iter(
        degrees
            .keys()
            .copied()
            .filter(|&letter| letters.meaning(letter).is_none()),
    );
    if candidates.is_empty() {
        // The root reuses a letter of a level below.
        candidates.extend(degrees.keys().filter(|&letter| degrees[letter] >= 2));
        // In `x^2 + x + a^3`, as algebra systems print it, `a` is a constant.
        if candidates.iter().any(|letter| matches!(letter, 'x' | 'y')) {
            candidates.retain(|letter| !matches!(letter, 'a' | 'α'));
        }
    }
    match candidates[..] {
        [root] => Ok(root),
        [] => refuse(format!(
            "the polynomial {} must have degree 2 or more",
            quote(text)
        )),
        [one, other, ..] => refuse(format!(
            "the root of {} could be {} or {}: give it a letter of its own, and write each other letter as the level below does",
            quote(text),
            quote(one),
            quote(other)
        )),
    }
}

/// Refuses a polynomial in which the letter `root` may also stand for something else.
fn check_root_is_distinct(terms: &[Term], root: char, text: &str) -> Result<(), NameError> {
    let mut cases = HashSet::new();
    for factor in leaves(terms) {
        match *factor {
            Factor::Number(_, last) if last == root => {
                return refuse(format!(
                    "in {}, a `{root}` that ends a number could be a hex digit or the root: write the root as `y`",
                    quote(text)
                ));
            }
            Factor::Power(letter, _) if letter.to_ascii_lowercase() == root => {
                cases.insert(letter);
            }
            _ => {}
        }
    }
    // People write `X^2 + X + x` to tell two letters apart. Only `Y` beside `y` is promised to be one.
    if cases.len() > 1 && root != 'y' {
        return refuse(format!(
            "{} has `{root}` in both cases, but case does not tell letters apart: write the root as `y`",
            quote(text)
        ));
    }
    Ok(())
}

/// A polynomial in the letter `root`, whose terms may come in any order.
pub(super) fn polynomial(
    terms: &[Term],
    root: char,
    letters: &Letters,
    text: &str,
) -> Result<Extension, NameError> {
    check_root_is_distinct(terms, root, text)?;
    let exponent_of_root = |factor: &Factor| match *factor {
        Factor::Power(letter, exponent) if letter.to_ascii_lowercase() == root => Some(exponent),
        _ => None,
    };
    let (mut coefficients, mut seen) = (BTreeMap::<usize, Vec<Constant>>::new(), HashSet::new());
    for term in terms {
        let exponent = term.iter().find_map(exponent_of_root);
        let uses = leaves(std::slice::from_ref(term))
            .into_iter()
            .filter_map(exponent_of_root);
        if uses.count() > usize::from(exponent.is_some()) {
            return refuse(format!(
                "in {}, the root `{root}` may stand only once in a term, and not in parentheses",
                quote(text)
            ));
        }
        let exponent = exponent.unwrap_or(0);
        let Ok(exponent @ 0..=MAX_DEGREE) = usize::try_from(exponent) else {
            return refuse(format!(
                "the exponent `{exponent}` is above the greatest degree, {MAX_DEGREE}"
            ));
        };
        let coefficient = product(
            term.iter()
                .filter(|factor| exponent_of_root(factor).is_none()),
            letters,
        )?;
        // Terms such as `z*y + y` add up. Two numbers for one power, or one term twice, are more likely a slip.
        let is_number = matches!(
            coefficient,
            Constant::One | Constant::Coordinates(_) | Constant::Decimal { .. }
        );
        if !seen.insert((exponent, (!is_number).then(|| coefficient.clone()))) {
            return refuse(format!(
                "the exponent {exponent} is repeated in {}",
                quote(text)
            ));
        }
        if coefficient != Constant::Coordinates(Bits::default()) {
            coefficients.entry(exponent).or_default().push(coefficient);
        }
    }
    let highest_first = coefficients.into_iter().rev();
    let polynomial = Vec::from_iter(
        highest_first.map(|(exponent, parts)| (exponent, joined(parts, Constant::Sum))),
    );
    match polynomial.first() {
        Some((2.., _)) => Ok(Extension::Root(polynomial)),
        _ => refuse(format!(
            "the polynomial {} must have degree 2 or more in {root}",
            quote(text)
        )),
    }
}
