//! Subfields, against the reference.

use ext_basis::{
    Backend, Bulk, Element, Embedding, Error, Field, Form, Isomorphism, Order, SlicedForm,
    VectorForm,
};
use rand_core::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use verify::Reference;

const PAIRS: [[&str; 2]; 10] = [
    ["poly:0x11b", "poly:128,7,2,1,0"],
    ["gnb:1:1", "gnb:131:2"],
    ["poly:1,0", "poly:0x11d"],
    ["gnb:2:1", "poly:16,12,3,1,0"],
    ["poly:3,1,0", "gnb:14:2/kummer"],
    ["gnb:14:2", "gnb:14:2/kummer"],
    ["poly:0x11d", "64"],
    ["poly:16,12,3,1,0", "128"],
    ["gnb:65:2", "poly:130,3,0"],
    ["poly:0x11b", "gnb:2:1/witt"],
];

fn field(name: &str) -> Field {
    name.parse().unwrap()
}

fn random(field: &Field, count: usize) -> Vec<Element> {
    let (mut rng, degree) = (
        Xoshiro256PlusPlus::seed_from_u64(count as u64),
        field.degree(),
    );
    let mut words = || {
        (0..degree)
            .step_by(64)
            .map(|first| rng.next_u64() >> (first + 64).saturating_sub(degree))
            .collect::<Vec<_>>()
    };
    (0..count)
        .map(|_| field.from_words(&words()).unwrap())
        .collect()
}

#[test]
fn embeddings_keep_products_and_go_back() -> Result<(), Error> {
    for [small, large] in PAIRS.map(|names| names.map(field)) {
        let (map, reference) = (
            <Embedding>::new(&small, &large)?,
            Reference::new(large.name()).unwrap(),
        );
        let image = |value: &Element| map.apply(value).unwrap().as_words().to_vec();
        assert_eq!(image(&small.one()), reference.one(), "{small} in {large}");
        for ([a, b], value) in random(&small, 8)
            .as_chunks()
            .0
            .iter()
            .zip(random(&large, 4))
        {
            assert_eq!(image(&(a * b)?), reference.mul(&image(a), &image(b)));
            assert_eq!(
                map.restrict(&map.apply(a)?)?.into_option().as_ref(),
                Some(a)
            );
            assert_eq!(
                map.mul(&value, a)?.as_words(),
                reference.mul(value.as_words(), &image(a))
            );

            let conjugates = (0..large.degree())
                .step_by(small.degree())
                .map(|k| reference.frobenius(value.as_words(), k));
            let lies_within =
                reference.frobenius(value.as_words(), small.degree()) == value.as_words();
            assert_eq!(bool::from(map.restrict(&value)?.is_some()), lies_within);
            assert_eq!(
                Some(image(&map.trace(&value)?)),
                conjugates.clone().reduce(|a, b| reference.add(&a, &b))
            );
            assert_eq!(
                Some(image(&map.norm(&value)?)),
                conjugates.reduce(|a, b| reference.mul(&a, &b))
            );
            let terms = std::iter::zip(map.coordinates(&value)?, map.basis())
                .map(|(c, vector)| reference.mul(&image(&c), vector.as_words()));
            assert_eq!(
                terms.reduce(|a, b| reference.add(&a, &b)).unwrap(),
                value.as_words()
            );
        }
    }
    Ok(())
}

#[test]
fn mixed_products_are_those_of_the_images() -> Result<(), Error> {
    fn in_container<F: Form>(
        map: &Embedding,
        [factors, values, products]: [&[Element]; 3],
        sum: &Element,
    ) -> Result<(), Error> {
        let (factors, mut values) = (
            Bulk::<F>::new(map.source(), factors)?,
            Bulk::<F>::new(map.target(), values)?,
        );
        assert_eq!(map.inner_product(&values, &factors)?, *sum, "{map:?}");
        assert_eq!(
            (map.apply_all(&factors)? * &values)?.to_elements(),
            products,
            "{map:?}"
        );
        map.mul_assign(&mut values, &factors)?;
        assert_eq!(values, Bulk::new(map.target(), products)?, "{map:?}");
        Ok(())
    }
    for ([small, large], len) in PAIRS
        .map(|names| names.map(field))
        .into_iter()
        .flat_map(|pair| [0, 9, 65, 4100].map(|len| (pair.clone(), len)))
    {
        let (factors, values, map) = (
            random(&small, len),
            random(&large, len),
            <Embedding>::new(&small, &large)?,
        );
        let products = values
            .iter()
            .zip(&factors)
            .map(|(value, factor)| map.mul(value, factor))
            .collect::<Result<Vec<_>, _>>()?;
        let sum = products
            .iter()
            .try_fold(large.zero(), |sum, term| sum + term)?;
        for (backend, order) in Backend::variants().zip(
            [Order::Native, Order::Ghash, Order::Fips]
                .into_iter()
                .cycle(),
        ) {
            let (small, large) = (small.with_backend(backend), large.with_backend(backend));
            let map = <Embedding>::new(&small, &large)?;
            in_container::<SlicedForm>(&map, [&factors, &values, &products], &sum)?;
            in_container::<VectorForm>(&map, [&factors, &values, &products], &sum)?;

            let bytes = |values: &[Element]| {
                values
                    .iter()
                    .flat_map(|value| value.to_bytes(order))
                    .collect::<Vec<_>>()
            };
            let (from, to, mut out) = (
                small.byte_slices(order),
                large.byte_slices(order),
                bytes(&values),
            );
            assert_eq!(
                map.inner_product_slices(&to, &out, &from, &bytes(&factors))?,
                sum,
                "{map:?} on {backend}"
            );
            map.apply_slice(&from, &bytes(&factors), &to, &mut out)?;
            to.mul_assign(&mut out, &bytes(&values))?;
            assert!(out == bytes(&products), "{map:?} on {backend}");
        }
    }
    Ok(())
}

#[test]
fn the_default_takes_the_least_root_of_the_hub() -> Result<(), Error> {
    let (aes, large) = (field("poly:0x11b"), field("poly:16,12,3,1,0"));
    let is_root = |&x: &u64| {
        let x = large.from_words(&[x]).unwrap();
        (x.square() * &x + x.frobenius(3) + x.frobenius(2) + &x).unwrap() == large.one()
    };
    let roots: Vec<u64> = (0..1 << 16).filter(is_root).collect();
    assert_eq!(
        <Embedding>::new(&aes, &large)?
            .apply(&aes.generator())?
            .as_words(),
        [roots[0]]
    );
    for root in roots {
        let root = large.from_words(&[root])?;
        assert_eq!(
            <Embedding>::with_root(&aes, &large, &root)?.apply(&aes.generator())?,
            root
        );
    }
    assert_eq!(
        <Embedding>::with_root(&aes, &large, &large.generator()).err(),
        Some(Error::WrongRoot)
    );

    let (tower, value) = (field("gnb:2:1/witt"), aes.from_words(&[0x57])?);
    assert_eq!(
        <Embedding>::new(&aes, &tower)?.apply(&value)?,
        <Isomorphism>::new(&aes, &tower)?.apply(&value)?
    );
    let level = tower.base().generator();
    assert_eq!(
        <Embedding>::new(level.field(), &tower)?.apply(&level)?,
        tower.embed(&level)?
    );
    let refusal = <Embedding>::new(&field("gnb:3:2"), &aes)
        .unwrap_err()
        .to_string();
    assert_eq!(
        refusal,
        "there is no embedding between degrees 3 and 8: 3 does not divide 8"
    );
    Ok(())
}
