//! The subcommands, one to a file. Each has `Args` with a `run` that writes its answer to `out`
//! and returns its errors; none prints by itself.

mod backends;

use anyhow::Result;
use clap::{Parser, Subcommand};
use ext_basis::Backend;
use std::io::Write;

/// Fast, constant-time arithmetic in binary fields GF(2^m)
#[derive(Parser)]
#[command(name = "ext-basis", version)]
pub(crate) struct Cli {
    /// Compute on this back end instead of the best one (see `backends`)
    #[arg(long, global = true, value_name = "NAME")]
    backend: Option<String>,

    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Backends(backends::Args),
}

impl Cli {
    pub(crate) fn run(self, out: &mut dyn Write) -> Result<()> {
        let forced: Option<Backend> = self.backend.as_deref().map(str::parse).transpose()?;
        if let Some(backend) = forced {
            backend.force();
        }
        match self.command {
            Command::Backends(args) => args.run(out),
        }
    }
}
