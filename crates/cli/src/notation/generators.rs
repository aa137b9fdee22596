//! The names of a field's generators in expressions.

use super::{Doubt, Notation};
use anyhow::{Result, anyhow};
use ext_basis::Element;

impl Notation {
    /// The base's generator and then each root, with its degree over those before it.
    pub(super) fn generators(&self) -> &[(Element, usize)] {
        self.generators.get_or_init(|| self.field.generators())
    }

    /// The generator that a lower-case name stands for: `x` or `a` is the base's, `y1`, `y2`, … are the roots, and `y` is
    /// the last of those. Any other letter means what it does in the field's name. `None` if it is no such name.
    pub(crate) fn generator(&self, name: &str) -> Option<Result<Element>> {
        let roots = || self.generators().len() - 1;
        let root = |index| (1..=roots()).contains(&index).then_some(index);
        let index = match name {
            "x" | "a" | "α" | "alpha" => Some(0),
            "y" => root(roots()).or_else(|| self.index_in_name(name)),
            _ if let Some(index) = self.index_in_name(name) => Some(index),
            _ => root(name.strip_prefix('y')?.parse().ok()?),
        };
        Some(
            index
                .map(|index| self.generators()[index].0.clone())
                .ok_or_else(|| {
                    anyhow!("there is no root `{name}`: this field adjoins {}", roots())
                }),
        )
    }

    /// The doubt, if `word` was read as `value` though the field's name writes another element so.
    pub(crate) fn doubt_in_letter(&self, word: &str, value: &Element) -> Option<Doubt> {
        let index = self.index_in_name(word)?;
        (self.generators()[index].0 != *value).then(|| Doubt::Letter {
            typed: word.into(),
            usual: match index {
                0 => "x".into(),
                _ if index + 1 == self.generators().len() => "y".into(),
                _ => format!("y{index}"),
            },
        })
    }

    /// The index of the generator that the field's name writes as `word`.
    fn index_in_name(&self, word: &str) -> Option<usize> {
        let typed = word.parse::<char>().ok()?.to_ascii_lowercase();
        let (_, symbol) = self
            .letters
            .spelled()
            .iter()
            .find(|&&(letter, _)| letter == typed)?;
        symbol.index(self.generators().len())
    }
}
