//! Counts over a normal basis αᵢ = α^(2ⁱ).
//!
//! αᵢ·αᵢ₊ₐ is row a of the multiplication table, rotated by i. So as i varies, coordinate k of
//! c·αᵢ·αᵢ₊ₐ runs through the cyclic correlation of that row with column k of the matrix of c: n
//! entries for one polynomial product.

use crate::algebra::{Bits, Matrix};
use std::ops::Range;

/// A correlation costs about as much as adding this many rows.
const ROWS_PER_CORRELATION: usize = 64;

/// A normal basis, by its multiplication table.
pub(super) struct NormalBase {
    n: usize,
    table: Matrix,
    weight: u64,
    /// The first half of the table's rows, with bit r moved to −r, so that products correlate.
    mirrored: Vec<Vec<u64>>,
}

impl NormalBase {
    pub(super) fn new(table: Matrix) -> NormalBase {
        let n = table.inputs();
        let mirror = |row: &Bits| row.reverse(n).rotate(1, n).to_words(n.div_ceil(64));
        let mirrored = table.images()[..=n / 2].iter().map(mirror).collect();
        NormalBase {
            n,
            weight: table.weight() as u64,
            table,
            mirrored,
        }
    }

    pub(super) fn weight(&self) -> u64 {
        self.weight
    }

    /// For each k, the number of pairs (i, j) such that c·αᵢ·αⱼ has bit k.
    pub(super) fn block_counts(&self, times_c: &Matrix) -> Vec<u64> {
        let mut window = Window::new(self.n, 0..self.n);
        let count = |column: &[u64]| {
            let rows = self.mirrored.iter().enumerate();
            // The distances a and −a give the same products.
            let distances = |a: usize| if (2 * a).is_multiple_of(self.n) { 1 } else { 2 };
            rows.map(|(a, row)| distances(a) * window.ones_of_product(row, column))
                .sum()
        };
        flatten(&times_c.transpose())
            .chunks(self.n.div_ceil(64))
            .map(count)
            .collect()
    }

    /// Σ wt(α₀·αᵢ·αⱼ) over all i and j.
    pub(super) fn cross_sum(&self) -> u64 {
        let (n, width) = (self.n, self.n.div_ceil(64));
        let (rows, columns) = (
            flatten(&self.table).repeat(2),
            flatten(&self.table.transpose()),
        );
        // Σ wt(α₀·αᵢ·αᵢ₊ₐ) over a range of i.
        let span = |a: usize, range: Range<usize>| -> u64 {
            let row = &self.table.images()[a];
            if row.weight() * range.len() > ROWS_PER_CORRELATION * n {
                let mut window = Window::new(n, range);
                return columns
                    .chunks(width)
                    .map(|c| window.ones_of_product(&self.mirrored[a], c))
                    .sum();
            }
            let mut products = vec![0; range.len() * width];
            for r in row.ones() {
                gf2_core::xor_assign(
                    &mut products,
                    &rows[(r + range.start) * width..(r + range.end) * width],
                );
            }
            products
                .iter()
                .map(|word| u64::from(word.count_ones()))
                .sum()
        };
        // A product's weight depends only on the three gaps between its factors around the cycle.
        // Take each cyclic order of gaps once, with a least gap a in the middle.
        let repeated = span(0, 0..1) + 3 * span(0, 1..n);
        let distinct: u64 = (1..n.div_ceil(3)).map(|a| 6 * span(a, a..n - 2 * a)).sum();
        let equidistant = if n.is_multiple_of(3) {
            2 * span(n / 3, n / 3..n / 3 + 1)
        } else {
            0
        };
        repeated + distinct + equidistant
    }
}

/// The images side by side, in whole words.
fn flatten(matrix: &Matrix) -> Vec<u64> {
    matrix.flatten(matrix.outputs().div_ceil(64))
}

/// A range of coefficients of products modulo zⁿ + 1.
struct Window {
    n: usize,
    mask: Vec<u64>,
    /// Room for a product, and one word that stays zero.
    product: Vec<u64>,
}

impl Window {
    fn new(n: usize, range: Range<usize>) -> Window {
        let width = n.div_ceil(64);
        let mask = Bits::all_ones(range.len()).shl(range.start).to_words(width);
        Window {
            n,
            mask,
            product: vec![0; 2 * width + 1],
        }
    }

    fn ones_of_product(&mut self, a: &[u64], b: &[u64]) -> u64 {
        gf2_core::poly_mul(
            gf2_core::Backend::active(),
            a,
            b,
            &mut self.product[..a.len() + b.len()],
        );
        let (high, shift) = (&self.product[self.n / 64..], self.n % 64);
        let wrapped = high
            .iter()
            .zip(&high[1..])
            .map(|(word, above)| (word >> shift) | (above << 1 << (63 - shift)));
        let cyclic = self
            .product
            .iter()
            .zip(wrapped)
            .map(|(low, wrapped)| low ^ wrapped);
        cyclic
            .zip(&self.mask)
            .map(|(word, mask)| u64::from((word & mask).count_ones()))
            .sum()
    }
}
