//! `ext-basis tables`

use crate::gates;
use anyhow::{Context, Result};
use ext_basis::Field;
use ext_basis::search::Search;
use ext_basis::search::paper::{self, CrossSumRow, DensityRow, Entry};
use ext_basis_gates::Products;
use std::io::Write;

const EXAMPLES: &str = "\
Examples:
  ext-basis tables
  ext-basis tables --names
  ext-basis tables --gates";

/// The paper's first table ends at this degree, and its second goes on.
const LAST_OF_FIRST_TABLE: usize = 14;

/// Compute the three tables of Ezome and Sall's paper, and compare them with the printed ones
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Also name the basis behind each figure
    #[arg(long)]
    names: bool,

    /// Compare the bases of the third table by their gates instead, beside the best polynomial basis
    #[arg(long)]
    gates: bool,
}

impl Args {
    pub(super) fn run(self, out: &mut dyn Write) -> Result<()> {
        writeln!(
            out,
            "T. Ezome and M. Sall, \"On finite field arithmetic in characteristic 2\""
        )?;
        if self.gates {
            return self.write_gates(out);
        }
        writeln!(
            out,
            "* differs from the paper    + fills a gap in the paper"
        )?;
        let (first, second): (Vec<_>, Vec<_>) =
            paper::cross_sums().partition(|row| row.degree <= LAST_OF_FIRST_TABLE);
        for (number, rows) in [(1, first), (2, second)] {
            writeln!(
                out,
                "\nTable {number}: the lightest normal bases, by exhaustive search"
            )?;
            writeln!(out, "  n  weight  cross sum  printed  basis")?;
            rows.iter().try_for_each(|row| write_cross_sum(row, out))?;
        }
        self.write_densities(out)
    }

    fn write_gates(&self, out: &mut dyn Write) -> Result<()> {
        writeln!(
            out,
            "\nThe bases of Table 3, by the ANDs and XORs of a product"
        )?;
        writeln!(
            out,
            "any: the best tower or normal basis found    poly: the best polynomial basis found"
        )?;
        let columns = ["normal", "/as", "/kummer", "/as:1", "any", "poly"];
        writeln!(
            out,
            "  m{}",
            String::from_iter(columns.map(|column| format!("{column:>9}")))
        )?;
        let (products, mut notes) = (&mut Products::default(), Vec::new());
        for row in paper::densities() {
            let m = row.degree;
            write!(out, "{m:>3}")?;
            for (column, best) in columns.into_iter().zip(gates_of_row(products, row)?) {
                match best {
                    Some((name, count)) => {
                        write!(out, "{count:>9}")?;
                        notes.push(format!("{m:>3}  {column:<7}{count:>7}  {name}"));
                    }
                    None => write!(out, "{:>9}", "-")?,
                }
            }
            writeln!(out)?;
            out.flush()?;
        }
        if self.names {
            writeln!(out, "\n{}", notes.join("\n"))?;
        }
        Ok(())
    }

    fn write_densities(&self, out: &mut dyn Write) -> Result<()> {
        writeln!(
            out,
            "\nTable 3: densities, by exhaustive search up to base degree 26"
        )?;
        writeln!(out, "  m   normal       /as   /kummer     /as:1       any")?;
        let mut notes = Vec::new();
        for row in paper::densities() {
            let m = row.degree;
            let mut line = format!("{m:>3}");
            for (column, entry) in [
                ("normal", Some(row.normal)),
                ("/as", Some(row.artin_schreier)),
                ("/kummer", Some(row.kummer)),
                ("/as:1", row.artin_schreier_one),
                ("any", Some(row.any)),
            ] {
                let Some(Entry {
                    printed,
                    field,
                    density,
                    ..
                }) = entry
                else {
                    line += &format!("{:>9} ", "-");
                    continue;
                };
                let mark = match printed {
                    None => '+',
                    Some(printed) if printed == density => ' ',
                    Some(printed) => {
                        notes.push(format!("* m = {m}, {column}: the paper has {printed}"));
                        '*'
                    }
                };
                line += &format!("{density:>9}{mark}");
                if self.names {
                    notes.push(format!("{m:>3}  {column:<7}{density:>7}  {field}"));
                }
            }
            writeln!(out, "{}", line.trim_end())?;
        }
        if !notes.is_empty() {
            writeln!(out, "\n{}", notes.join("\n"))?;
        }
        Ok(())
    }
}

/// The basis and the gates in each column of `tables --gates`, if the column has a basis of this row's degree.
fn gates_of_row(products: &mut Products, row: DensityRow) -> Result<Vec<Option<(String, usize)>>> {
    let m = row.degree;
    let mut fewest =
        |names: Vec<String>| gates::ranked(products, names, 1).map(|mut best| best.pop());
    let entries = [
        Some(row.normal),
        Some(row.artin_schreier),
        Some(row.kummer),
        row.artin_schreier_one,
    ];
    let mut columns = Vec::new();
    for entry in entries {
        columns.push(fewest(Vec::from_iter(
            entry.map(|entry| entry.field.to_string()),
        ))?);
    }
    let sparsest = gates::widened(Search::new(m), 1).run()?;
    let mut others = gates::picked_names(m);
    others.extend(sparsest.iter().map(|basis| basis.name().to_owned()));
    others.retain(|other| columns.iter().flatten().all(|(name, _)| name != other));
    let counted = columns.iter().flatten().cloned();
    let any = counted
        .chain(fewest(others)?)
        .min_by_key(|&(_, gates)| gates);
    columns.extend([any, fewest(gates::polynomial_names(m))?]);
    Ok(columns)
}

fn write_cross_sum(row: &CrossSumRow, out: &mut dyn Write) -> Result<()> {
    let measure = |field: &Field| {
        let measures = field.base_weight().zip(field.base_cross_sum());
        measures.context("the basis is not normal")
    };
    let (weight, cross_sum) = measure(&row.lightest)?;
    let fault = match &row.printed_basis {
        Err(error) => {
            // The basis in this row is a better substitute than the error's suggestion.
            let error = error.to_string();
            let reason = error
                .split_once("; try ")
                .map_or(&*error, |(reason, _)| reason);
            Some(format!("as printed, no basis: {reason}"))
        }
        Ok(field) => match measure(field)?.1 {
            actual if actual != row.printed => {
                Some(format!("the printed element has the cross sum {actual}"))
            }
            _ if cross_sum != row.printed => {
                Some("the printed element is not the lightest".to_owned())
            }
            _ => None,
        },
    };
    let mark = if fault.is_some() { '*' } else { ' ' };
    let CrossSumRow {
        degree,
        printed,
        lightest,
        ..
    } = row;
    writeln!(
        out,
        "{degree:>3}{weight:>8}{cross_sum:>11}{printed:>9}{mark} {lightest}"
    )?;
    if let Some(fault) = fault {
        writeln!(out, "     * {fault}")?;
    }
    Ok(())
}
