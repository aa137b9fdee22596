//! `ext-basis info`

use crate::{gates, picture};
use anyhow::{Context, Result, ensure};
use ext_basis::{Field, Table};
use ext_basis_gates::{Design, Minimise, Operation};
use serde::Serialize;
use std::collections::BTreeMap;
use std::io::Write;

/// Beyond this, a dense table makes a picture of many megabytes.
const MAX_DRAWN_DEGREE: usize = 1024;
/// The export has m³/4 digits at most: 34 MB here.
const MAX_EXPORTED_DEGREE: usize = 512;

const EXAMPLES: &str = "\
Examples:
  ext-basis info 128
  ext-basis info gnb:14:2/kummer --json
  ext-basis info aes --gates
  ext-basis info gnb:233:2 --svg > table.svg
  ext-basis info gnb:14:2/kummer --svg --table 14 > t14.svg
  ext-basis info gnb:2:1/kummer --tables";

/// Show a field's resolved name, relations, density and cost, or its multiplication tables
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The field's name, or a degree
    field: String,

    /// Print a JSON object: field, degree, density and, over a normal base, weight and cross_sum
    #[arg(long, group = "format")]
    json: bool,

    /// Also count the gates of the circuits that `emit` prints (up to degree 1024)
    #[arg(long, conflicts_with_all = ["svg", "tables"])]
    gates: bool,

    /// Draw a normal basis's multiplication table, or else the table T0, as SVG (up to degree 1024)
    #[arg(long, group = "format")]
    svg: bool,

    /// Draw the table TK, whose entry (i, j) is coordinate K of the product of basis elements i and j
    #[arg(long, value_name = "K", requires = "svg", conflicts_with_all = ["json", "tables"])]
    table: Option<usize>,

    /// Print all multiplication tables as JSON (up to degree 512)
    #[arg(long, group = "format")]
    tables: bool,
}

/// What `info --json` prints, and `search --json` for each basis.
#[derive(Serialize)]
pub(super) struct Summary<'a> {
    pub(super) field: &'a str,
    pub(super) degree: usize,
    pub(super) density: u64,
    #[serde(flatten)]
    pub(super) base: Option<NormalBase>,
    /// The ANDs and XORs of a product.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) gates: Option<usize>,
    /// By the names of their operations.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub(super) circuits: BTreeMap<&'static str, Circuit>,
}

#[derive(Clone, Copy, Serialize)]
pub(super) struct Circuit {
    gates: usize,
    ands: usize,
    xors: usize,
    depth: usize,
}

const COUNTED: [Operation; 4] = [
    Operation::Mul,
    Operation::Sqr,
    Operation::Sqrt,
    Operation::Inv,
];

fn count_gates(field: &Field) -> Result<BTreeMap<&'static str, Circuit>> {
    let tower = gates::tower(field)?;
    let mut design = Design::new(&tower, Minimise::Gates, None);
    let count = |operation: Operation| {
        let counts = design.counts(operation)?;
        let circuit = Circuit {
            gates: counts.gates(),
            ands: counts.ands,
            xors: counts.xors,
            depth: counts.depth,
        };
        Ok((operation.name(), circuit))
    };
    COUNTED.into_iter().map(count).collect()
}

#[derive(Clone, Copy, Serialize)]
pub(super) struct NormalBase {
    weight: u64,
    cross_sum: u64,
}

impl NormalBase {
    pub(super) fn of(field: &Field) -> Option<Self> {
        Some(Self {
            weight: field.base_weight()?,
            cross_sum: field.base_cross_sum()?,
        })
    }
}

impl Args {
    pub(super) fn run(self, out: &mut dyn Write) -> Result<()> {
        let field = Field::new(&self.field)?;
        if self.svg {
            return draw(&field, self.table, out);
        } else if self.tables {
            return export(&field, out);
        }
        let circuits = if self.gates {
            count_gates(&field)?
        } else {
            BTreeMap::new()
        };
        let summary = Summary {
            field: field.name(),
            degree: field.degree(),
            density: field.density(),
            base: NormalBase::of(&field),
            gates: circuits
                .get(Operation::Mul.name())
                .map(|circuit| circuit.gates),
            circuits,
        };
        if self.json {
            writeln!(out, "{}", serde_json::to_string(&summary)?)?;
            return Ok(());
        }
        writeln!(out, "field      {}", summary.field)?;
        writeln!(out, "degree     {}", summary.degree)?;
        writeln!(
            out,
            "relations  {}",
            field.relations().join("\n           ")
        )?;
        writeln!(out, "density    {}", summary.density)?;
        if let Some(base) = summary.base {
            let whose = if field.below().is_some() {
                " (of the base)"
            } else {
                ""
            };
            writeln!(out, "weight     {}{whose}", base.weight)?;
            writeln!(out, "cross sum  {}{whose}", base.cross_sum)?;
        }
        write!(
            out,
            "cost       {} operations for a bit-sliced product",
            field.product_cost()
        )?;
        match field.base_products() {
            1 => writeln!(out)?,
            products => writeln!(
                out,
                ", with {products} base products of degree {}",
                multiplied_base(&field).degree()
            )?,
        }
        for (label, name) in ["gates", "", "", ""]
            .into_iter()
            .zip(COUNTED.map(Operation::name))
        {
            if let Some(Circuit {
                gates,
                ands,
                xors,
                depth,
            }) = summary.circuits.get(name)
            {
                writeln!(
                    out,
                    "{label:11}{gates} for {name}: {ands} ANDs, {xors} XORs, depth {depth}"
                )?;
            }
        }
        Ok(())
    }
}

/// The level in which the base products are: the base, or what the last `ext` or `basis` step made.
fn multiplied_base(field: &Field) -> Field {
    field
        .below()
        .filter(|_| field.base_products() > 1)
        .map_or_else(|| field.clone(), |below| multiplied_base(&below))
}

fn draw(field: &Field, index: Option<usize>, out: &mut dyn Write) -> Result<()> {
    let m = field.degree();
    ensure!(
        m <= MAX_DRAWN_DEGREE,
        "tables are drawn up to degree {MAX_DRAWN_DEGREE}, not {m}"
    );
    let normal = field
        .base_table()
        .filter(|_| index.is_none() && field.below().is_none());
    let (table, title) = match normal {
        Some(table) => (table, "Multiplication table".to_owned()),
        None => {
            let k = index.unwrap_or(0);
            let table = field.tables().nth(k);
            let missing = || format!("the tables are numbered from 0 to {}, not {k}", m - 1);
            (table.with_context(missing)?, format!("Table T{k}"))
        }
    };
    Ok(picture::draw(
        &table,
        field.base().degree(),
        &format!("{title} of {field}"),
        out,
    )?)
}

/// Writes one table to a line, and holds only that one in memory.
fn export(field: &Field, out: &mut dyn Write) -> Result<()> {
    let m = field.degree();
    ensure!(
        m <= MAX_EXPORTED_DEGREE,
        "tables are exported up to degree {MAX_EXPORTED_DEGREE}, not {m}"
    );
    let json = |table: &Table| serde_json::to_string(&table.rows().map(hex).collect::<Vec<_>>());
    writeln!(out, "{{\"field\":{},", serde_json::to_string(field.name())?)?;
    writeln!(out, "\"degree\":{m},")?;
    if let Some(table) = field.base_table() {
        writeln!(out, "\"base_table\":{},", json(&table)?)?;
    }
    writeln!(
        out,
        "\"counts\":{},",
        serde_json::to_string(&field.table_counts())?
    )?;
    writeln!(out, "\"tables\":[")?;
    for (k, table) in field.tables().enumerate() {
        writeln!(
            out,
            "{}{}",
            json(&table)?,
            if k + 1 < m { "," } else { "]}" }
        )?;
    }
    Ok(())
}

fn hex(row: &[u64]) -> String {
    let top = row.iter().rposition(|&word| word != 0).unwrap_or(0);
    let lower = row[..top].iter().rev().map(|word| format!("{word:016x}"));
    format!("{:#x}{}", row[top], lower.collect::<String>())
}
