//! The paper's Karatsuba formulas for a tower's steps, on unreduced polynomials in the scratch.
//!
//! The product of each pair of parts occurs in just one coefficient of the result. It starts from
//! the other terms of that coefficient, as far as its leaves can take them.

use super::karatsuba::{self, Multiplier, Pieces};
use super::rows::Row;
use super::writer::Writer;
use crate::levels::formula;
use crate::pending::{Constant, Pending, add, scaled};
use ext_basis_model::tower::StepKind;
use gf2_core::plan::{Region, Shifted, members};

pub(super) fn length(sum: &Pending) -> usize {
    sum.iter()
        .map(|term| (term.len + term.shift) as usize)
        .max()
        .unwrap_or(0)
}

/// The planes that add up to coefficient `i` of `sum`.
fn sources(sum: &Pending, i: u32) -> Vec<u32> {
    let source = |term: &Shifted| {
        i.checked_sub(term.shift)
            .filter(|&i| i < term.len)
            .map(|i| term.first + i)
    };
    sum.iter().filter_map(source).collect()
}

/// Adds up each of `sums` in a buffer of `len(sum)` planes, unless it is such a buffer already.
pub(super) fn store(
    writer: &mut Writer,
    sums: &[Pending],
    len: impl Fn(&Pending) -> usize,
) -> Vec<Shifted> {
    /// Short sums share their rows' groups. Long ones go one by one, and so free their terms sooner.
    const ROWS_AT_ONCE: usize = 32;
    let mut rows: Vec<Row> = Vec::new();
    let stored = |sum: &Pending| match (sum.first(), len(sum) as u32) {
        (Some(&only), len) if sum.len() == 1 && only.len == len && only.shift == 0 => only,
        (_, len) => {
            let first = writer.reserve(len as usize);
            rows.extend((0..len).map(|i| (first + i, sources(sum, i))));
            if rows.len() >= ROWS_AT_ONCE {
                writer.rows(Region::Scratch, Region::Scratch, std::mem::take(&mut rows));
            }
            Shifted {
                first,
                len,
                shift: 0,
            }
        }
    };
    let stored = sums.iter().map(stored).collect();
    writer.rows(Region::Scratch, Region::Scratch, rows);
    stored
}

pub(super) struct TowerMultiplier<'a> {
    pub(super) base: Multiplier<'a>,
    /// Planes in a product of two coefficients.
    pub(super) product_len: u32,
    /// Those products so far, by their first planes.
    pub(super) products: Vec<u32>,
}

impl TowerMultiplier<'_> {
    /// The coefficients of `a * b + addend`, of which each piece of a factor has `uses` products.
    pub(super) fn multiply(
        &mut self,
        steps: &[(StepKind, Constant)],
        [a, b]: [&mut [Pieces]; 2],
        uses: usize,
        addend: Vec<Pending>,
    ) -> Vec<Pending> {
        let Some(((kind, constant), below)) = steps.split_last() else {
            return vec![self.base_product([a, b], uses, &addend[0])];
        };
        let (formula, size) = (formula(*kind), a.len() / kind.degree());
        let zero = vec![Pending::new(); constant.len()];
        let part = |index: usize| index * size..(index + 1) * size;
        let mut products = Vec::new();
        for i in 0..kind.degree() {
            let factors = [&mut a[part(i)], &mut b[part(i)]];
            products.push(self.sub_product(below, factors, uses * kind.degree(), zero.clone()));
        }
        let mut result = Vec::new();
        for (&(plain, by_constant), addend) in formula.results.iter().zip(addend.chunks(zero.len()))
        {
            let with = |set: u32, start: Vec<Pending>, this: &mut Self| {
                let (singles, pairs): (Vec<_>, Vec<_>) =
                    members(set).partition(|&j| j < products.len());
                let start = singles
                    .iter()
                    .fold(start, |sum, &j| add(&sum, &products[j]));
                pairs.iter().fold(start, |start, &j| {
                    let set = formula.factors[j];
                    let (i, j) = (set.trailing_zeros() as usize, set.ilog2() as usize);
                    let [mut a, mut b] =
                        [&*a, &*b].map(|factor| karatsuba::add(&factor[part(i)], &factor[part(j)]));
                    this.sub_product(below, [&mut a, &mut b], 1, start)
                })
            };
            let by_constant = scaled(constant, &with(by_constant, zero.clone(), self));
            result.extend(with(plain, add(addend, &by_constant), self));
        }
        result
    }

    /// Like [`multiply`](Self::multiply), but stores the result where its terms would cost more to
    /// carry upwards.
    fn sub_product(
        &mut self,
        steps: &[(StepKind, Constant)],
        factors: [&mut [Pieces]; 2],
        uses: usize,
        addend: Vec<Pending>,
    ) -> Vec<Pending> {
        if matches!(steps, [] | [(StepKind::Quadratic, _)]) {
            return self.multiply(steps, factors, uses, addend);
        }
        let product = self.multiply(steps, factors, uses, vec![Pending::new(); addend.len()]);
        let stored = store(&mut self.base.writer, &add(&product, &addend), length);
        // An empty sum has no planes to read.
        stored
            .into_iter()
            .map(|sum| Pending::from_iter((sum.len > 0).then_some(sum)))
            .collect()
    }

    fn base_product(
        &mut self,
        factors: [&mut [Pieces]; 2],
        uses: usize,
        addend: &Pending,
    ) -> Pending {
        let shape = self.base.shape;
        let is_aligned =
            |term: &&Shifted| term.shift == 0 && self.products.binary_search(&term.first).is_ok();
        let most = self.base.most_addends(shape.pieces());
        let fused: Pending = addend
            .iter()
            .filter(is_aligned)
            .take(most)
            .copied()
            .collect();
        let pieces = |index: usize| {
            let piece = |term: &Shifted| term.first + (index * shape.piece) as u32;
            fused.iter().map(piece).collect()
        };
        let mut sum = addend ^ &fused;
        if let Some(first) =
            self.base
                .multiply(factors, uses, (0..2 * shape.pieces()).map(pieces).collect())
        {
            self.products.push(first);
            sum.insert(Shifted {
                first,
                len: self.product_len,
                shift: 0,
            });
        }
        sum
    }
}
