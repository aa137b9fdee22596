//! Operands that differ in field, length or back end, and containers long enough for threads.

use ext_basis::subtle::Choice;
use ext_basis::{Backend, Bulk, Element, Error, Field, Form, Isomorphism, SlicedForm, VectorForm};
use verify::Sample;

/// The powers of the generator from the first on, which are distinct and non-zero.
fn powers(field: &Field, len: usize) -> Vec<Element> {
    let next = |power: &Element| (power * field.generator()).ok();
    std::iter::successors(Some(field.generator()), next)
        .take(len)
        .collect()
}

fn updated<T: Clone>(
    value: &T,
    update: impl FnOnce(&mut T) -> Result<(), Error>,
) -> Result<T, Error> {
    let mut value = value.clone();
    update(&mut value).map(|()| value)
}

/// Every operation that takes a second element, with `b` in each place.
fn on_elements(a: &Element, b: &Element) -> Vec<Result<Element, Error>> {
    vec![
        a + b,
        a - b,
        a * b,
        a * a + b,
        b * (a + a),
        a.divide(b).map(|quotient| quotient.unwrap()),
        a.divide_vartime(b),
        a.select(b, Choice::from(0)),
        updated(a, |out| out.add_assign(b)),
        updated(a, |out| out.mul_assign(b)),
        updated(a, |out| out.assign_product(a, b)),
        updated(a, |out| out.assign_product(b, a)),
        updated(a, |out| out.assign_product(b, b)),
        updated(a, |out| out.assign_square(b)),
        updated(a, |out| out.assign_inverse(b)),
    ]
}

/// Every operation that takes a second container or as many elements, with `b` in each place.
fn on_containers<F: Form>(a: &Bulk<F>, b: &Bulk<F>) -> Vec<Result<Vec<u64>, Error>> {
    let mask = vec![0x5555_aaaa_1234_5678; a.len().div_ceil(64)];
    let results = [
        a + b,
        a - b,
        a * b,
        a.divide(b).map(|quotients| quotients.unwrap()),
        a.select(b, &mask),
        a.mul_add(a, b),
        a.mul_add(b, a),
        updated(a, |out| out.add_assign(b)),
        updated(a, |out| out.mul_assign(b)),
        updated(a, |out| out.select_assign(b, &mask)),
        updated(a, |out| out.mul_add_assign(b, b)),
        updated(a, |out| out.assign_product(a, b)),
        updated(a, |out| out.assign_product(b, a)),
        updated(a, |out| out.add_product_assign(a, b)),
        updated(a, |out| out.add_product_assign(b, a)),
        updated(a, |out| out.assign_square(b)),
        updated(a, |out| out.assign_inverse(b)),
        updated(a, |out| out.load(&b.to_elements())),
        updated(&b.to_elements(), |out| a.store(out)).and_then(|out| Bulk::new(a.field(), &out)),
        a.inner_product(b).and_then(|sum| Bulk::splat(&sum, 1)),
    ];
    results.map(|result| Ok(result?.to_words())).into()
}

fn container<F: Form>(field: &Field, len: usize) -> Bulk<F> {
    Bulk::new(field, &powers(field, len)).unwrap()
}

#[test]
fn mixing_fields_is_an_error() {
    fn in_container<F: Form>(field: &Field, other: &Field) {
        let (a, b, foreign) = (
            container::<F>(field, 9),
            container::<F>(other, 9),
            other.one(),
        );
        for (index, result) in on_containers(&a, &b).into_iter().enumerate() {
            assert_eq!(
                result,
                Err(Error::FieldMismatch),
                "{field}, {other}: {index}"
            );
        }
        let mixed = [field.one(), foreign.clone()];
        for result in [
            a.scale(&foreign),
            a.horner_each(&mixed),
            Bulk::new(field, &mixed),
        ] {
            assert_eq!(result, Err(Error::FieldMismatch));
        }
        assert_eq!(a.horner(&foreign), Err(Error::FieldMismatch));
        assert_eq!(a.mul_subfield(&b), Err(Error::NotSubfield));
        assert_eq!(Bulk::<F>::embed(field, &b), Err(Error::NotSubfield));
        assert_ne!(
            Bulk::<F>::splat(&field.zero(), 1),
            Bulk::splat(&other.zero(), 1)
        );
        let identity: Isomorphism = Isomorphism::new(field, field).unwrap();
        assert_eq!(identity.apply_all(&b), Err(Error::FieldMismatch));
    }
    for names in [
        ["poly:0x11b", "poly:0x11d"],
        ["gnb:4:1", "normal:4,3,2,1,0"],
        ["gnb:6:2", "gnb:6:2/as"],
        ["gnb:6:2/witt", "gnb:6:2/witt:paper"],
        ["gnb:3:2/as:1", "gnb:3:2/as"],
        ["gnb:131:2", "gnb:11:2"],
    ] {
        let [field, other] = names.map(|name| Field::new(name).unwrap());
        for (index, result) in on_elements(&field.one(), &other.one())
            .into_iter()
            .enumerate()
        {
            assert_eq!(result, Err(Error::FieldMismatch), "{names:?}: {index}");
        }
        assert_eq!(
            field.one().mul_subfield(&other.one()),
            Err(Error::NotSubfield)
        );
        assert_eq!(field.embed(&other.one()), Err(Error::NotSubfield));
        assert_ne!(field.zero(), other.zero());
        for field in Backend::variants().map(|backend| field.with_backend(backend)) {
            in_container::<SlicedForm>(&field, &other);
            in_container::<VectorForm>(&field, &other);
        }
    }
}

#[test]
fn mixing_lengths_is_an_error() {
    fn in_container<F: Form>(field: &Field, [len, other]: [usize; 2]) {
        let (a, b) = (container::<F>(field, len), container::<F>(field, other));
        let mut errors: Vec<_> = on_containers(&a, &b).into_iter().map(Result::err).collect();
        errors.extend([
            a.mul_subfield(&container::<F>(&field.base(), other)).err(),
            a.select(&a, &vec![0; len.div_ceil(64) + 1]).err(),
            a.clone().load_words(&b.to_words()).err(),
            a.store_words(&mut b.to_words()).err(),
        ]);
        for (index, error) in errors.into_iter().enumerate() {
            assert!(
                matches!(error, Some(Error::LengthMismatch { .. })),
                "{len}, {other}: {index}"
            );
        }
        assert_ne!(
            Bulk::<F>::splat(&field.zero(), len),
            Bulk::splat(&field.zero(), other)
        );
    }
    let field: Field = "gnb:26:2/kummer".parse().unwrap();
    for field in Backend::variants().map(|backend| field.with_backend(backend)) {
        for lengths in [[0, 1], [1, 0], [3, 4], [512, 513], [65, 64]] {
            in_container::<SlicedForm>(&field, lengths);
            in_container::<VectorForm>(&field, lengths);
        }
    }
}

/// A vector is in planes without a carry-less multiply, and at these degrees in limbs with one.
#[test]
fn operands_may_have_different_back_ends() {
    fn results<F: Form>(left: &Field, right: &Field) -> Vec<Result<Vec<u64>, Error>> {
        let (a, b) = (container::<F>(left, 70), container::<F>(right, 70).square());
        assert_eq!(a.square(), b);
        let (lower, scalar) = (container::<F>(&right.base(), 70), right.generator());
        let more = [
            a.mul_subfield(&lower),
            Bulk::embed(left, &lower),
            a.scale(&scalar),
        ];
        let mut results = on_containers(&a, &b);
        results.extend(more.map(|result| Ok(result?.to_words())));
        assert!(results.iter().all(Result::is_ok));
        results
    }
    for name in ["gnb:26:2/kummer", "gnb:65:2/as", "poly:128,7,2,1,0"] {
        // Built twice, so that the operands share no tables either.
        let [field, twin] = [name; 2].map(|name| Field::new(name).unwrap());
        let on_pair = |left: &Field, right: &Field| {
            on_elements(&left.generator(), &right.generator().square())
        };
        let (elements, containers) = (
            on_pair(&field, &field),
            results::<SlicedForm>(&field, &field),
        );
        for left in Backend::variants().map(|backend| field.with_backend(backend)) {
            for right in Backend::variants().map(|backend| twin.with_backend(backend)) {
                let context = format!("{name} on {} and {}", left.backend(), right.backend());
                assert_eq!(on_pair(&left, &right), elements, "{context}");
                assert!(
                    results::<SlicedForm>(&left, &right) == containers,
                    "{context}"
                );
                assert!(
                    results::<VectorForm>(&left, &right) == containers,
                    "{context}"
                );
            }
        }
    }
}

/// With the `rayon` feature, threads share a container of a mebibyte or more.
#[test]
fn long_containers_repeat_the_results_of_short_ones() {
    // Seven values repeat out of step with every chunk and every thread's share.
    fn in_container<F: Form>(field: &Field, repeats: usize) {
        let words = container::<F>(field, 7).pow(&[0x1234_5677]).to_words();
        let results = |repeats: usize| {
            let a = Bulk::<F>::from_words(field, &words.repeat(repeats)).unwrap();
            let (b, s) = (a.square(), field.generator());
            let each = [
                &a + &b,
                &a * &b,
                a.mul_add(&b, &a),
                a.scale(&s),
                a.select(&b, &a.trace()),
                a.horner_each(&[s, field.one()]),
                updated(&a, |out| out.add_product_assign(&b, &a)),
                updated(&a, |out| out.assign_inverse(&b)),
                Ok(a.sqrt()),
                Ok(a.pow(&[5])),
                Ok(a.solve_or_zero()),
            ];
            (
                each.map(|result| result.unwrap().to_words()),
                [Ok(a.sum()), a.inner_product(&b)],
            )
        };
        let ((short, short_totals), (long, long_totals)) = (results(1), results(repeats));
        for (index, (short, long)) in short.iter().zip(long).enumerate() {
            assert!(short.repeat(repeats) == long, "operation {index}");
        }
        assert_eq!(short_totals, long_totals);
    }
    let field: Field = "gnb:65:2/as".parse().unwrap();
    // Odd, so that the sums are those of one period.
    let repeats = ((17 << 20) / (7 * field.degree())) | 1;
    in_container::<SlicedForm>(&field, repeats);
    in_container::<VectorForm>(&field, repeats);
}

#[test]
#[ignore = "the reference evaluates a polynomial of a quarter of a million terms"]
fn long_containers_agree_with_the_reference() {
    let field: Field = "gnb:35:2/as".parse().unwrap();
    let sample = Sample::random(&field, 4, (17 << 20) / field.degree() + 1, 0).unwrap();
    sample.check(Backend::active()).unwrap();
}
