//! Why a name is refused.

use std::fmt;

/// A name that is no field: the reason and, where there is one, a nearby name that works.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NameError {
    reason: String,
    /// The nearest first.
    suggestions: Vec<String>,
}

impl NameError {
    pub(crate) fn new(reason: impl Into<String>) -> NameError {
        NameError {
            reason: reason.into(),
            suggestions: Vec::new(),
        }
    }

    pub(crate) fn suggesting(mut self, names: impl IntoIterator<Item = String>) -> NameError {
        self.suggestions.extend(names);
        self
    }

    /// What is wrong, without the suggestion.
    pub fn reason(&self) -> &str {
        &self.reason
    }

    /// A nearby name that is a field.
    pub fn suggestion(&self) -> Option<&str> {
        self.suggestions.first().map(String::as_str)
    }
}

impl fmt::Display for NameError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.reason)?;
        self.suggestions
            .iter()
            .enumerate()
            .try_for_each(|(index, name)| match index {
                0 => write!(f, "; try `{name}`"),
                _ if index + 1 == self.suggestions.len() => write!(f, " or `{name}`"),
                _ => write!(f, ", `{name}`"),
            })
    }
}

impl std::error::Error for NameError {}

/// Text for a message: in backquotes, cut short, and without control characters.
pub(crate) fn quote(text: impl fmt::Display) -> String {
    const SHOWN: usize = 60;
    let text = text.to_string();
    let shown: String = text.chars().take(SHOWN).collect();
    let ellipsis = if shown.len() < text.len() { "…" } else { "" };
    format!("`{}{ellipsis}`", shown.escape_debug())
}
