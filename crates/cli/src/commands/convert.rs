//! `ext-basis convert`

use crate::input::{self, Origin, Sink};
use crate::notation::Notation;
use anyhow::{Context, Result};
use ext_basis::{Field, Isomorphism};
use std::io::Write;

const EXAMPLES: &str = "\
Values are coordinates in hex, with or without 0x, and may be in spaced groups.

Examples:
  ext-basis convert poly:0x11b gnb:2:1/witt 0x57 0x83
  echo 'C1' | ext-basis convert poly:0x11b poly:0x11d --root 0x3
  ext-basis convert gnb:163:4 poly:163,7,6,3,0 --order fips \\
      --root '7 15169c10 9c612e39 0d347c74 8342bcd3 b02a0bef' \\
      '0 5679b353 caa46825 fea2d371 3ba450da 0c2a4541'";

/// Map values to another field of the same degree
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

    /// The image in TO of FROM's generator; without it, the library's own map
    #[arg(long, value_name = "HEX")]
    root: Option<String>,

    /// The order of the bits in the values and the root
    #[arg(long, value_enum, ignore_case = true, default_value_t)]
    order: Notation,
}

impl Args {
    pub(super) fn run(self, out: &mut dyn Write) -> Result<()> {
        let from: Field = self.from.parse().context("FROM")?;
        let to: Field = self.to.parse().context("TO")?;
        let map = match &self.root {
            Some(root) if from.degree() == to.degree() => {
                let root = self.order.read(&to, root).context("--root")?;
                Isomorphism::with_root(&from, &to, &root)?
            }
            // Unequal degrees are the error to report, whatever the root is.
            _ => Isomorphism::new(&from, &to)?,
        };
        let notation = self.order;
        input::feed(&self.values, &mut Converter { map, notation, out })
    }
}

struct Converter<'a> {
    map: Isomorphism,
    notation: Notation,
    out: &'a mut dyn Write,
}

impl Sink for Converter<'_> {
    fn item(&mut self, origin: Origin, text: &str) -> Result<()> {
        let value = self
            .notation
            .read(self.map.source(), text)
            .context(origin)?;
        Ok(self.notation.write(self.out, &self.map.apply(&value)?)?)
    }

    fn flush(&mut self) -> Result<()> {
        Ok(self.out.flush()?)
    }
}
