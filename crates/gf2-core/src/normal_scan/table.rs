//! The multiplication table of a small normal basis, and what can be read from it.

use super::{CyclicRing, LinearMap, MAX_DEGREE, NIBBLES};

/// The multiplication table of a normal element α: row i holds the coordinates of α·α^(2^i).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NormalTable {
    pub(super) ring: CyclicRing,
    pub(super) rows: [u64; MAX_DEGREE],
}

impl NormalTable {
    /// The table of x modulo `modulus`, whose bit i is the coefficient of xⁱ.
    ///
    /// `None` unless the degree is in 1..=[`MAX_DEGREE`], the modulus is irreducible and x is normal.
    pub fn from_modulus_vartime(modulus: u64) -> Option<Self> {
        let n = modulus.checked_ilog2()? as usize;
        if !(1..=MAX_DEGREE).contains(&n) {
            return None;
        }
        let times_x = |a: u64| (a << 1).min(a << 1 ^ modulus);
        let square = |a: u64| (0..n).rfold(0, |sum, i| times_x(sum) ^ (a * (a >> i & 1)));
        let (mut basis, mut rows, mut conjugate) = (Span::new(), [0; MAX_DEGREE], times_x(1));
        for row in &mut rows[..n] {
            if basis.push(conjugate).is_some() {
                return None;
            }
            *row = times_x(conjugate);
            conjugate = square(conjugate);
        }
        // If squaring permutes a basis in one cycle, it fixes only 0 and 1: the ring is a field.
        if conjugate != times_x(1) {
            return None;
        }
        Some(Self {
            ring: CyclicRing { n },
            rows: rows.map(|row| basis.reduce(row).1),
        })
    }

    /// The n rows.
    pub fn rows(&self) -> &[u64] {
        &self.rows[..self.ring.n]
    }

    /// The number of ones in the table, which is also called the complexity of the basis.
    pub fn weight_vartime(&self) -> u32 {
        self.rows().iter().map(|row| row.count_ones()).sum()
    }

    /// The number of ones in α·α^(2^i)·α^(2^j), summed over all i and j.
    pub fn cross_sum_vartime(&self) -> u32 {
        let (n, times_alpha) = (self.ring.n, self.times_alpha());
        // A term's weight depends only on the gaps a + b + c = n between 0, i and j around a circle.
        let term = |a, b: usize| {
            times_alpha
                .apply(self.ring.rotate(self.rows[b], a))
                .count_ones()
        };
        // Where a gap is zero, two factors make a square, and the term is a rotated row.
        let mut sum = 3 * self.weight_vartime() - 2 * self.rows[1 % n].count_ones();
        for a in 1..=n / 3 {
            // With a ≤ b and a < c, this is one of three rotations of the gaps, and i and j may swap.
            sum += 6 * (a..n - 2 * a).map(|b| term(a, b)).sum::<u32>();
        }
        if n.is_multiple_of(3) {
            sum += 2 * term(n / 3, n / 3);
        }
        sum
    }

    /// Whether α is a cube. When n is odd, every element is.
    pub fn generator_is_cube_vartime(&self) -> bool {
        let (ring, times_alpha) = (self.ring, self.times_alpha());
        // (2ⁿ − 1)/3 = 1 + 4 + 16 + …
        let step = |power, _| times_alpha.apply(ring.rotate(power, 2));
        ring.n % 2 == 1 || (0..ring.n / 2).fold(ring.all_ones(), step) == ring.all_ones()
    }

    /// The minimal polynomial of α: the modulus from which this table comes.
    pub fn modulus_vartime(&self) -> u64 {
        let (mut powers, mut power) = (Span::new(), self.ring.all_ones());
        let times_alpha = self.times_alpha();
        loop {
            if let Some(relation) = powers.push(power) {
                return relation;
            }
            power = times_alpha.apply(power);
        }
    }

    /// α^(2^i)·α^(2^j).
    pub(super) fn basis_product(&self, i: usize, j: usize) -> u64 {
        self.ring.rotate(self.rows[i.abs_diff(j)], i.min(j))
    }

    /// Multiplication by α, as a linear map of coordinates.
    fn times_alpha(&self) -> LinearMap {
        let mut map = LinearMap([[0; 16]; NIBBLES]);
        map.set(&self.rows, self.ring.n);
        map
    }
}

/// The span of a list of vectors.
struct Span {
    /// At index i, zero or a vector whose top bit is i, and which members of the list sum to it.
    pivots: [(u64, u64); MAX_DEGREE],
    listed: usize,
}

impl Span {
    fn new() -> Self {
        Self {
            pivots: [(0, 0); MAX_DEGREE],
            listed: 0,
        }
    }

    /// What remains of `vector` after elimination, and which members were added to it.
    fn reduce(&self, vector: u64) -> (u64, u64) {
        let pivots = self.pivots.iter().enumerate();
        pivots.rfold((vector, 0), |(rest, members), (i, (pivot, sum))| {
            let bit = rest >> i & 1;
            (rest ^ (bit * pivot), members ^ (bit * sum))
        })
    }

    /// Appends `vector`. If it depends on the others, returns the members that sum to zero.
    fn push(&mut self, vector: u64) -> Option<u64> {
        let (rest, members) = self.reduce(vector);
        let members = members | 1 << self.listed;
        self.listed += 1;
        let Some(top) = rest.checked_ilog2() else {
            return Some(members);
        };
        self.pivots[top as usize] = (rest, members);
        None
    }
}
