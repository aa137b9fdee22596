//! Enumerates the normal bases of a small field. The data is public, and nothing is constant-time.
//!
//! Fix one normal element α, and write αᵢ for α^(2^i). Then β = Σ cᵢαᵢ is normal exactly when
//! c(x) = Σ cᵢxⁱ is a unit modulo xⁿ + 1, and multiplying by 1/c turns α-coordinates into
//! β-coordinates. The conjugates of β are the rotations of c, so each basis is met once by taking
//! only the c that are less than all their rotations: the Lyndon words.
//!
//! Consecutive words differ in few bits, so the matrix of β is updated, not rebuilt. Row n − i of
//! a table is a rotation of row i, so only half of the rows are computed.
//!
//! An element is one word of α-coordinates.
//!
//! ```text
//! for each Lyndon word c in the range that is a unit modulo xⁿ + 1:
//!     update the matrix of multiplication by β
//!     for i in 1..=n/2:  row i = (β · β^(2^i)) / c;  give up once the rows have too many ones
//!     visit the table
//! ```

mod cyclic_ring;
mod table;

use core::ops::Range;

use cyclic_ring::CyclicRing;
pub use table::NormalTable;

/// The largest degree that can be scanned.
pub const MAX_DEGREE: usize = 40;

const NIBBLES: usize = MAX_DEGREE / 4;

/// Visits the normal bases of one field, each once, in a range of elements at a time.
#[derive(Clone, Debug)]
pub struct NormalScan {
    ring: CyclicRing,
    /// Entry (i, j) holds the α-coordinates of αᵢ·αⱼ.
    products: [[u64; MAX_DEGREE]; MAX_DEGREE],
    /// The element β that `matrix` belongs to.
    element: u64,
    /// The matrix of multiplication by β: entry j holds the α-coordinates of β·αⱼ.
    matrix: [u64; MAX_DEGREE],
}

impl NormalScan {
    /// A scan of the field in which `known` is the table of a normal element α.
    pub fn new(known: &NormalTable) -> Self {
        let mut products = [[0; MAX_DEGREE]; MAX_DEGREE];
        let n = known.rows().len();
        for (i, row) in products[..n].iter_mut().enumerate() {
            for (j, product) in row[..n].iter_mut().enumerate() {
                *product = known.basis_product(i, j);
            }
        }
        Self {
            ring: known.ring,
            products,
            element: 0,
            matrix: [0; MAX_DEGREE],
        }
    }

    /// Goes through the normal elements whose α-coordinates lie in `elements` and are the least
    /// among their conjugates, and returns how many there are.
    ///
    /// `visit` gets the coordinates and the table of each such element whose table has at most `max_weight` ones, and
    /// returns the new `max_weight`. Ranges that partition 0..2ⁿ partition the normal bases, but unevenly: most bases
    /// lie at the low end.
    pub fn scan_vartime(
        &mut self,
        elements: Range<u64>,
        mut max_weight: u32,
        mut visit: impl FnMut(u64, &NormalTable) -> u32,
    ) -> u64 {
        let mut table = NormalTable {
            ring: self.ring,
            rows: [0; MAX_DEGREE],
        };
        let mut times_element = LinearMap([[0; 16]; NIBBLES]);
        let mut bases = 0;
        for element in self.ring.lyndon_words(elements) {
            let Some(inverse) = self.ring.inverse(element) else {
                continue;
            };
            bases += 1;
            self.move_to(element);
            times_element.set(&self.matrix, self.ring.n);
            if self.fill(&mut table, &times_element, inverse, max_weight) {
                max_weight = visit(element, &table);
            }
        }
        bases
    }

    /// Makes `element` the current β, and updates `matrix` for each bit that changed.
    fn move_to(&mut self, element: u64) {
        let mut changed = self.element ^ element;
        while changed != 0 {
            let products = &self.products[changed.trailing_zeros() as usize];
            for (row, product) in self.matrix.iter_mut().zip(products) {
                *row ^= product;
            }
            changed &= changed - 1;
        }
        self.element = element;
    }

    /// Writes the current element's table, or gives up and returns false once it has over `max_weight` ones.
    fn fill(
        &self,
        table: &mut NormalTable,
        times_element: &LinearMap,
        inverse: u64,
        max_weight: u32,
    ) -> bool {
        let (ring, n) = (self.ring, self.ring.n);
        let to_own_basis = ring.multiplier(inverse);
        // No row is zero, so the weight starts with a one for each. Row i also counts for its rotation, row n - i.
        let mut weight = n as u32;
        for i in 1..=n / 2 {
            let row = to_own_basis(times_element.apply(ring.rotate(self.element, i)));
            weight += (row.count_ones() - 1) << u32::from(2 * i != n);
            if weight > max_weight {
                return false;
            }
            table.rows[i] = row;
        }
        table.rows[0] = ring.rotate(1, 1);
        for i in n / 2 + 1..n {
            table.rows[i] = ring.rotate(table.rows[n - i], i);
        }
        weight <= max_weight
    }
}

/// A matrix, as the images of every value of each nibble.
struct LinearMap([[u64; 16]; NIBBLES]);

impl LinearMap {
    #[inline]
    fn set(&mut self, rows: &[u64; MAX_DEGREE], n: usize) {
        let groups = self.0.iter_mut().zip(rows.as_chunks().0);
        for (images, rows) in groups.take(n.div_ceil(4)) {
            *images = subset_sums(*rows);
        }
    }

    #[inline]
    fn apply(&self, vector: u64) -> u64 {
        (0..NIBBLES).fold(0, |sum, k| sum ^ self.0[k][nibble(vector, k)])
    }
}

#[inline]
fn nibble(word: u64, k: usize) -> usize {
    (word >> (4 * k)) as usize & 15
}

/// All sixteen sums of four words. The bits of an index say which words its sum has.
#[inline]
fn subset_sums([a, b, c, d]: [u64; 4]) -> [u64; 16] {
    let (low, high) = ([0, a, b, a ^ b], [0, c, d, c ^ d]);
    core::array::from_fn(|i| low[i % 4] ^ high[i / 4])
}

#[cfg(test)]
mod tests;
