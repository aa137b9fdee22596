//! How a product of polynomials is cut into leaves.

use gf2_core::plan::{Class, Leaves};

/// The length of the leaves, and Karatsuba's levels above them.
#[derive(Clone, Debug)]
pub(super) struct Shape {
    /// Planes in a piece.
    pub(super) piece: usize,
    /// For each number of pieces up to that in a factor: the parts into which a level cuts so many,
    /// and the cost of their product in logic instructions.
    levels: Vec<(usize, usize)>,
}

/// The pieces in the factors of each product of a level, singles first. Only the last part may be short.
fn sub_products(pieces: usize, parts: usize) -> impl Iterator<Item = usize> {
    let size = pieces.div_ceil(parts);
    std::iter::repeat_n(size, parts * (parts + 1) / 2 - 1).chain([pieces - (parts - 1) * size])
}

fn longest(class: Class) -> usize {
    if class == Class::Narrow {
        Leaves::NARROW
    } else {
        Leaves::WIDE
    }
}

impl Shape {
    /// The cheapest for factors of `len` coefficients.
    pub(super) fn best(len: usize, class: Class) -> Self {
        let longest = longest(class);
        let pieces = (longest / 2).min(len)..=longest.min(len);
        let shapes = pieces.map(|piece| Self::new(len, class, piece));
        shapes
            .min_by_key(|shape| shape.levels[shape.pieces()].1)
            .expect("the length is positive")
    }

    fn new(len: usize, class: Class, piece: usize) -> Self {
        // What a leaf costs for each pair of planes, for each plane and to start; and what each
        // plane of a sub-product adds to its level.
        let [pair, plane, start, sums] = if class == Class::Narrow {
            [2, 4, 40, 4]
        } else {
            [1, 12, 40, 5]
        };
        let leaf = (pair * piece + plane) * piece + start;
        // The longest leaves keep two planes of a factor in memory.
        let leaf = if piece == longest(class) {
            leaf + leaf / 12
        } else {
            leaf
        };
        let mut levels = vec![(1, 0), (1, leaf)];
        for pieces in 2..=len.div_ceil(piece) {
            let cost = |parts| {
                sub_products(pieces, parts)
                    .map(|sub| levels[sub].1 + sums * sub * piece)
                    .sum()
            };
            let possible = [2, 3]
                .into_iter()
                .filter(|parts| pieces > (parts - 1) * pieces.div_ceil(*parts));
            levels.extend(
                possible
                    .map(|parts| (parts, cost(parts)))
                    .min_by_key(|&(_, cost)| cost),
            );
        }
        Self { piece, levels }
    }

    /// Pieces in a factor.
    pub(super) fn pieces(&self) -> usize {
        self.levels.len() - 1
    }

    /// Planes in a factor, with the zeros that fill its last piece.
    pub(super) fn padded(&self) -> usize {
        self.pieces() * self.piece
    }

    /// The parts into which a level cuts a factor of so many pieces: two or three.
    pub(super) fn parts(&self, pieces: usize) -> usize {
        self.levels[pieces].0
    }

    /// The pieces in all the products at which the levels first reach factors of at most `most` pieces.
    pub(super) fn product_pieces(&self, most: usize) -> usize {
        let mut counts = vec![0];
        for pieces in 1..=self.pieces() {
            let below = || {
                sub_products(pieces, self.parts(pieces))
                    .map(|sub| counts[sub])
                    .sum()
            };
            counts.push(if pieces <= most { 2 * pieces } else { below() });
        }
        counts[self.pieces()]
    }
}
