//! Single elements of run-time fields.

use crate::maps::Maps;
use crate::watch::{Watch, hash, members, methods, print, serialize};
use ext_basis::subtle::ConstantTimeEq;
use ext_basis::{Element, Field, Order};
use rand_core::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;
use serde::de::DeserializeSeed;
use zeroize::Zeroize;

pub fn element(field: &Field, watch: &mut Watch) -> Element {
    field
        .from_words(&watch.secrets.words(field.degree(), 1))
        .unwrap()
}

pub fn operations(maps: &Maps, watch: &mut Watch) {
    let (field, order) = (maps.embedding.target().clone(), Order::Fips);
    let (mut a, b) = (element(&field, watch), &element(&field, watch));
    let (lower, exponent) = (
        &element(maps.embedding.source(), watch),
        &watch.secrets.words(64, 1),
    );
    let (mut bytes, text) = (b.to_bytes(order), b.to_hex(order));
    let (json, spoilt) = (serde_json::to_string(b).unwrap(), format!("?{text}"));
    let coefficients = b.coefficients(lower.field()).unwrap();
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(1);
    methods!(watch, field:
        from_words(b.as_words()).unwrap(),
        from_bytes(&bytes, order).unwrap(),
        from_hex(&text, order).unwrap(),
        // Text is refused only after its digits have been read.
        from_hex(&spoilt, order).unwrap_err(),
        embed(lower).unwrap(),
        from_coefficients(&coefficients).unwrap(),
        random(rng),
        try_random(rng).unwrap(),
    );
    members!(watch, "Field" =>
        DeserializeSeed: field.deserialize(&mut serde_json::Deserializer::from_str(&json)).unwrap(),
    );
    methods!(watch, a:
        field(),
        as_words(),
        write_bytes(order, &mut bytes).unwrap(),
        to_bytes(order).leak(),
        to_hex(order).leak(),
        add_assign(b).unwrap(),
        mul_assign(b).unwrap(),
        assign_product(b, b).unwrap(),
        assign_square(b).unwrap(),
        assign_inverse(b).unwrap(),
        assign_inverse_or_zero(b).unwrap(),
        square(),
        sqrt(),
        frobenius(3),
        pow(exponent),
        pow_vartime([0x123]),
        invert(),
        invert_or_zero(),
        invert_vartime(),
        divide(b).unwrap(),
        divide_vartime(b),
        trace(),
        solve(),
        solve_or_zero(),
        solve_vartime(),
        is_zero(),
        select(b, 1.into()).unwrap(),
        mul_subfield(lower).unwrap(),
        mul_generator(),
        coefficients(lower.field()).unwrap().leak(),
    );
    members!(watch, "Element" =>
        powers: a.powers().nth(3),
        Add: (&a + b + a.clone()).unwrap(),
        Sub: (&a - b - a.clone()).unwrap(),
        Mul: (&a * b * a.clone()).unwrap(),
        Clone: a.clone().clone_from(b),
        ConstantTimeEq: a.ct_eq(b),
        PartialEq: a == *b,
        Hash: hash(&a),
        Display: print(format_args!("{a:^400}")),
        Debug: print(format_args!("{a:?}")),
        Serialize: serialize(&a),
        Zeroize: a.zeroize(),
    );
}
