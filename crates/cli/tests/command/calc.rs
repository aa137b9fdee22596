use crate::calc;
use num_bigint::BigUint;
use verify::Reference;

#[track_caller]
fn assert_values(field: &str, cases: &[(&str, &str)]) {
    let (expressions, values): (Vec<&str>, Vec<&str>) = cases.iter().copied().unzip();
    assert_eq!(
        calc(&[field], expressions.join("\n")).lines(),
        values,
        "{field}"
    );
}

#[test]
fn named_fields() {
    let data = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../verify/data/named-fields.json"
    );
    let data: serde_json::Value = serde_json::from_slice(&std::fs::read(data).unwrap()).unwrap();
    let fields = data["fields"].as_array().unwrap();
    assert!(fields.len() > 20);
    for field in fields {
        let [name, one, a, b, product, square, inverse] = [
            "field",
            "one",
            "a",
            "b",
            "product",
            "a_squared",
            "a_inverse",
        ]
        .map(|key| field[key].as_str().unwrap());
        let trace = if field["a_trace"] == 1 { one } else { "0x0" };
        assert_values(
            name,
            &[
                ("1", one),
                (&format!("{a} * {b}"), product),
                (&format!("{product} / {b}"), a),
                (&format!("sqr({a})"), square),
                (&format!("sqrt({square})"), a),
                (&format!("inv({a})"), inverse),
                (&format!("trace({a})"), trace),
                (
                    &format!("sqr(solve({square} + {a}) + {a}) + solve({square} + {a})"),
                    a,
                ),
            ],
        );
    }
}

#[test]
fn precedence_and_spellings() {
    assert_values(
        "poly:0x11b",
        &[
            ("0x57 * 0x83", "0xc1"),
            ("0x1 + 0x2 * 0x2^2", "0x9"),
            ("(0x1 + 0x2) * 0x4", "0xc"),
            ("0x8 / 0x2 / 0x2", "0x2"),
            ("0x8 / 0x2 * 0x4", "0x10"),
            ("-0x3 - -0x1", "0x2"),
            ("(0x2^2)^3", "0x40"),
            ("SQR ( 0X0000_0_F )", "0x55"),
            ("0x2 ^ (+0_7)", "0x80"),
            ("0", "0x0"),
        ],
    );
    assert_values("poly:0x11b", &[("0xff * 0x02", "0xe5")]);
    assert_values("poly:0x11d", &[("0xff * 0x02", "0xe3")]);
    assert_values("gnb:4:1", &[("1", "0xf"), ("0x1", "0x1")]);
}

#[test]
fn exponents_and_counts_of_any_size_and_sign() {
    let fields = "gnb:1 poly:0x11b poly:16,5,3,1,0 poly:32,7,3,2,0 gnb:63 poly:64,4,3,1,0 gnb:65:2 gnb:127 poly:128,7,2,1,0 gnb:129
        poly:4,3,2,1,0 poly:191,190,188,184,176,160,128,64,63,62,60,56,48,32,0";
    for name in fields.split_whitespace() {
        let field: ext_basis::Field = name.parse().unwrap();
        let (reference, m) = (Reference::new(field.name()).unwrap(), field.degree());
        let hex = |words: &[u64]| {
            let value = words
                .iter()
                .rfold(BigUint::ZERO, |high, &low| (high << 64u8) + low);
            format!("{value:#x}")
        };
        let (words, order) = (reference.generator(), (BigUint::from(1u8) << m) - 1u8);
        let (a, one, huge) = (
            hex(&words),
            hex(&reference.one()),
            BigUint::from(7u8).pow(200),
        );
        let power = reference.pow(&words, &huge.to_u64_digits());
        let mut cases = vec![
            ("inv(1)".into(), one.clone()),
            ("0^0".into(), one.clone()),
            ("0^-0".into(), one.clone()),
            (format!("0^{order}"), "0x0".into()),
            (format!("0^{}", &order * &huge), "0x0".into()),
            (format!("{a}^{order}"), one),
            (format!("{a}^{huge}"), hex(&power)),
            (
                format!("{a}^-{huge}"),
                hex(&reference.invert(&power).unwrap()),
            ),
        ];
        for k in [0, 1, 63, 64, 65, m - 1, m, m + 1] {
            let image = hex(&reference.frobenius(&words, k));
            cases.push((format!("frob({a}, {k})"), image.clone()));
            cases.push((format!("frob({a}, {})", &huge * m + k), image.clone()));
            cases.push((format!("frob({image}, -{})", &huge * m + k), a.clone()));
        }
        let cases: Vec<(&str, &str)> = cases
            .iter()
            .map(|(text, value)| (&**text, &**value))
            .collect();
        assert_values(name, &cases);
    }
}

#[test]
fn fips_order_reverses_only_normal_bases() {
    let fips = |field| calc(&[field, "--order", "fips", "sqr(0x2)", "1"], "");
    assert_eq!(fips("gnb:5:2").lines(), ["0x1", "0x1f"]);
    assert_eq!(fips("poly:5,2,0").lines(), ["0x4", "0x1"]);
    assert_eq!(fips("gnb:5:2/as").lines(), ["0x4", "0x1f"]);
}

#[test]
fn batches_of_awkward_sizes_keep_their_order() {
    let reference = Reference::new("gnb:14:2/kummer").unwrap();
    for len in [0, 1, 63, 65, 511, 513, 7000] {
        let case = |i: u64| match i % 7 {
            _ if len < 1000 => (format!("inv({i:#x})\n"), reference.invert(&[i]).unwrap()),
            0 => (format!("{i:#x}^{i}\n"), reference.pow(&[i], &[i])),
            1 => (
                format!("frob({i:#x}, {i})\n"),
                reference.frobenius(&[i], i as usize),
            ),
            _ => (
                format!("{i:#x} * 0xabcdef\n"),
                reference.mul(&[i], &[0xabcdef]),
            ),
        };
        let (input, values): (String, Vec<_>) = (1..=len).map(case).unzip();
        let values: Vec<String> = values
            .iter()
            .map(|value| format!("{:#x}", value[0]))
            .collect();
        assert_eq!(calc(&["gnb:14:2/kummer"], input).lines(), values);
    }
}

#[test]
fn an_error_names_its_line_and_cause_after_the_earlier_answers() {
    for (text, cause) in [
        ("1/0", "division by zero"),
        ("inv(1 + 1)", "division by zero"),
        ("0^-1", "division by zero"),
        ("0 * inv(0) + solve(0x20)", "division by zero"),
        ("solve(0x20) + inv(0)", "trace 1"),
        (
            "0x100",
            "column 1: the value has bits at or above the field's degree, 8",
        ),
        (
            "1 + 57",
            "column 5: only 0 and 1 stand without a prefix; coordinates are hex with 0x, as in `0x57`",
        ),
        ("ff", "`0xff`"),
        ("0x", "expected a hexadecimal digit, found nothing"),
        ("0x1g", "found `g`"),
        ("0x1 0x2", "column 5: expected an operator"),
        ("1 +", "expected a value, found nothing"),
        ("(1", "expected `)`"),
        ("1)", "closes nothing"),
        ("cos(1)", "`cos` is neither"),
        ("sqr 1", "expected `(`"),
        ("frob(1)", "expected `,`"),
        ("0x2^x", "expected an integer"),
        ("0x2^(2^8/3)", "not exact"),
        ("0x2^2^3", "ambiguous"),
        ("0x2 \u{d7} 0x3", "U+00D7"),
    ] {
        let outcome = calc(
            &["poly:0x11b"],
            format!("1/1\n\n# note\n{text}\n1/0\n?\n1\n"),
        );
        outcome.assert_refused("error: line 4: ");
        outcome.assert_refused(cause);
        assert_eq!(outcome.stdout, "0x1\n");
    }
    calc(&["poly:0x11b", "1", ""], "").assert_refused("argument 2");
}

#[test]
fn names_of_no_field_are_refused() {
    for name in [
        "poly:0x0",
        "poly:0x1",
        "gnb:0",
        "0",
        "poly:256,246,144,9,0",
        "gnb:10:1/kummer",
        "",
    ] {
        calc(&[name, "1"], "").assert_refused("error: ");
    }
    calc(&["gnb:163:2", "1"], "").assert_refused("gnb:163:4");
}
