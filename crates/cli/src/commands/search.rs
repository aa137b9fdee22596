//! `ext-basis search`

use super::info::{NormalBase, Summary};
use crate::gates;
use anyhow::Result;
use ext_basis::Field;
use ext_basis::search::{self, Found, Search, Work};
use ext_basis_gates::Products;
use ext_basis_model::measures::Objective;
use indicatif::{ProgressBar, ProgressStyle};
use std::collections::BTreeMap;
use std::io::{self, Write};

const EXAMPLES: &str = "\
Examples:
  ext-basis search 48
  ext-basis search 12 --by gates
  ext-basis search 233 --shape normal --json
  ext-basis search 78 --shape kummer --exhaustive";

/// List bases of GF(2^M), sparsest first or by their gates
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The degree, from 1 to 4096
    #[arg(value_name = "M")]
    degree: usize,

    /// What to rank by
    #[arg(long, value_enum, ignore_case = true, default_value = "density")]
    by: Measure,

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

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Measure {
    /// The terms of a product that is written out bit by bit
    Density,
    /// The gates of a product, as `emit` prints it; polynomial bases compete too (up to degree 1024)
    Gates,
}

/// A line of the list.
struct Listed {
    name: String,
    density: u64,
    cost: u64,
    gates: Option<usize>,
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
        let shape = self.shape.map(|shape| match shape {
            Shape::Normal => search::Shape::Normal,
            Shape::As => search::Shape::ArtinSchreier,
            Shape::Kummer => search::Shape::Kummer,
            Shape::Witt => search::Shape::Witt,
        });
        if let Some(shape) = shape {
            search = search.shape(shape);
        }
        if self.by == Measure::Gates {
            gates::check_degree(self.degree)?;
            search = gates::widened(search, self.limit);
        }
        let work = search.work()?;
        announce(work);
        let style = "{wide_bar} {human_pos}/{human_len} bases, {eta} left";
        let bar = ProgressBar::new(work.bases()).with_style(ProgressStyle::with_template(style)?);
        let found = search.run_with_progress(|bases| bar.inc(bases));
        bar.finish_and_clear();
        let listed = match self.by {
            Measure::Density => Vec::from_iter(found?.iter().map(|basis| Listed {
                name: basis.name().into(),
                density: basis.density(),
                cost: basis.product_cost(),
                gates: None,
            })),
            Measure::Gates => self.by_gates(&found?, shape.map(search::Shape::objective))?,
        };
        if self.json {
            return write_json(&listed, self.degree, out);
        }
        let first = if self.by == Measure::Gates {
            "   gates"
        } else {
            ""
        };
        writeln!(out, "{first}{:>12}  {:>8}  field", "density", "cost")?;
        for Listed {
            name,
            density,
            cost,
            gates,
        } in &listed
        {
            let first = gates.map_or(String::new(), |gates| format!("{gates:>8}"));
            writeln!(out, "{first}{density:>12}  {cost:>8}  {name}")?;
        }
        Ok(())
    }

    /// Ranks the `sparsest` bases together with those that suit few gates.
    fn by_gates(&self, sparsest: &[Found], shape: Option<Objective>) -> Result<Vec<Listed>> {
        let mut names = if shape.is_none() {
            gates::polynomial_names(self.degree)
        } else {
            Vec::new()
        };
        names.extend(sparsest.iter().map(|basis| basis.name().to_owned()));
        // The constants that a bare degree picks are not always a shape's default ones.
        names.extend(match shape {
            Some(shape) => gates::optimal_names(self.degree, shape),
            None => gates::picked_names(self.degree),
        });
        let line = |(name, gates): (String, usize)| {
            let field = Field::new(&name)?;
            Ok(Listed {
                name,
                density: field.density(),
                cost: field.product_cost(),
                gates: Some(gates),
            })
        };
        gates::ranked(&mut Products::default(), names, self.limit)?
            .into_iter()
            .map(line)
            .collect()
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

fn write_json(listed: &[Listed], degree: usize, out: &mut dyn Write) -> Result<()> {
    // Many towers share a base, and building only that is much quicker.
    let mut bases = BTreeMap::new();
    let mut lines = Vec::new();
    for basis in listed {
        let field = basis.name.as_str();
        let base = field.split_once('/').map_or(field, |(base, _)| base);
        if !bases.contains_key(base) {
            bases.insert(base, NormalBase::of(&Field::new(base)?));
        }
        let summary = Summary {
            field,
            degree,
            density: basis.density,
            base: bases[base],
            gates: basis.gates,
            circuits: BTreeMap::new(),
        };
        lines.push(serde_json::to_string(&summary)?);
    }
    Ok(writeln!(out, "[{}]", lines.join(",\n "))?)
}
