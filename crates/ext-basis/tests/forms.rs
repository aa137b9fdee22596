//! Scalars, the trait over the forms, and conversions.

use ext_basis::{
    Accumulator, Arithmetic, Batch, BinaryField, Error, Field, Isomorphism, Scalar, field,
};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::SeedableRng;
use zeroize::Zeroize;

field!(Aes = "poly:0x11b");
field!(Tower8 = "gnb:2:1/witt");
field!(Normal14 = "gnb:14:2");
field!(Kummer42 = "gnb:14:2/kummer");
field!(Ghash = "poly:128,7,2,1,0");

fn rng() -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(1)
}

/// The S-box of AES, as the polynomial in 1/x that it is.
fn substitute<T: Arithmetic<Element = Aes>>(x: T) -> T {
    let constant = |byte: u8| T::splat(&byte.into());
    let coefficients = [0x05, 0x09, 0xf9, 0x25, 0xf4, 0x01, 0xb5, 0x8f];
    let terms = (0..8).map(|k| x.invert_or_zero().frobenius(k) * constant(coefficients[k]));
    terms.sum::<T>() + constant(0x63)
}

#[test]
fn one_s_box_runs_on_every_form() {
    let batch = substitute(Batch::from_fn(|lane| Aes::from(lane as u8)));
    for (input, output) in [(0x00u8, 0x63u8), (0x01, 0x7c), (0x53, 0xed), (0xff, 0x16)] {
        let element = Aes::from(input);
        let found = [
            substitute(element),
            substitute(Scalar::from(element)).into(),
            batch.get(256 + usize::from(input)).unwrap(),
        ];
        assert_eq!(found.map(u8::from), [output; 3]);
    }
}

#[test]
fn every_form_has_the_same_powers_masks_and_random_values() {
    fn check<T: Arithmetic<Element = Kummer42>>() {
        let (a, mut elements) = (T::random(&mut rng()), rng());
        let last = (0..T::LANES)
            .map(|_| Kummer42::random(&mut elements))
            .last();
        assert_eq!((a.get(T::LANES - 1), a.get(T::LANES)), (last, None));
        for (exponent, power) in (0..40).zip(a.powers()) {
            assert!(power == a.pow(&[exponent]) && power == a.pow_vartime([exponent, 0]));
        }
        assert!(a.pow_vartime([]) == T::ONE && T::ZERO.pow_vartime([0]) == T::ONE);
        assert!(a.pow_vartime([5, 3]) == a.pow(&[5, 3]));
        let picked = T::ZERO.select(
            &T::ONE,
            T::mask_from_fn(|lane| u8::from(lane % 65 == 0).into()),
        );
        let expected = |lane| {
            if lane % 65 == 0 {
                Kummer42::ONE
            } else {
                Kummer42::ZERO
            }
        };
        assert!(picked == T::from_fn(expected));
    }
    check::<Kummer42>();
    check::<Scalar<Kummer42>>();
    check::<Batch<Kummer42>>();
}

/// Code that was written before `Arithmetic` means the same with it in scope.
#[test]
fn the_traits_do_not_collide() {
    fn with_ff<F: BinaryField + ff::Field>() -> F {
        F::random(&mut rng()).pow_vartime([3])
    }
    fn without<F: BinaryField>() -> F {
        F::random(&mut rng()).square() * F::random(&mut rng()) * F::ONE
    }
    assert_eq!(with_ff::<Kummer42>(), without());
}

#[test]
fn scalars_read_and_write_as_elements_do() {
    let element = Kummer42::random(&mut rng());
    let mut scalar = Scalar::<Kummer42>::random(&mut rng());
    assert_eq!(
        (scalar.to_string(), element.to_string().parse()),
        (element.to_string(), Ok(scalar))
    );
    let json = serde_json::to_string(&element).unwrap();
    assert_eq!(serde_json::to_string(&scalar).unwrap(), json);
    assert_eq!(
        serde_json::from_str::<Scalar<Kummer42>>(&json).unwrap(),
        scalar
    );
    assert_eq!(ff::Field::cube(&scalar).to_element(), element.pow(&[3]));
    assert_eq!(size_of_val(&scalar), size_of_val(&element));

    let lower = Normal14::random(&mut rng());
    let products = [
        scalar.mul_subfield(&Scalar::new(&lower)),
        scalar * Scalar::embed(&Scalar::new(&lower)),
    ];
    assert_eq!(
        products.map(Kummer42::from),
        [element.mul_subfield(&lower); 2]
    );

    let mut sum = Accumulator::default();
    sum.add_product(&scalar, &scalar);
    sum += sum;
    sum.add_product(&scalar, &Scalar::ONE);
    assert_eq!(sum.total(), scalar);
    scalar.zeroize();
    sum.zeroize();
    assert_eq!([scalar, sum.total()], [Scalar::ZERO; 2]);
}

#[test]
fn integers_convert_where_the_degree_fits() {
    assert_eq!(u8::from(Aes::from(0x57) * Aes::from(0x83)), 0xc1);
    assert_eq!(
        u128::from(Ghash::from(1u128 << 127) * Ghash::from(2u8)),
        0x87
    );
    assert_eq!(Ghash::from(u64::MAX).as_words(), &[u64::MAX, 0]);
    assert_eq!(u64::from(Kummer42::from(u32::MAX)), 0xffff_ffff);
    assert_eq!(Normal14::from(1u8), Normal14::GENERATOR);
    assert_eq!(
        Kummer42::from_u128((1 << 42) - 1).map(u128::from),
        Ok((1 << 42) - 1)
    );
    assert_eq!(Ghash::from_u128(u128::MAX), Ok(Ghash::from(u128::MAX)));
    for too_large in [1 << 42, 1 << 64, 1 << 127] {
        assert!(matches!(
            Kummer42::from_u128(too_large),
            Err(Error::ExcessBits { degree: 42, .. })
        ));
    }
}

#[test]
fn an_isomorphism_names_each_type_once() {
    let map = Isomorphism::<Aes, Tower8>::between();
    let same = Isomorphism::<Aes, Tower8>::new(&Aes::field(), &Tower8::field()).unwrap();
    let image = map.apply(&Aes::GENERATOR).unwrap();
    assert_eq!(same.apply(&Aes::GENERATOR), Ok(image));
    let pinned = Isomorphism::<Aes, _>::between_with_root(&image.square()).unwrap();
    assert_eq!(pinned.apply(&Aes::GENERATOR), Ok(image.square()));
    assert_eq!(
        Isomorphism::<Aes, _>::between_with_root(&Tower8::ONE).err(),
        Some(Error::WrongRoot)
    );
}

#[test]
fn run_time_elements_have_powers_and_sums_of_products() -> Result<(), Error> {
    let field: Field = "poly:0x11b".parse().unwrap();
    let (a, b) = (field.from_words(&[0x57])?, field.from_words(&[0x83])?);
    assert_eq!(((&a * &b)? + &b * &a)?, field.zero());
    let powers: Vec<u64> = field
        .generator()
        .powers()
        .take(9)
        .map(|power| power.as_words()[0])
        .collect();
    assert_eq!(powers, [1, 2, 4, 8, 16, 32, 64, 128, 0x1b]);
    Ok(())
}

/// Elements of these degrees take the subquadratic product, which bit planes do not share. The reference would need
/// minutes here.
#[test]
fn elements_of_high_degree_multiply_as_planes_do() {
    for name in ["poly:2281,715,0", "gnb:1019:2", "gnb:2052:1"] {
        let field = Field::new(name).unwrap();
        let mut rng = rng();
        let [a, b] = [(); 2].map(|()| field.random(&mut rng));
        let [x, y] = [&a, &b].map(|value| ext_basis::Sliced::splat(value, 1).unwrap());
        let expected = (&x * &y).unwrap().get(0).unwrap();
        for backend in ext_basis::Backend::variants() {
            let field = field.with_backend(backend);
            let [a, b] = [&a, &b].map(|value| field.from_words(value.as_words()).unwrap());
            assert_eq!(
                (a * b).unwrap().as_words(),
                expected.as_words(),
                "{name} on {backend:?}"
            );
        }
    }
}
