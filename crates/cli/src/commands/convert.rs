//! `ext-basis convert`

use crate::expression::Expression;
use crate::input::{self, Origin, Sink};
use crate::notation::{Format, Notation, Style, prefixed};
use crate::note;
use anyhow::{Context, Result, ensure};
use ext_basis::{Element, Embedding, Field, Isomorphism};
use std::io::Write;

const EXAMPLES: &str = "\
Values are coordinates in hex, with or without 0x, and may be in spaced groups.

Examples:
  ext-basis convert poly:0x11b gnb:2:1/witt 0x57 0x83
  echo 'C1' | ext-basis convert poly:0x11b poly:0x11d --root 0x3
  ext-basis convert aes ghash --order ghash ea
  ext-basis convert aes wiedemann:8 --matrix
  ext-basis convert gnb:163:4 poly:163,7,6,3,0 --order fips \\
      --root '7 15169c10 9c612e39 0d347c74 8342bcd3 b02a0bef' \\
      '0 5679b353 caa46825 fea2d371 3ba450da 0c2a4541'";

/// Map values to another basis, into a larger field, or back to a subfield
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The field that the values are in
    from: String,

    /// The field to map them to
    to: String,

    /// Values; without any, each line of standard input is one
    #[arg(value_name = "VALUE")]
    values: Vec<String>,

    /// The image of the generator of FROM, or of TO if that is the smaller; without it, the library's own map
    #[arg(long, value_name = "VALUE")]
    root: Option<String>,

    /// Print the map from the smaller field instead: line i is the image of its basis element i
    #[arg(long, conflicts_with = "values")]
    matrix: bool,

    #[command(flatten)]
    style: Style,
}

/// A map from a field to one that is no smaller.
enum Map {
    Isomorphism(Box<Isomorphism>),
    Embedding(Box<Embedding>),
}

impl Map {
    fn new(small: &Field, large: &Field, root: Option<&Element>) -> Result<Self> {
        Ok(match (small.degree() == large.degree(), root) {
            (true, None) => Self::Isomorphism(Isomorphism::new(small, large)?.into()),
            (true, Some(root)) => {
                Self::Isomorphism(Isomorphism::with_root(small, large, root)?.into())
            }
            (false, None) => Self::Embedding(Embedding::new(small, large)?.into()),
            (false, Some(root)) => {
                Self::Embedding(Embedding::with_root(small, large, root)?.into())
            }
        })
    }

    fn apply(&self, value: &Element) -> Result<Element> {
        Ok(match self {
            Self::Isomorphism(map) => map.apply(value)?,
            Self::Embedding(map) if value.field() == map.source() => map.apply(value)?,
            Self::Embedding(map) => map.restrict(value)?.into_option().with_context(|| {
                format!(
                    "the value lies outside the subfield of degree {}",
                    map.source().degree()
                )
            })?,
        })
    }
}

impl Args {
    pub(super) fn run(self, out: &mut dyn Write, notes: &mut dyn Write) -> Result<()> {
        self.style.check()?;
        let from = Notation::new(
            &self.style.field(&self.from, notes).context("FROM")?,
            self.style,
        );
        let to = Notation::new(
            &self.style.field(&self.to, notes).context("TO")?,
            self.style,
        );
        let (small, large) = if from.field().degree() <= to.field().degree() {
            (&from, &to)
        } else {
            (&to, &from)
        };
        let mut reader = Reader(Some(&mut *notes));
        let root = self
            .root
            .as_ref()
            .map(|root| reader.read(large, root).context("--root"));
        // Degrees that do not fit are the error to report, whatever the root is.
        let fits = large
            .field()
            .degree()
            .is_multiple_of(small.field().degree());
        let map = Map::new(
            small.field(),
            large.field(),
            root.filter(|_| fits).transpose()?.as_ref(),
        )?;
        if self.root.is_none() {
            note_if_conjugated(&map, [&from, &to], notes)?;
        }
        if self.matrix {
            return basis(small.field())
                .try_for_each(|vector| Ok(large.write(out, &map.apply(&vector?)?)?));
        }
        input::feed(
            &self.values,
            &mut Converter {
                map,
                from,
                to,
                reader: Reader(Some(notes)),
                out,
            },
        )
    }
}

fn basis(field: &Field) -> impl Iterator<Item = Result<Element>> {
    (0..field.degree()).map(|i| {
        let mut words = vec![0; field.degree().div_ceil(64)];
        words[i / 64] = 1 << (i % 64);
        Ok(field.from_words(&words)?)
    })
}

/// Between two bases of one named field, people expect each element to stay itself.
fn note_if_conjugated(map: &Map, [from, to]: [&Notation; 2], notes: &mut dyn Write) -> Result<()> {
    let [stem, other_stem] = [from, to].map(|notation| {
        Vec::from_iter(
            notation
                .field()
                .name()
                .rsplit('/')
                .skip_while(|step| step.starts_with("basis")),
        )
    });
    if stem == other_stem && map.apply(&from.field().generator())? != to.field().generator() {
        let mut root = Vec::new();
        to.write(&mut root, &to.field().generator())?;
        note(
            notes,
            format_args!(
                "the library's own map moves the generator; to keep it, add `--root '{}'`",
                String::from_utf8(root)?.trim_end()
            ),
        );
    }
    Ok(())
}

/// Reads values. It holds where its one note goes, until that is given.
struct Reader<'a>(Option<&'a mut dyn Write>);

impl Reader<'_> {
    fn read(&mut self, notation: &Notation, text: &str) -> Result<Element> {
        let style = notation.style();
        if style.format == Some(Format::Poly) {
            let expression = Expression::parse(notation, text)?;
            ensure!(expression.query.is_none(), "expected a value");
            return Ok(expression.evaluate(notation.field())?);
        }
        let is_binary = |digits: &str| {
            digits.contains(['0', '1'])
                && digits
                    .chars()
                    .all(|c| "01_".contains(c) || c.is_whitespace())
        };
        let looks_binary =
            matches!(prefixed(text.trim_start()), Some((2, digits)) if is_binary(digits));
        if let Some(notes) = self
            .0
            .take_if(|_| looks_binary && style.format.is_none() && !style.is_bytes())
        {
            note(
                notes,
                format_args!(
                    "a value that starts with `0b` was read as hex; for binary, add `--format bin`"
                ),
            );
        }
        notation.read(text)
    }
}

struct Converter<'a> {
    map: Map,
    from: Notation,
    to: Notation,
    reader: Reader<'a>,
    out: &'a mut dyn Write,
}

impl Sink for Converter<'_> {
    fn item(&mut self, origin: Origin, text: &str) -> Result<()> {
        let image = self
            .reader
            .read(&self.from, text)
            .and_then(|value| self.map.apply(&value));
        Ok(self.to.write(self.out, &image.context(origin)?)?)
    }

    fn flush(&mut self) -> Result<()> {
        Ok(self.out.flush()?)
    }
}
