//! Values as polynomials in the generators of their field.

use super::integer;
use ext_basis::{Element, Field};
use num_bigint::BigUint;

/// The products of powers of the generators, each below its degree. They are a basis. In a monomial's index, the
/// exponent of the base's generator counts least.
pub(super) struct Monomials {
    /// The name and the degree of each generator.
    symbols: Vec<(String, usize)>,
    /// For each leading bit, a value and the set of monomials that sum to it.
    pivots: Vec<Option<(BigUint, BigUint)>>,
}

impl Monomials {
    pub(super) fn new(field: &Field, generators: &[(Element, usize)]) -> Self {
        let name = |index| match index {
            0 if field.name().starts_with("poly") => "x".into(),
            0 => "a".into(),
            _ if generators.len() == 2 => "y".into(),
            _ => format!("y{index}"),
        };
        let symbols = generators
            .iter()
            .enumerate()
            .map(|(index, &(_, degree))| (name(index), degree));
        let mut monomials = Self {
            symbols: symbols.collect(),
            pivots: vec![None; field.degree()],
        };
        let values = generators
            .iter()
            .fold(vec![field.one()], |lower, (generator, degree)| {
                let powers = generator.powers().take(*degree);
                powers
                    .flat_map(|power| lower.iter().flat_map(move |value| value * &power))
                    .collect()
            });
        for (index, value) in values.iter().enumerate() {
            let (rest, mut set) = monomials.reduce(value);
            set.set_bit(index as u64, true);
            let top = rest.bits() as usize - 1;
            monomials.pivots[top] = Some((rest, set));
        }
        monomials
    }

    /// What elimination leaves of `value`, and the monomials that it took away.
    fn reduce(&self, value: &Element) -> (BigUint, BigUint) {
        let (mut rest, mut set) = (integer(value.as_words()), BigUint::ZERO);
        while let Some((pivot, members)) = (rest.bits() as usize)
            .checked_sub(1)
            .and_then(|top| self.pivots[top].as_ref())
        {
            rest ^= pivot;
            set ^= members;
        }
        (rest, set)
    }

    pub(super) fn spell(&self, value: &Element) -> String {
        sum(&self.reduce(value).1, &self.symbols)
    }
}

/// The sum of a set of monomials, highest first.
pub(super) fn sum(set: &BigUint, symbols: &[(String, usize)]) -> String {
    let monomial = |mut index: usize| {
        if index == 0 {
            return "1".into();
        }
        let power = |(symbol, degree): &(String, usize)| {
            let exponent = index % degree;
            index /= degree;
            (exponent > 0).then(|| {
                if exponent == 1 {
                    symbol.clone()
                } else {
                    format!("{symbol}^{exponent}")
                }
            })
        };
        Vec::from_iter(symbols.iter().filter_map(power)).join("*")
    };
    let terms = Vec::from_iter(
        (0..set.bits())
            .rev()
            .filter(|&index| set.bit(index))
            .map(|index| monomial(index as usize)),
    );
    if terms.is_empty() {
        "0".into()
    } else {
        terms.join(" + ")
    }
}
