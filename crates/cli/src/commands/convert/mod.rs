//! `ext-basis convert`

mod map;

use crate::expression::Expression;
use crate::input::{self, Origin, Sink};
use crate::notation::{Format, Notation, Notes, Style};
use crate::note;
use anyhow::{Context, Result, ensure};
use ext_basis::{Element, Field};
use map::Map;
use std::io::Write;

const EXAMPLES: &str = "\
Values are coordinates in hex, with or without 0x, and may be in spaced groups.
In a polynomial basis, [1, 1, 0, 1] lists coefficients from the constant up.

Examples:
  ext-basis convert poly:0x11b gnb:2:1/witt 0x57 0x83
  echo 'C1' | ext-basis convert poly:0x11b poly:0x11d --root 0x3
  ext-basis convert aes ghash --order ghash ea
  ext-basis convert aes wiedemann:8 --matrix
  ext-basis convert aes aes/basis:0x60,0xde,0x29,0x68,0x8c,0x6e,0x78,0x64 --keep 02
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

    /// Keep each element and change only its coordinates, between fields that differ by `basis` steps
    #[arg(long, conflicts_with = "root")]
    keep: bool,

    /// Print the map from the smaller field instead: line i is the image of its basis element i
    #[arg(long, conflicts_with = "values")]
    matrix: bool,

    #[command(flatten)]
    style: Style,
}

impl Args {
    pub(super) fn run(self, out: &mut dyn Write, notes: &mut dyn Write) -> Result<()> {
        self.style.check()?;
        let from = self.style.notation(&self.from, notes).context("FROM")?;
        let to = self.style.notation(&self.to, notes).context("TO")?;
        let (small, large) = if from.field().degree() <= to.field().degree() {
            (&from, &to)
        } else {
            (&to, &from)
        };
        let map = self.map(small.field(), large, notes)?;
        if self.matrix {
            return Ok(map
                .rows(small.field())?
                .iter()
                .try_for_each(|row| large.write(out, row))?);
        }
        input::feed(
            &self.values,
            &mut Converter {
                map,
                from,
                to,
                notes: Notes::new(notes),
                out,
            },
        )
    }

    /// The map that the options choose.
    fn map(&self, small: &Field, large: &Notation, notes: &mut dyn Write) -> Result<Map> {
        if self.keep {
            return Map::keeping(small, large.field())?.context(
                "--keep needs fields that differ only by final `basis` steps, or a tower and one of its levels; \
                 for others, give `--root` or take the library's own map",
            );
        }
        // Degrees that do not fit are the error to report, whatever the root is.
        let fits = large.field().degree().is_multiple_of(small.degree());
        let root = self.root.as_ref().filter(|_| fits);
        let root = root
            .map(|root| read(large, root, &mut Notes::new(notes)).context("--root"))
            .transpose()?;
        let map = Map::new(small, large.field(), root.as_ref())?;
        if root.is_none() && conjugates(&map, small, large.field())? {
            note(
                notes,
                format_args!(
                    "the library's own map sends elements to their conjugates; to change only the coordinates, add `--keep`"
                ),
            );
        }
        Ok(map)
    }
}

/// Whether `map` moves elements that could stay themselves, as people expect between two bases of one named field.
fn conjugates(map: &Map, small: &Field, large: &Field) -> Result<bool> {
    // Without a `basis` step the library's own map keeps what it can, and comparing would only take time.
    if ![small, large]
        .iter()
        .any(|field| field.name().contains("/basis"))
    {
        return Ok(false);
    }
    match Map::keeping(small, large)? {
        Some(keeping) => Ok(keeping.rows(small)? != map.rows(small)?),
        None => Ok(false),
    }
}

fn read(notation: &Notation, text: &str, notes: &mut Notes) -> Result<Element> {
    if notation.style().format == Some(Format::Poly) {
        let expression = Expression::parse(notation, text)?;
        ensure!(expression.query.is_none(), "expected a value");
        notes.raise(&expression.doubts);
        return Ok(expression.evaluate(notation.field())?);
    }
    notes.raise(&notation.doubt_in_reading(text));
    notation.read(text)
}

struct Converter<'a> {
    map: Map,
    from: Notation,
    to: Notation,
    notes: Notes<'a>,
    out: &'a mut dyn Write,
}

impl Sink for Converter<'_> {
    fn item(&mut self, origin: Origin, text: &str) -> Result<()> {
        let image =
            read(&self.from, text, &mut self.notes).and_then(|value| self.map.apply(&value));
        Ok(self.to.write(self.out, &image.context(origin)?)?)
    }

    fn flush(&mut self) -> Result<()> {
        Ok(self.out.flush()?)
    }
}
