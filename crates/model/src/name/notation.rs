//! Numbers and polynomials, as people write them.

use super::MAX_DEGREE;
use crate::NameError;
use crate::algebra::Bits;
use crate::error::quote;

pub(super) fn refuse<T>(reason: String) -> Result<T, NameError> {
    Err(NameError::new(reason))
}

pub(super) fn is_blank(character: char) -> bool {
    character.is_whitespace() || character == '\u{feff}'
}

/// The parts between separators, without the spaces and byte-order marks around them.
pub(super) fn split(text: &str, separator: char) -> Vec<&str> {
    text.split(separator)
        .map(|part| part.trim_matches(is_blank))
        .collect()
}

pub(super) fn is_decimal(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Digits in this radix, in groups or not. `None` if there are none, or any other character.
pub(super) fn integer(digits: &str, radix: u32) -> Option<Bits> {
    let digits = digits.chars().filter(|&c| c != '_' && !c.is_whitespace());
    let digits: Vec<u32> = digits.map(|c| c.to_digit(radix)).collect::<Option<_>>()?;
    let mut words: Vec<u64> = Vec::new();
    for run in digits.chunks(15) {
        let mut carry = run
            .iter()
            .fold(0, |word, &digit| word * u64::from(radix) + u64::from(digit));
        for word in &mut words {
            (*word, carry) = word.carrying_mul(u64::from(radix).pow(run.len() as u32), carry);
        }
        words.extend((carry > 0).then_some(carry));
    }
    (!digits.is_empty()).then(|| Bits::from_words(&words))
}

/// The integer, if the text starts with `0x`, `0o` or `0b`.
pub(super) fn prefixed(text: &str) -> Option<Result<Bits, NameError>> {
    let (radix, kind) = match text.get(..2)? {
        "0x" => (16, "a hex"),
        "0o" => (8, "an octal"),
        "0b" => (2, "a binary"),
        _ => return None,
    };
    Some(
        integer(&text[2..], radix)
            .ok_or_else(|| NameError::new(format!("{} is not {kind} number", quote(text)))),
    )
}

/// The integer in `10011b` or `11bh`, as assemblers and data sheets write it.
pub(super) fn suffixed(text: &str) -> Option<Bits> {
    let binary = || integer(text.strip_suffix('b')?, 2);
    let hex = || integer(text.strip_suffix('h')?, 16);
    binary()
        .or_else(hex)
        .filter(|_| text.starts_with(|c: char| c.is_ascii_digit()))
}

/// The integer, if the text is hex without its `0x` and cannot be decimal or a lone variable.
pub(super) fn bare_hex(text: &str) -> Option<Bits> {
    let may_be_hex =
        text.len() > 1 && text.contains(char::is_alphabetic) && prefixed(text).is_none();
    integer(text, 16).filter(|_| may_be_hex)
}

/// What stands within one pair of `[]`, `()` or `{}` around the whole text.
pub(super) fn unbracketed(text: &str) -> Option<&str> {
    [['[', ']'], ['(', ')'], ['{', '}']]
        .into_iter()
        .find_map(|[open, close]| {
            let inside = text.strip_prefix(open)?.strip_suffix(close)?;
            // In `(a+1),(a)` the first bracket closes early.
            inside.chars().try_fold(0_usize, |depth, c| {
                (depth + usize::from(c == open)).checked_sub(usize::from(c == close))
            })?;
            Some(inside.trim_matches(is_blank))
        })
}

/// The terms of a sum, each as [`plain`] spells it.
pub(super) fn terms(text: &str) -> Vec<String> {
    split(&plain(text), '+')
        .into_iter()
        .map(String::from)
        .collect()
}

/// The text with every way to write a power turned into `^` and digits, and a product into `*`. Minus is plus.
pub(super) fn plain(text: &str) -> String {
    const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
    let (mut plain, mut is_raised) = (String::new(), false);
    for character in text.replace("**", "^").chars() {
        let raised = SUPERSCRIPTS
            .chars()
            .zip('0'..)
            .find(|&(superscript, _)| superscript == character);
        plain.extend((raised.is_some() && !is_raised).then_some('^'));
        is_raised = raised.is_some();
        plain.push(match character {
            '-' | '−' => '+',
            '·' => '*',
            _ => raised.map_or(character, |(_, digit)| digit),
        });
    }
    plain
}

/// The variable and the digits of the exponent in `x`, `x^8`, `x^(8)` or `x^{8}`.
pub(super) fn power(text: &str) -> Option<(char, &str)> {
    let (variable, digits) = match split(text, '^')[..] {
        [variable] => (variable, "1"),
        [variable, digits] => {
            let within = |[open, close]: [char; 2]| digits.strip_prefix(open)?.strip_suffix(close);
            (
                variable,
                within(['(', ')'])
                    .or(within(['{', '}']))
                    .map_or(digits, str::trim),
            )
        }
        _ => return None,
    };
    let variable: char = variable.parse().ok()?;
    (variable.is_alphabetic() && is_decimal(digits)).then_some((variable, digits))
}

/// The next exponent of the polynomial `text`, which it adds to those that were `seen`.
fn exponent(digits: &str, seen: &mut Bits, text: &str) -> Result<usize, NameError> {
    let Ok(exponent @ 0..=MAX_DEGREE) = digits.parse() else {
        return refuse(format!(
            "the exponent {} is above the greatest degree, {MAX_DEGREE}",
            quote(digits)
        ));
    };
    if seen.get(exponent) {
        return refuse(format!(
            "the exponent {exponent} is repeated in {}",
            quote(text)
        ));
    }
    seen.flip(exponent);
    Ok(exponent)
}

/// An integer, a list of exponents, a sum of powers of one letter, or coefficients in brackets from the constant up.
pub(super) fn polynomial(text: &str) -> Result<Bits, NameError> {
    if let Some(integer) = prefixed(text) {
        return integer;
    } else if let Some(integer) = integer(text, 10)
        .filter(|_| is_decimal(text))
        .or_else(|| suffixed(text))
    {
        return Ok(integer);
    }
    let sum = terms(text);
    let exponents: Option<Vec<&str>> = if let Some(list) = unbracketed(text) {
        let entries: Vec<&str> = list
            .split(|c| c == ',' || is_blank(c))
            .filter(|entry| !entry.is_empty())
            .collect();
        if entries.iter().all(|entry| matches!(*entry, "0" | "1")) {
            return Ok(Bits::from_ones(
                (0..entries.len()).filter(|&i| entries[i] == "1"),
            ));
        }
        Some(entries)
    } else if text.contains(',') {
        Some(split(text.strip_suffix(',').unwrap_or(text), ','))
    } else {
        let letter = sum.iter().find_map(|term| Some(power(term)?.0));
        let digits = |term| {
            power(term)
                .filter(|&(variable, _)| Some(variable) == letter)
                .map(|(_, digits)| digits)
        };
        sum.iter()
            .map(|term| if term == "1" { Some("0") } else { digits(term) })
            .collect()
    };
    let Some(exponents) = exponents.filter(|list| list.iter().all(|digits| is_decimal(digits)))
    else {
        let forms = "exponents (`8,4,3,1,0`), hex (`0x11b`) or terms (`x^8+x^4+x^3+x+1`)";
        return refuse(format!(
            "{} is not a polynomial: expected {forms}",
            quote(text)
        ));
    };
    let mut polynomial = Bits::default();
    exponents
        .iter()
        .try_for_each(|digits| exponent(digits, &mut polynomial, text).map(drop))?;
    Ok(polynomial)
}
