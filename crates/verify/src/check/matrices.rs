//! Linear algebra on every kind of slice, compared with the reference's.

use super::kinds::{OnSlices, holds};
use crate::Reference;
use crate::mismatch::{Mismatch, compare};
use crate::reference::{Matrix, Words};
use ext_basis::{Element, Field, Slices, Unit, matrix_scratch_words};

/// A square matrix, another with as many rows, and the reference's answers.
struct Case<'a> {
    a: &'a Matrix,
    b: &'a Matrix,
    product: Matrix,
    transposed: Matrix,
    /// The solution of a·x = b and the inverse of a, or zeros.
    solved: [Matrix; 2],
    is_invertible: bool,
    determinant: Words,
    /// Those of a and of b.
    ranks: [usize; 2],
}

/// Checks every operation on the square matrix `a` and on `b`, which has as many rows, on every back end. A matrix is a
/// list of rows of coordinates, and is not empty.
pub fn check_matrices(
    field: &Field,
    reference: &Reference,
    a: &Matrix,
    b: &Matrix,
) -> Result<(), Mismatch> {
    let (order, columns, zero) = (a.len(), b[0].len(), vec![0; a[0][0].len()]);
    let identity_row = |i| {
        Vec::from_iter((0..order).map(|j| {
            if i == j {
                reference.one()
            } else {
                zero.clone()
            }
        }))
    };
    let mut all = Matrix::from_iter(
        (0..order).map(|i| [a[i].clone(), b[i].clone(), identity_row(i)].concat()),
    );
    let (rank, pivots) = reference.row_reduce(&mut all, order);
    let if_invertible = |value: &Words| {
        if rank == order {
            value.clone()
        } else {
            zero.clone()
        }
    };
    let case = Case {
        a,
        b,
        product: reference.matrix_product(a, b),
        transposed: (0..columns)
            .map(|j| b.iter().map(|row| row[j].clone()).collect())
            .collect(),
        solved: [order..order + columns, order + columns..2 * order + columns].map(|part| {
            all.iter()
                .map(|row| row[part.clone()].iter().map(if_invertible).collect())
                .collect()
        }),
        is_invertible: rank == order,
        determinant: if_invertible(&pivots),
        ranks: [rank, reference.row_reduce(&mut b.clone(), columns).0],
    };
    case.check_everywhere(field, &format!("{order} by {columns}"))
}

impl OnSlices for Case<'_> {
    fn check<U: Unit + PartialEq + From<u8>>(
        &self,
        field: &Field,
        slices: Slices<Element, U>,
        units: &dyn Fn(&[u64]) -> Vec<U>,
    ) -> Result<(), Mismatch> {
        let (order, columns) = (self.b.len(), self.b[0].len());
        let encoded = |matrix: &Matrix| units(&matrix.concat().concat());
        let (a, b, transposed) = (
            &encoded(self.a),
            &encoded(self.b),
            &encoded(&self.transposed),
        );
        // Outputs and scratch start with stale bits, and the scratch is as short as is allowed.
        let stale = |like: &[U]| vec![U::from(0xff); like.len()];
        let scratch = |rows, columns| vec![!0; matrix_scratch_words(field.degree(), rows, columns)];

        let mut out = stale(b);
        slices.matrix_mul(
            &mut out,
            a,
            b,
            [order, order, columns],
            &mut scratch(order, order.max(columns)),
        )?;
        holds("matrix_mul", out == encoded(&self.product))?;

        out = stale(b);
        slices.matrix_transpose(&mut out, b, [order, columns])?;
        holds("matrix_transpose", out == *transposed)?;

        out = stale(b);
        let flag = slices.matrix_solve(
            &mut out,
            a,
            b,
            [order, columns],
            &mut scratch(order, order.max(columns)),
        )?;
        holds(
            "matrix_solve",
            out == encoded(&self.solved[0]) && bool::from(flag) == self.is_invertible,
        )?;

        out = stale(a);
        let flag = slices.matrix_invert(&mut out, a, order, &mut scratch(order, order))?;
        holds(
            "matrix_invert",
            out == encoded(&self.solved[1]) && bool::from(flag) == self.is_invertible,
        )?;

        let determinant = slices.matrix_determinant(a, order, &mut scratch(order, order))?;
        compare(
            "matrix_determinant",
            determinant.as_words(),
            &self.determinant,
        )?;

        let [of_a, of_b] = self.ranks;
        for (matrix, [rows, columns], rank) in [
            (a, [order, order], of_a),
            (b, [order, columns], of_b),
            (transposed, [columns, order], of_b),
        ] {
            holds(
                "matrix_rank",
                slices.matrix_rank(matrix, [rows, columns], &mut scratch(rows, columns))? == rank,
            )?;
        }
        Ok(())
    }
}
