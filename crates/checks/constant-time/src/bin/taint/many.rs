//! Slices, views, transforms and embeddings of run-time fields.

use crate::runtime::bytes;
use constant_time::{Secrets, check};
use ext_basis::{
    AdditiveFft, Bulk, Element, Embedding, Error, Field, Form, Isomorphism, Order, Slices, Unit,
    Vector,
};

fn element(field: &Field, secrets: &mut Secrets) -> Element {
    field.from_words(&secrets.words(field.degree(), 1)).unwrap()
}

/// Enough for a whole step of every kernel, and a remainder.
fn count(field: &Field) -> usize {
    if field.degree() <= 32 {
        131
    } else if field.degree() <= 64 {
        67
    } else {
        11
    }
}

pub fn slices(map: &Isomorphism, secrets: &mut Secrets) {
    let field = map.source();
    let (count, factor) = (count(field), &element(field, secrets));
    let ([a, b], mask) = (
        [(); 2].map(|()| secrets.words(field.degree(), count)),
        secrets.words(64, count.div_ceil(64)),
    );
    let (words, fft) = (field.word_slices(), AdditiveFft::new(field, 2).unwrap());
    constant_time::slices(&words, [&a, &b], factor, &mask);
    for order in [Order::Native, Order::Fips, Order::Ghash] {
        let (slices, mut out) = (field.byte_slices(order), b.clone());
        let values: Vec<u8> = (0..count)
            .flat_map(|_| bytes(field, order, secrets))
            .collect();
        // The other orders change only how values come in and go out.
        if order == Order::Native {
            constant_time::slices(&slices, [&values, &values], factor, &mask);
        }
        check!(
            map.apply_slice(&slices, &values, &words, &mut out).unwrap(),
            fft.forward_rows(&slices, &mut values.repeat(2), factor)
                .unwrap(),
            fft.inverse_rows(&slices, &mut values.repeat(2), factor)
                .unwrap(),
        );
    }
}

/// Linear algebra. In a field of bytes, the rows have every number of registers that a strip can have.
pub fn matrices(field: &Field, secrets: &mut Secrets) {
    fn operations<U: Unit>(
        slices: Slices<Element, U>,
        field: &Field,
        [a, b]: [&[U]; 2],
        columns: usize,
    ) {
        let scratch = &mut vec![0; ext_basis::matrix_scratch_words(field.degree(), 4, columns)];
        let (out, row) = (&mut b.to_vec(), a.len() / 4);
        check!(
            slices
                .matrix_mul(out, a, b, [4, 4, columns], scratch)
                .unwrap(),
            slices
                .matrix_mul(&mut out[..row], a, &b[..row], [4, 4, 1], scratch)
                .unwrap(),
            slices.matrix_transpose(out, b, [4, columns]).unwrap(),
            slices
                .matrix_solve(out, a, b, [4, columns], scratch)
                .unwrap(),
            slices
                .matrix_invert(&mut out[..a.len()], a, 4, scratch)
                .unwrap(),
            slices.matrix_determinant(a, 4, scratch).unwrap(),
            slices.matrix_rank(b, [4, columns], scratch).unwrap(),
        );
    }
    let degree = field.degree();
    for &columns in if degree <= 8 {
        &[5, 40, 70, 150, 200][..]
    } else {
        &[5]
    } {
        let [a, b] = [16, 4 * columns].map(|count| secrets.words(degree, count));
        operations(field.word_slices(), field, [&a, &b], columns);
        if degree <= 8 {
            let [a, b] = [&a, &b].map(|words| Vec::from_iter(words.iter().map(|&word| word as u8)));
            operations(field.byte_slices(Order::Native), field, [&a, &b], columns);
        }
        if let (Ok(slices), 4) = (field.nibble_slices(), degree) {
            let [a, b] = [8, 2 * columns].map(|count| {
                Vec::from_iter(secrets.words(8, count).iter().map(|&word| word as u8))
            });
            operations(slices, field, [&a, &b], columns);
        }
    }
}

/// Integers and nibbles. Each kind is shorter than any register once, and once longer than every one.
pub fn narrow_slices(field: &Field, secrets: &mut Secrets) {
    fn kernels<U: Unit>(
        slices: Result<Slices<Element, U>, Error>,
        values: &[U],
        factor: &Element,
        mask: &[u64],
    ) {
        if let Ok(slices) = slices {
            let fft = AdditiveFft::new(factor.field(), 4).unwrap();
            constant_time::slices(&slices, [values, values], factor, mask);
            check!(
                fft.forward_rows(&slices, &mut values.repeat(4), factor)
                    .unwrap()
            );
        }
    }
    let (degree, factor) = (field.degree(), &element(field, secrets));
    for count in [3, 35]
        .into_iter()
        .filter(|_| matches!(degree, 4 | 12 | 32))
    {
        let (words, mask) = (secrets.words(degree, 2 * count), secrets.words(64, 2));
        let (low, high) = words.split_at(count);
        kernels(
            field.u16_slices(),
            &Vec::from_iter(low.iter().map(|&word| word as u16)),
            factor,
            &mask[..1],
        );
        kernels(
            field.u32_slices(),
            &Vec::from_iter(low.iter().map(|&word| word as u32)),
            factor,
            &mask[..1],
        );
        let pairs = Vec::from_iter(
            low.iter()
                .zip(high)
                .map(|(low, high)| (low | high << 4) as u8),
        );
        kernels(
            field.nibble_slices(),
            &pairs,
            factor,
            &mask[..(2 * count).div_ceil(64)],
        );
    }
}

/// The kernels that only long runs reach: layers above a tile, two layers of rows at once, and the long pieces
/// of a matrix's rows.
pub fn long_runs(field: &Field, secrets: &mut Secrets) {
    let (degree, value) = (field.degree(), &element(field, secrets));
    // Two tiles have 2¹⁷ bits.
    let size = ((1usize << 17) / degree).next_power_of_two();
    if degree <= 128 && size.ilog2() as usize <= degree && field.backend().carryless_width() > 0 {
        let fft = AdditiveFft::new(field, size).unwrap();
        let mut values = Vector::from_words(field, &secrets.words(degree, size)).unwrap();
        check!(
            fft.forward(&mut values, value).unwrap(),
            fft.inverse(&mut values, value).unwrap()
        );
    }
    if (4..=32).contains(&degree) {
        let (fft, slices) = (
            AdditiveFft::new(field, 16).unwrap(),
            field.byte_slices(Order::Native),
        );
        let row = bytes(field, Order::Native, secrets).repeat(64);
        let (long, matrix) = (row.repeat(6), vec![value.clone(); 3]);
        check!(
            fft.forward_rows(&slices, &mut row.repeat(16), value)
                .unwrap(),
            fft.inverse_rows(&slices, &mut row.repeat(16), value)
                .unwrap(),
            slices
                .assign_matrix_product(&mut [long.clone()], &matrix, &[&long; 3])
                .unwrap(),
        );
    }
}

pub fn views<F: Form>(field: &Field, secrets: &mut Secrets) {
    let (size, value) = (
        1 << field.degree().min(if field.degree() <= 64 { 7 } else { 4 }),
        &element(field, secrets),
    );
    let a = Bulk::<F>::from_words(field, &secrets.words(field.degree(), size)).unwrap();
    let (mut out, fft, mask) = (
        a.clone(),
        AdditiveFft::new(field, size).unwrap(),
        secrets.words(64, size.div_ceil(64)),
    );
    let encoded = bytes(field, Order::Native, secrets).repeat(size);
    check!(
        a.iter().last(),
        a.view(1..).unwrap().sum(),
        a.inner_product_bits(&mask).unwrap(),
        a.interleave(&a).unwrap(),
        a.deinterleave().unwrap(),
        a.fold(value).unwrap(),
        a.to_bytes(Order::Native),
        out.load_bytes(&encoded, Order::Native).unwrap(),
        out.set(1, value).unwrap(),
        out.add_scaled(value, &a).unwrap(),
        out.split_at_mut(1)
            .map(|(mut low, mut high)| (low.fill(value), high.square_assign()))
            .unwrap(),
        fft.forward(&mut out, value).unwrap(),
        fft.inverse(&mut out, value).unwrap(),
        out.extend_from(&a).unwrap(),
        out.truncate(1),
    );
}

pub fn embedding(embedding: &Embedding, secrets: &mut Secrets) {
    let (small, large) = (embedding.source(), embedding.target());
    let (factor, value, count) = (&element(small, secrets), &element(large, secrets), 67);
    let (factors, values) = (
        secrets.words(small.degree(), count),
        secrets.words(large.degree(), count),
    );
    let (from, to) = (small.word_slices(), large.word_slices());
    check!(
        embedding.apply(factor).unwrap(),
        embedding.restrict(value).unwrap(),
        embedding.coordinates(value).unwrap(),
        embedding.trace(value).unwrap(),
        embedding.norm(value).unwrap(),
        embedding.mul(value, factor).unwrap(),
        embedding
            .inner_product_slices(&to, &values, &from, &factors)
            .unwrap(),
        // Into a copy: valgrind takes all the bits of a result for secret, even those that decide validity.
        embedding
            .apply_slice(&from, &factors, &to, &mut values.clone())
            .unwrap(),
    );
    embedded_containers::<ext_basis::SlicedForm>(embedding, &factors, &values);
    embedded_containers::<ext_basis::VectorForm>(embedding, &factors, &values);
}

fn embedded_containers<F: Form>(embedding: &Embedding, factors: &[u64], values: &[u64]) {
    let factors = Bulk::<F>::from_words(embedding.source(), factors).unwrap();
    let mut values = Bulk::<F>::from_words(embedding.target(), values).unwrap();
    check!(
        embedding.apply_all(&factors).unwrap(),
        embedding.inner_product(&values, &factors).unwrap(),
        embedding.mul_assign(&mut values, &factors).unwrap(),
    );
}
