//! The letters that a typed name gives to its generators, as `z` and `y` in `poly:z^3+z+1/ext:y^2+y+z+1`.

use super::notation::{power, split, terms};
use super::{Base, Extension};

/// The generator that a letter stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    /// The generator of the base: α or x.
    Base,
    /// An adjoined root. It is counted from the top, since a bare degree hides how many lie below it.
    Root {
        /// How many roots were adjoined after it.
        later: usize,
    },
}

impl Symbol {
    /// Its index in a list of `count` generators: the base's, and then each root.
    pub fn index(self, count: usize) -> Option<usize> {
        match self {
            Symbol::Base => Some(0),
            Symbol::Root { later } => (1..count).nth_back(later),
        }
    }
}

/// The letters of a name, in lower case.
#[derive(Clone, Debug, Default)]
pub struct Letters {
    /// Those in which a modulus or an `ext` polynomial was written. A letter keeps only its latest meaning.
    spelled: Vec<(char, Symbol)>,
    /// Those that stand for the base's generator by custom.
    customary: Vec<char>,
}

impl Letters {
    /// The letters of a whole name. One that does not parse has none.
    pub fn of(name: &str) -> Letters {
        super::parse::with_letters(name).map_or_else(|_| Letters::default(), |(_, letters)| letters)
    }

    /// The letters of the base that was read from `text`.
    pub(super) fn of_base(base: &Base, text: &str) -> Letters {
        let variable = |part: &&str| terms(part).iter().find_map(|term| Some(power(term)?.0));
        let variables = Vec::from_iter(split(text, ':')[1..].iter().filter_map(variable));
        let mut letters = Letters {
            spelled: Vec::new(),
            customary: vec!['a', 'α'],
        };
        match (base, variables.first()) {
            // The modulus's variable is not the generator here, so no letter that could mean it may stand for one.
            (
                Base::Normal {
                    element: Some(_), ..
                },
                _,
            ) => letters
                .customary
                .retain(|letter| !variables.contains(letter)),
            (_, Some(&variable)) => letters.spelled.push((variable, Symbol::Base)),
            (_, None) => letters.customary.push('x'),
        }
        letters
    }

    /// Follows a step, whose root may have been written in a letter.
    pub(super) fn add_step(&mut self, step: &Extension, root: Option<char>) {
        let roots = match step {
            Extension::Basis(_) => 0,
            Extension::Witt | Extension::WittPaper => 2,
            Extension::ArtinSchreier(_) | Extension::Kummer(_) | Extension::Root(_) => 1,
        };
        self.spelled.retain(|&(letter, _)| Some(letter) != root);
        for (_, symbol) in &mut self.spelled {
            if let Symbol::Root { later } = symbol {
                *later += roots;
            }
        }
        self.spelled
            .extend(root.map(|letter| (letter, Symbol::Root { later: 0 })));
    }

    /// Each letter in which the name wrote a generator.
    pub fn spelled(&self) -> &[(char, Symbol)] {
        &self.spelled
    }

    /// What a letter stands for in the constants of the next step.
    pub(super) fn meaning(&self, letter: char) -> Option<Symbol> {
        let spelled = self.spelled.iter().find(|&&(known, _)| known == letter);
        let customary = self.customary.contains(&letter).then_some(Symbol::Base);
        spelled.map(|&(_, symbol)| symbol).or(customary)
    }
}
