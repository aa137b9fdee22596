//! `ext-basis search`

use super::info::{NormalBase, Summary};
use anyhow::Result;
use ext_basis::Field;
use ext_basis::search::{self, Found, Search, Work};
use indicatif::{ProgressBar, ProgressStyle};
use std::collections::BTreeMap;
use std::io::{self, Write};

const EXAMPLES: &str = "\
Examples:
  ext-basis search 48
  ext-basis search 233 --shape normal --json
  ext-basis search 78 --shape kummer --exhaustive";

/// List bases of GF(2^M), sparsest first
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The degree, from 1 to 4096
    #[arg(value_name = "M")]
    degree: usize,

    /// Keep a normal base alone, or with this one step and its default constant
    #[arg(long, ignore_case = true)]
    shape: Option<Shape>,

    /// Try every normal basis of the base field (up to base degree 40)
    #[arg(long)]
    exhaustive: bool,

    /// List at most this many bases
    #[arg(long, value_name = "COUNT", default_value_t = 10)]
    limit: usize,

    /// Print a JSON array of objects with the keys of `info --json`
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Shape {
    Normal,
    As,
    Kummer,
    Witt,
}

impl Args {
    pub(super) fn run(self, out: &mut dyn Write) -> Result<()> {
        let mut search = Search::new(self.degree)
            .exhaustive(self.exhaustive)
            .limit(self.limit);
        if let Some(shape) = self.shape {
            search = search.shape(match shape {
                Shape::Normal => search::Shape::Normal,
                Shape::As => search::Shape::ArtinSchreier,
                Shape::Kummer => search::Shape::Kummer,
                Shape::Witt => search::Shape::Witt,
            });
        }
        let work = search.work()?;
        announce(work);
        let style = "{wide_bar} {human_pos}/{human_len} bases, {eta} left";
        let bar = ProgressBar::new(work.bases()).with_style(ProgressStyle::with_template(style)?);
        let found = search.run_with_progress(|bases| bar.inc(bases));
        bar.finish_and_clear();
        let found = found?;
        if self.json {
            return write_json(&found, self.degree, out);
        }
        writeln!(out, "{:>12}  {:>8}  field", "density", "cost")?;
        for basis in &found {
            writeln!(
                out,
                "{:>12}  {:>8}  {}",
                basis.density(),
                basis.product_cost(),
                basis.name()
            )?;
        }
        Ok(())
    }
}

/// States the cost of a long search, also where no progress bar shows.
fn announce(work: Work) {
    let time = match work.time_on_one_core().as_secs() {
        ..120 => return,
        seconds @ ..7200 => format!("{} minutes", seconds / 60),
        seconds => format!("{} hours", seconds / 3600),
    };
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    // The search is worth running even if nobody reads this.
    let _ = writeln!(
        io::stderr(),
        "trying {} normal bases: up to about {time} of CPU time (cores: {cores})",
        work.bases()
    );
}

fn write_json(found: &[Found], degree: usize, out: &mut dyn Write) -> Result<()> {
    // Many towers share a base, and building only that is much quicker.
    let mut bases = BTreeMap::new();
    let mut lines = Vec::new();
    for basis in found {
        let field = basis.name();
        let base = field.split_once('/').map_or(field, |(base, _)| base);
        if !bases.contains_key(base) {
            bases.insert(base, NormalBase::of(&Field::new(base)?));
        }
        let summary = Summary {
            field,
            degree,
            density: basis.density(),
            base: bases[base],
        };
        lines.push(serde_json::to_string(&summary)?);
    }
    Ok(writeln!(out, "[{}]", lines.join(",\n "))?)
}
