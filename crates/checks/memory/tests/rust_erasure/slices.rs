//! The kernels on slices.

use crate::containers::container;
use crate::elements::element;
use crate::watch::{Watch, members, methods, print};
use ext_basis::{Field, FieldElement, Order, Slices, Unit, VectorForm};
use std::fmt::Debug;
use zeroize::Zeroize;

/// The elements in a slice, which one word of a mask covers.
pub const LEN: usize = 20;

pub fn operations(field: &Field, watch: &mut Watch) {
    let (values, factor) = (
        container::<VectorForm>(field, LEN, watch),
        element(field, watch),
    );
    kernels(field.word_slices(), &values.to_words(), &factor, watch);
    kernels(
        field.byte_slices(Order::Fips),
        &values.to_bytes(Order::Fips),
        &factor,
        watch,
    );
}

pub fn kernels<E: FieldElement + Debug, U: Unit>(
    slices: Slices<E, U>,
    values: &[U],
    factor: &E,
    watch: &mut Watch,
) {
    let (out, mask) = (&mut values.to_vec(), watch.secrets.words(64, 1));
    methods!(watch, slices:
        assign_product(out, values, values).unwrap(),
        add_assign(out, values).unwrap(),
        mul_assign(out, values).unwrap(),
        scale_assign(out, factor).unwrap(),
        add_scaled(out, factor, values).unwrap(),
        assign_matrix_product(&mut [&mut *out], std::slice::from_ref(factor), &[values]).unwrap(),
        inner_product(out, values).unwrap(),
        inner_product_bits(values, &mask).unwrap(),
        invert_or_zero_assign(out).unwrap(),
        prepare(factor).unwrap(),
        prepare_matrix(std::slice::from_ref(factor), 1, 1).unwrap(),
    );
    let (entry, scratch) = (
        &values[..values.len() / LEN],
        &mut vec![0; ext_basis::matrix_scratch_words(4096, 1, 1)],
    );
    let result = &mut out[..entry.len()];
    methods!(watch, slices:
        matrix_mul(result, entry, entry, [1, 1, 1], scratch).unwrap(),
        matrix_transpose(result, entry, [1, 1]).unwrap(),
        matrix_solve(result, entry, entry, [1, 1], scratch).unwrap(),
        matrix_invert(result, entry, 1, scratch).unwrap(),
        matrix_determinant(entry, 1, scratch).unwrap(),
        matrix_rank(entry, [1, 1], scratch).unwrap(),
    );
    let (pair, scratch) = (
        &values[..2 * entry.len()],
        &mut vec![0; ext_basis::polynomial_scratch_words(4096, 2)],
    );
    methods!(watch, slices:
        polynomial_mul(out, pair, pair, scratch).unwrap(),
        polynomial_div_rem(None, out, pair, pair, 1, scratch).unwrap(),
        polynomial_derivative(out, pair).unwrap(),
        polynomial_from_roots(out, pair, 2, scratch).unwrap(),
        polynomial_evaluate(out, pair, pair, scratch).unwrap(),
        polynomial_interpolate(out, pair, pair, 2, scratch).unwrap(),
        polynomial_to_fft_basis(&mut out[..pair.len()], scratch).unwrap(),
        polynomial_from_fft_basis(&mut out[..pair.len()], scratch).unwrap(),
        polynomial_shortest_recurrence(out, pair, 2, scratch).unwrap(),
        polynomial_minimal(out, pair, pair, 1, scratch).unwrap(),
        polynomial_gcd_vartime(out, pair, pair, scratch).unwrap(),
        polynomial_is_irreducible_vartime(pair, scratch).unwrap(),
        polynomial_roots_vartime(out, pair, scratch).ok(),
    );
    let mut prepared = slices.prepare(factor).unwrap();
    methods!(watch, prepared: scale_assign(out).unwrap(), add_scaled(out, values).unwrap());
    members!(watch, "Prepared" =>
        Clone: prepared.clone(),
        Debug: print(format_args!("{prepared:?}")),
        Zeroize: prepared.zeroize(),
    );
    let matrix = slices
        .prepare_matrix(std::slice::from_ref(factor), 1, 1)
        .unwrap();
    methods!(watch, matrix: assign_product(&mut [&mut *out], &[values]).unwrap());
    members!(watch, "PreparedMatrix" => Clone: matrix.clone(), Debug: print(format_args!("{matrix:?}")));
}
