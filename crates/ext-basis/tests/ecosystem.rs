//! The traits of subtle, ff, serde, zeroize and rand_core.

use ext_basis::subtle::{ConditionallyNegatable, ConditionallySelectable, ConstantTimeEq};
use ext_basis::{Batch, Field, Vector, constant, field};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::SeedableRng;
use serde::Deserialize;
use serde::de::{DeserializeSeed, value::BytesDeserializer};
use zeroize::Zeroize;

field!(F = "gnb:26:2/kummer");

const A: F = constant!(F, "0x0123_4567_89ab_cdef_0123");

fn rng() -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(1)
}

#[test]
fn subtle() {
    let differs_in_last_word = A + constant!(F, "0x2000_0000_0000_0000_0000");
    assert_eq!(
        [A, differs_in_last_word].map(|b| A.ct_eq(&b).unwrap_u8()),
        [1, 0]
    );
    let (mut a, mut b) = (A, F::ONE);
    F::conditional_swap(&mut a, &mut b, 0.into());
    a.conditional_negate(1.into());
    assert_eq!((a, b), (A, F::ONE));
    F::conditional_swap(&mut a, &mut b, 1.into());
    assert_eq!((a, b), (F::ONE, A));
    assert_eq!(F::ZERO.invert().unwrap_or(A), A);
    assert_eq!(A.invert().map(|inverse| inverse * A).unwrap(), F::ONE);
}

#[test]
fn ff() {
    fn check<T: ff::Field>() {
        let (a, b) = (T::random(&mut rng()), T::random(&mut rng()) + T::ONE);
        assert_eq!(
            [a.double(), a.cube(), a.square()],
            [a + a, a * a * a, a * a]
        );
        assert_eq!([a.pow([3]), a.pow_vartime([3])], [a.cube(); 2]);
        assert_eq!(
            [a.sqrt().unwrap().square(), a.invert().unwrap() * a * a],
            [a; 2]
        );
        assert!(T::ZERO.is_zero_vartime() && bool::from(T::ZERO.invert().is_none()));
        let ratio = |a: T, b: T| {
            let (is_square, root) = T::sqrt_ratio(&a, &b);
            (bool::from(is_square), root)
        };
        assert_eq!(ratio(a.square() * b, b), (true, a));
        assert_eq!(
            [ratio(T::ZERO, b), ratio(T::ZERO, T::ZERO)],
            [(true, T::ZERO); 2]
        );
        assert_eq!(ratio(a, T::ZERO), (false, T::ZERO));
    }
    check::<F>();
}

#[test]
fn serde() {
    let (json, field) = ("\"0x0123456789abcdef0123\"", F::field());
    let twin = field.from_words(A.as_words()).unwrap();
    assert_eq!(serde_json::to_string(&A).unwrap(), json);
    assert_eq!(serde_json::to_string(&twin).unwrap(), json);
    assert_eq!(serde_json::from_str::<F>(json).unwrap(), A);
    let mut reader = serde_json::Deserializer::from_str(json);
    assert_eq!((&field).deserialize(&mut reader).unwrap(), twin);
    let error = serde_json::from_str::<F>("\"0x40000000000000000000\"").unwrap_err();
    assert!(error.to_string().contains("degree, 78"), "{error}");

    let read = |bytes| F::deserialize(BytesDeserializer::<serde::de::value::Error>::new(bytes));
    let bytes = [0x23, 0x01, 0xef, 0xcd, 0xab, 0x89, 0x67, 0x45, 0x23, 0x01];
    assert_eq!(read(&bytes), Ok(A));
    assert!(read(&bytes[1..]).is_err() && read(&[0xff; 10]).is_err());

    let (list, vector) = (format!("[{json},{json}]"), Vector::splat(&A, 2).unwrap());
    assert_eq!(serde_json::to_string(&vector).unwrap(), list);
    assert_eq!(serde_json::from_str::<Vector<F>>(&list).unwrap(), vector);
    let read = Vector::seed(&field).deserialize(&mut serde_json::Deserializer::from_str(&list));
    assert_eq!(read.unwrap().to_words(), vector.to_words());

    let name = serde_json::to_string(&field).unwrap();
    assert_eq!(name, "\"gnb:26:2/kummer\"");
    assert_eq!(serde_json::from_str::<Field>(&name).unwrap(), field);
    assert!(serde_json::from_str::<Field>("\"gnb:163:2\"").is_err());
}

#[test]
fn zeroize() {
    let (mut a, mut batch, mut twin) = (A, Batch::splat(&A), F::field().one());
    let mut vector = Vector::splat(&A, 70).unwrap();
    a.zeroize();
    batch.zeroize();
    twin.zeroize();
    vector.zeroize();
    assert_eq!((a, batch, twin), (F::ZERO, Batch::ZERO, F::field().zero()));
    assert_eq!(vector.to_elements(), [F::ZERO; 70]);
}

#[test]
fn rand_core() {
    let (mut one, mut other, mut counts) = (rng(), rng(), [0; 128]);
    for _ in 0..400 {
        let a = F::random(&mut one);
        assert_eq!(F::field().random(&mut other).as_words(), a.as_words());
        for (bit, count) in counts.iter_mut().enumerate() {
            *count += a.as_words()[bit / 64] >> (bit % 64) & 1;
        }
    }
    assert!(counts[..78].iter().all(|count| (150..250).contains(count)));
    assert_eq!(counts[78..], [0; 50]);
}
