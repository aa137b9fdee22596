//! Batches of compile-time fields, with their encodings, subfields and isomorphisms.

use crate::runtime::{ORDERS, bytes, digits};
use constant_time::{Secrets, check};
use ext_basis::{Batch, BinaryField, Isomorphism, Order, Scalar, Slices, Vector, field};

field!(Gf2 = "gnb:1:1");
field!(Aes = "poly:0x11b");
field!(Normal14 = "gnb:14:2");
field!(Kummer42 = "gnb:14:2/kummer");
field!(Poly127 = "poly:127,63,0");
field!(Gls254 = "poly:127,63,0/as:1");
field!(Normal131 = "gnb:131:2");
field!(Normal281 = "gnb:281:2");

pub fn one_tower(secrets: &mut Secrets) {
    operations::<Kummer42, Normal14>(secrets);
}

pub fn other_fields(secrets: &mut Secrets) {
    operations::<Gf2, Gf2>(secrets);
    operations::<Aes, Aes>(secrets);
    operations::<Gls254, Poly127>(secrets);
    operations::<Normal131, Normal131>(secrets);
    operations::<Normal281, Normal281>(secrets);
}

fn values<F: BinaryField>(count: usize, secrets: &mut Secrets) -> Vec<F> {
    (0..count)
        .map(|_| constant_time::element(secrets))
        .collect()
}

fn operations<F: BinaryField, Lower: BinaryField>(secrets: &mut Secrets) {
    let (mut elements, lower) = (values::<F>(512, secrets), values::<Lower>(512, secrets));
    let text = digits(F::DEGREE, secrets);
    let map = Isomorphism::<F, F>::new(&F::field(), &F::field()).unwrap();
    let (a, b) = (elements[0], elements[1]);

    constant_time::slices(
        &Slices::of_elements(),
        [&elements[..67], &elements[67..134]],
        &a,
        &secrets.words(64, 2),
    );
    let (low, scalar) = (&lower[0], Scalar::new(&b));
    check!(
        a.mul_subfield(low),
        F::embed(low),
        scalar.mul_subfield(&Scalar::new(low)),
        scalar.to_string()
    );
    check!(
        F::from_hex(&text, Order::Native).unwrap(),
        a.to_string(),
        map.apply(&a).unwrap(),
        Vector::new(&F::field(), &elements[..9])
            .unwrap()
            .to_elements(),
    );
    for order in ORDERS {
        let bytes = bytes(&F::field(), order, secrets);
        check!(
            F::from_bytes(&bytes, order).unwrap(),
            a.to_bytes(order),
            a.to_hex(order)
        );
    }

    let (x, y) = (
        Batch::new(&elements).unwrap(),
        Batch::new(&values::<F>(512, secrets)).unwrap(),
    );
    let (mut out, mask) = (x, secrets.words(64, 8).try_into().unwrap());
    let factors = Batch::new(&lower).unwrap();
    constant_time::arithmetic::<Batch<F>>(secrets);
    check!(
        x.mul_subfield(&factors),
        Batch::<F>::embed(&factors),
        Batch::new(&elements[..9]).unwrap(),
        Batch::splat(&a),
        x.store(&mut elements).unwrap(),
        x.get(77),
        x.select(&y, &mask),
        out.assign_product(&x, &y),
        out.assign_square(&x),
        out.assign_inverse_or_zero(&x),
        x * a,
        x.sum(),
        x.inner_product(&y),
        x.horner(&a),
        map.apply_batch(&x),
    );
}
