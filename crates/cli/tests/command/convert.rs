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
