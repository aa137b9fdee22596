//! Values and names as people type them.

use crate::{Outcome, calc, run};

#[track_caller]
pub(crate) fn assert_noted(outcome: Outcome, answer: &str, note: &str) {
    assert_eq!(
        (outcome.status, outcome.stdout.trim_end()),
        (Some(0), answer)
    );
    assert!(
        outcome.stderr.starts_with("note: ") && outcome.stderr.contains(note),
        "{outcome:?}"
    );
    assert_eq!(outcome.stderr.lines().count(), 1);
}

#[test]
fn generators_powers_and_prefixes() {
    for text in [
        "x^32",
        "a^32",
        "X**32",
        "α^0x20",
        "0b10^0b100000",
        "x^(2^5)",
        "x^(2**8 + 3*10 + 1)",
        "x^-(2^8-33)",
        "x^((2^10-64)/30)",
        "frob(x, 2+3)",
    ] {
        assert_eq!(calc(&["poly:0x11d", text], "").lines(), ["0x9d"], "{text}");
    }
    assert_eq!(
        calc(
            &["aes", "0x2^(2^8-2)", "0b0101", "0^(3-3)", "0^(2^8-1)"],
            ""
        )
        .lines(),
        ["0x8d", "0x5", "0x1", "0x0"]
    );
    assert_eq!(
        calc(&["gnb:6:2/as/kummer", "a", "y1", "y", "y^3 + y1"], "").lines(),
        ["0x1", "0xfc0", "0x3f000", "0x0"]
    );
    assert_eq!(
        calc(
            &["aes/basis:0x60,0xde,0x29,0x68,0x8c,0x6e,0x78,0x64", "x"],
            ""
        )
        .lines(),
        ["0xa9"]
    );
    for (text, cause) in [
        ("y", "no root `y`"),
        ("x^(1/0)", "not exact"),
        ("x^(2^-1)", "no integer"),
        ("x^(2^2^2)", "ambiguous"),
        ("x^(9^99999999999)", "limit of 16384 bits"),
        ("x^(2^16000*2^16000)", "limit of 16384 bits"),
        ("0b12", "expected a binary digit, found `2`"),
        ("0b100000000", "degree, 8"),
    ] {
        calc(&["aes", text], "").assert_refused(cause);
    }
    calc(&["aes"], format!("x^{}", "(".repeat(100_000))).assert_refused("limit of 256");
}

#[test]
fn formats() {
    let refusal = calc(&["poly:0x13", "12*4"], "");
    refusal.assert_refused("`0xc`");
    refusal.assert_refused("`0x12`");
    for (format, text, answer) in [
        ("dec", "12*4", "5"),
        ("hex", "c*4 + a", "0xf"),
        ("bin", "1100*100", "0b101"),
        ("poly", "0xc*x^2", "x^2 + 1"),
        ("dec", "0xc*0b100", "5"),
    ] {
        assert_eq!(
            calc(&["poly:0x13", "--format", format, text], "").lines(),
            [answer]
        );
    }
    calc(&["poly:0x13", "--format", "dec", "16"], "").assert_refused("degree, 4");
    calc(&["poly:0x13", "--format", "bin", "12"], "").assert_refused("binary digit");
    assert_eq!(
        calc(&["wiedemann:8", "--format", "poly", "0xc1", "0"], "").lines(),
        ["x*y1*y2 + y1*y2 + 1", "0"]
    );
    assert_eq!(
        calc(&["gnb:4:1", "--format", "poly", "0x2", "1"], "").lines(),
        ["a^2", "1"]
    );
    assert_noted(
        calc(&["gnb:4:1", "--format", "dec", "1", "1 + one"], ""),
        "1\n14",
        "`one`",
    );
    for field in [
        "gnb:5:2/witt",
        "wiedemann:16",
        "gnb:2:1/basis:0x3,0x1/ext:y^3+y+1/as:0x2",
        "gnb:1",
    ] {
        let value = "primitive^77 + 0x1";
        for format in ["hex", "dec", "bin", "poly"] {
            let printed = calc(&[field, "--format", format, value], "").stdout;
            let difference = calc(
                &[field, "--format", format, &format!("{printed} + {value}")],
                "",
            )
            .stdout;
            assert!(
                ["0", "0x0", "0b0"].contains(&difference.trim_end()),
                "{field}: {printed}"
            );
        }
    }
}

/// Test case 2 of GCM.
#[test]
fn byte_strings() {
    let product = "0x0388dace60b6a392f328c2b971b2fe78*0x66e94bd4ef8a2c3b884cfa59ca342b2e";
    assert_eq!(
        calc(&["ghash", "--order", "ghash", product, "1"], "").lines(),
        [
            "0x5e2ec746917062882c85b0685353deb7",
            "0x80000000000000000000000000000000"
        ]
    );
    assert_eq!(
        calc(
            &[
                "poly:16,12,3,1,0",
                "--order",
                "polyval",
                "--format",
                "hex",
                "0b00*x",
                "1"
            ],
            ""
        )
        .lines(),
        ["0x1600", "0x0100"]
    );
    calc(&["ghash", "--order", "ghash", "0x388"], "").assert_refused("all its 32 digits, not 3");
    calc(&["ghash", "--order", "ghash", "--format", "dec", "1"], "").assert_refused("bytes in hex");
    assert_eq!(
        run(&["convert", "aes", "aes", "--order", "ghash", "0b"], "").lines(),
        ["0x0b"]
    );
}

#[test]
fn orders() {
    assert_eq!(
        calc(
            &[
                "aes",
                "primitive",
                "order(x)",
                "order(primitive)",
                "minpoly(x)",
                "minpoly(0)",
                "minpoly(primitive^85)"
            ],
            ""
        )
        .lines(),
        ["0x3", "51", "255", "0x11b", "0x2", "0x7"]
    );
    assert_eq!(
        calc(&["poly:128,7,2,1,0", "order(x)"], "").lines(),
        [u128::MAX.to_string()]
    );
    assert_eq!(
        calc(&["gnb:163:4", "--format", "poly", "minpoly(1)"], "").lines(),
        ["x + 1"]
    );
    calc(&["aes", "order(0)"], "").assert_refused("zero has no order");
    for text in ["order(x) + 1", "1 + roots(t)"] {
        calc(&["aes", text], "").assert_refused("the whole expression");
    }
    for text in ["order(a)", "primitive"] {
        calc(&["gnb:163:4", text], "").assert_refused("up to degree 128, not 163");
    }
}

#[test]
fn subfields() {
    let (root, image) = (
        "0xdcb364640a222fe6b8330483c2e9849",
        "0xc280b6850c1b6fa8d532843adee4e4c7",
    );
    let convert = |fields: [&str; 2], rest: &[&str]| {
        run(
            &[&["convert", "--order", "native"], &fields[..], rest].concat(),
            "",
        )
    };
    assert_eq!(
        convert(["aes", "ghash"], &["--root", root, "57"]).lines(),
        [image]
    );
    assert_eq!(
        convert(["ghash", "aes"], &["--root", root, image]).lines(),
        ["0x57"]
    );
    convert(["ghash", "aes"], &["2"])
        .assert_refused("argument 1: the value lies outside the subfield of degree 8");
    assert_eq!(
        convert(["aes", "ghash"], &["--root", root, "--matrix"]).lines()[..2],
        ["0x1", root]
    );
    assert_eq!(
        convert(["gnb:1", "gnb:3:2"], &["--matrix", "--format", "bin"]).lines(),
        ["0b111"]
    );
    assert_eq!(
        convert(
            ["wiedemann:8", "wiedemann:64"],
            &["--format", "poly", "x*y + 1"]
        )
        .lines(),
        ["x*y2 + 1"]
    );
}

#[test]
fn notes_on_what_people_may_not_mean() {
    assert_noted(calc(&["8", "0"], ""), "0x0", "`8` picked the basis `gnb:");
    assert_noted(
        run(&["convert", "aes", "8", "0"], ""),
        "0x0",
        "the field of AES is `aes`",
    );
    assert_noted(
        calc(&["ghash", "0x2*0x2"], ""),
        "0x4",
        "not in GCM's byte order",
    );
    assert_noted(
        run(
            &[
                "convert",
                "poly:16,12,3,1,0",
                "poly:16,12,3,1,0",
                "0b11",
                "0b1",
            ],
            "",
        ),
        "0xb11\n0xb1",
        "read as hex",
    );
    assert_eq!(
        run(
            &["convert", "aes", "aes", "--format", "bin", "0b11", "11"],
            ""
        )
        .lines(),
        ["0b11"; 2]
    );
    let canright = "aes/basis:0x60,0xde,0x29,0x68,0x8c,0x6e,0x78,0x64";
    assert_noted(
        run(&["convert", "aes", canright, "0"], ""),
        "0x0",
        "add `--keep`",
    );
    assert_eq!(
        run(
            &["convert", "aes", canright, "--root", "0xa9", "60", "de"],
            ""
        )
        .lines(),
        ["0x1", "0x2"]
    );
}
