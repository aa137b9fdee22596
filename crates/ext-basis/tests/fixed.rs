//! Compile-time fields obey the laws and agree with their run-time twins, on every back end.

use ext_basis::subtle::{Choice, ConditionallySelectable, CtOption};
use ext_basis::{
    Backend, Batch, BinaryField, Block, Element, Field, Isomorphism, Sliced, Vector, field, fields,
};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::SeedableRng;
use std::sync::{Mutex, PoisonError};

/// Gives each type the whole suite. The type after `over` is a level of its tower.
macro_rules! suite {
    ($($test:ident: $type:ty $(, over $lower:ty)?;)*) => {$(
        #[test]
        fn $test() {
            on_every_backend(&<$type>::field(), check::<$type>);
            $(on_every_backend(&<$type>::field(), subfield::<$type, $lower>);)?
        }
    )*};
}

field!(Gf2 = "gnb:1:1");
field!(Gf4 = "gnb:2:1");
field!(Normal14 = "gnb:14:2");

mod private {
    ext_basis::field!(
        /// Attributes and restricted visibility pass through.
        pub(super) Inner = " GNB:65:2/as ";
    );
}

suite! {
    kummer_6: fields::Kummer6, over Gf4;
    kummer_artin_schreier_36: fields::KummerArtinSchreier36, over fields::ArtinSchreier12;
    kummer_42: fields::Kummer42, over Normal14;
    normal_163: fields::Normal163;
    poly_163: fields::Poly163;
    degree_one: Gf2;
    in_a_private_module: private::Inner;
}

/// Each type takes seconds to compile, so the rest wait for `cargo test --release`.
#[cfg(not(debug_assertions))]
mod in_release {
    use super::*;

    field!(Tall = "gnb:2:1/witt/as:0x40/as:0x4000/as:0x40000000/as:0x4000000000000000");
    field!(Dense = "poly:191,190,188,184,176,160,128,64,63,62,60,56,48,32,0");
    field!(BareDegree = "64");
    field!(Long = "gnb:131:2/as");

    suite! {
        artin_schreier_12: fields::ArtinSchreier12;
        kummer_18: fields::Kummer18;
        witt_24: fields::Witt24;
        kummer_48: fields::Kummer48;
        kummer_78: fields::Kummer78;
        normal_131: fields::Normal131;
        normal_233: fields::Normal233;
        normal_283: fields::Normal283;
        normal_409: fields::Normal409;
        normal_571: fields::Normal571;
        poly_233: fields::Poly233;
        poly_283: fields::Poly283;
        poly_409: fields::Poly409;
        poly_571: fields::Poly571;
        tall_tower: Tall, over Gf4;
        dense_modulus: Dense;
        bare_degree: BareDegree;
        long_over_its_half: Long, over fields::Normal131;
    }
}

#[test]
fn inside_a_function() {
    field!(Local = "poly:0x11b");
    on_every_backend(&Local::field(), check::<Local>);
}

const EXPONENT: [u64; 1] = [0x8123_4567_89ab_cdef];
/// Coprime to the width of every register, so that repeating the values hides no swap of lanes.
const DISTINCT: usize = 7;

fn on_every_backend(field: &Field, check: fn(&[Element])) {
    static FORCING: Mutex<()> = Mutex::new(());
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut values = vec![field.zero(), field.one()];
    values.resize_with(DISTINCT, || field.random(&mut rng));
    let _only_us = FORCING.lock().unwrap_or_else(PoisonError::into_inner);
    for backend in Backend::variants() {
        println!("on {backend:?}");
        backend.force();
        check(&values);
    }
}

fn fixed<F: BinaryField>(value: &Element) -> F {
    F::from_words(value.as_words()).unwrap()
}

fn check<F: BinaryField>(twins: &[Element]) {
    assert_eq!(size_of::<F>(), 8 * F::DEGREE.div_ceil(64));
    assert_eq!(size_of::<Batch<F>>(), 64 * F::DEGREE);
    let field = F::field();
    assert_eq!((field.name(), field.degree()), (F::NAME, F::DEGREE));
    assert_eq!(
        [F::ZERO, F::ONE, F::GENERATOR],
        [field.zero(), field.one(), field.generator()]
            .each_ref()
            .map(fixed)
    );
    let values: Vec<F> = twins.iter().map(fixed).collect();
    for i in 0..DISTINCT {
        laws(
            values[i],
            values[(i + 3) % DISTINCT],
            values[(i + 5) % DISTINCT],
        );
        agrees::<F>(&twins[i], &twins[(i + 3) % DISTINCT]);
    }
    batches(&values);
}

fn laws<F: BinaryField>(a: F, b: F, c: F) {
    assert_eq!(
        [a * b, a * b * c, a * (b + c)],
        [b * a, a * (b * c), a * b + a * c]
    );
    assert_eq!(
        [a * F::ONE, a + F::ZERO, -a, a + b - b, a.sqrt().square()],
        [a; 5]
    );
    assert_eq!(
        [a.square(), a.frobenius(F::DEGREE + 1), a.pow(&[2])],
        [a * a; 3]
    );
    assert_eq!(a.pow(&[]), F::ONE);
    assert_eq!((a * b / b).into_option(), (b != F::ZERO).then_some(a));
    assert_eq!(
        a.solve().into_option().map(|z| z.square() + z),
        (!bool::from(a.trace())).then_some(a)
    );
    assert_eq!([a, b, c].iter().sum::<F>(), a + b + c);
    assert_eq!([a, b, c].into_iter().product::<F>(), a * b * c);
    let mut d = a;
    d *= &b;
    d += c;
    d -= &a;
    assert_eq!(d, a * b + c + a);
    assert_eq!(
        [0, 1].map(|bit| F::conditional_select(&a, &b, bit.into())),
        [a, b]
    );
}

fn agrees<F: BinaryField>(x: &Element, y: &Element) {
    let (a, b) = (fixed::<F>(x), fixed::<F>(y));
    let found = [
        a + b,
        a * b,
        a.square(),
        a.sqrt(),
        a.frobenius(5),
        a.pow(&EXPONENT),
        a.invert_or_zero(),
        a.solve_or_zero(),
    ];
    let expected = [
        (x + y).unwrap(),
        (x * y).unwrap(),
        x.square(),
        x.sqrt(),
        x.frobenius(5),
        x.pow(&EXPONENT),
        x.invert_or_zero(),
        x.solve_or_zero(),
    ];
    assert_eq!(found, expected.each_ref().map(fixed));
    assert_eq!(
        [a.trace(), a.is_zero(), a.invert().is_some()].map(bool::from),
        [x.trace(), x.is_zero(), !x.is_zero()].map(bool::from)
    );
    assert_eq!(
        (a.to_string(), x.to_string().parse()),
        (x.to_string(), Ok(a))
    );
}

fn lanes<F: Copy>(values: &[F], shift: usize) -> Vec<F> {
    (0..512)
        .map(|lane| values[(lane + shift) % DISTINCT])
        .collect()
}

#[track_caller]
fn same<F: BinaryField>(batch: &Batch<F>, expected: &dyn Fn(usize) -> F) {
    let mut found = vec![F::ONE; 512];
    batch.store(&mut found).unwrap();
    assert_eq!(
        found,
        lanes(&(0..DISTINCT).map(expected).collect::<Vec<_>>(), 0)
    );
}

fn mask(test: &dyn Fn(usize) -> Choice) -> [u64; 8] {
    std::array::from_fn(|word| {
        (0..64)
            .map(|bit| u64::from(test((64 * word + bit) % DISTINCT).unwrap_u8()) << bit)
            .sum()
    })
}

fn batches<F: BinaryField>(values: &[F]) {
    let (a, b) = (lanes(values, 0), lanes(values, 3));
    let (x, y) = (&Batch::new(&a).unwrap(), &Batch::new(&b).unwrap());
    let (inverses, traces) = (&x.invert_or_zero(), x.trace());
    same(x, &|i| x.get(i + 504).unwrap());
    same(&Batch::splat(&a[4]), &|_| a[4]);
    same(&Batch::<F>::default(), &|_| F::ZERO);
    same(&(x + y), &|i| a[i] + b[i]);
    same(&(-x - y), &|i| a[i] + b[i]);
    same(&(x * y), &|i| a[i] * b[i]);
    same(&x.square(), &|i| a[i].square());
    same(&x.sqrt(), &|i| a[i].sqrt());
    same(&x.frobenius(5), &|i| a[i].frobenius(5));
    same(&x.pow(&EXPONENT), &|i| a[i].pow(&EXPONENT));
    same(inverses, &|i| a[i].invert_or_zero());
    same(&x.solve_or_zero(), &|i| a[i].solve_or_zero());
    same(&x.select(y, &traces), &|i| a[i].select(&b[i], a[i].trace()));
    same(&[x, y].into_iter().sum(), &|i| a[i] + b[i]);
    same(&[x, y].into_iter().product(), &|i| a[i] * b[i]);
    assert_eq!(traces, mask(&|i| a[i].trace()));
    assert_eq!(x.is_zero(), mask(&|i| a[i].is_zero()));

    let mut z = *x;
    z *= y;
    z += x;
    same(&z, &|i| a[i] * b[i] + a[i]);
    z.assign_product(y, x);
    same(&z, &|i| a[i] * b[i]);
    z.assign_square(y);
    same(&z, &|i| b[i].square());
    z.assign_inverse(x);
    assert!(z == *inverses && x != y);
    assert!(Batch::conditional_select(x, y, 1.into()) == *y);

    let is_none = |checked: &CtOption<Batch<F>>| bool::from(checked.is_none());
    assert!(is_none(&x.invert()) && is_none(&(y / x)));
    let nonzero = &x.select(&Batch::splat(&F::ONE), &x.is_zero());
    same(&(y * nonzero / nonzero).unwrap(), &|i| b[i]);
    assert_eq!(is_none(&x.solve()), traces != [0; 8]);
    let solvable = x.square() + x;
    same(&solvable.solve().unwrap(), &|i| {
        (a[i].square() + a[i]).solve().unwrap()
    });

    let mut short = [F::ONE; 65];
    Batch::new(&a[..63]).unwrap().store(&mut short).unwrap();
    assert_eq!((&short[..63], &short[63..]), (&a[..63], &[F::ZERO; 2][..]));
    let too_many = &mut [F::ZERO; 513];
    assert!(Batch::new(too_many).is_err() && x.store(too_many).is_err() && x.get(512).is_none());
}

fn subfield<F: BinaryField, Lower: BinaryField>(twins: &[Element]) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(2);
    let factors = [(); DISTINCT].map(|()| Lower::field().random(&mut rng));
    let (a, low): (Vec<F>, Vec<Lower>) = (
        twins.iter().map(fixed).collect(),
        factors.iter().map(fixed).collect(),
    );
    let (x, y) = (
        Batch::new(&lanes(&a, 0)).unwrap(),
        Batch::new(&lanes(&low, 0)).unwrap(),
    );
    let product = |i: usize| fixed::<F>(&twins[i].mul_subfield(&factors[i]).unwrap());
    for i in 0..DISTINCT {
        assert_eq!(
            [a[i].mul_subfield(&low[i]), a[i] * F::embed(&low[i])],
            [product(i); 2]
        );
    }
    same(&x.mul_subfield(&y), &product);
    same(&(x * Batch::embed(&y)), &product);
}

#[test]
fn containers_and_isomorphisms_take_compile_time_types() {
    use fields::{Normal163, Poly163};
    on_every_backend(&Normal163::field(), |twins| {
        let map =
            Isomorphism::<Normal163, Poly163>::new(&Normal163::field(), &Poly163::field()).unwrap();
        let values: Vec<Normal163> = twins.iter().map(fixed).collect();
        let images: Vec<_> = values.iter().map(|a| map.apply(a).unwrap()).collect();
        assert_eq!(
            map.apply(&(values[3] * values[4])),
            Ok(images[3] * images[4])
        );
        same(
            &map.apply_batch(&Batch::new(&lanes(&values, 0)).unwrap()),
            &|i| images[i],
        );
        let sliced = Sliced::new(map.source(), &values).unwrap();
        let batch = Batch::new(&values).unwrap();
        assert_eq!(
            Block::as_words(sliced.planes()),
            Block::as_words(batch.planes())
        );
        let vector = Vector::new(map.source(), &values).unwrap();
        assert_eq!(map.apply_all(&vector).unwrap().to_elements(), images);
        assert!(Vector::new(map.target(), &values).is_err());
    });
}
