//! What must be the same on every CPU, small enough to run under emulation: one field for each
//! kernel, and the encodings, names and maps that users store.

use ext_basis::{Backend, Batch, Field, Isomorphism, Order, Sliced, Vector};
use verify::Sample;

#[test]
fn each_kernel_agrees_with_the_reference() {
    println!(
        "back ends tested: {:?}",
        Backend::variants().collect::<Vec<_>>()
    );
    let small_products = "gnb:6:2/as gnb:4:1/kummer:0x3 gnb:9:2/as:1";
    let mapped = "gnb:14:2/kummer gnb:6:2/witt:paper normal:16/witt gnb:26:2/kummer gnb:2:1/kummer/kummer/kummer";
    let modular = "poly:0x11b poly:16,12,3,1,0 poly:32,7,3,2,0 poly:163,7,6,3,0 poly:128,127,126,121,0 poly:233,74,0";
    let cyclic = "gnb:131:2 gnb:163:4 gnb:113:2/as";
    let over_polynomials = "poly:127,63,0/as:1";
    for (seed, name) in (0..).step_by(2).zip(
        [small_products, mapped, modular, cyclic, over_polynomials]
            .join(" ")
            .split(' '),
    ) {
        let field = Field::new(name).unwrap();
        let sample =
            Sample::random(&field, 2, if field.degree() < 50 { 513 } else { 35 }, seed).unwrap();
        for backend in Backend::variants() {
            sample
                .check(backend)
                .unwrap_or_else(|mismatch| panic!("{mismatch}"));
        }
    }
}

/// Needs no reference, and so is quick even in an unoptimised build.
#[test]
fn known_answers_hold() {
    let file: serde_json::Value =
        serde_json::from_str(include_str!("../data/named-fields.json")).unwrap();
    for known in file["fields"].as_array().unwrap() {
        let field = Field::new(known["field"].as_str().unwrap()).unwrap();
        let value = |key: &str| {
            field
                .from_hex(known[key].as_str().unwrap(), Order::Native)
                .unwrap()
        };
        let (a, b) = (value("a"), value("b"));
        let expected = ["product", "a_squared", "a_inverse"].map(value);
        assert_eq!(
            [(&a * &b).unwrap(), a.square(), a.invert_or_zero()],
            expected,
            "{field}"
        );
        let (sliced_a, sliced_b) = (
            Sliced::splat(&a, 65).unwrap(),
            Sliced::splat(&b, 65).unwrap(),
        );
        let sliced = [
            (&sliced_a * sliced_b).unwrap(),
            sliced_a.square(),
            sliced_a.invert_or_zero(),
        ];
        assert_eq!(
            sliced.map(|values| values.to_elements().remove(64)),
            expected,
            "{field}"
        );
    }
    // No field there multiplies its elements by convolution; planes multiply quite differently.
    for name in ["gnb:131:2", "gnb:113:2/as"] {
        let field = Field::new(name).unwrap();
        let a = field
            .from_hex("0x5_0123456789abcdef_fedcba9876543210", Order::Native)
            .unwrap();
        let (b, vector) = (a.frobenius(70), Vector::splat(&a, 1).unwrap());
        assert_eq!((&a * &b).ok(), vector.scale(&b).unwrap().get(0), "{field}");
    }
}

#[test]
fn encodings_do_not_depend_on_the_cpu() {
    let field = Field::new("gnb:70:3").unwrap();
    let value = field.from_words(&[0x0807_0605_0403_0201, 0x29]).unwrap();
    for (order, bytes, hex) in [
        (
            Order::Native,
            [1, 2, 3, 4, 5, 6, 7, 8, 0x29],
            "290807060504030201",
        ),
        (
            Order::Polyval,
            [1, 2, 3, 4, 5, 6, 7, 8, 0x29],
            "010203040506070829",
        ),
        (
            Order::Ghash,
            [0x80, 0x40, 0xc0, 0x20, 0xa0, 0x60, 0xe0, 0x10, 0x94],
            "8040c020a060e01094",
        ),
        (
            Order::Fips,
            [0x20, 0x10, 0x30, 0x08, 0x28, 0x18, 0x38, 0x04, 0x25],
            "201030082818380425",
        ),
    ] {
        assert_eq!(
            (&value.to_bytes(order)[..], &value.to_hex(order)[..]),
            (&bytes[..], hex)
        );
        assert_eq!(field.from_bytes(&bytes, order).unwrap(), value);
        assert_eq!(field.from_hex(hex, order).unwrap(), value);
    }
    let lanes = Sliced::new(&field, &[field.zero(), value]).unwrap();
    let first_words: Vec<u64> = lanes.planes()[..10]
        .iter()
        .map(|plane| plane.0[0])
        .collect();
    assert_eq!(first_words, [2, 0, 0, 0, 0, 0, 0, 0, 0, 2]);
}

#[test]
fn picks_and_maps_do_not_depend_on_the_cpu() {
    assert_eq!(Field::new("normal:8").unwrap().name(), "normal:8,7,5,3,0");
    assert_eq!(Field::new("233").unwrap().name(), "gnb:233:2");
    // The default map sends x to the least root of the AES modulus.
    let (aes, tower) = (
        Field::new("poly:0x11b").unwrap(),
        Field::new("gnb:2:1/witt").unwrap(),
    );
    let modulus_at = |x: u64| {
        let x = tower.from_words(&[x]).unwrap();
        (x.square() * &x + x.frobenius(3) + x.frobenius(2) + &x + tower.one())
            .unwrap()
            .as_words()[0]
    };
    let map: Isomorphism = Isomorphism::new(&aes, &tower).unwrap();
    assert_eq!(
        Some(map.apply(&aes.generator()).unwrap().as_words()[0]),
        (0..256).find(|&x| modulus_at(x) == 0)
    );
}

#[test]
fn a_plan_made_on_the_build_host_runs_here() {
    ext_basis::field!(Gf78 = "gnb:26:2/kummer");
    let [a, b, product] = [
        "0x3c1b025b413f8a9a0220",
        "0x2bef619699cfe1988adb",
        "0x84bceb8da35667e341d",
    ]
    .map(|hex| hex.parse::<Gf78>().unwrap());
    assert_eq!(a * b, product);
    assert_eq!(
        (Batch::splat(&a) * Batch::splat(&b)).get(511),
        Some(product)
    );
}
