//! The reference against known answers and the laws of a field.

use serde_json::Value;
use verify::Reference;

fn words(hex: &Value, degree: usize) -> Vec<u64> {
    let digits = hex.as_str().unwrap().strip_prefix("0x").unwrap().as_bytes();
    let word = |chunk| u64::from_str_radix(std::str::from_utf8(chunk).unwrap(), 16).unwrap();
    let mut words: Vec<u64> = digits.rchunks(16).map(word).collect();
    words.resize(degree.div_ceil(64), 0);
    words
}

#[test]
fn named_fields_give_their_known_answers() {
    let file: Value = serde_json::from_str(include_str!("../data/named-fields.json")).unwrap();
    let cases = file["fields"].as_array().unwrap();
    assert!(!cases.is_empty());
    for case in cases {
        let name = case["field"].as_str().unwrap();
        let field = Reference::new(name).unwrap();
        let value = |key: &str| words(&case[key], field.degree());
        let a = value("a");
        assert_eq!(case["degree"], field.degree(), "{name}");
        assert_eq!(field.one(), value("one"), "{name}");
        assert_eq!(field.mul(&a, &value("b")), value("product"), "{name}");
        assert_eq!(field.square(&a), value("a_squared"), "{name}");
        assert_eq!(field.sqrt(&value("a_squared")), a, "{name}");
        assert_eq!(field.invert(&a), Some(value("a_inverse")), "{name}");
        assert_eq!(case["a_trace"], u8::from(field.trace(&a)), "{name}");
        if let Some(density) = case["density"].as_u64() {
            assert_eq!(field.density(), density, "{name}");
        }
    }
}

#[test]
fn every_element_of_a_tiny_field_obeys_the_laws() {
    for name in [
        "poly:1",
        "poly:1,0",
        "normal:1,0",
        "gnb:1:1",
        "gnb:1:2",
        "gnb:1:2/as/kummer",
        "gnb:1:2/witt",
        "poly:1,0/as/as",
        "gnb:2:1/witt:paper",
        "normal:0x11b:0x20",
        "poly:4,3,2,1,0",
    ] {
        let field = Reference::new(name).unwrap();
        let (m, one) = (field.degree(), field.one());
        assert_eq!(field.invert(&[0]), None);
        for value in 0..1 << m {
            let a = [value];
            assert_eq!(field.pow(&a, &[]), one);
            assert_eq!(field.pow(&a, &[1 << m]), a);
            assert_eq!(field.pow(&a, &[0, 1]), field.frobenius(&a, 64));
            assert_eq!(field.square(&field.sqrt(&a)), a);
            if value != 0 {
                assert_eq!(field.mul(&a, &field.invert(&a).unwrap()), one);
            }
            let root = (0..1 << m)
                .step_by(2)
                .map(|z| vec![z])
                .find(|z| field.add(&field.square(z), z) == a);
            assert_eq!(field.trace(&a), root.is_none(), "{name}");
            assert_eq!(field.solve(&a), root, "{name}");
        }
    }
}

#[test]
fn generators_are_alpha_x_or_the_last_root() {
    for (name, generator) in [
        ("gnb:5:2", 0x1),
        ("poly:0x11b", 0x2),
        ("poly:1,0", 0x1),
        ("gnb:3:2/as", 0x7 << 3),
        ("gnb:2:1/kummer", 0x3 << 2),
        ("gnb:3:2/witt", 0x7 << 6),
    ] {
        assert_eq!(Reference::new(name).unwrap().generator(), [generator]);
    }
}

#[test]
fn squaring_rotates_a_large_normal_basis() {
    let field = Reference::new("gnb:571:10").unwrap();
    let mut top = [0; 9];
    top[8] = 1 << 58;
    assert_eq!(field.square(&top), field.generator());
}

#[test]
fn names_of_no_field_are_refused_with_the_reason() {
    for (name, reason) in [
        ("gnb:163:2", "not prime"),
        ("gnb:0:1", "not prime"),
        ("gnb:8:2", "no such field"),
        ("gnb:6:1", "no such field"),
        ("gnb:10:1/kummer", "reducible"),
        ("gnb:5:2/kummer", "reducible"),
        ("gnb:2:1/kummer:1", "reducible"),
        ("gnb:2:1/kummer:0x0", "reducible"),
        ("gnb:5:2/witt:paper", "reducible"),
        ("gnb:6:2/as/as", "reducible"),
        ("gnb:6:2/as:1", "reducible"),
        ("gnb:6:2/as:0x40", "too many bits"),
        ("gnb:3:2/as/witt", "not a step"),
        ("poly:0x11b/witt", "not a step"),
        ("poly:0x0", "not irreducible"),
        ("poly:0", "not irreducible"),
        ("poly:4,2,0", "not irreducible"),
        ("poly:256,246,144,9,0", "not irreducible"),
        ("poly:5000,1,0", "exceeds"),
        ("poly:0x", "hexadecimal"),
        ("normal:4,1,0", "not normal"),
        ("normal:8", "not irreducible"),
        ("gnb:5", "not a resolved base"),
        ("128", "not a resolved base"),
        ("", "not a resolved base"),
    ] {
        let error = Reference::new(name).unwrap_err().to_string();
        assert!(error.contains(reason), "{error}");
    }
}

#[test]
#[should_panic(expected = "at or above 6")]
fn stray_bits_are_not_ignored() {
    Reference::new("gnb:6:2").unwrap().square(&[0x40]);
}
