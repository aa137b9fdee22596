//! Every subcommand has examples, and they work.
#![cfg(unix)]

use crate::run;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The indented lines under a heading.
fn section<'a>(help: &'a str, heading: &str) -> impl Iterator<Item = &'a str> {
    let lines = help.lines().skip_while(move |line| *line != heading);
    lines.skip(1).take_while(|line| line.starts_with(' '))
}

#[test]
fn examples_run() {
    let binary = Path::new(env!("CARGO_BIN_EXE_ext-basis"));
    let mut path = vec![PathBuf::from(binary.parent().unwrap())];
    path.extend(std::env::split_paths(&std::env::var_os("PATH").unwrap()));
    let overview = run(&["--help"], "").stdout;
    let names = section(&overview, "Commands:").map(|line| line.split_whitespace().next().unwrap());
    let names: Vec<&str> = names.filter(|&name| name != "help").collect();
    assert!(names.contains(&"calc"));
    let pages = names
        .iter()
        .map(|&name| (name, run(&[name, "--help"], "").stdout));
    for (name, help) in pages.chain([("", overview.clone())]) {
        let script = section(&help, "Examples:").collect::<Vec<_>>().join("\n");
        assert!(script.contains(&format!("ext-basis {name}")), "{help}");
        let output = Command::new("sh")
            .args(["-ec", &script])
            .env("PATH", std::env::join_paths(&path).unwrap())
            .current_dir(env!("CARGO_TARGET_TMPDIR"))
            .output()
            .unwrap();
        assert!(
            output.status.success(),
            "{script}\n{}",
            String::from_utf8_lossy(&output.stderr)
        );
    }
}
