//! Polynomials and many points: the polynomial with given roots, evaluation and interpolation.
//!
//! The points are cut into *leaves*, and a tree multiplies up the leaves' polynomials Π (t + xᵢ). Evaluation takes the
//! fraction f / P down that tree, as Bernstein's scaled remainder tree does, so it divides only once. Interpolation adds up
//! the fractions wᵢ / (t + xᵢ) on the way up.
//!
//! A node of d points takes d coefficients in each array, at the place of those points. Its polynomial is monic, and is kept
//! as its *tail*, without the leading one. Its fraction is kept as the terms from t⁻ᵈ to t⁻¹.

use super::coefficients::Coefficients;
use crate::algorithms::take;
use gf2_core::plan;

/// The points in a leaf.
const LEAF: usize = 32;
/// The coefficients or points up to which Horner's rule on all points at once is faster than a tree.
const MOST_FOR_HORNER: usize = 448;
/// The points below which each is taken alone, with the runs along the coefficients.
const FEW_POINTS: usize = 8;

/// The levels of the tree of `count` points.
pub(super) const fn levels(count: usize) -> usize {
    (usize::BITS - count.div_ceil(LEAF).saturating_sub(1).leading_zeros()) as usize + 1
}

/// Takes a node's part of some values, the tails of its two children, and scratch.
type OnParent = fn(&Coefficients, &mut [u64], [&[u64]; 2], &mut [u64]);

/// The polynomials of all nodes, for at least one point.
struct Tree<'a> {
    field: &'a Coefficients<'a>,
    points: &'a [u64],
    /// Each level is as long as the points. The leaves come first.
    levels: &'a [u64],
}

impl<'a> Tree<'a> {
    /// Builds the tree, and returns the rest of the scratch.
    #[cfg_attr(not(feature = "std"), inline)]
    fn new(
        field: &'a Coefficients<'a>,
        points: &'a [u64],
        scratch: &'a mut [u64],
    ) -> (Self, &'a mut [u64]) {
        let (count, leaf) = (field.count(points), LEAF * field.words);
        let (all, scratch) = field.zeros(levels(count) * count, scratch);
        let mut each = all.chunks_mut(points.len());
        let mut below = each.next().expect("a tree has leaves");
        for (tail, roots) in below.chunks_mut(leaf).zip(points.chunks(leaf)) {
            write_leaf(field, roots, tail, scratch);
        }
        for (level, nodes) in each.enumerate() {
            let child = leaf << level;
            for (tail, children) in nodes.chunks_mut(2 * child).zip(below.chunks(2 * child)) {
                let (left, right) = children.split_at(child.min(children.len()));
                // (tⁱ + left)(tʲ + right), without tⁱ⁺ʲ.
                add_times_monic(field, tail, left, right, scratch);
                field.add(&mut tail[left.len()..], right);
            }
            below = nodes;
        }
        let tree = Self {
            field,
            points,
            levels: all,
        };
        (tree, scratch)
    }

    /// The tail of the polynomial of all points.
    #[inline]
    fn root(&self) -> &'a [u64] {
        &self.levels[self.levels.len() - self.points.len()..]
    }

    /// Calls `work` for each node just above `level` that has two children.
    #[cfg_attr(not(feature = "std"), inline)]
    fn for_each_parent(
        &self,
        level: usize,
        values: &mut [u64],
        scratch: &mut [u64],
        work: OnParent,
    ) {
        let child = (LEAF * self.field.words) << level;
        let tails = &self.levels[level * values.len()..][..values.len()];
        for (node, children) in values.chunks_mut(2 * child).zip(tails.chunks(2 * child)) {
            if let Some((left, right @ [_, ..])) = children.split_at_checked(child) {
                work(self.field, node, [left, right], scratch);
            }
        }
    }

    /// Sets `values` to those of `polynomial` at the points.
    #[cfg_attr(not(feature = "std"), inline)]
    fn evaluate(&self, polynomial: &[u64], values: &mut [u64], scratch: &mut [u64]) {
        let (field, len, leaf) = (self.field, values.len(), LEAF * self.field.words);
        // The terms of the fraction are the lowest of the quotient of f·tᵈ.
        let (shifted, rest) = field.zeros(field.count(values) + field.count(polynomial), scratch);
        shifted[len..].copy_from_slice(polynomial);
        field.divide(shifted, self.root(), rest);
        values.fill(0);
        field.add(values, &shifted[len..]);
        for level in (0..levels(field.count(values)) - 1).rev() {
            // A child's fraction is its parent's times the polynomial of the other child.
            self.for_each_parent(
                level,
                values,
                scratch,
                |field, node, [left, right], scratch| {
                    let ([fraction], scratch) = take(scratch, node.len());
                    fraction.copy_from_slice(node);
                    let (for_left, for_right) = node.split_at_mut(left.len());
                    for (child, other) in [(for_left, right), (for_right, left)] {
                        child.copy_from_slice(&fraction[..child.len()]);
                        field.add_part_of_product(child, [fraction, other], other.len(), scratch);
                    }
                },
            );
        }
        let leaves = self.levels[..len]
            .chunks(leaf)
            .zip(self.points.chunks(leaf));
        for ((tail, points), values) in leaves.zip(values.chunks_mut(leaf)) {
            let ([remainder], scratch) = take(scratch, tail.len());
            write_numerator(field, values, tail, remainder, scratch);
            evaluate_by_horner(field, remainder, points, values);
        }
    }

    /// Replaces the weights wᵢ by the numerator of the sum of all wᵢ / (t + xᵢ).
    #[inline]
    fn add_fractions(&self, weights: &mut [u64], scratch: &mut [u64]) {
        let (field, len, leaf) = (self.field, weights.len(), LEAF * self.field.words);
        let leaves = self.levels[..len]
            .chunks(leaf)
            .zip(self.points.chunks(leaf));
        for ((tail, points), weights) in leaves.zip(weights.chunks_mut(leaf)) {
            // The term t⁻ᵏ⁻¹ of the sum is the sum of all wᵢ·xᵢᵏ.
            let ([fraction], scratch) = take(scratch, tail.len());
            for term in fraction.rchunks_mut(field.words) {
                plan::sum_of_all(weights, term);
                field.multiply_each(weights, points);
            }
            write_numerator(field, fraction, tail, weights, scratch);
        }
        for level in 0..levels(field.count(weights)) - 1 {
            self.for_each_parent(
                level,
                weights,
                scratch,
                |field, node, [left, right], scratch| {
                    let (sum, scratch) = field.zeros(field.count(node), scratch);
                    let (of_left, of_right) = node.split_at(left.len());
                    add_times_monic(field, sum, of_left, right, scratch);
                    add_times_monic(field, sum, of_right, left, scratch);
                    node.copy_from_slice(sum);
                },
            );
        }
    }
}

/// Writes the tail of the polynomial with these roots to `tail`, which is zero, one root at a time.
#[inline]
fn write_leaf(field: &Coefficients, roots: &[u64], tail: &mut [u64], scratch: &mut [u64]) {
    // The product so far lies at the end, so that multiplying it by t moves nothing.
    let (words, len) = (field.words, roots.len());
    let ([product, old], _) = take(scratch, len + words);
    product.fill(0);
    product[len..].copy_from_slice(field.one);
    for first in (0..len).step_by(words).rev() {
        let old = &mut old[..len - first];
        old.copy_from_slice(&product[first + words..]);
        field.add_scaled(&mut product[first..], &roots[first..], old);
    }
    tail.copy_from_slice(&product[..len]);
}

/// Adds the product of `factor` and the monic polynomial with this `tail` to `sum`.
#[cfg_attr(not(feature = "std"), inline)]
fn add_times_monic(
    field: &Coefficients,
    sum: &mut [u64],
    factor: &[u64],
    tail: &[u64],
    scratch: &mut [u64],
) {
    field.add_product(sum, factor, tail, scratch);
    field.add(&mut sum[tail.len()..], factor);
}

/// Writes the numerator of a node's fraction, which is the whole part of its product by the node's polynomial.
#[cfg_attr(not(feature = "std"), inline)]
fn write_numerator(
    field: &Coefficients,
    fraction: &[u64],
    tail: &[u64],
    numerator: &mut [u64],
    scratch: &mut [u64],
) {
    numerator.copy_from_slice(fraction);
    field.add_part_of_product(numerator, [fraction, tail], tail.len(), scratch);
}

#[cfg_attr(not(feature = "std"), inline)]
fn evaluate_by_horner(
    field: &Coefficients,
    polynomial: &[u64],
    points: &[u64],
    values: &mut [u64],
) {
    // So many points and their values stay in the first cache.
    let run = 1024usize.div_ceil(field.words) * field.words;
    values.fill(0);
    for (values, points) in values.chunks_mut(run).zip(points.chunks(run)) {
        for (step, coefficient) in polynomial.rchunks(field.words).enumerate() {
            if step > 0 {
                field.multiply_each(values, points);
            }
            plan::add_to_all(values, coefficient);
        }
    }
}

/// Sets `value` to that of a polynomial that is not empty at one point. Each step folds the upper half onto the lower.
#[inline]
fn evaluate_by_folding(
    field: &Coefficients,
    polynomial: &[u64],
    point: &[u64],
    value: &mut [u64],
    scratch: &mut [u64],
) {
    let (words, steps) = (
        field.words,
        field.count(polynomial).next_power_of_two().ilog2(),
    );
    let ([mut folded], scratch) = take(scratch, polynomial.len());
    folded.copy_from_slice(polynomial);
    // The point to the powers 1, 2, 4, ….
    let squares = &mut scratch[..(steps as usize + 1) * words];
    squares[..words].copy_from_slice(point);
    for step in 1..steps as usize {
        let (known, next) = squares[(step - 1) * words..].split_at_mut(words);
        field.square_each(&mut next[..words], known);
    }
    for step in (0..steps as usize).rev() {
        let (low, high) = folded.split_at_mut(words << step);
        field.add_scaled(low, &squares[step * words..], high);
        folded = low;
    }
    value.copy_from_slice(folded);
}

impl Coefficients<'_> {
    /// Writes the monic polynomial with these roots to `polynomial`, which has one more coefficient.
    #[cfg_attr(not(feature = "std"), inline)]
    pub(super) fn write_from_roots(
        &self,
        roots: &[u64],
        polynomial: &mut [u64],
        scratch: &mut [u64],
    ) {
        let (tail, leading) = polynomial.split_at_mut(roots.len());
        leading.copy_from_slice(self.one);
        if !roots.is_empty() {
            tail.copy_from_slice(Tree::new(self, roots, scratch).0.root());
        }
    }

    /// Sets `values` to those of `polynomial` at `points`.
    #[cfg_attr(not(feature = "std"), inline)]
    pub(super) fn evaluate(
        &self,
        polynomial: &[u64],
        points: &[u64],
        values: &mut [u64],
        scratch: &mut [u64],
    ) {
        let (words, len, count) = (self.words, self.count(polynomial), self.count(points));
        if count < FEW_POINTS && len > LEAF * count {
            for (point, value) in points.chunks(words).zip(values.chunks_mut(words)) {
                evaluate_by_folding(self, polynomial, point, value, scratch);
            }
        } else if len.min(count) <= MOST_FOR_HORNER {
            evaluate_by_horner(self, polynomial, points, values);
        } else {
            // A tree gains nothing from more points than the polynomial has coefficients.
            let group = len.next_power_of_two() * words;
            for (points, values) in points.chunks(group).zip(values.chunks_mut(group)) {
                let (tree, scratch) = Tree::new(self, points, scratch);
                tree.evaluate(polynomial, values, scratch);
            }
        }
    }

    /// Replaces the `values` at `points`, of which there is at least one, by the coefficients of the polynomial through
    /// them. Returns the first inverse of Lagrange's denominators, which is zero if a point is repeated, as is the result.
    #[cfg_attr(not(feature = "std"), inline)]
    pub(super) fn interpolate<'s>(
        &self,
        points: &[u64],
        values: &mut [u64],
        scratch: &'s mut [u64],
    ) -> &'s [u64] {
        let ([denominators], scratch) = take(scratch, points.len());
        let (tree, scratch) = Tree::new(self, points, scratch);
        // The denominators are the values of the derivative of the root's polynomial.
        let ([derivative], rest) = take(scratch, points.len());
        plan::differentiate(
            8 * self.words,
            plan::as_bytes(tree.root()),
            plan::as_bytes_mut(derivative),
        );
        if self.count(points) % 2 == 1 {
            derivative[points.len() - self.words..].copy_from_slice(self.one);
        }
        if self.count(points) <= MOST_FOR_HORNER {
            evaluate_by_horner(self, derivative, points, denominators);
        } else {
            tree.evaluate(derivative, denominators, rest);
        }
        self.invert_all(denominators, scratch);
        self.multiply_each(values, denominators);
        tree.add_fractions(values, scratch);
        &denominators[..self.words]
    }
}
