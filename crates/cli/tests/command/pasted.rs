//! Values pasted from papers, test vectors and other programs.

use crate::notation::assert_noted;
use crate::{calc, run};

const GF16: &str = "poly:0x13";
const GF65536: &str = "poly:0x1100b";

#[test]
fn among_hex_values_0b_is_hex_if_it_has_all_its_digits_or_cannot_be_binary() {
    let hex = |field, text| calc(&[field, "--format", "hex", text], "");
    for (field, text, answer) in [
        (GF65536, "0b10", "0xb10"),
        (GF65536, "0B_01", "0xb01"),
        (GF65536, "0b2", "0xb2"),
        ("poly:13,4,3,1,0", "0b11", "0xb11"),
        ("poly:12,3,0", "0b1", "0xb1"),
        ("aes", "0b*02", "0x16"),
        ("aes", "x^0b11", "0x8"),
    ] {
        assert_eq!(hex(field, text).lines(), [answer], "{text}");
    }
    assert_eq!(
        calc(&[GF65536, "--format", "hex"], "0b10\n0bad\n").lines(),
        ["0xb10", "0xbad"]
    );
    assert_eq!(calc(&[GF65536, "0b10"], "").lines(), ["0x2"]);
    hex("aes", "0b12").assert_refused("degree, 8");
    hex("aes", "0bg").assert_refused("found `g`");
}

#[test]
fn any_other_0b_keeps_its_meaning_and_gets_one_note_with_both_readings() {
    assert_noted(
        calc(&[GF65536, "--format", "hex", "0b101", "0b1"], ""),
        "0x5\n0x1",
        "`0b101` was read as binary, which is `0x5`; for hex, write `0xb101`",
    );
    let convert = |input| run(&["convert", GF65536, GF65536, "--format", "hex"], input);
    assert_noted(
        convert("0b1\n0b0\n"),
        "0xb1\n0xb0",
        "`0b1` was read as hex, which is `0xb1`; for binary, which is `0x1`",
    );
    assert_eq!(
        convert("0b10\n0b 11\n0b2\n").lines(),
        ["0xb10", "0xb11", "0xb2"]
    );
    let two_kinds = calc(&["gnb:4:1", "--format", "hex", "1", "0b11", "1 + 0b1"], "");
    assert_eq!(two_kinds.stderr.lines().count(), 2, "{two_kinds:?}");
}

#[test]
fn typeset_exponents() {
    for (typeset, plain) in [
        ("(x+1)^{(2^{8}-1)/5}", "(x+1)^51"),
        ("x^{(2^{8}-1)/5}", "x^((2^8-1)/5)"),
        ("x^{-3}", "x^-3"),
        ("x**{ 2^{2^{2}} }", "x^16"),
        ("frob(x, 2^{2})", "x^16"),
        ("x¹² + x⁻¹*x^(2⁴)", "x^12 + x^15"),
    ] {
        assert_eq!(
            calc(&["aes", typeset], "").lines(),
            calc(&["aes", plain], "").lines(),
            "{typeset}"
        );
    }
    for (text, cause) in [
        ("x^{8)", "expected `}`"),
        ("x^(2^{3)}", "expected `}`"),
        ("x^{2}^{3}", "ambiguous"),
        ("x^2³", "ambiguous"),
        // FIPS 197 writes hex bytes so, and braces that only grouped would read them in another radix.
        ("{57}", "expected a value"),
    ] {
        calc(&["aes", "--format", "dec", text], "").assert_refused(cause);
    }
    calc(&["aes"], format!("x^{}", "{".repeat(100_000))).assert_refused("limit of 256");
}

#[test]
fn lists_of_coefficients_start_with_the_constant() {
    let lists = "[1, 0, 0, 1]\n[1 1 0 1]\n[0,1,]\n[]\n[ 1, 0, 1, 0, 0, 0 ]\n";
    let values = ["0x9", "0xb", "0x2", "0x0", "0x5"];
    assert_eq!(calc(&[GF16], lists).lines(), values);
    assert_eq!(run(&["convert", GF16, GF16], lists).lines(), values);
    assert_eq!(calc(&[GF16, "[0 1]^3 * [0 1]"], "").lines(), ["0x3"]);
    assert_eq!(
        calc(&["aes", "--order", "ghash", "[1 1]"], "").lines(),
        ["0xc0"]
    );
    let long = format!("[{}1]", "0 ".repeat(127));
    assert_eq!(
        calc(&["poly:128,7,2,1,0", &format!("{long} / x^127")], "").lines(),
        ["0x1"]
    );
    assert_eq!(
        run(&["convert", GF16, GF16, "--root", "[0 0 1]", "2"], "").lines(),
        ["0x4"]
    );
    for (field, text, cause) in [
        (GF16, "[0 0 0 0 1]", "a term x^4"),
        (GF16, "[3, 0]", "not `3`"),
        (GF16, "[1,,1]", "lacks the coefficient of x^1"),
        (GF16, "[1 0", "must end with `]`"),
        ("gnb:4:1", "[1 0]", "ambiguous"),
        ("wiedemann:4", "[1 0]", "ambiguous"),
    ] {
        calc(&[field, text], "").assert_refused(cause);
        run(&["convert", field, field, text], "").assert_refused(cause);
    }
}

#[test]
fn expressions_take_the_letters_of_the_name() {
    let in_z = "poly:z^3+z+1/ext:y^2+y+z+1";
    assert_eq!(calc(&[in_z, "y*y", "Z*y"], "").lines(), ["0xb", "0x10"]);
    assert_eq!(calc(&["poly:y^3+y+1", "y^3"], "").lines(), ["0x3"]);
    assert_eq!(
        calc(&["poly:β^2+β+1/ext:w^2+w+β/as:0x8", "β", "w"], "").lines(),
        ["0x2", "0x4"]
    );
    let in_x = "poly:5,2,0/ext:x^2 + 3x + 1";
    assert_eq!(calc(&[in_x, "y*y"], "").lines(), ["0x61"]);
    assert_noted(calc(&[in_x, "x*x"], ""), "0x4", "for that, write `y`");
    assert_noted(
        calc(&["poly:y^3+y+1/as:1", "y"], ""),
        "0x8",
        "for that, write `x`",
    );
    assert_noted(
        calc(&["poly:d^4+d+1", "--format", "hex", "d"], ""),
        "0xd",
        "for that, write `x`",
    );
}

#[test]
fn hints_offer_only_what_may_be_meant() {
    for (text, hint) in [
        (
            "F.1",
            "`F.1` is not a value; if it is a generator, write `x`",
        ),
        ("x + E.gen()", "`E.gen` is not a value"),
        ("1.5", "no number has a `.`"),
        ("F!3", "`F` is neither"),
        ("f(x)", "`f` is neither"),
    ] {
        let outcome = calc(&["aes", text], "");
        outcome.assert_refused(hint);
        assert!(!outcome.stderr.contains("`0x"), "{outcome:?}");
    }
    calc(&["aes", "--format", "hex", "F.1"], "").assert_refused("if it is a generator");
    calc(&["aes", "b^2"], "").assert_refused("`0xb`; if it is a generator");
    calc(&["aes", "10011b"], "").assert_refused("if binary, `0b10011`");
    calc(&["aes", "57h"], "").assert_refused("as in `0x57`");
}
