//! Linear algebra on the caller's slices: the public methods, and their checks.

mod cells;
mod work;

pub use work::matrix_scratch_words;

use super::{Slices, Unit};
use crate::layouts::{MOST_WORDS, Packing};
use crate::{Error, FieldElement};
use cells::{Bytes, Cells, Words};
use gf2_core::plan::{self, Goal};
use subtle::{Choice, ConstantTimeEq};
use work::{RightSide, Work};

/// # Matrices
///
/// A matrix is a slice of its entries, row by row, and a vector is a matrix of one row or one column. As nibbles, an odd
/// number of entries ends in half a byte that is ignored, and written as zero. Shapes are public. Entries and ranks are
/// secret, so a singular matrix takes the same work as any other.
///
/// `scratch` needs [`matrix_scratch_words`] words, for the most rows and the most columns that an operand has. What it
/// holds does not matter. Afterwards it holds secrets, which are yours to erase.
///
/// ```
/// use ext_basis::{Order, Slices, matrix_scratch_words};
///
/// ext_basis::field!(Aes = "aes");
/// let (bytes, mut scratch) = (Slices::<Aes, u8>::of_bytes(Order::Native), [0; matrix_scratch_words(8, 2, 2)]);
/// let (a, b, mut x, mut again) = ([0, 2, 3, 1], [4, 7], [0; 2], [0; 2]);
/// assert!(bool::from(bytes.matrix_solve(&mut x, &a, &b, [2, 1], &mut scratch)?));
/// bytes.matrix_mul(&mut again, &a, &x, [2, 2, 1], &mut scratch)?;
/// assert_eq!((x, again), ([3, 2], b));
/// # Ok::<(), ext_basis::Error>(())
/// ```
///
/// These methods also refuse a slice whose length does not fit its shape, and scratch that is too short.
impl<E: FieldElement, U: Unit> Slices<E, U> {
    /// `out = a * b`, where `a` is `rows` × `inner` and `b` is `inner` × `columns`. A vector multiplies faster from the
    /// left than from the right.
    #[doc(alias("matmul", "gemm", "gemv"))]
    pub fn matrix_mul(
        &self,
        out: &mut [U],
        a: &[U],
        b: &[U],
        [rows, inner, columns]: [usize; 3],
        scratch: &mut [u64],
    ) -> Result<(), Error> {
        let (a, b) = (
            self.matrix(a, [rows, inner])?,
            self.matrix(b, [inner, columns])?,
        );
        self.check_shape(out, [rows, columns])?;
        self.with_work([rows.max(inner), inner.max(columns)], scratch, |work| {
            work.multiply([rows, inner, columns], [a, b], U::bytes_mut(out))
        })
    }

    /// Sets `out` to the transpose of `a`, which is `rows` × `columns`.
    pub fn matrix_transpose(
        &self,
        out: &mut [U],
        a: &[U],
        [rows, columns]: [usize; 2],
    ) -> Result<(), Error> {
        let a = self.matrix(a, [rows, columns])?;
        self.check_shape(out, [columns, rows])?;
        let (out, size) = (U::bytes_mut(out), self.shape().size());
        if self.shape().packing == Packing::Nibbles {
            plan::transpose_nibbles([rows, columns], a, out);
        } else if !a.is_empty() {
            for (i, row) in a.chunks_exact(columns * size).enumerate() {
                plan::copy_to_column(size, row, &mut out[i * size..], rows * size);
            }
        }
        Ok(())
    }

    /// Solves `a * out = b`, where `a` is `order` × `order`, and `b` and `out` are `order` × `columns`. Returns whether
    /// `a` is invertible. If not, `out` becomes zero, even if the equations have solutions.
    #[doc(alias("gaussian_elimination", "linear_system"))]
    pub fn matrix_solve(
        &self,
        out: &mut [U],
        a: &[U],
        b: &[U],
        [order, columns]: [usize; 2],
        scratch: &mut [u64],
    ) -> Result<Choice, Error> {
        let b = self.matrix(b, [order, columns])?;
        self.solve_for(out, a, RightSide::Matrix(b), [order, columns], scratch)
    }

    /// Sets `out` to the inverse of `a`, which is `order` × `order`, and returns whether there is one. If not, `out`
    /// becomes zero.
    pub fn matrix_invert(
        &self,
        out: &mut [U],
        a: &[U],
        order: usize,
        scratch: &mut [u64],
    ) -> Result<Choice, Error> {
        let one = &mut [0; MOST_WORDS][..self.zero.words().len()];
        self.zero.write_one(one);
        self.solve_for(out, a, RightSide::Identity(one), [order, order], scratch)
    }

    /// The determinant of `a`, which is `order` × `order`.
    pub fn matrix_determinant(
        &self,
        a: &[U],
        order: usize,
        scratch: &mut [u64],
    ) -> Result<E, Error> {
        let (a, mut determinant) = (self.matrix(a, [order, order])?, self.zero.clone());
        self.zero.write_one(determinant.words_mut());
        self.with_work([order, order], scratch, |work| {
            work.eliminate(Goal::Triangle, a, [order, order], &mut |pivot, inverse| {
                self.zero.write_product(determinant.words(), pivot, inverse);
                determinant.words_mut().copy_from_slice(inverse);
                self.zero.write_inverse(pivot, inverse);
            })
        })?;
        Ok(determinant)
    }

    /// The rank of `a`, which is `rows` × `columns`. It is as secret as the entries.
    pub fn matrix_rank(
        &self,
        a: &[U],
        [rows, columns]: [usize; 2],
        scratch: &mut [u64],
    ) -> Result<usize, Error> {
        let (a, mut rank) = (self.matrix(a, [rows, columns])?, 0);
        self.with_work([rows, columns], scratch, |work| {
            work.eliminate(Goal::Zero, a, [rows, columns], &mut |pivot, inverse| {
                self.invert_pivot(pivot, inverse, &mut rank)
            })
        })?;
        Ok(rank)
    }

    /// Solves `a * out = b`, and clears `out` if `a` is singular.
    fn solve_for(
        &self,
        out: &mut [U],
        a: &[U],
        b: RightSide,
        [order, columns]: [usize; 2],
        scratch: &mut [u64],
    ) -> Result<Choice, Error> {
        let (a, mut rank) = (self.matrix(a, [order, order])?, 0);
        self.check_shape(out, [order, columns])?;
        let out = U::bytes_mut(out);
        self.with_work([order, order.max(columns)], scratch, |work| {
            work.solve(a, b, [order, columns], out, &mut |pivot, inverse| {
                self.invert_pivot(pivot, inverse, &mut rank)
            })
        })?;
        let is_invertible = rank.ct_eq(&order);
        plan::keep_if(is_invertible.unwrap_u8(), out);
        Ok(is_invertible)
    }

    /// Inverts a pivot, and counts it in `rank` unless it is zero.
    #[inline]
    fn invert_pivot(&self, pivot: &[u64], inverse: &mut [u64], rank: &mut usize) {
        let any = pivot.iter().fold(0, |any, word| any | word);
        *rank = rank.wrapping_add(any.ct_ne(&0).unwrap_u8().into());
        self.zero.write_inverse(pivot, inverse);
    }

    #[inline]
    pub(super) fn check_shape(
        &self,
        matrix: &[U],
        [rows, columns]: [usize; 2],
    ) -> Result<(), Error> {
        let sizes = rows
            .saturating_mul(columns)
            .div_ceil(self.shape().elements_per_size());
        Error::check_length(sizes.saturating_mul(self.units()), matrix.len())
    }

    /// The bytes of a matrix that will be read.
    #[inline]
    fn matrix<'a>(&self, matrix: &'a [U], shape: [usize; 2]) -> Result<&'a [u8], Error> {
        self.check_shape(matrix, shape)?;
        self.input(matrix, matrix.len())
    }

    /// Checks the scratch, and lends it to `task` with the field's kernels. A `field!` type links only its own kind.
    #[inline]
    fn with_work(
        &self,
        [rows, columns]: [usize; 2],
        scratch: &mut [u64],
        task: impl FnOnce(Work),
    ) -> Result<(), Error> {
        let (format, found) = (self.format(), scratch.len());
        let needed = matrix_scratch_words(format.codec.degree, rows, columns);
        if found < needed {
            return Err(Error::ShortScratch { needed, found });
        }
        let (bytes, words);
        let cells: &dyn Cells =
            if const { E::DECLARED_DEGREE == 0 || cells::are_bytes(E::DECLARED_DEGREE) }
                && cells::are_bytes(format.codec.degree)
            {
                bytes = Bytes(
                    format.backend,
                    self.zero
                        .factor_table()
                        .expect("a field of bytes has the table"),
                );
                &bytes
            } else if const { E::DECLARED_DEGREE == 0 || !cells::are_bytes(E::DECLARED_DEGREE) } {
                words = Words(self.scaling().on_words());
                &words
            } else {
                unreachable!("a `field!` type has its declared degree")
            };
        task(Work::new(format, cells, scratch));
        Ok(())
    }
}
