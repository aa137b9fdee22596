//! The built command, run as a user runs it.

mod calc;
mod convert;
mod gates;
mod hardware;
mod help;
mod input;
mod limits;
mod notation;
mod pasted;
mod polynomials;

use std::ffi::OsStr;
use std::io::Write;
use std::process::{Child, Command, Stdio};

fn spawn(arguments: &[impl AsRef<OsStr>]) -> Child {
    Command::new(env!("CARGO_BIN_EXE_ext-basis"))
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

#[derive(Debug, PartialEq)]
struct Outcome {
    status: Option<i32>,
    stdout: String,
    stderr: String,
}

fn run(arguments: &[impl AsRef<OsStr>], input: impl AsRef<[u8]>) -> Outcome {
    let mut child = spawn(arguments);
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref());
    let output = std::thread::scope(|scope| {
        // The command stops reading at its first error.
        scope.spawn(move || stdin.write_all(input).ok());
        child.wait_with_output().unwrap()
    });
    Outcome {
        status: output.status.code(),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

/// Runs `calc` on single elements and bit-sliced, which must not differ in any way.
#[track_caller]
fn calc(arguments: &[&str], input: impl AsRef<[u8]>) -> Outcome {
    let outcome = run(&[&["calc"], arguments].concat(), &input);
    assert_eq!(
        run(&[&["calc", "--sliced"], arguments].concat(), &input),
        outcome
    );
    outcome
}

impl Outcome {
    #[track_caller]
    fn lines(&self) -> Vec<&str> {
        assert_eq!((self.status, self.stderr.as_str()), (Some(0), ""));
        self.stdout.lines().collect()
    }

    /// Status 1 is an error of the command's own, and 2 one of usage. A panic is neither.
    #[track_caller]
    fn assert_refused(&self, cause: &str) {
        assert!(matches!(self.status, Some(1 | 2)), "{self:?}");
        assert!(self.stderr.contains(cause), "no `{cause}` in {self:?}");
        assert!(self.stderr.len() < 500, "{self:?}");
    }
}
