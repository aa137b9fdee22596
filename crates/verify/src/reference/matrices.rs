//! Linear algebra as the textbooks have it. A matrix is a list of its rows.

use super::{Reference, Words};

pub(crate) type Matrix = Vec<Vec<Words>>;

pub(super) fn is_zero(value: &[u64]) -> bool {
    value.iter().all(|&word| word == 0)
}

impl Reference {
    /// a · b, where b has at least one row.
    pub(crate) fn matrix_product(&self, a: &Matrix, b: &Matrix) -> Matrix {
        let entry = |row: &[Words], column: usize| {
            let terms = row
                .iter()
                .zip(b)
                .map(|(factor, b_row)| self.mul(factor, &b_row[column]));
            terms
                .reduce(|sum, term| self.add(&sum, &term))
                .expect("b has a row")
        };
        a.iter()
            .map(|row| (0..b[0].len()).map(|column| entry(row, column)).collect())
            .collect()
    }

    /// Brings the first `columns` columns to reduced row echelon form. Returns their rank, and the product of the
    /// pivots. A swap of rows changes no sign, since −1 is 1.
    pub(crate) fn row_reduce(&self, matrix: &mut Matrix, columns: usize) -> (usize, Words) {
        let (mut rank, mut product) = (0, self.one());
        for column in 0..columns {
            let Some(found) = (rank..matrix.len()).find(|&row| !is_zero(&matrix[row][column]))
            else {
                continue;
            };
            matrix.swap(rank, found);
            product = self.mul(&product, &matrix[rank][column]);
            let inverse = self.invert(&matrix[rank][column]).expect("it is not zero");
            let pivot = Vec::from_iter(matrix[rank].iter().map(|entry| self.mul(entry, &inverse)));
            for row in matrix.iter_mut() {
                let factor = row[column].clone();
                for (entry, above) in row.iter_mut().zip(&pivot) {
                    *entry = self.add(entry, &self.mul(&factor, above));
                }
            }
            matrix[rank] = pivot;
            rank += 1;
        }
        (rank, product)
    }
}
