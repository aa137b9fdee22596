//! The inside of the `ext-basis` command, a library only so that fuzzers reach its parsers, and the manual's plot its rankings.
//! Not a stable interface: programs should use the `ext-basis` crate.
#![forbid(unsafe_code)]

mod commands;
#[doc(hidden)]
pub mod expression;
#[doc(hidden)]
pub mod gates;
#[doc(hidden)]
pub mod input;
#[doc(hidden)]
pub mod notation;
mod picture;
#[doc(hidden)]
pub mod polynomial;

use clap::Parser;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

/// Runs the command on this process's arguments and standard streams.
#[doc(hidden)]
pub fn main() -> ExitCode {
    let cli = commands::Cli::parse();
    let mut out = BufWriter::new(io::stdout().lock());
    let outcome = cli.run(&mut out, &mut io::stderr());
    // The answers before an error still count, and come first.
    let flushed = out.flush();
    match outcome.and_then(|()| Ok(flushed?)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) if is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            // If standard error is gone too, the status is all that is left to tell.
            let _ = writeln!(io::stderr(), "error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

/// Tells the user something beside the answers, which do not depend on whether it can be told.
fn note(notes: &mut dyn Write, text: std::fmt::Arguments) {
    let _ = writeln!(notes, "note: {text}");
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error
        .chain()
        .filter_map(|cause| cause.downcast_ref::<io::Error>())
        .any(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}
