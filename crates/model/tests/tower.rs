//! Names, the fields that they stand for, and the names that are refused.

use ext_basis_model::algebra::{Bits, Matrix};
use ext_basis_model::name::{MAX_DEGREE, MAX_NAME_LENGTH, Name};
use ext_basis_model::resolve;
use ext_basis_model::tower::{StepKind, Tower, gaussian_exists, least_gaussian_type};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn tower(name: &str) -> Tower {
    resolve::tower(name).unwrap_or_else(|error| panic!("{name}: {error}"))
}

fn hex(value: &serde_json::Value) -> Bits {
    let digits = value.as_str().unwrap()[2..]
        .chars()
        .map(|c| c.to_digit(16).unwrap());
    digits.fold(Bits::default(), |bits, digit| {
        bits.shl(4) ^ &Bits::from_words(&[digit.into()])
    })
}

#[test]
fn known_answers() {
    let path = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../verify/data/named-fields.json"
    );
    let file: serde_json::Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
    for known in file["fields"].as_array().unwrap() {
        let tower = tower(known["field"].as_str().unwrap());
        let (top, a) = (tower.top(), hex(&known["a"]));
        assert_eq!(tower.name, known["field"]);
        assert_eq!(top.degree, known["degree"]);
        assert_eq!(top.one, hex(&known["one"]));
        assert_eq!(
            top.mul(&a, &hex(&known["b"])),
            hex(&known["product"]),
            "{}",
            tower.name
        );
        assert_eq!(top.mul_matrix(&a).apply(&hex(&known["a_inverse"])), top.one);
        assert_eq!(top.square_matrix().apply(&a), hex(&known["a_squared"]));
        assert_eq!(u64::from(a.dot(&top.trace_mask())), known["a_trace"]);
    }
}

/// Every level is a field that holds the one below and a root of its step.
fn check_levels(tower: &Tower) {
    for level in &tower.levels {
        assert!(level.quotient.modulus().is_irreducible());
        assert_eq!(
            level.to_power.then(&level.from_power),
            Matrix::identity(level.degree)
        );
        let solve = level.solve_matrix();
        for z in Bits::samples(level.degree).take(4) {
            let expected = if z.get(0) { &z ^ &level.one } else { z.clone() };
            assert_eq!(solve.apply(&(level.mul(&z, &z) ^ &z)), expected);
        }
    }
    for (below, level) in tower.levels.iter().zip(&tower.levels[1..]) {
        let (step, y) = (level.step.as_ref().unwrap(), &level.generator);
        let constant = match step.kind {
            StepKind::Quadratic => level.mul(y, y) ^ y,
            StepKind::Cubic => level.mul(&level.mul(y, y), y),
        };
        assert_eq!(constant, step.constant);
        let samples: Vec<Bits> = Bits::samples(below.degree).take(2).collect();
        assert_eq!(
            level.mul(&samples[0], &samples[1]),
            below.mul(&samples[0], &samples[1])
        );
        assert_eq!(level.mul(&samples[0], y), samples[0].shl(below.degree));
    }
    assert_eq!(tower.relations().len(), tower.levels.len());
}

#[test]
fn every_spelling_has_one_resolved_name() {
    for (resolved, spellings) in [
        (
            "gnb:163:4",
            &["gnb:163", " GNB : 0163 : 4\r\n", "\u{feff}gnb:163"][..],
        ),
        (
            "poly:8,4,3,1,0",
            &[
                "poly:0X00_11B",
                "poly:0, 1,8 ,3,4",
                "Poly: X^8 + x ^ 4+x^3+x+1",
            ],
        ),
        ("poly:0x7ff", &["poly:10,9,8,7,6,5,4,3,2,1,0"]),
        ("normal:4,3,0", &["normal:0x19:0x2", "normal:4,3,0:x"]),
        (
            "normal:8,4,3,1,0:0xc0",
            &["normal:0x11b:x^7+x^6", "normal:0x11b:7,6"],
        ),
        ("normal:1,0", &["normal:x+1:1", "normal:0x3:x"]),
        ("gnb:1:1/as/as", &["gnb:1/as:1/as:0x2"]),
        ("gnb:3:2/as:1", &["gnb:3/as:0x7"]),
        ("gnb:6:2/as/kummer", &["gnb:6 / AS:0x1 / kummer:0x0fc0"]),
        ("gnb:6:2/witt:paper", &["gnb:6/Witt : Paper"]),
    ] {
        for spelling in spellings.iter().chain([&resolved]) {
            assert_eq!(tower(spelling).name, resolved);
        }
    }
    let names: Vec<_> = tower("gnb:5/witt")
        .levels
        .into_iter()
        .map(|level| level.name)
        .collect();
    assert_eq!(
        names,
        [Some("gnb:5:2".into()), None, Some("gnb:5:2/witt".into())]
    );
}

#[test]
fn a_name_that_is_no_field_gets_a_reason_and_a_neighbour() {
    for (name, reason, neighbour) in [
        ("gnb:163:2", "327 is not prime", Some("gnb:163:4")),
        ("gnb:6:1/as", "does not generate", Some("gnb:6:2/as")),
        ("gnb:16", "8 divides", None),
        ("gnb:10:1/kummer", "is a cube", None),
        ("gnb:5:2/kummer", "odd", Some("gnb:15:4")),
        ("gnb:5:2/witt:paper", "odd", Some("gnb:5:2/witt")),
        ("gnb:6:2/as/as", "trace 0", Some("gnb:6:2/as/as:0x40")),
        ("gnb:6:2/as:0x40", "does not fit", Some("gnb:6:2/as")),
        ("gnb:6:2/kummer:0", "is a cube", Some("gnb:6:2/kummer")),
        ("gnb:3/as/witt", "normal base", None),
        ("poly:7,1,0/witt", "normal base", None),
        ("poly:7,1,0/as", "trace 0", Some("poly:7,1,0/as:1")),
        (
            "poly:256,246,144,9,0",
            "reducible",
            Some("poly:256,10,5,2,0"),
        ),
        ("poly:163", "ambiguous", Some("poly:163,7,6,3,0")),
        ("poly:1", "ambiguous", Some("poly:1,0")),
        ("normal:4,1,0", "not normal", Some("normal:4,1,0:0x8")),
        ("normal:4,3,0:0x10", "does not fit", Some("normal:4,3,0")),
        ("normal:4,0/kummer", "reducible", None),
    ] {
        let error = resolve::tower(name).unwrap_err();
        assert!(error.reason().contains(reason), "{name}: {error}");
        let suggestion = error.suggestion().unwrap();
        assert_eq!(suggestion, neighbour.unwrap_or(suggestion));
        let degree = tower(suggestion).top().degree;
        // An ambiguous name has no degree of its own.
        match name.parse::<Name>() {
            Ok(parsed) => assert_eq!(degree, parsed.degree()),
            Err(_) => assert_eq!(reason, "ambiguous"),
        }
    }
}

#[test]
fn malformed_and_oversized_names_are_refused() {
    for (name, reason) in [
        ("", "no base"),
        ("0", "from 1 to 4096"),
        ("gnb:0", "from 1 to 4096"),
        ("normal:4097", "from 1 to 4096"),
        ("gnb:2049/as", "not 4098"),
        ("gnb:99999999999999999999999", "too large"),
        ("gnb:4294967295/witt/witt", "from 1 to 4096"),
        ("gnb:3:0", "type must be"),
        ("gnb:3:4000000000", "type must be"),
        ("gnb:1 63", "not a decimal"),
        ("gnb:+5", "not a decimal"),
        ("gnb:", "missing"),
        ("gnb:5:2:1", "not a base"),
        ("gnb:5/", "followed by a step"),
        ("gnb:5/kumer", "not a step"),
        ("gnb:5/as:3", "the decimal `3` is ambiguous"),
        ("gnb:5/as:z", "not a constant"),
        ("poly:0", "constant 0"),
        ("poly:0x0", "constant 0"),
        ("poly:0x1", "constant 1"),
        ("poly:0x", "not a hex"),
        ("poly:0xé", "not a hex"),
        ("poly:11g", "not a polynomial"),
        ("poly:8,4,4,0", "repeated"),
        ("poly:x^2+x+x^1", "repeated"),
        ("poly:99999999999999999999,0", "greatest degree"),
        ("normal:4,1,0:8", "ambiguous"),
        (&format!("poly:0x{}", "f".repeat(2000)), "not 7999"),
        (&format!("gnb:1{}", "/as".repeat(13)), "at most 12 steps"),
        (&" ".repeat(MAX_NAME_LENGTH + 1), "bytes"),
    ] {
        let error = resolve::tower(name).unwrap_err();
        assert!(error.reason().contains(reason), "{name}: {error}");
    }
}

#[test]
fn the_limit_on_types_excludes_no_degree() {
    for n in 1..=MAX_DEGREE {
        assert_eq!(least_gaussian_type(n).is_none(), n % 8 == 0, "degree {n}");
    }
}

#[test]
#[ignore = "reads the folder named by EXT_BASIS_VECTORS"]
fn gaussian_types_are_the_published_ones() {
    let path = std::env::var("EXT_BASIS_VECTORS").unwrap() + "/gaussian-types.json";
    let file: serde_json::Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
    for list in file["published"].as_array().unwrap() {
        let t = list["T"].as_u64().unwrap() as usize;
        let published: Vec<usize> = serde_json::from_value(list["degrees"].clone()).unwrap();
        let found = (2..)
            .filter(|&n| gaussian_exists(n, t))
            .take(published.len());
        assert_eq!(found.collect::<Vec<usize>>(), published, "type {t}");
    }
}

#[test]
fn relations_read_as_in_the_paper() {
    let relations = |name| tower(name).relations();
    assert_eq!(
        relations("gnb:6/witt")[1..],
        ["y1^2 = y1 + α", "y2^2 = y2 + α·y1 + α"]
    );
    assert_eq!(
        relations("gnb:6/witt:paper")[2],
        "y2^2 = y2 + (α + 1)·y1 + α^2"
    );
    assert_eq!(
        relations("poly:2,1,0/kummer"),
        ["x^2 + x + 1 = 0", "y^3 = x"]
    );
    assert_eq!(
        relations("normal:4,1,0:0x8"),
        ["α = x^3, where x^4 + x + 1 = 0"]
    );
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 400,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_well_formed_name_or_its_suggestion_is_a_field(
        name in "(gnb:1?[1-9](:[1-6])?|poly:0x[2-9a-f][0-9a-f]?|normal:0x[2-9a-f][13579bdf]?(:0x[0-9a-f])?)\
                 (/(as|kummer)(:1|:0x[0-9a-f]{1,2})?|/witt(:paper)?){0,3}"
    ) {
        let degree = name.parse::<Name>().unwrap().degree();
        let built = resolve::tower(&name).unwrap_or_else(|error| tower(error.suggestion().unwrap()));
        prop_assert_eq!(built.top().degree, degree);
        prop_assert_eq!(&tower(&built.name).name, &built.name);
        check_levels(&built);
    }
}
