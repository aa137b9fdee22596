//! Polynomials in `calc`.

use super::{calc, run};

#[track_caller]
fn assert_answers(options: &[&str], cases: &[(&str, &str)]) {
    let (questions, answers): (Vec<&str>, Vec<&str>) = cases.iter().copied().unzip();
    assert_eq!(calc(options, questions.join("\n")).lines(), answers);
}

#[test]
fn arithmetic_and_roots() {
    assert_answers(
        &["poly:0x13"],
        &[
            ("(t+x)*(t+x^2)", "t^2 + 0x6*t + 0x8"),
            ("x * x", "0x4"),
            ("x^16 * T^16 - 1", "0x2*t^16 + 0x1"),
            ("t² + t + t^2 + t", "0x0"),
            ("(t + 1)^0", "0x1"),
            ("(t^3 + 1) / (t + 1)", "t^2 + t + 0x1"),
            ("(x*t + x) / x", "t + 0x1"),
            ("x % (t + 1)", "0x2"),
            ("t^2 % (t + x)", "0x4"),
            // Aztec's mode message 0, 9.
            (
                "0x9*t^5 % ((t+x)*(t+x^2)*(t+x^3)*(t+x^4)*(t+x^5))",
                "0xc*t^4 + 0x2*t^3 + 0x3*t^2 + t + 0x9",
            ),
            ("gcd(t^15 + 1, x*t^6 + x, t^9 + 1)", "t^3 + 0x1"),
            ("gcd(0, 0)", "0x0"),
            ("lcm(x*t^2 + x, t^2 + t)", "t^3 + t"),
            ("lcm(t, 0)", "0x0"),
            ("roots(t^3 + 1)", "0x1, 0x6, 0x7"),
            ("roots(t^2 * (t + x)^3)", "0x0, 0x2"),
            ("roots(t^2 + t + x^3)", "none"),
            ("roots(x)", "none"),
        ],
    );
}

#[test]
fn coefficients_follow_the_format_and_read_back() {
    for (format, expected) in [
        ("dec", "t^2 + 6*t + 8"),
        ("bin", "t^2 + 0b110*t + 0b1000"),
        ("poly", "t^2 + (x^2 + x)*t + x^3"),
    ] {
        assert_answers(
            &["poly:0x13", "--format", format],
            &[("(t+x)*(t+x^2)", expected), (expected, expected)],
        );
    }
    assert_answers(&["gnb:4:1"], &[("t*0x1 + t^2 + 1", "t^2 + 0x1*t + 0xf")]);
    // A name that writes its generator as t keeps that letter.
    assert_answers(
        &["poly:t^4+t+1"],
        &[("t^4", "0x3"), ("(u + t)^2", "u^2 + 0x4")],
    );
}

#[test]
fn minimal_polynomials_are_in_their_subfields_coordinates() {
    assert_answers(
        &["poly:0x13"],
        &[
            ("minpoly(x)", "0x13"),
            ("minpoly(x, 1)", "t^4 + t + 0x1"),
            ("minpoly(x, 4)", "t + 0x2"),
            (
                "lcm(minpoly(x), minpoly(x^2), minpoly(x^3))",
                "t^8 + t^7 + t^6 + t^4 + 0x1",
            ),
            ("minpoly(x, 2) / (t + x)", "t + 0x3"),
            ("roots(minpoly(x, 2))", "0x2, 0x3"),
            ("roots(minpoly(x) / minpoly(x, 2))", "0x4, 0x5"),
        ],
    );
    // The tower's own level is the subfield, and y² = y + x there.
    assert_answers(
        &["poly:0x7/as:x"],
        &[
            ("minpoly(y, 2)", "t^2 + t + 0x2"),
            ("minpoly(x, 2) * t + 1", "t^2 + 0x2*t + 0x1"),
        ],
    );

    // Any other subfield is the one that its degree names, as `convert` embeds it.
    let [trace, norm] = ["x + x^16", "x^17"].map(|value| {
        let value = calc(&["aes", value], "").stdout;
        run(&["convert", "aes", "4", value.trim()], "")
            .stdout
            .trim()
            .to_owned()
    });
    assert_answers(
        &["aes"],
        &[("minpoly(x, 4)", &format!("t^2 + {trace}*t + {norm}"))],
    );
}

#[test]
fn what_has_no_answer_or_too_long_a_one_is_refused() {
    for (text, cause) in [
        (
            "t^99999999999",
            "degree 99999999999, beyond this field's limit of 65536",
        ),
        ("t^(2^64)", "beyond this field's limit of 65536"),
        ("t^65536 * t", "degree 65537"),
        (
            "gcd(t^16385, t)",
            "the limit for `gcd` and `lcm` is degree 16384, not 16385",
        ),
        ("roots(t^16385)", "the limit for `roots` is degree 16384"),
        ("t^-1", "no negative powers"),
        ("1 / t", "not exact"),
        ("t % 0", "division by zero"),
        ("t / (t + t)", "division by zero"),
        ("roots(0)", "every element is a root"),
        ("sqrt(t)", "`sqrt` takes an element"),
        ("order(t)", "`order` takes an element"),
        ("minpoly(minpoly(x))", "`minpoly` takes an element"),
        ("minpoly(x, 3)", "a positive divisor of 8"),
        ("minpoly(x, 0)", "a positive divisor of 8"),
        ("gcd(t)", "expected `,`"),
    ] {
        calc(&["aes", text], "").assert_refused(cause);
    }
    calc(&["poly:571,10,5,2,0", "roots(t^203)"], "").assert_refused("is degree 202, not 203");
}
