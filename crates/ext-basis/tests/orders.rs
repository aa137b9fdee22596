//! Orders, primitive elements and minimal polynomials.

use ext_basis::{Element, Error, Field, field};

fn field(name: &str) -> Field {
    name.parse().unwrap()
}

fn integer(words: &[u64]) -> u128 {
    words
        .iter()
        .rfold(0, |high, &low| high << 32 << 32 | u128::from(low))
}

#[test]
fn small_fields_agree_with_counting() {
    for name in [
        "gnb:1",
        "aes",
        "gnb:10:1",
        "wiedemann:8",
        "gnb:2:1/kummer",
        "poly:3,1,0/as:1",
        "aes/basis:0x60,0xde,0x29,0x68,0x8c,0x6e,0x78,0x64",
    ] {
        let field = field(name);
        let all =
            Vec::from_iter((1..1 << field.degree()).map(|word| field.from_words(&[word]).unwrap()));
        let counted = |a: &Element| {
            1 + a
                .powers()
                .skip(1)
                .take_while(|power| *power != field.one())
                .count()
        };
        for a in &all {
            assert_eq!(a.order_vartime(), Ok(vec![counted(a) as u64]), "{a:?}");
            let polynomial = a.minimal_polynomial_vartime()[0];
            let terms = a
                .powers()
                .zip(0..64)
                .filter(|(_, i)| polynomial >> i & 1 == 1);
            assert_eq!(
                terms.fold(field.zero(), |sum, (term, _)| (sum + term).unwrap()),
                field.zero()
            );
            assert_eq!(
                (1..).find(|&k| a.frobenius(k) == *a),
                Some(polynomial.ilog2() as usize)
            );
        }
        assert_eq!(
            field.primitive_vartime().ok().as_ref(),
            all.iter().find(|a| counted(a) == all.len()),
            "{name}"
        );
    }
}

#[test]
fn every_degree_up_to_the_limit_has_orders() {
    for degree in 1..=128 {
        let primitive = field(&degree.to_string()).primitive_vartime().unwrap();
        let order = u128::MAX >> (128 - degree);
        assert_eq!(integer(&primitive.order_vartime().unwrap()), order);
        for divisor in (2..2000).filter(|&divisor| order.is_multiple_of(divisor)) {
            assert_eq!(
                integer(
                    &primitive
                        .pow_vartime([divisor as u64])
                        .order_vartime()
                        .unwrap()
                ),
                order / divisor
            );
        }
    }
    // These are the hardest to factor.
    for (degree, factor) in [
        (67, 193_707_721),
        (101, 7_432_339_208_719),
        (125, 269_089_806_001),
    ] {
        let power = field(&degree.to_string())
            .primitive_vartime()
            .unwrap()
            .pow_vartime([factor]);
        assert_eq!(
            integer(&power.order_vartime().unwrap()),
            (u128::MAX >> (128 - degree)) / u128::from(factor)
        );
    }
    assert!(matches!(
        field("129").one().order_vartime(),
        Err(Error::OrderLimit { degree: 129, .. })
    ));
    assert_eq!(
        field("aes").zero().order_vartime(),
        Err(Error::ZeroHasNoOrder)
    );
}

/// Trying one value after another would take 2²¹ steps or more.
#[test]
fn the_least_primitive_element_lies_beyond_the_subfields() {
    let least = |name: &str| integer(field(name).primitive_vartime().unwrap().as_words());
    assert_eq!(least("wiedemann:128") >> 16, 1 << 48);
    assert_eq!(least("poly:21,2,0/ext:y^3+y+0xb/as:1") >> 32, 1 << 31);
    // The first half of this basis is a multiple of a subfield's, by a value that generates too little.
    let tower = field("wiedemann:64");
    let factor = tower.primitive_vartime().unwrap().pow_vartime([641]);
    let values = (0..64).map(|bit| {
        (tower.from_words(&[1 << bit]).unwrap() * &factor)
            .unwrap()
            .to_string()
    });
    assert_eq!(
        least(&format!(
            "wiedemann:64/basis:{}",
            Vec::from_iter(values).join(",")
        )) >> 16,
        1 << 16
    );
}

#[test]
fn declared_fields_have_them_too() {
    field!(Aes = "aes");
    assert_eq!(Aes::primitive_vartime(), Ok(Aes::from(3)));
    assert_eq!(
        (
            Aes::GENERATOR.order_vartime(),
            Aes::GENERATOR.minimal_polynomial_vartime()
        ),
        (Ok(vec![51]), vec![0x11b])
    );
}
