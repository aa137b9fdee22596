//! Names, values, expressions and standard input. The first byte picks the parser, the second its
//! options, and the rest is the text.
#![no_main]

use ext_basis::{Field, Order};
use ext_basis_cli::expression::{Expression, evaluate_sliced};
use ext_basis_cli::input::{Origin, Sink, read_lines};
use ext_basis_cli::notation::{BitOrder, Format, Notation, Style};
use ext_basis_cli::polynomial::{Limits, Polynomials};
use ext_basis_fuzz::subject;
use libfuzzer_sys::fuzz_target;
use std::io::Read;
use verify::Reference;

const FIELDS: [&str; 7] = [
    "poly:0x11b",
    "gnb:1",
    "gnb:5:2",
    "gnb:2:1/kummer",
    "gnb:65:2",
    "wiedemann:16",
    "poly:2,1,0/basis:0x2,0x1/as:0x1",
];

fuzz_target!(|data: &[u8]| {
    let [parser, options, bytes @ ..] = data else {
        return;
    };
    let (options, text) = (usize::from(*options), String::from_utf8_lossy(bytes));
    let field = &subject(FIELDS[options % FIELDS.len()]).unwrap().field;
    match parser % 4 {
        0 => name(&text),
        1 => value(field, &text),
        2 => {
            let orders = [
                BitOrder::Native,
                BitOrder::Fips,
                BitOrder::Ghash,
                BitOrder::Polyval,
            ];
            let formats = [Format::Hex, Format::Dec, Format::Bin, Format::Poly];
            let style = Style {
                order: Some(orders[options / 7 % 4]),
                format: formats.get(options / 28 % 5).copied(),
            };
            if style.check().is_ok() {
                expressions(field, &Notation::new(field, style), &text);
            }
        }
        _ => lines(bytes, options + 1),
    }
});

/// Whether building the field could take long, because its degree may be large yet allowed.
fn may_be_slow(text: &str) -> bool {
    let numbers = text
        .split(|c: char| !c.is_ascii_digit())
        .filter_map(|digits| digits.parse().ok());
    let largest = numbers
        .filter(|&number: &usize| number <= 4096)
        .max()
        .unwrap_or(1);
    let hex_bits = if text.contains(['x', 'X', 'h', 'H']) {
        text.len()
    } else {
        0
    };
    let lower = text.to_ascii_lowercase();
    let named = if lower.contains("ghash") { 128 } else { 8 };
    let roots = largest
        .saturating_pow(lower.matches("ext").count() as u32)
        .min(4096);
    let has_superscripts = text.contains(|c: char| c.is_numeric() && !c.is_ascii());
    has_superscripts && text.len() > 40
        || ((largest.max(hex_bits).max(named) * roots) << text.matches('/').count().min(16)) > 400
}

fn name(text: &str) {
    if may_be_slow(text) {
        return;
    }
    match Field::new(text) {
        Ok(field) => {
            assert_eq!(Field::new(field.name()).as_ref(), Ok(&field));
            assert_eq!(
                Field::new(&format!(" {} ", text.to_ascii_uppercase())).as_ref(),
                Ok(&field)
            );
            if field.degree() <= 64 {
                let reference = Reference::new(field.name()).unwrap();
                assert_eq!(
                    field.generator().square().as_words(),
                    reference.square(&reference.generator())
                );
            }
        }
        Err(error) => {
            assert!(!error.to_string().is_empty());
            error
                .suggestion()
                .inspect(|name| drop(Field::new(name).unwrap()));
        }
    }
}

fn value(field: &Field, text: &str) {
    let lower = text.trim_ascii_start().to_ascii_lowercase();
    let digits = lower.strip_prefix("0x").unwrap_or(&lower);
    let digits = digits.replace(|c: char| c == '_' || c.is_ascii_whitespace(), "");
    let number = u128::from_str_radix(&digits, 16)
        .ok()
        .filter(|_| !digits.starts_with('+'));
    let fits = number.is_some_and(|number| number >> field.degree() == 0);
    for order in [Order::Native, Order::Fips, Order::Ghash, Order::Polyval] {
        let parsed = field.from_hex(text, order);
        if matches!(order, Order::Native | Order::Fips) {
            assert_eq!(parsed.is_ok(), fits);
        }
        if let Ok(value) = parsed {
            assert_eq!(
                value.to_hex(order).trim_start_matches('0'),
                digits.trim_start_matches('0')
            );
            assert_eq!(field.from_bytes(&value.to_bytes(order), order), Ok(value));
        }
    }
    assert!(Notation::new(field, Style::default()).read(text).is_ok() || !fits);
}

fn expressions(field: &Field, notation: &Notation, text: &str) {
    let parse = |line: &str| Expression::parse(notation, line).ok();
    let (with_polynomials, others): (Vec<_>, Vec<_>) = text
        .lines()
        .filter_map(|line| Some((line, parse(line)?)))
        .partition(|(_, expression)| expression.is_polynomial());
    for (_, expression) in &with_polynomials {
        polynomial(field, notation, expression);
    }
    let (lines, expressions): (Vec<&str>, Vec<Expression>) = others.into_iter().unzip();
    let values: Vec<_> = expressions
        .iter()
        .map(|expression| expression.evaluate(field))
        .collect();
    assert_eq!(evaluate_sliced(field, &expressions), values);
    for (line, value) in lines.iter().zip(values) {
        let Ok(value) = value else { continue };
        let mut printed = Vec::new();
        notation.write(&mut printed, &value).unwrap();
        // What is printed reads back. Only a query and the nesting limit can refuse the parentheses.
        match parse(&format!(
            "({line}) + {}",
            String::from_utf8(printed).unwrap()
        )) {
            Some(difference) if difference.is_polynomial() => {
                assert!(line.to_ascii_lowercase().contains("minpoly"))
            }
            Some(difference) => assert_eq!(difference.evaluate(field), Ok(field.zero())),
            None if line.to_ascii_lowercase().contains("order") => {}
            None => {
                assert!(line.matches(['(', '{']).count() >= ext_basis_cli::expression::MAX_NESTING)
            }
        }
    }
}

/// A polynomial is refused or has a value, and what is printed of that reads back. Low limits keep each input quick.
fn polynomial(field: &Field, notation: &Notation, expression: &Expression) {
    let ring = &Polynomials::new(
        field,
        Limits {
            degree: 200,
            gcd: 100,
            roots: 0,
        },
    );
    let Ok((value, _)) = expression.evaluate_polynomial(ring) else {
        return;
    };
    let printed = notation.spell_terms(&ring.coefficients(&value).unwrap(), 't');
    let again = Expression::parse(notation, &format!("{printed} + t + t")).unwrap();
    assert_eq!(again.evaluate_polynomial(ring).unwrap().0, value);
}

/// A reader that gives at most so many bytes at a time.
struct Trickle<'a>(&'a [u8], usize);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.0.read(&mut buffer[..self.1])
    }
}

#[derive(Default)]
struct Items(Vec<(Origin, String)>);

impl Sink for Items {
    fn item(&mut self, origin: Origin, text: &str) -> anyhow::Result<()> {
        self.0.push((origin, text.into()));
        Ok(())
    }

    fn flush(&mut self) -> anyhow::Result<()> {
        Ok(())
    }
}

fn decode(reader: impl Read) -> (Vec<(Origin, String)>, Option<String>) {
    let mut items = Items::default();
    let error = read_lines(reader, &mut items).err();
    (items.0, error.map(|error| error.to_string()))
}

/// Neither the encoding nor the size of the reads changes the lines.
fn lines(bytes: &[u8], step: usize) {
    assert_eq!(decode(Trickle(bytes, step)), decode(bytes));
    let text = format!(
        "\u{feff}{}",
        String::from_utf8_lossy(bytes).replace('\0', "")
    );
    let unified = text.replace("\r\n", "\n").replace('\r', "\n");
    let content = |line: &str| {
        line.split('#')
            .next()
            .unwrap()
            .trim_start_matches('\u{feff}')
            .trim_end()
            .to_owned()
    };
    let numbered = (1..).map(Origin::Line).zip(unified.lines().map(content));
    let expected = (
        numbered.filter(|(_, line)| !line.is_empty()).collect(),
        None,
    );
    assert_eq!(decode(text.as_bytes()), expected);
    for unit_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
        let utf16: Vec<u8> = text.encode_utf16().flat_map(unit_bytes).collect();
        assert_eq!(decode(Trickle(&utf16, step)), expected);
    }
}
