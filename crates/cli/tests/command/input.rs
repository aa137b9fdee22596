//! Input as people bring it.

use crate::{calc, run, spawn};
use std::io::{BufRead, BufReader, Write};

const STREAMING: [&[&str]; 3] = [
    &["calc", "poly:0x11b"],
    &["calc", "poly:0x11b", "--sliced"],
    &["convert", "poly:0x11b", "poly:0x11b"],
];

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_way_of_saving_gives_the_same_values_and_line_numbers() {
    let text = "0x0A_b\n\n \t\n# caf\u{e9} \u{1f600} \u{a0d}\n  0XfF # last\n0x100";
    let mut inputs = vec![b"0xab\n\n\n# caf\xe9\n0xff\n0x100\n".to_vec()];
    for (mark, ending) in [
        ("", "\n"),
        ("\u{feff}", "\r\n"),
        ("", "\r\n"),
        ("\u{feff}", "\r"),
    ] {
        let text = format!("{mark}{}", text.replace('\n', ending));
        inputs.extend([
            utf16(&text, u16::to_le_bytes),
            utf16(&text, u16::to_be_bytes),
            text.into(),
        ]);
    }
    for arguments in STREAMING {
        for input in &inputs {
            let outcome = run(arguments, input);
            assert_eq!(outcome.stdout, "0xab\n0xff\n", "{input:x?}");
            outcome.assert_refused("line 6: ");
        }
    }
}

#[test]
fn the_shortest_inputs() {
    for input in ["", "\n", "#", "\u{feff}"] {
        assert!(calc(&["gnb:2"], input).lines().is_empty());
    }
    assert_eq!(calc(&["gnb:2"], "1").lines(), ["0x3"]);
}

#[test]
fn what_is_not_text_is_refused() {
    for input in [&b"1\n\xe9\n"[..], b"1\n1\x001\n", b"1\0\n\0\0\xd8\n\0"] {
        calc(&["gnb:2"], input).assert_refused("line 2: the input is not UTF-8 or UTF-16");
    }
    calc(&["gnb:2"], b"\xff\xfe\0\x001\0\0\0").assert_refused("not UTF-8 or UTF-16");
    calc(&["gnb:2"], b"1\0\n\x001").assert_refused("line 2: the input ends inside");
}

#[test]
fn names_as_people_write_them() {
    for name in [
        " POLY : 0X11B ",
        "poly:0,1, 3,8,4",
        "Poly:x^8 + x^4 + x^3 + x + 1",
    ] {
        assert_eq!(calc(&[name, "0x57 * 0x83"], "").lines(), ["0xc1"]);
    }
}

#[cfg(unix)]
#[test]
fn arguments_that_are_not_utf8_are_refused() {
    use std::{ffi::OsStr, os::unix::ffi::OsStrExt};
    for arguments in [
        [&b"calc"[..], b"gnb:\xff", b"1"],
        [b"calc", b"gnb:2", b"\xff"],
    ] {
        run(&arguments.map(OsStr::from_bytes), "").assert_refused("UTF-8");
    }
}

#[test]
fn each_answer_comes_while_the_input_is_open() {
    for arguments in STREAMING {
        let mut child = spawn(arguments);
        let mut stdin = child.stdin.take().unwrap();
        let answers = BufReader::new(child.stdout.take().unwrap()).lines();
        let (sender, receiver) = std::sync::mpsc::channel();
        std::thread::spawn(move || {
            answers
                .map(Result::unwrap)
                .try_for_each(|line| sender.send(line))
        });
        for (question, answer) in [("1\n", "0x1"), ("0x2\r\n0x", "0x2"), ("3\n", "0x3")] {
            stdin.write_all(question.as_bytes()).unwrap();
            // Only a hang takes this long.
            assert_eq!(
                receiver
                    .recv_timeout(std::time::Duration::from_secs(60))
                    .unwrap(),
                answer
            );
        }
        drop(stdin);
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    for arguments in STREAMING {
        let mut child = spawn(arguments);
        drop(child.stdout.take());
        let mut stdin = child.stdin.take().unwrap();
        while stdin.write_all(b"1\n").is_ok() {}
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let output = std::process::Command::new(env!("CARGO_BIN_EXE_ext-basis"))
        .args(["calc", "gnb:2", "1"])
        .stdout(std::fs::File::create("/dev/full").unwrap())
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(1));
}
