//! How sparse a basis is: the measures of Ezome and Sall.
//!
//! For a basis b, entry (i, j) of the table Tₖ is coordinate k of bᵢ·bⱼ. The density is the number
//! of ones in all tables together. [`table_counts`] and [`density`] follow the paper's formulas and
//! serve every field; their `_by_counting` twins write the tables out.
//!
//! Measuring handles public data only, and takes time that depends on it.

mod blocks;
mod normal;
mod objective;

pub use objective::Objective;

use crate::algebra::{Bits, Matrix};
use crate::tower::{BaseKind, Level, Tower};
use normal::NormalBase;
use std::collections::BTreeMap;
use std::fmt;

/// The greatest degree at which all tables are counted one by one. The time grows as m⁴.
pub const MAX_COUNTED_DEGREE: usize = 1024;

/// The field's degree is above [`MAX_COUNTED_DEGREE`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooLargeToCount {
    degree: usize,
}

impl fmt::Display for TooLargeToCount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let degree = self.degree;
        write!(
            f,
            "tables are counted entry by entry up to degree {MAX_COUNTED_DEGREE}, not {degree}"
        )
    }
}

impl std::error::Error for TooLargeToCount {}

/// The multiplication table of the tower's base, if that is normal: image i is α·α^(2ⁱ).
pub fn multiplication_table(tower: &Tower) -> Option<Matrix> {
    let base = &tower.bottom().levels[0];
    tower
        .bottom()
        .base
        .is_normal()
        .then(|| base.mul_matrix(&base.generator))
}

/// The number of ones in the [`multiplication_table`].
pub fn weight(tower: &Tower) -> Option<u64> {
    multiplication_table(tower).map(|table| table.weight() as u64)
}

/// Σ wt(α·α^(2ⁱ)·α^(2ʲ)) over all i and j, if the tower's base is normal.
pub fn cross_sum(tower: &Tower) -> Option<u64> {
    multiplication_table(tower).map(|table| NormalBase::new(table).cross_sum())
}

/// The number of ones in each table Tₖ.
pub fn table_counts(tower: &Tower) -> Vec<u64> {
    let (floor, normal) = (blocks::floor(tower), normal_floor(tower));
    let base = &floor.levels[0];
    let mut counts = vec![0; tower.top().degree];
    for (factor, uses) in blocks::base_factors(tower, &tower.top().one) {
        let block = match &normal {
            Some(normal) if factor == base.one => vec![normal.weight(); base.degree],
            Some(normal) => normal.block_counts(&base.mul_matrix(&factor)),
            None => plain_block_counts(floor, factor),
        };
        for (first_table, times) in uses {
            for (count, ones) in counts[first_table..].iter_mut().zip(&block) {
                *count += times * ones;
            }
        }
    }
    counts
}

/// The number of ones in all tables.
pub fn density(tower: &Tower) -> u64 {
    BlockSums::new(tower).of(tower, &tower.top().one)
}

/// The sums S(c) = Σ wt(c·bᵢ·bⱼ) in towers over one base, whose own sums it remembers.
pub struct BlockSums {
    normal: Option<NormalBase>,
    known: BTreeMap<Bits, u64>,
}

impl BlockSums {
    /// The sums over the base of `tower`.
    pub fn new(tower: &Tower) -> BlockSums {
        BlockSums {
            normal: normal_floor(tower),
            known: BTreeMap::new(),
        }
    }

    /// S(`factor`) at the top of `tower`, which has the base that this was made for.
    pub fn of(&mut self, tower: &Tower, factor: &Bits) -> u64 {
        let factors = blocks::base_factors(tower, factor).into_iter();
        factors
            .map(|(factor, uses)| {
                uses.values().sum::<u64>() * self.in_base(blocks::floor(tower), factor)
            })
            .sum()
    }

    fn in_base(&mut self, floor: &Tower, factor: Bits) -> u64 {
        let base = &floor.levels[0];
        let Some(normal) = &self.normal else {
            return plain_block_counts(floor, factor).iter().sum();
        };
        // Conjugate factors have the same sum, and that of α has more symmetry to use.
        let conjugates = (1..base.degree).map(|k| factor.rotate(k, base.degree));
        let least = conjugates.fold(factor.clone(), Ord::min);
        *self
            .known
            .entry(least)
            .or_insert_with(|| match factor.weight() {
                ones if ones == base.degree => base.degree as u64 * normal.weight(),
                1 => normal.cross_sum(),
                _ => normal.block_counts(&base.mul_matrix(&factor)).iter().sum(),
            })
    }
}

fn normal_floor(tower: &Tower) -> Option<NormalBase> {
    blocks::floor(tower)
        .base
        .is_normal()
        .then(|| multiplication_table(tower))?
        .map(NormalBase::new)
}

/// For each k, the number of pairs (i, j) such that `factor`·bᵢ·bⱼ has bit k, in a base that is not normal.
fn plain_block_counts(floor: &Tower, mut factor: Bits) -> Vec<u64> {
    let (base, n) = (&floor.levels[0], floor.levels[0].degree);
    if floor.base == BaseKind::Foreign {
        let times_factor = base.mul_matrix(&factor);
        return tables(base)
            .map(|table| times_factor.then(&table).weight() as u64)
            .collect();
    }
    let mut counts = vec![0; n];
    for sum in 0..2 * n - 1 {
        let pairs = (n - sum.abs_diff(n - 1)) as u64;
        factor.ones().for_each(|k| counts[k] += pairs);
        factor = base.quotient.mul_x(&factor);
    }
    counts
}

/// The table Tₖ, which is symmetric, or `None` if k is not below the degree.
pub fn table(level: &Level, k: usize) -> Option<Matrix> {
    tables(level).nth(k)
}

/// The tables T₀, T₁, …, each made when it is asked for. Skipping one costs nothing.
pub fn tables(level: &Level) -> ProductTables<'_> {
    // In the power basis, coordinate k of xⁱ·xʲ depends on i + j alone.
    let m = level.degree;
    let powers = std::iter::successors(Some(Bits::unit(0)), |a| Some(level.quotient.mul_x(a)));
    let powers = Matrix::from_images(m, powers.take(2 * m - 1).collect());
    ProductTables {
        to_power: &level.to_power,
        transposed: level.to_power.transpose(),
        sequences: powers.then(&level.from_power).transpose(),
        remaining: 0..m,
    }
}

/// The iterator of [`tables`].
#[derive(Clone, Debug)]
pub struct ProductTables<'a> {
    to_power: &'a Matrix,
    transposed: Matrix,
    /// Bit s of image k is coordinate k of xˢ.
    sequences: Matrix,
    remaining: std::ops::Range<usize>,
}

impl Iterator for ProductTables<'_> {
    type Item = Matrix;

    fn next(&mut self) -> Option<Matrix> {
        self.nth(0)
    }

    fn nth(&mut self, skipped: usize) -> Option<Matrix> {
        let (m, sequence) = (
            self.to_power.inputs(),
            &self.sequences.images()[self.remaining.nth(skipped)?],
        );
        let hankel = Matrix::from_images(m, (0..m).map(|i| sequence.slice(i, m)).collect());
        Some(self.to_power.then(&hankel).then(&self.transposed))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.remaining.size_hint()
    }
}

impl ExactSizeIterator for ProductTables<'_> {}

/// The number of ones in each table Tₖ, from the tables themselves.
pub fn table_counts_by_counting(level: &Level) -> Result<Vec<u64>, TooLargeToCount> {
    if level.degree > MAX_COUNTED_DEGREE {
        return Err(TooLargeToCount {
            degree: level.degree,
        });
    }
    Ok(tables(level).map(|table| table.weight() as u64).collect())
}

/// The number of ones in all tables, from the tables themselves.
pub fn density_by_counting(level: &Level) -> Result<u64, TooLargeToCount> {
    Ok(table_counts_by_counting(level)?.iter().sum())
}
