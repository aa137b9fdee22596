use crate::notation::assert_noted;
use crate::{calc, run};

const NORMAL: &str = "gnb:163:4";
const POLY: &str = "poly:163,7,6,3,0";

/// The conversion of FIPS 186-4, on the base point of K-163.
#[test]
fn a_standard_pins_the_map_in_both_directions() {
    let convert = |from, to, root, value| {
        run(
            &["convert", from, to, "--order", "fips", "--root", root],
            value,
        )
    };
    let root = "7 15169c10 9c612e39 0d347c74 8342bcd3 b02a0bef";
    let outcome = convert(
        NORMAL,
        POLY,
        root,
        "0 5679B353 CAA46825\u{a0}FEA2D371\t3BA450DA 0C2A4541",
    );
    assert_eq!(
        outcome.lines(),
        ["0x2fe13c0537bbc11acaa07d793de4e6d5e5c94eee8"]
    );
    let back = convert(
        POLY,
        NORMAL,
        "0x3e173bfaf3a86434d883a2918a489ddbd69fe84e1",
        &outcome.stdout,
    );
    assert_eq!(back.lines(), ["0x5679b353caa46825fea2d3713ba450da0c2a4541"]);
}

#[test]
fn the_default_map_keeps_products_and_comes_back() {
    let outcome = run(
        &[
            "convert",
            "poly:0x11b",
            "gnb:2:1/witt",
            "57",
            "0x83",
            "C1",
            "0",
        ],
        "",
    );
    let [a, b, product, "0x0"] = outcome.lines()[..] else {
        panic!("{outcome:?}")
    };
    assert_eq!(
        calc(&["gnb:2:1/witt"], format!("{a} * {b}")).lines(),
        [product]
    );
    let back = run(&["convert", "gnb:2:1/witt", "poly:0x11b"], &outcome.stdout);
    assert_eq!(back.lines(), ["0x57", "0x83", "0xc1", "0x0"]);
}

#[test]
fn keep_changes_only_the_coordinates() {
    let canright = "aes/basis:0x60,0xde,0x29,0x68,0x8c,0x6e,0x78,0x64";
    let swapped = "aes/basis:0x2,0x1,0x4,0x8,0x10,0x20,0x40,0x80";
    let keep =
        |from, to, rest: &[&str]| run(&[&["convert", from, to, "--keep"], rest].concat(), "");
    assert_eq!(
        keep("aes", canright, &["02", "60"]).lines(),
        ["0xa9", "0x1"]
    );
    assert_eq!(
        keep(canright, "aes", &["--matrix"]).lines(),
        [
            "0x60", "0xde", "0x29", "0x68", "0x8c", "0x6e", "0x78", "0x64"
        ]
    );
    assert_eq!(
        keep(canright, swapped, &["a9", "4"]).lines(),
        ["0x1", "0x2a"]
    );
    assert_eq!(keep("aes", "poly:0x11b", &["57"]).lines(), ["0x57"]);
    assert_eq!(keep(canright, "aes/as:0x20", &["a9"]).lines(), ["0x2"]);
    assert_eq!(keep("aes/as:0x20", canright, &["2"]).lines(), ["0xa9"]);
    keep("aes/as:0x20", canright, &["100"]).assert_refused("outside the subfield");
    keep("aes", "poly:0x11d", &["2"]).assert_refused("--keep needs fields that differ only");
    keep("aes", canright, &["--root", "a9", "2"]).assert_refused("cannot be used with");
}

/// The root of `as:1` lies in GF(4), so three of the six maps keep it, and only one keeps every element.
#[test]
fn keep_is_offered_exactly_where_the_default_differs() {
    let (tower, mut offers) = ("poly:3,1,0/as:1", 0);
    for shift in 0..6 {
        let basis = Vec::from_iter((0..6).map(|i| format!("{:#x}", 1 << ((i + shift) % 6))));
        let rotated = format!("{tower}/basis:{}", basis.join(","));
        let default = run(&["convert", &rotated, tower, "--matrix"], "");
        assert_eq!(
            run(&["convert", &rotated, tower, "--matrix", "--keep"], "").lines(),
            basis
        );
        let rows = default.stdout.trim_end().to_owned();
        if rows == basis.join("\n") {
            assert_eq!(default.stderr, "");
        } else {
            assert_noted(default, &rows, "add `--keep`");
            offers += 1;
        }
    }
    assert!((1..6).contains(&offers), "{offers}");
}

#[test]
fn refusals() {
    let convert = |rest: &[&str], input| run(&[&["convert", "poly:0x11b"], rest].concat(), input);
    convert(&["gnb:9:2", "1"], "").assert_refused("degrees 8 and 9");
    convert(&["gnb:9:2", "--root", "1", "1"], "").assert_refused("degrees 8 and 9");
    convert(&["gnb:8", "1"], "").assert_refused("TO: ");
    convert(&["poly:0x11d", "--root", "0x2", "1"], "").assert_refused("not an image");
    convert(&["poly:0x11d", "--root", "0x100", "1"], "")
        .assert_refused("--root: the value has bits");
    convert(&["poly:0x11d"], "1\n100\n").assert_refused("line 2: the value has bits");
    convert(&["poly:0x11d"], "1, 2\n")
        .assert_refused("line 1: expected a hexadecimal digit, found `,`");
    convert(&["poly:0x11d", "1", "\u{e9}"], "").assert_refused("argument 2");
}
