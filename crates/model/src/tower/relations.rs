//! A tower's defining relations, in words.

use super::{BaseKind, StepKind, Tower};
use crate::algebra::Bits;
use crate::name::{Base, Name, spell_polynomial};

impl Tower {
    /// The defining relations, one line for each level, base first.
    pub fn relations(&self) -> Vec<String> {
        let steps = (1..self.levels.len()).filter_map(|i| {
            let step = self.levels[i].step.as_ref()?;
            let (y, constant) = (self.symbol(i), self.spell(i - 1, &step.constant));
            Some(match step.kind {
                StepKind::Quadratic => format!("{y}^2 = {y} + {constant}"),
                StepKind::Cubic => format!("{y}^3 = {constant}"),
            })
        });
        std::iter::once(self.base_relation()).chain(steps).collect()
    }

    fn base_relation(&self) -> String {
        let n = self.levels[0].degree;
        match (self.base, self.name.parse().map(|name: Name| name.base)) {
            (BaseKind::Gaussian { t }, _) => {
                let p = n * t + 1;
                match t {
                    _ if n == 1 => "α = 1".to_owned(),
                    1 => format!("α = γ, where γ^{p} = 1 and γ ≠ 1"),
                    2 => format!("α = γ + 1/γ, where γ^{p} = 1 and γ ≠ 1"),
                    _ => format!("α = Σ γ^u over u^{t} = 1 (mod {p}), where γ^{p} = 1 and γ ≠ 1"),
                }
            }
            (_, Ok(Base::Normal { modulus, element })) => {
                let element = spell_polynomial(&element.unwrap_or(Bits::unit(1)), "x");
                format!(
                    "α = {element}, where {} = 0",
                    spell_polynomial(&modulus, "x")
                )
            }
            _ => format!(
                "{} = 0",
                spell_polynomial(self.levels[0].quotient.modulus(), "x")
            ),
        }
    }

    /// The letter for the generator of level `i`.
    fn symbol(&self, i: usize) -> String {
        match i {
            0 if self.base == BaseKind::Polynomial => "x".to_owned(),
            0 => "α".to_owned(),
            _ if self.levels.len() == 2 => "y".to_owned(),
            _ => format!("y{i}"),
        }
    }

    /// A non-zero element of level `i` in terms of the generators, with hex for long base elements.
    fn spell(&self, i: usize, value: &Bits) -> String {
        const MAX_TERMS: usize = 4;
        let Some(step) = &self.levels[i].step else {
            let polynomial = self.levels[0].to_power.apply(value);
            if polynomial.weight() > MAX_TERMS.min(value.weight() + 1) {
                return format!("{value:#x}");
            }
            return spell_polynomial(&polynomial, &self.symbol(0));
        };
        let below = self.levels[i - 1].degree;
        let terms = (0..step.kind.degree()).rev().filter_map(|j| {
            let block = value.slice(j * below, below);
            let coefficient = (!block.is_zero()).then(|| self.spell(i - 1, &block))?;
            let power = spell_polynomial(&Bits::unit(j), &self.symbol(i));
            Some(match coefficient.as_str() {
                _ if j == 0 => coefficient,
                "1" => power,
                sum if sum.contains('+') => format!("({sum})·{power}"),
                term => format!("{term}·{power}"),
            })
        });
        terms.collect::<Vec<String>>().join(" + ")
    }
}
