//! Encodings against fixed bytes, which are the same on every CPU, and what they refuse.

use ext_basis::{BinaryField, Error, Field, Order, constant, field};

field!(Normal10 = "gnb:10:1");
field!(Normal65 = "gnb:65:2");
field!(Tower12 = "gnb:6:2/as");
field!(Poly12 = "poly:12,3,0");
field!(Poly128 = "poly:128,7,2,1,0");

const ORDERS: [Order; 4] = [Order::Native, Order::Fips, Order::Ghash, Order::Polyval];

fn bytes(hex: &str) -> Vec<u8> {
    (0..hex.len())
        .step_by(2)
        .map(|i| u8::from_str_radix(&hex[i..i + 2], 16).unwrap())
        .collect()
}

/// `expected` has the bytes and the text in each order.
fn check<F: BinaryField>(words: &[u64], expected: [(&str, &str); 4]) {
    let (value, field) = (F::from_words(words).unwrap(), F::field());
    let twin = field.from_words(words).unwrap();
    for (order, (encoded, text)) in ORDERS.into_iter().zip(expected) {
        let encoded = bytes(encoded);
        assert_eq!(
            [&value.to_bytes(order), &twin.to_bytes(order)],
            [&encoded; 2],
            "{order:?}"
        );
        assert_eq!(
            [value.to_hex(order), twin.to_hex(order)],
            [text; 2],
            "{order:?}"
        );
        assert_eq!(
            [F::from_bytes(&encoded, order), F::from_hex(text, order)],
            [Ok(value); 2]
        );
        assert_eq!(field.from_bytes(&encoded, order).as_ref(), Ok(&twin));
        assert_eq!(field.from_hex(text, order).as_ref(), Ok(&twin));
        for len in [0, encoded.len() - 1, encoded.len() + 1] {
            let wrong = &mut vec![0; len];
            assert!(matches!(
                F::from_bytes(wrong, order),
                Err(Error::LengthMismatch { .. })
            ));
            assert!(matches!(
                value.write_bytes(order, wrong),
                Err(Error::LengthMismatch { .. })
            ));
        }
    }
}

#[test]
fn every_order_has_its_bytes() {
    check::<Normal10>(
        &[0x103],
        [
            ("0301", "103"),
            ("0302", "302"),
            ("c080", "c080"),
            ("0301", "0301"),
        ],
    );
    let unreversed = [
        ("3a0c", "c3a"),
        ("0c3a", "c3a"),
        ("5c30", "5c30"),
        ("3a0c", "3a0c"),
    ];
    check::<Poly12>(&[0xc3a], unreversed);
    check::<Tower12>(&[0xc3a], unreversed);
    check::<Normal65>(
        &[0x0600_0000_0000_0003, 1],
        [
            ("030000000000000601", "10600000000000003"),
            ("0180000000000000c1", "180000000000000c1"),
            ("c00000000000006080", "c00000000000006080"),
            ("030000000000000601", "030000000000000601"),
        ],
    );
    let (little, big) = (
        "0102030405060708090a0b0c0d0e0f10",
        "100f0e0d0c0b0a090807060504030201",
    );
    let reflected = "8040c020a060e0109050d030b070f008";
    check::<Poly128>(
        &[0x0807_0605_0403_0201, 0x100f_0e0d_0c0b_0a09],
        [
            (little, big),
            (big, big),
            (reflected, reflected),
            (little, little),
        ],
    );
}

#[test]
fn exactly_the_bits_below_the_degree_are_accepted() {
    fn check<F: BinaryField>() {
        let len = F::DEGREE.div_ceil(8);
        for order in ORDERS {
            let mut accepted = 0;
            for bit in 0..8 * len {
                let mut encoded = vec![0; len];
                encoded[bit / 8] = 1 << (bit % 8);
                match F::from_bytes(&encoded, order) {
                    Ok(value) => accepted += usize::from(value.to_bytes(order) == encoded),
                    Err(error) => assert!(matches!(error, Error::ExcessBits { .. })),
                }
            }
            assert_eq!(accepted, F::DEGREE, "{order:?}");
        }
    }
    check::<Normal10>();
    check::<Normal65>();
    check::<Poly12>();
    check::<Poly128>();
    assert!(matches!(
        Normal65::from_words([0, 2]),
        Err(Error::ExcessBits { .. })
    ));
}

#[test]
fn text_is_read_as_people_write_it() {
    const VALUE: Poly12 = constant!(Poly12, "0xc3a");
    for text in [
        "c3a",
        "0XC3A",
        " 0x0000_0c3a\r\n",
        "0c 3a",
        "00000000000000000000c3a",
    ] {
        assert_eq!(text.parse(), Ok(VALUE), "{text}");
    }
    for (text, offset) in [
        ("", 0),
        ("0x", 2),
        ("c3g", 2),
        ("-1", 0),
        ("1é", 1),
        ("0x0x1", 3),
    ] {
        let error = text.parse::<Poly12>().unwrap_err();
        assert!(
            matches!(error, Error::InvalidHex { position, .. } if position == offset),
            "{text}"
        );
    }
    for text in ["1000", "10000", "100000000000000000000"] {
        assert!(matches!(
            text.parse::<Poly12>(),
            Err(Error::ExcessBits { .. })
        ));
    }
    assert!(matches!(
        Poly12::from_hex("5c3", Order::Ghash),
        Err(Error::LengthMismatch { .. })
    ));
}

#[test]
fn display_pads_as_integers_do() {
    ext_basis::field!(Aes = "aes");
    let (a, twin) = (Aes::from(0x0b), Aes::field().from_words(&[0x0b]).unwrap());
    for value in [
        &a as &dyn std::fmt::Display,
        &twin,
        &ext_basis::Scalar::new(&a),
    ] {
        assert_eq!(
            format!("{value:6}|{value:<6}|{value:*^7}|{value:06}|{value:2}|{value:.1}"),
            "  0x0b|0x0b  |*0x0b**|0x000b|0x0b|0x0b"
        );
    }
    assert!(
        ext_basis::Backend::variants()
            .all(|backend| format!("{backend:>20}{backend:20?}").len() == 40)
    );
}

#[test]
fn an_error_about_two_fields_names_them() {
    let [aes, other] = ["aes", "gnb:2:1"].map(|name| Field::new(name).unwrap());
    let (mismatch, not_level) = (
        (aes.one() + other.one()).unwrap_err(),
        aes.embed(&other.one()).unwrap_err(),
    );
    assert_eq!(
        mismatch.to_string(),
        "the operands belong to different fields (most recently `poly:8,4,3,1,0` and `gnb:2:1`)"
    );
    assert!(
        not_level
            .to_string()
            .ends_with("`gnb:2:1` and `poly:8,4,3,1,0`)")
    );
}
