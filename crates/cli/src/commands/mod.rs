//! The subcommands, one to a file. Each has `Args` with a `run` that writes its answer to `out`
//! and returns its errors; none prints by itself.

mod backends;
mod calc;
mod convert;
mod emit;
mod info;
mod search;
mod selftest;
mod speed;
mod tables;

use anyhow::{Context, Result};
use clap::{Parser, Subcommand};
use ext_basis::Backend;
use std::io::Write;

const EXAMPLES: &str = "\
A FIELD is a base and any steps, such as gnb:233:2, poly:0x11b or gnb:6:2/as/kummer:
  bases  gnb:N[:T]  normal:N  normal:MODULUS[:ELEMENT]  poly:MODULUS
         aes  ghash  wiedemann:M  or a degree alone
  steps  /as[:C]  /kummer[:C]  /witt  /witt:paper  /ext:POLYNOMIAL  /basis:V0,V1,...

Examples:
  ext-basis speed gnb:14:2/kummer
  ext-basis calc poly:0x11b '0x57 * 0x83'
  ext-basis help convert";

/// Fast, constant-time arithmetic in binary fields GF(2^m)
#[derive(Parser)]
#[command(name = "ext-basis", version, after_help = EXAMPLES)]
pub(crate) struct Cli {
    /// Compute on this back end instead of the best one (see `backends`)
    #[arg(long, global = true, value_name = "NAME")]
    backend: Option<String>,

    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Speed(speed::Args),
    Calc(calc::Args),
    Convert(convert::Args),
    Emit(emit::Args),
    Info(info::Args),
    Search(search::Args),
    Tables(tables::Args),
    Backends(backends::Args),
    Selftest(selftest::Args),
}

impl Cli {
    pub(crate) fn run(self, out: &mut dyn Write, notes: &mut dyn Write) -> Result<()> {
        let forced: Option<Backend> = self
            .backend
            .map(|name| name.parse().with_context(|| format!("--backend {name}")))
            .transpose()?;
        if let Some(backend) = forced {
            backend.force();
        }
        match self.command {
            Command::Speed(args) => args.run(out),
            Command::Calc(args) => args.run(out, notes),
            Command::Convert(args) => args.run(out, notes),
            Command::Emit(args) => args.run(out, notes),
            Command::Info(args) => args.run(out),
            Command::Search(args) => args.run(out),
            Command::Tables(args) => args.run(out),
            Command::Backends(args) => args.run(out),
            Command::Selftest(args) => args.run(forced, out),
        }
    }
}
