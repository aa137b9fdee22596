//! Run-time elements and containers. `unwrap` sees only public errors, and shows that the work ran.

use constant_time::{Secrets, check, table_offsets};
use ext_basis::subtle::ConstantTimeEq;
use ext_basis::{Backend, Bulk, Field, Form, Isomorphism, Order, Sliced, Vector};
use zeroize::Zeroize;

pub const ORDERS: [Order; 4] = [Order::Native, Order::Fips, Order::Ghash, Order::Polyval];

/// The identity, as a dense table: any such table takes the same path.
pub fn isomorphism(field: &Field) -> Isomorphism {
    Isomorphism::new(field, field).unwrap()
}

/// Hexadecimal digits whose low three bits are secret. The fourth would make their validity secret.
pub fn digits(degree: usize, secrets: &mut Secrets) -> String {
    let digits = secrets
        .words(3, degree / 4)
        .into_iter()
        .map(|digit| b'0' | digit as u8);
    String::from_utf8(std::iter::once(b'0').chain(digits).collect()).unwrap()
}

/// An encoding whose unused bits are public zeros.
pub fn bytes(field: &Field, order: Order, secrets: &mut Secrets) -> Vec<u8> {
    let ones = (0..field.degree())
        .step_by(64)
        .map(|first| !0 >> (first + 64).saturating_sub(field.degree()));
    let used = field
        .from_words(&ones.collect::<Vec<u64>>())
        .unwrap()
        .to_bytes(order);
    used.iter()
        .map(|used| used & secrets.words(8, 1)[0] as u8)
        .collect()
}

pub fn elements(map: &Isomorphism, secrets: &mut Secrets) {
    let (field, degree) = (map.source(), map.source().degree());
    let words = secrets.words(degree, 1);
    let (a, b) = (
        &field.from_words(&words).unwrap(),
        &field.from_words(&secrets.words(degree, 1)).unwrap(),
    );
    let (mut out, exponent, choice) = (a.clone(), secrets.words(64, 1), secrets.choice());
    let text = digits(degree, secrets);
    check!(
        field.from_words(&words).unwrap(),
        field.from_hex(&text, Order::Native).unwrap(),
        field.from_hex(&text, Order::Fips).unwrap(),
        (a + b).unwrap(),
        (a - b).unwrap(),
        (a * b).unwrap(),
        out.add_assign(b).unwrap(),
        out.mul_assign(b).unwrap(),
        out.assign_product(a, b).unwrap(),
        out.assign_square(a).unwrap(),
        out.assign_inverse(a).unwrap(),
        a.square(),
        a.mul_generator(),
        a.sqrt(),
        a.frobenius(3),
        a.frobenius(degree / 2),
        a.pow(&exponent),
        a.pow_vartime([5]),
        a.pow_vartime([0x123]),
        a.invert(),
        a.divide(b).unwrap(),
        a.trace(),
        a.solve(),
        a.is_zero(),
        a.select(b, choice).unwrap(),
        a.ct_eq(b),
        a == b,
        a.to_string(),
        map.apply(a).unwrap(),
        out.zeroize(),
    );
    for offset in table_offsets(degree) {
        let moved = (a + field.from_words(&[offset]).unwrap()).unwrap();
        check!(moved.invert());
    }
    for order in ORDERS {
        let bytes = bytes(field, order, secrets);
        check!(
            field.from_bytes(&bytes, order).unwrap(),
            a.to_bytes(order),
            a.to_hex(order)
        );
    }
    for lower in std::iter::successors(field.below(), Field::below) {
        let factor = lower.from_words(&secrets.words(lower.degree(), 1)).unwrap();
        check!(
            a.mul_subfield(&factor).unwrap(),
            field
                .from_coefficients(&a.coefficients(factor.field()).unwrap())
                .unwrap(),
            field.embed(&factor).unwrap()
        );
    }
}

pub fn containers<F: Form>(map: &Isomorphism, secrets: &mut Secrets) {
    let (field, degree) = (map.source(), map.source().degree());
    // Two chunks of planes where they are cheap, and always a last chunk that is not full.
    let len = if degree <= 64 { 515 } else { 75 };
    let words = secrets.words(degree, len);
    let load = |words: &[u64]| Bulk::<F>::from_words(field, words).unwrap();
    let (a, b) = (&load(&words), &load(&secrets.words(degree, len)));
    let (mut out, mut elements) = (a.clone(), a.to_elements());
    let (scalar, mask) = (&elements[1].clone(), secrets.words(64, len.div_ceil(64)));
    check!(
        Bulk::<F>::new(field, &elements).unwrap(),
        Bulk::<F>::splat(scalar, len).unwrap(),
        out.load_words(&words).unwrap(),
        a.store(&mut elements).unwrap(),
        a.to_words(),
        a.get(len - 1),
        (a + b).unwrap(),
        (a * b).unwrap(),
        out.assign_product(a, b).unwrap(),
        out.assign_square(a).unwrap(),
        out.assign_inverse(a).unwrap(),
        out.add_product_assign(a, b).unwrap(),
        a.mul_add(a, b).unwrap(),
        a.scale(scalar).unwrap(),
        a.square(),
        a.sqrt(),
        a.frobenius(3),
        a.trace(),
        a.solve(),
        a.is_zero(),
        a.select(b, &mask).unwrap(),
        a.sum(),
        a.inner_product(b).unwrap(),
        a.horner(scalar).unwrap(),
        a.horner_each(&elements[..3]).unwrap(),
        a.ct_eq(b),
        map.apply_all(a).unwrap(),
        out.zeroize(),
    );
    // These only repeat the products above, which take long under valgrind in large fields.
    if degree <= 163 {
        let exponent = secrets.words(64, 1);
        check!(
            a.pow(&exponent),
            a.invert(),
            a.divide(b).unwrap(),
            a.frobenius(degree / 2)
        );
    }
    for lower in std::iter::successors(field.below(), Field::below) {
        let factors = Bulk::<F>::from_words(&lower, &secrets.words(lower.degree(), len)).unwrap();
        check!(
            a.mul_subfield(&factors).unwrap(),
            a.inner_product_subfield(&factors).unwrap(),
            Bulk::<F>::embed(field, &factors).unwrap()
        );
    }
}

/// Without a carry-less multiplier a vector is in planes; with one, in all but small fields, in limbs.
pub fn mixed_layouts(field: &Field, secrets: &mut Secrets) {
    let words = secrets.words(field.degree(), 9);
    let plain = field.with_backend(Backend::variants().last().unwrap());
    let [a, b] = [field, &plain].map(|field| Vector::from_words(field, &words).unwrap());
    let sliced = Sliced::from_words(field, &words).unwrap();
    check!(
        (&a + &b).unwrap(),
        (&b + &a).unwrap(),
        <Sliced>::from_planes(field, 9, sliced.planes()).unwrap(),
    );
}
