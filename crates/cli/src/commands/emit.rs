//! `ext-basis emit`

use crate::gates;
use crate::notation::{noted_field, quote};
use anyhow::{Result, ensure};
use clap::ValueEnum;
use ext_basis::Field;
use ext_basis_gates::{self as circuits, Design, File, Operation};
use ext_basis_model::iso;
use std::io::Write;

/// A flat product has about a gate for each term. This admits `gnb:571:10`, whose 3.2 million terms are 205 MB of C.
const MAX_DENSITY: u64 = 4_000_000;
const LONGEST_PREFIX: usize = 64;

const EXAMPLES: &str = "\
Examples:
  ext-basis emit aes --lang c > gf2_8.c
  ext-basis emit poly:13,4,3,1,0 --lang rust --op mul,sqr --name gf > gf.rs
  ext-basis emit gnb:14:2/kummer --lang verilog --op mul --minimise depth > mul.v
  ext-basis emit aes --lang verilog --op convert --to gnb:2:1/witt > convert.v";

/// Print a field's operations as circuits of AND and XOR, in one file of C, Rust or Verilog
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The field, such as aes or gnb:14:2/kummer (up to degree 1024)
    field: String,

    /// The language of the file
    #[arg(long, value_enum, ignore_case = true)]
    lang: Language,

    /// The operations, with commas between them [default: mul,sqr,sqrt,inv]
    #[arg(
        long,
        value_enum,
        value_name = "LIST",
        value_delimiter = ',',
        ignore_case = true
    )]
    op: Vec<Op>,

    /// What every name starts with [default: gf2_M, for the degree M]
    #[arg(long, value_name = "PREFIX")]
    name: Option<String>,

    /// Also print `convert`, the change to this basis of the same degree
    #[arg(long, value_name = "FIELD")]
    to: Option<String>,

    /// What the circuits should have little of
    #[arg(
        long,
        alias = "minimize",
        value_enum,
        ignore_case = true,
        default_value = "gates"
    )]
    minimise: Minimise,
}

#[derive(Clone, Copy, ValueEnum)]
enum Language {
    /// C99, bit-sliced
    C,
    /// Rust, bit-sliced
    #[value(alias = "rs")]
    Rust,
    /// Combinational modules
    #[value(alias = "v")]
    Verilog,
}

#[derive(Clone, Copy, ValueEnum)]
enum Op {
    Mul,
    Sqr,
    Sqrt,
    Inv,
    Convert,
}

#[derive(Clone, Copy, ValueEnum)]
enum Minimise {
    /// The fewest gates found
    Gates,
    /// The flat equations that the density counts
    Depth,
}

impl Args {
    pub(super) fn run(self, out: &mut dyn Write, notes: &mut dyn Write) -> Result<()> {
        if let Some(prefix) = &self.name {
            check_prefix(prefix)?;
        }
        let operations = self.operations()?;
        let field = noted_field(&self.field, notes)?;
        let target = self
            .to
            .as_deref()
            .map(|name| noted_field(name, notes))
            .transpose()?;
        let (tower, degree) = (gates::tower(&field)?, field.degree());
        let minimise = match self.minimise {
            Minimise::Gates => circuits::Minimise::Gates,
            Minimise::Depth => circuits::Minimise::Depth,
        };
        if minimise == circuits::Minimise::Depth
            && [Operation::Mul, Operation::Inv]
                .iter()
                .any(|op| operations.contains(op))
        {
            let density = field.density();
            ensure!(
                density <= MAX_DENSITY,
                "this basis's flat product has {density} terms, beyond the limit of {MAX_DENSITY}: use `--minimise gates`"
            );
        }
        let mut conversion = None;
        if let Some(target) = &target {
            ensure!(
                target.degree() == degree,
                "`--to` changes the basis, so it needs a field of degree {degree}, not {}",
                target.degree()
            );
            conversion = Some(iso::default_map(tower.top(), gates::tower(target)?.top()));
        }
        let prefix = self.name.clone().unwrap_or_else(|| format!("gf2_{degree}"));
        let about = self.about(&field, target.as_ref(), &operations, &prefix);
        let file = File::new(
            &mut Design::new(&tower, minimise, conversion),
            &operations,
            &prefix,
            about,
        )?;
        let language = match self.lang {
            Language::C => circuits::Language::C,
            Language::Rust => circuits::Language::Rust,
            Language::Verilog => circuits::Language::Verilog,
        };
        Ok(file.write(language, out)?)
    }

    /// Each operation that was asked for, once and in order.
    fn operations(&self) -> Result<Vec<Operation>> {
        let listed = if self.op.is_empty() {
            &[Op::Mul, Op::Sqr, Op::Sqrt, Op::Inv][..]
        } else {
            &self.op
        };
        let mut operations = Vec::from_iter(listed.iter().map(|op| match op {
            Op::Mul => Operation::Mul,
            Op::Sqr => Operation::Sqr,
            Op::Sqrt => Operation::Sqrt,
            Op::Inv => Operation::Inv,
            Op::Convert => Operation::Convert,
        }));
        ensure!(
            self.to.is_some() || !operations.contains(&Operation::Convert),
            "`convert` needs `--to FIELD`, the basis to change to"
        );
        operations.extend(self.to.as_ref().map(|_| Operation::Convert));
        operations.sort_unstable();
        operations.dedup();
        Ok(operations)
    }

    /// The first lines of the file. They have the command in one spelling, so that all spellings print the same file.
    fn about(
        &self,
        field: &Field,
        target: Option<&Field>,
        operations: &[Operation],
        prefix: &str,
    ) -> Vec<String> {
        let mut lines = vec![format!(
            "GF(2^{}) in the basis {field}, where",
            field.degree()
        )];
        lines.extend(
            field
                .relations()
                .iter()
                .map(|relation| format!("    {}", in_ascii(relation))),
        );
        lines.extend(
            target
                .map(|target| format!("{prefix}_convert is the default isomorphism to {target}.")),
        );
        let command = format!(
            "    ext-basis emit {} --lang {} --op {} --name {prefix}{} --minimise {}",
            for_shell(field),
            spelled(self.lang),
            Vec::from_iter(operations.iter().map(|operation| operation.name())).join(","),
            target.map_or(String::new(), |target| format!(
                " --to {}",
                for_shell(target)
            )),
            spelled(self.minimise),
        );
        let maker = format!(
            "ext-basis {} made and verified this file, by the command",
            env!("CARGO_PKG_VERSION")
        );
        lines.extend([String::new(), maker, command]);
        lines
    }
}

/// Some tools for hardware and some C compilers refuse other characters, even in comments.
fn in_ascii(relation: &str) -> String {
    let spellings = [
        ('α', "alpha"),
        ('γ', "gamma"),
        ('Σ', "sum"),
        ('≠', "!="),
        ('·', "*"),
    ];
    spellings
        .into_iter()
        .fold(relation.into(), |text, (symbol, plain)| {
            text.replace(symbol, plain)
        })
}

fn spelled(value: impl ValueEnum) -> String {
    value
        .to_possible_value()
        .map(|value| value.get_name().to_owned())
        .unwrap_or_default()
}

fn for_shell(field: &Field) -> String {
    let is_plain = field
        .name()
        .chars()
        .all(|c| c.is_ascii_alphanumeric() || ":,/".contains(c));
    if is_plain {
        field.to_string()
    } else {
        format!("'{field}'")
    }
}

fn check_prefix(prefix: &str) -> Result<()> {
    let is_letter = |c: char| c.is_ascii_alphabetic() || c == '_';
    ensure!(
        prefix.starts_with(is_letter) && prefix.chars().all(|c| is_letter(c) || c.is_ascii_digit()),
        "the prefix {} is no identifier: it must be ASCII letters, digits and `_`, and not start with a digit",
        quote(&prefix.escape_debug().to_string())
    );
    ensure!(
        prefix.len() <= LONGEST_PREFIX,
        "a prefix has at most {LONGEST_PREFIX} characters, not {}",
        prefix.len()
    );
    Ok(())
}
