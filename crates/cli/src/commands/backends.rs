//! `ext-basis backends`

use anyhow::Result;
use ext_basis::Backend;
use std::io::Write;

const EXAMPLES: &str = "\
Examples:
  ext-basis backends";

/// List the back ends that this CPU can run, best first
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {}

impl Args {
    pub(super) fn run(self, out: &mut dyn Write) -> Result<()> {
        for backend in Backend::available() {
            writeln!(out, "{backend}")?;
        }
        Ok(())
    }
}
