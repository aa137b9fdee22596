//! Karatsuba's levels inside a product of polynomials, with their sums fused into the leaves.
//!
//! With k parts aᵢ and bᵢ, and t the power of x between them, the product is
//!
//! ```text
//! (1 + t + … + tᵏ⁻¹) U + Σ tⁱ⁺ʲ (aᵢ + aⱼ)(bᵢ + bⱼ),   where U = Σ tⁱ aᵢbᵢ and i < j.
//! ```
//!
//! Each of those products is handed all that has been summed at its place so far, to start its
//! columns from. Such lists double at every level, so only the lowest levels take them.

use super::shape::Shape;
use super::writer::{Line, Writer};
use gf2_core::plan::Leaves;
use std::collections::BTreeSet;

/// Pieces that are not yet added up, by their first planes in the scratch.
pub(super) type Pieces = BTreeSet<u32>;

/// A factor or a product, lowest piece first.
pub(super) type Polynomial = Vec<Pieces>;

/// An inner product sums its terms before Karatsuba's upper levels, at the start of the scratch.
#[derive(Clone, Copy)]
pub(super) struct Sums {
    /// The most pieces in a factor of the products that are summed.
    pub(super) pieces: usize,
    /// Whether the program adds one more term to them, or reads them to finish.
    pub(super) are_open: bool,
    /// The pieces handed out so far.
    pub(super) used: u32,
}

pub(super) struct Multiplier<'a> {
    pub(super) writer: Writer,
    pub(super) shape: &'a Shape,
    pub(super) sums: Option<Sums>,
}

/// `b` may be the shorter.
pub(super) fn add(a: &[Pieces], b: &[Pieces]) -> Polynomial {
    let sums = a.iter().zip(b).map(|(a, b)| a ^ b);
    sums.chain(a[b.len()..].iter().cloned()).collect()
}

impl Multiplier<'_> {
    /// The most terms of each piece of an addend that a product of so many pieces takes into its leaves.
    pub(super) fn most_addends(&self, pieces: usize) -> usize {
        match pieces {
            _ if self.sums.is_some() => 0,
            1 => Leaves::MOST_ADDENDS,
            2 => 2,
            3 => 1,
            _ => 0,
        }
    }

    /// `a * b + addend`, in a buffer of its own. Each piece of a factor takes part in `uses`
    /// products, of which this is the first. There is no result while the sums are open.
    pub(super) fn multiply(
        &mut self,
        factors: [&mut [Pieces]; 2],
        uses: usize,
        addend: Polynomial,
    ) -> Option<u32> {
        let product = self.level(factors, uses, addend);
        if self.sums.is_some_and(|sums| sums.are_open) {
            return None;
        }
        let first = self.writer.reserve(2 * self.shape.padded());
        for (home, pieces) in (first..).step_by(self.shape.piece).zip(product) {
            if pieces.len() > 1 || !pieces.iter().all(|&only| self.writer.try_move(only, home)) {
                self.store(pieces, home);
            }
        }
        Some(first)
    }

    fn store(&mut self, pieces: Pieces, target: u32) {
        self.writer
            .leaf(vec![(Vec::from_iter(pieces), Some(target))]);
    }

    /// Replaces `pieces` by a new one, and gives the terms and the target of the line that makes it.
    fn replace(&mut self, pieces: &mut Pieces) -> Line {
        let target = self.writer.reserve(self.shape.piece);
        let terms = std::mem::replace(pieces, Pieces::from([target]));
        (Vec::from_iter(terms), Some(target))
    }

    fn level(
        &mut self,
        factors: [&mut [Pieces]; 2],
        uses: usize,
        addend: Polynomial,
    ) -> Polynomial {
        if self
            .sums
            .is_some_and(|sums| factors[0].len() <= sums.pieces)
        {
            return add(&self.summed(factors, uses), &addend);
        }
        let zero = vec![Pieces::new(); addend.len()];
        let is_short = addend
            .iter()
            .all(|pieces| pieces.len() <= self.most_addends(factors[0].len()));
        let (fused, left) = if is_short {
            (addend, zero)
        } else {
            (zero, addend)
        };
        let product = self.split(factors, uses, fused);
        let mut result = add(&product, &left);
        for (pieces, _) in result
            .iter_mut()
            .zip(product)
            .filter(|(_, own)| own.len() > 1)
        {
            let line = self.replace(pieces);
            self.writer.leaf(vec![line]);
        }
        result
    }

    /// The next of an inner product's sums. While they are open, it gains this product and reads as zero.
    fn summed(&mut self, factors: [&mut [Pieces]; 2], uses: usize) -> Polynomial {
        let (mut sums, piece) = (
            self.sums.take().expect("the caller saw them"),
            self.writer.piece,
        );
        let (first, count) = (sums.used, 2 * factors[0].len());
        sums.used += count as u32;
        let homes = (first..sums.used).map(|index| index * piece);
        let mut result: Polynomial = homes.clone().map(|home| Pieces::from([home])).collect();
        if sums.are_open {
            if factors[0].len() == 1 {
                let [a, b] = factors.map(|factor| self.factor(&mut factor[0], uses));
                let halves = homes.map(|home| (vec![home], Some(home)));
                self.writer.leaf([a, b].into_iter().chain(halves).collect());
            } else {
                let product = self.split(factors, uses, vec![Pieces::new(); count]);
                homes
                    .zip(add(&product, &result))
                    .for_each(|(home, pieces)| self.store(pieces, home));
            }
            result.fill(Pieces::new());
        }
        self.sums = Some(sums);
        result
    }

    /// The line that loads a factor. It also stores it, if that spares the later products enough loads.
    fn factor(&mut self, pieces: &mut Pieces, uses: usize) -> Line {
        if (pieces.len() - 1) * (uses - 1) >= 2 {
            self.replace(pieces)
        } else {
            (pieces.iter().copied().collect(), None)
        }
    }

    fn split(
        &mut self,
        [a, b]: [&mut [Pieces]; 2],
        uses: usize,
        mut sum: Polynomial,
    ) -> Polynomial {
        if a.len() == 1 {
            let factors = [a, b].map(|factor| self.factor(&mut factor[0], uses));
            let halves = [0, 1].map(|half| self.replace(&mut sum[half]));
            self.writer
                .leaf(factors.into_iter().chain(halves).collect());
            return sum;
        }
        let (len, parts) = (a.len(), self.shape.parts(a.len()));
        let size = len.div_ceil(parts);
        sum.resize(2 * parts * size, Pieces::new());
        let span = |first: usize, count: usize| first * size..(first + count) * size;
        let part = |i: usize| i * size..len.min((i + 1) * size);
        // U starts from the addend's two ends, which no other product reaches. Adding it to the sum
        // twice, once now and once finished, takes them out of the places between.
        let mut diagonal = vec![Pieces::new(); (parts + 1) * size];
        diagonal[span(0, 1)].clone_from_slice(&sum[span(0, 1)]);
        diagonal[span(parts, 1)].clone_from_slice(&sum[span(2 * parts - 1, 1)]);
        let spread = |sum: &mut Polynomial, diagonal: &Polynomial| {
            for i in 0..parts {
                let added = add(&sum[span(i, parts + 1)], diagonal);
                sum.splice(span(i, parts + 1), added);
            }
        };
        spread(&mut sum, &diagonal);
        for i in 0..parts {
            let (part, place) = (part(i), i * size..i * size + 2 * part(i).len());
            let factors = [&mut a[part.clone()], &mut b[part]];
            let product = self.level(factors, uses * parts, diagonal[place.clone()].to_vec());
            diagonal.splice(place, product);
        }
        spread(&mut sum, &diagonal);
        for j in 1..parts {
            for i in 0..j {
                let [mut a, mut b] =
                    [&*a, &*b].map(|factor| add(&factor[part(i)], &factor[part(j)]));
                let product = self.level([&mut a, &mut b], 1, sum[span(i + j, 2)].to_vec());
                sum.splice(span(i + j, 2), product);
            }
        }
        sum.truncate(2 * len);
        sum
    }
}
