//! Compile-time elements and batches, which the compiler specialises for each field.

use crate::runtime::{ORDERS, bytes, digits};
use crate::valgrind::Secrets;
use ext_basis::subtle::{ConditionallySelectable, ConstantTimeEq};
use ext_basis::{Batch, BinaryField, Isomorphism, Order, Vector, field};

field!(Gf2 = "gnb:1:1");
field!(Aes = "poly:0x11b");
field!(Normal14 = "gnb:14:2");
field!(Kummer42 = "gnb:14:2/kummer");
field!(Poly127 = "poly:127,63,0");
field!(Gls254 = "poly:127,63,0/as:1");
field!(Normal131 = "gnb:131:2");
field!(Normal281 = "gnb:281:2");

pub fn all(secrets: &mut Secrets) {
    operations::<Gf2, Gf2>(secrets);
    operations::<Aes, Aes>(secrets);
    operations::<Kummer42, Normal14>(secrets);
    operations::<Gls254, Poly127>(secrets);
    operations::<Normal131, Normal131>(secrets);
    operations::<Normal281, Normal281>(secrets);
}

fn values<F: BinaryField>(count: usize, secrets: &mut Secrets) -> Vec<F> {
    (0..count)
        .map(|_| F::from_words(&secrets.words(F::DEGREE, 1)).unwrap())
        .collect()
}

fn operations<F: BinaryField, Lower: BinaryField>(secrets: &mut Secrets) {
    let (mut elements, lower) = (values::<F>(512, secrets), values::<Lower>(512, secrets));
    let (exponent, choice, text) = (
        secrets.words(64, 1),
        secrets.choice(),
        digits(F::DEGREE, secrets),
    );
    let map = Isomorphism::<F, F>::new(&F::field(), &F::field()).unwrap();
    let (a, b) = (elements[0], elements[1]);

    /// What elements and batches have in common.
    macro_rules! common {
        ($type:ty, $a:ident, $b:ident, $factor:expr) => {
            let mut out = $a;
            check!(
                $a + $b,
                $a - $b,
                -$a,
                $a * $b,
                $a / $b,
                out += $b,
                out *= $b,
                [$a, $b].iter().sum::<$type>(),
                [$a, $b].iter().product::<$type>(),
                $a.square(),
                $a.sqrt(),
                $a.frobenius(3),
                $a.pow(&exponent),
                $a.invert(),
                $a.trace(),
                $a.solve(),
                $a.is_zero(),
                $a.ct_eq(&$b),
                $a == $b,
                <$type>::conditional_select(&$a, &$b, choice),
                <$type>::conditional_swap(&mut out, &mut { $b }, choice),
                $a.mul_subfield($factor),
                <$type>::embed($factor),
            );
        };
    }
    common!(F, a, b, &lower[0]);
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
    common!(Batch<F>, x, y, &factors);
    check!(
        Batch::new(&elements[..9]).unwrap(),
        Batch::splat(&a),
        x.store(&mut elements).unwrap(),
        x.get(77),
        x.select(&y, &mask),
        out.assign_product(&x, &y),
        out.assign_square(&x),
        out.assign_inverse(&x),
        map.apply_batch(&x),
    );
}
