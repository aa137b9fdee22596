//! `ext-basis selftest`

use anyhow::{Result, ensure};
use ext_basis::{Backend, Field};
use std::io::Write;
use verify::Sample;

const EXAMPLES: &str = "\
Examples:
  ext-basis selftest
  ext-basis selftest gnb:14:2/kummer
  ext-basis selftest poly:0x11b --backend portable";

/// Every kind of base and step, and elements of one word to several.
const FIELDS: [&str; 16] = [
    "gnb:10:1",
    "gnb:65:2",
    "gnb:163:4",
    "gnb:233:2",
    "normal:8,4,3,1,0:0xc0",
    "poly:8,4,3,1,0",
    "poly:64,4,3,1,0",
    "poly:128,127,126,121,0",
    "poly:283,12,7,5,0",
    "poly:127,63,0/as:1",
    "gnb:14:2/kummer",
    "gnb:5:2/witt",
    "gnb:6:2/witt:paper",
    "gnb:6:2/as/kummer",
    "wiedemann:32",
    "aes/basis:0x60,0xde,0x29,0x68,0x8c,0x6e,0x78,0x64",
];

/// Check every usable back end against a naive reference
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The field to check; without it, fields of every kind
    field: Option<String>,
}

impl Args {
    pub(super) fn run(self, only: Option<Backend>, out: &mut dyn Write) -> Result<()> {
        let names = self
            .field
            .as_deref()
            .map_or(FIELDS.to_vec(), |name| vec![name]);
        let samples = names.iter().map(|name| sample(&name.parse()?));
        let samples: Vec<Sample> = samples.collect::<Result<_>>()?;
        let backends =
            Backend::variants().filter(|&backend| only.is_none_or(|only| only == backend));
        let mut failures = Vec::new();
        for backend in backends {
            let before = failures.len();
            failures.extend(
                samples
                    .iter()
                    .filter_map(|sample| sample.check(backend).err()),
            );
            let verdict = if failures.len() == before {
                "ok"
            } else {
                "FAILED"
            };
            let printed = writeln!(out, "{:<16} {verdict}", format!("{backend:?}"))
                .and_then(|()| out.flush());
            // A closed pipe must not turn a failure into a success.
            if failures.is_empty() {
                printed?;
            }
        }
        let failures: Vec<String> = failures.iter().map(ToString::to_string).collect();
        ensure!(
            failures.is_empty(),
            "results differ from the reference:\n{}",
            failures.join("\n")
        );
        Ok(())
    }
}

/// Containers end in a partly filled batch. The reference's time is cubic in the degree, so large
/// fields get fewer operands.
fn sample(field: &Field) -> Result<Sample> {
    let (distinct, len) = if field.degree() <= 600 {
        (4, 530)
    } else {
        (1, 11)
    };
    Ok(Sample::random(field, distinct, len, 0)?)
}
