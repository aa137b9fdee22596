//! `ext-basis speed`

mod bench;
mod clock;

use anyhow::Result;
use bench::{Bench, Operation};
use ext_basis::{Field, SlicedForm, VectorForm};
use std::io::Write;

const EXAMPLES: &str = "\
Examples:
  ext-basis speed gnb:14:2/kummer
  ext-basis speed poly:0x11b --backend portable";

/// Time the main operations, and check a sample of their results
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The field, such as gnb:14:2/kummer or poly:0x11b
    field: String,
}

impl Args {
    pub(super) fn run(self, out: &mut dyn Write) -> Result<()> {
        let field: Field = self.field.parse()?;
        let backend = field.backend();
        writeln!(out, "field     {field}, GF(2^{})", field.degree())?;
        writeln!(
            out,
            "back end  {backend} ({})",
            features(backend.features())
        )?;
        out.flush()?;
        let mut bench = Bench::new(&field)?;
        writeln!(
            out,
            "\nnanoseconds per element; sliced and vector hold {}\n",
            bench.len()
        )?;
        row(out, "", ["element", "element", "", ""])?;
        row(out, "", ["throughput", "latency", "sliced", "vector"])?;
        for operation in Operation::ALL {
            let times = [
                bench.throughput(operation)?,
                bench.latency(operation)?,
                bench.container::<SlicedForm>(operation)?,
                bench.container::<VectorForm>(operation)?,
            ];
            row(out, operation.name(), times.map(figure))?;
        }
        let transfers = [
            bench.transfer::<SlicedForm>()?,
            bench.transfer::<VectorForm>()?,
        ];
        let [sliced, vector] = transfers.map(figure);
        row(out, "load + store", ["-", "-", &sliced, &vector])?;
        writeln!(
            out,
            "\nok: {} sampled results agree with the reference",
            bench.checked()
        )?;
        if cfg!(debug_assertions) {
            writeln!(
                out,
                "note: this is a debug build; time one made with --release"
            )?;
        }
        Ok(())
    }
}

fn features(names: &[&str]) -> String {
    match names {
        [] => "no optional instructions".into(),
        _ => names.join(" "),
    }
}

fn row(out: &mut dyn Write, name: &str, cells: [impl AsRef<str>; 4]) -> Result<()> {
    let cells = cells.map(|cell| format!("{:>12}", cell.as_ref())).concat();
    writeln!(out, "{name:<12}{}", cells.trim_end())?;
    Ok(out.flush()?)
}

/// At least three significant digits, down to picoseconds.
fn figure(nanoseconds: f64) -> String {
    let decimals = [1.0, 10.0, 100.0]
        .iter()
        .filter(|&&bound| nanoseconds < bound)
        .count();
    format!("{nanoseconds:.decimals$}")
}
