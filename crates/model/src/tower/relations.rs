//! A tower's defining relations, in words.

use super::{BaseKind, Change, StepKind, Tower};
use crate::algebra::Bits;
use crate::name::{Base, Name, spell_polynomial};

impl Tower {
    /// The defining relations, one line for each level, base first.
    pub fn relations(&self) -> Vec<String> {
        Speller {
            tower: self,
            roots: self.generators().len() - 1,
        }
        .relations()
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
}

/// A tower, or a lower part of one that has so many roots in all.
#[derive(Clone, Copy)]
struct Speller<'a> {
    tower: &'a Tower,
    roots: usize,
}

impl Speller<'_> {
    fn relations(self) -> Vec<String> {
        let mut relations = self
            .beneath()
            .map_or(Vec::new(), |(below, _)| below.relations());
        relations.push(match self.beneath() {
            None => self.tower.base_relation(),
            Some((below, Change::Root(relation))) => {
                let sum = self.polynomial(0, relation, |coefficient| {
                    below.spell(below.tower.levels.len() - 1, coefficient)
                });
                format!("{}^{} = {sum}", self.symbol(0), relation.len())
            }
            Some((_, Change::Basis(_))) => "a change of basis".to_owned(),
        });
        relations.extend(
            self.tower
                .levels
                .iter()
                .enumerate()
                .filter_map(|(i, level)| {
                    let step = level.step.as_ref()?;
                    let (y, constant) = (self.symbol(i), self.spell(i - 1, &step.constant));
                    Some(match step.kind {
                        StepKind::Quadratic => format!("{y}^2 = {y} + {constant}"),
                        StepKind::Cubic => format!("{y}^3 = {constant}"),
                    })
                }),
        );
        relations
    }

    fn beneath(&self) -> Option<(Self, &Change)> {
        let origin = self.tower.origin.as_deref()?;
        Some((
            Self {
                tower: &origin.below,
                ..*self
            },
            &origin.change,
        ))
    }

    /// The letter for the generator of level `i`.
    fn symbol(self, i: usize) -> String {
        match self.tower.generators().len() - self.tower.levels.len() + i {
            0 if self.tower.base == BaseKind::Polynomial => "x".to_owned(),
            0 => "α".to_owned(),
            _ if self.roots == 1 => "y".to_owned(),
            height => format!("y{height}"),
        }
    }

    /// A non-zero element of level `i` in terms of the generators, with hex for long base elements.
    fn spell(self, i: usize, value: &Bits) -> String {
        const MAX_TERMS: usize = 4;
        let level = &self.tower.levels[i];
        let blocks = |size: usize| {
            Vec::from_iter(
                (0..level.degree)
                    .step_by(size)
                    .map(|first| value.slice(first, size)),
            )
        };
        match self.beneath() {
            _ if i > 0 => self.polynomial(i, &blocks(self.tower.levels[i - 1].degree), |block| {
                self.spell(i - 1, block)
            }),
            Some((below, Change::Root(_))) => {
                self.polynomial(0, &blocks(below.tower.top().degree), |block| {
                    below.spell(below.tower.levels.len() - 1, block)
                })
            }
            Some(_) if *value == level.one => "1".to_owned(),
            None if let polynomial = level.to_power.apply(value)
                && polynomial.weight() <= MAX_TERMS.min(value.weight() + 1) =>
            {
                spell_polynomial(&polynomial, &self.symbol(0))
            }
            _ => format!("{value:#x}"),
        }
    }

    /// The polynomial in the root of level `i` that has these coefficients.
    fn polynomial(
        self,
        i: usize,
        coefficients: &[Bits],
        spell: impl Fn(&Bits) -> String,
    ) -> String {
        let (symbol, terms) = (self.symbol(i), coefficients.iter().enumerate().rev());
        let terms =
            terms
                .filter(|(_, coefficient)| !coefficient.is_zero())
                .map(|(j, coefficient)| {
                    let (coefficient, power) = (
                        spell(coefficient),
                        spell_polynomial(&Bits::unit(j), &symbol),
                    );
                    match coefficient.as_str() {
                        _ if j == 0 => coefficient,
                        "1" => power,
                        sum if sum.contains('+') => format!("({sum})·{power}"),
                        term => format!("{term}·{power}"),
                    }
                });
        terms.collect::<Vec<String>>().join(" + ")
    }
}
