//! How polynomials over the field are written.

use super::Notation;
use ext_basis::Element;

impl Notation {
    /// The variable of polynomials: `t`, unless the field's name writes a generator so.
    pub(crate) fn variable(&self) -> char {
        let is_free = |letter: &char| {
            self.letters
                .spelled()
                .iter()
                .all(|(taken, _)| taken != letter)
        };
        // A tower has at most 13 generators, so one of these is free.
        "tuvwszrqponmlkjihg".chars().find(is_free).unwrap_or('t')
    }

    /// The polynomial with these coefficients, the constant first, with its highest term first.
    pub fn spell_terms(&self, coefficients: &[Element], variable: char) -> String {
        let (zero, one) = (self.field.zero(), self.field.one());
        let term = |(exponent, coefficient): (usize, &Element)| {
            let power = match exponent {
                0 => return self.spell(coefficient),
                1 => variable.to_string(),
                _ => format!("{variable}^{exponent}"),
            };
            match self.spell(coefficient) {
                _ if *coefficient == one => power,
                sum if sum.contains('+') => format!("({sum})*{power}"),
                factor => format!("{factor}*{power}"),
            }
        };
        let terms = coefficients
            .iter()
            .enumerate()
            .rev()
            .filter(|(_, value)| **value != zero);
        match Vec::from_iter(terms.map(term)) {
            terms if terms.is_empty() => self.spell(&zero),
            terms => terms.join(" + "),
        }
    }
}
