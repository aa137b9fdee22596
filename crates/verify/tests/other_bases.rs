//! The steps `ext` and `basis`, the short names, and moduli as people write them.

use ext_basis::{Backend, Batch, Embedding, Error, Field, Order, Vector, field};
use verify::{Reference, Sample};

const CANRIGHT: &str = "aes/basis:0x60,0xde,0x29,0x68,0x8c,0x6e,0x78,0x64";

fn field(name: &str) -> Field {
    name.parse()
        .unwrap_or_else(|error| panic!("{name}: {error}"))
}

#[track_caller]
fn assert_refused(name: &str, parts: &[&str]) {
    let error = Field::new(name).expect_err(name);
    assert!(
        parts.iter().all(|part| error.to_string().contains(part)),
        "{name}: {error}"
    );
    let offers = error
        .to_string()
        .split_once("; try ")
        .map_or(String::new(), |(_, offers)| offers.to_owned());
    offers
        .split('`')
        .skip(1)
        .step_by(2)
        .for_each(|offer| drop(field(offer)));
}

#[test]
fn known_answers_hold() {
    let file: serde_json::Value =
        serde_json::from_str(include_str!("../data/other-bases.json")).unwrap();
    let text = |known: &serde_json::Value, key: &str| known[key].as_str().unwrap().to_owned();
    for known in file["fields"].as_array().unwrap() {
        let (field, reference) = (
            field(&text(known, "field")),
            Reference::new(&text(known, "field")).unwrap(),
        );
        let [one, generator, a, b, product, square] =
            ["one", "generator", "a", "b", "product", "a_squared"]
                .map(|key| field.from_hex(&text(known, key), Order::Native).unwrap());
        assert_eq!(
            reference.mul(a.as_words(), b.as_words()),
            product.as_words(),
            "{field}"
        );
        assert_eq!(
            [
                field.one(),
                field.generator(),
                (&a * b).unwrap(),
                a.square()
            ],
            [one, generator, product, square]
        );
        assert_eq!(Field::new(field.name()).as_ref(), Ok(&field));
    }
    for known in file["embeddings"].as_array().unwrap() {
        let [from, to] = ["from", "to"].map(|key| field(&text(known, key)));
        let value = |field: &Field, key| field.from_hex(&text(known, key), Order::Native).unwrap();
        let map = <Embedding>::with_root(&from, &to, &value(&to, "root")).unwrap();
        assert_eq!(map.apply(&value(&from, "value")), Ok(value(&to, "image")));
    }
}

#[test]
fn every_form_agrees_with_the_reference() {
    let names = [
        "wiedemann:1",
        "wiedemann:2",
        "wiedemann:4",
        "wiedemann:16",
        "wiedemann:128",
        "wiedemann:256",
        "poly:60,1,0/ext:y^2+0x3*y+1",
        CANRIGHT,
        "gnb:11:2/ext:y^3+y+1",
        "poly:1,0/ext:y^7+y+1",
        "poly:64,4,3,1,0/ext:y^3+y+1",
        "poly:12,3,0/ext:y^64+y^3+y+0x2",
        "gnb:2:1/ext:y^3+y+1/as:0x2/kummer:0x6",
        "gnb:3:2/as/ext:y^5+y^2+1",
        // One is 0x2 here, so it lacks coordinate 0.
        "poly:4,1,0/basis:0x2,0x1,0x4,0x8",
        "poly:4,1,0/basis:0x2,0x1,0x4,0x8/as:0x8/basis:0x3,0x1,0x7,0xf,0x1f,0x3f,0x7f,0xff",
    ];
    for (seed, name) in (0..).zip(names) {
        let field = field(name);
        let sample =
            Sample::random(&field, 3, if field.degree() > 200 { 9 } else { 70 }, seed).unwrap();
        Backend::variants().for_each(|backend| sample.check(backend).unwrap());
        if field.degree() <= 64 {
            assert_eq!(
                field.density(),
                Reference::new(name).unwrap().density(),
                "{name}"
            );
            assert_eq!(
                Ok(field.table_counts()),
                field.table_counts_by_counting().map_err(drop),
                "{name}"
            );
        }
    }
}

/// Over GF(q) there are (1/d)·Σ μ(k)·q^(d/k) monic irreducible polynomials of degree d.
#[test]
fn exactly_the_irreducible_polynomials_are_accepted() {
    for (base, degree, count) in [
        ("gnb:1", 6, 9),
        ("gnb:2:1", 2, 6),
        ("gnb:2:1", 3, 20),
        ("poly:2,1,0", 4, 60),
        ("gnb:3:2", 3, 168),
        ("wiedemann:4", 2, 120),
    ] {
        let bits = field(base).degree();
        let name = |all: usize| {
            (0..degree).fold(format!("{base}/ext:y^{degree}"), |name, j| {
                format!("{name}+{:#x}*y^{j}", (all >> (j * bits)) % (1 << bits))
            })
        };
        assert_eq!(
            (0..1 << (degree * bits))
                .filter(|&all| Field::new(&name(all)).is_ok())
                .count(),
            count,
            "{base}, {degree}"
        );
    }
}

#[test]
fn declared_fields_agree_with_the_reference() {
    field!(Byte = "wiedemann:8");
    field!(Tower = "wiedemann:32");
    field!(Swapped = "poly:4,1,0/basis:0x2,0x1,0x4,0x8");
    Sample::random(&Tower::field(), 3, 9, 0)
        .unwrap()
        .check_declared::<Tower>()
        .unwrap();
    Sample::random(&Swapped::field(), 9, 9, 0)
        .unwrap()
        .check_declared::<Swapped>()
        .unwrap();
    let (a, factor) = (Tower::from(0x1234_5678_u32), Byte::from(0xf4));
    let products = Batch::splat(&a).mul_subfield(&Batch::splat(&factor));
    assert_eq!(
        [Some(a.mul_subfield(&factor)), products.get(511)],
        [Some(a * Tower::from(0xf4_u8)); 2]
    );
}

#[test]
fn a_change_of_basis_keeps_elements_but_not_coordinates() -> Result<(), Error> {
    let (aes, canright) = (field("aes"), field(CANRIGHT));
    assert_eq!(
        [canright.below(), Some(canright.base())],
        [Some(aes.clone()), Some(aes.clone())]
    );
    assert_eq!(canright.embed(&aes.one()), Err(Error::NotSubfield));
    assert_eq!(
        Vector::splat(&canright.one(), 1)?.mul_subfield(&Vector::splat(&aes.one(), 1)?),
        Err(Error::NotSubfield)
    );
    assert_eq!(
        <Embedding>::new(&aes, &canright)?
            .apply(&aes.from_words(&[0xde])?)?
            .as_words(),
        [2]
    );
    Ok(())
}

#[test]
fn spellings_resolve_to_one_name() {
    for (resolved, spellings) in [
        (
            "poly:8,4,3,1,0",
            &[
                "aes",
                " AES ",
                "poly:0b100011011",
                "poly:0o433",
                "poly:x**8 + x**4 - x**3 + x + 1",
                "poly:[1 1 0 1 1 0 0 0 1]",
                "poly:[1, 1, 0, 1, 1, 0, 0, 0, 1]",
                "poly:[8 4 3 1 0]",
                "poly:z⁸+z⁴+z³+z+1",
                "poly:α^{8}+α^(4)+α^3+α+1",
            ][..],
        ),
        ("poly:16,12,3,1,0", &["poly:69643"]),
        ("poly:4,3,0", &["poly:D^4+D^3+1"]),
        (
            "poly:128,7,2,1,0",
            &["ghash", "poly:340282366920938463463374607431768211591"],
        ),
        (
            "poly:2,1,0/ext:y^2+0x2*y+1/ext:y^2+0x4*y+1",
            &[
                "wiedemann:8",
                "Binius:8",
                "wiedemann:4/ext: 0x1 + 0b100 y - 1*Y**2 + 0*y^3",
            ],
        ),
        ("poly:1,0", &["wiedemann:1"]),
        ("gnb:6:2/as", &["gnb:6:2/ext:y^2+y+0x1"]),
        ("gnb:14:2/kummer", &["gnb:14:2/ext:0x3fff*y^3+0x1"]),
    ] {
        spellings
            .iter()
            .for_each(|name| assert_eq!(field(name).name(), resolved, "{name}"));
    }
    assert_eq!(
        field("wiedemann:8").relations(),
        ["x^2 + x + 1 = 0", "y1^2 = x·y1 + 1", "y2^2 = y1·y2 + 1"]
    );
}

#[test]
fn refusals_give_the_reason_and_names_that_work() {
    assert_refused("poly:283", &["`poly:0x11b`", "`poly:283,12,7,5,0`"]);
    assert_refused(
        "poly:100011011",
        &[
            "`0x11b` in binary",
            "`0x5f60c03` in decimal",
            "`poly:0x11b`",
        ],
    );
    assert_refused(
        "poly:0x1b",
        &[
            "reducible",
            "`poly:4,1,0`",
            "`poly:8,4,3,1,0`",
            "`poly:64,4,3,1,0`",
        ],
    );
    for size in [
        "GF(2^8)",
        "GF(256)",
        "gf256",
        "F_{2^8}",
        "GF(2**8)",
        "2^8",
        "GF(2⁸)",
        "GF(16^2)",
        "0x11b",
        "x^8+x^4+x^3+x+1",
        "8,4,3,1,0",
    ] {
        assert_refused(size, &["a basis is needed", "`poly:8,4,3,1,0`"]);
    }
    for size in ["GF(9)", "GF(3^2)", "GF(2^5000)", "GF(1)"] {
        assert_refused(size, &["must be 2^m"]);
    }
    assert_refused("poly:x^4+y+1", &["not a polynomial"]);
    assert_refused("wiedemann:24", &["power of two", "`wiedemann:32`"]);
    assert_refused("wiedemann:8192", &["from 1 to 4096"]);
    for reducible in [
        "aes/ext:y^2+y+1",
        "aes/ext:y^2+0x2*y",
        "aes/ext:y^4+y+1",
        "aes/ext:y^3+1",
        "gnb:3:2/ext:y^3+y+1",
        "poly:1,0/ext:y^4+y^2+1",
        "aes/ext:y^5+1/as",
    ] {
        assert_refused(reducible, &["its polynomial is reducible"]);
    }
    assert_refused("aes/ext:0x2*y^2+y+0x20", &["monic"]);
    assert_refused("aes/ext:y+1", &["degree 2 or more"]);
    assert_refused("aes/ext:y^2+z*y+1", &["could be `y` or `z`"]);
    assert_refused("aes/ext:y^2+0x100*y+1", &["does not fit"]);
    assert_refused("aes/ext:y^513+y+1", &["from 1 to 4096"]);
    assert_refused("aes/basis:0x1,0x2", &["8 values, not 2"]);
    assert_refused("poly:3,1,0/basis:0x3,0x5,0x6", &["dependent: V2"]);
    assert_refused(
        "gnb:3:2/basis:0x1,0x2,0x4/witt",
        &["directly after a normal base"],
    );
    assert_refused(
        &format!(
            "wiedemann:8{}",
            "/basis:0x1,0x2,0x4,0x8,0x10,0x20,0x40,0x80".repeat(11)
        ),
        &["at most 12 steps"],
    );
}
