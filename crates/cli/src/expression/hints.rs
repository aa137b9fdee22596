//! Errors for values in other programs' notations, with what to write instead.

use crate::notation::quote;
use anyhow::{Error, Result, anyhow, bail};

const GENERATORS: &str = "if it is a generator, write `x` for the base's or `y` for the last root";

fn is_name(word: &str) -> bool {
    word.starts_with(char::is_alphabetic)
}

/// Refuses a `word` that the text `after` it continues with a dot, as in Magma's `F.1` or Sage's `F.gen()`.
pub(super) fn refuse_dotted(word: &str, after: &str) -> Result<()> {
    let Some(after) = after.trim_start().strip_prefix('.') else {
        return Ok(());
    };
    let member = after
        .split(|c: char| !c.is_alphanumeric())
        .next()
        .unwrap_or_default();
    let whole = quote(&format!("{word}.{member}"));
    if is_name(word) {
        bail!("{whole} is not a value; {GENERATORS}");
    }
    bail!("{whole} is not a value: no number has a `.`")
}

/// Names each reading of digits that have no prefix. `None` if `word` is no number, which the text `after` it may show.
pub(super) fn bare_number(word: &str, after: &str) -> Option<Error> {
    let hex = word
        .strip_suffix(['h', 'H'])
        .filter(|_| !is_name(word))
        .unwrap_or(word);
    // In `F(3)`, `F!3` and `F[1]`, F names a field or a function.
    let is_applied = is_name(word) && after.trim_start().starts_with(['(', '!', '[']);
    if is_applied || !hex.chars().all(|c| c.is_ascii_hexdigit() || c == '_') {
        return None;
    }
    let digits = word.replace('_', "");
    let decimal = digits.parse::<u128>().ok().filter(|&number| number > 9);
    let binary = u128::from_str_radix(digits.strip_suffix(['b', 'B']).unwrap_or(&digits), 2).ok();
    let others = [
        decimal
            .map(|number| format!("; if it is decimal, write `{number:#x}` or add `--format dec`")),
        binary.map(|number| format!("; if binary, `{number:#b}`")),
        (is_name(word) && word.len() == 1).then(|| format!("; {GENERATORS}")),
    ];
    Some(anyhow!(
        "only 0 and 1 stand without a prefix; coordinates are hex with 0x, as in {}{}",
        quote(&format!("0x{hex}")),
        String::from_iter(others.into_iter().flatten())
    ))
}
