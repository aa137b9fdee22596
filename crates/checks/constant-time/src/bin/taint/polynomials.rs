//! Polynomials on slices. All their coefficients and points are secret.

use constant_time::{Secrets, check};
use ext_basis::{Element, Field, Slices, Unit, polynomial_scratch_words};

/// Every operation on `len` elements, which is enough for Kronecker's substitution.
fn operations<U: Unit>(slices: Slices<Element, U>, field: &Field, [a, b]: [&[U]; 2], len: usize) {
    let scratch = &mut vec![0; polynomial_scratch_words(field.degree(), 2 * len)];
    let (both, out, quotient) = (&[a, b].concat(), &mut [a, b].concat(), &mut [a, b].concat());
    let count = len.min(1 << field.degree().min(8)) * a.len() / len;
    let [forward, inverse] = &mut [a, b].map(|values| values[..count].to_vec());
    check!(
        slices.polynomial_mul(out, a, b, scratch).unwrap(),
        slices
            .polynomial_div_rem(Some(quotient), out, both, b, len - 1, scratch)
            .unwrap(),
        slices.polynomial_derivative(out, a).unwrap(),
        slices.polynomial_from_roots(out, a, len, scratch).unwrap(),
        slices.polynomial_evaluate(out, a, b, scratch).unwrap(),
        slices
            .polynomial_interpolate(out, a, b, len, scratch)
            .unwrap(),
        slices.polynomial_to_fft_basis(forward, scratch).unwrap(),
        slices.polynomial_from_fft_basis(inverse, scratch).unwrap(),
        slices
            .polynomial_shortest_recurrence(out, a, len, scratch)
            .unwrap(),
        slices
            .polynomial_minimal(out, a, &b[..4 * b.len() / len], 3, scratch)
            .unwrap(),
    );
}

pub fn short(field: &Field, secrets: &mut Secrets) {
    let [a, b] = [(); 2].map(|()| secrets.words(field.degree(), 6));
    operations(field.word_slices(), field, [&a, &b], 6);
    if let (Ok(slices), 4) = (field.nibble_slices(), field.degree()) {
        let [a, b] =
            [(); 2].map(|()| Vec::from_iter(secrets.words(8, 3).iter().map(|&word| word as u8)));
        operations(slices, field, [&a, &b], 6);
    }
}

/// The methods that only long polynomials take: splits and transforms, reciprocals, and trees of points.
pub fn long(secrets: &mut Secrets) {
    let has_multiplier = ext_basis::Backend::active().carryless_width() > 0;
    let (name, most) = if has_multiplier {
        ("64", 2500)
    } else {
        ("16", 1300)
    };
    let field = Field::new(name).expect("a field");
    let (slices, scratch) = (
        field.word_slices(),
        &mut vec![0; polynomial_scratch_words(64, 2 * most)],
    );
    let ([a, b], out) = (
        [2 * most, most].map(|count| secrets.words(field.degree(), count)),
        &mut vec![0; 2 * most],
    );
    check!(
        slices
            .polynomial_div_rem(None, out, &a, &b, most - 1, scratch)
            .unwrap(),
        slices
            .polynomial_interpolate(out, &a[..450], &b[..450], 450, scratch)
            .unwrap(),
        slices
            .polynomial_evaluate(out, &a[..200], &b[..1], scratch)
            .unwrap(),
    );
}
