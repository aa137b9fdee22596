//! The plans of the kernels that invert one value.
//!
//! Write β(k) for a^(2ᵏ - 1). Then β(j + k) = β(j)^(2ᵏ)·β(k), and the inverse is β(m - 1)²: Itoh and Tsujii's method.

use super::Binding;
use super::polynomial::{aes_maps, lazy, prepared, squarings};
use crate::heap::IntoStore;
use crate::tables::dense;
use ext_basis_model::algebra::{Bits, Quotient};
use ext_basis_model::tower::Level;
use gf2_core::Block;
use gf2_core::plan::{Chain, ChainStep, InverseTable};

/// The table of all inverses in `level`, if its elements fit a byte.
pub(super) fn table(level: &Level) -> Option<InverseTable> {
    let degree = Some(level.degree).filter(|&degree| degree <= InverseTable::MOST_DEGREE)?;
    let (order, number) = ((1 << degree) - 1, |bits: &Bits| {
        bits.to_words(1)[0] as usize
    });
    // The powers of a primitive element list all the others, and the list read backwards has their inverses.
    let powers_of = |base: u64| {
        let images: Vec<usize> = level
            .mul_matrix(&Bits::from_words(&[base]))
            .images()
            .iter()
            .map(number)
            .collect();
        let times_base = |power: usize| {
            (0..degree)
                .filter(|i| power >> i & 1 == 1)
                .fold(0, |sum, i| sum ^ images[i])
        };
        let one = number(&level.one);
        std::iter::successors(Some(one), |&power| {
            Some(times_base(power)).filter(|&next| next != one)
        })
        .collect::<Vec<_>>()
    };
    let powers = (1..).map(powers_of).find(|powers| powers.len() == order)?;
    let mut inverses = vec![Block::ZERO; (order + 1).div_ceil(64)];
    for (exponent, &power) in powers.iter().enumerate() {
        let inverse = powers[(order - exponent) % order] as u64;
        Block::as_words_mut(&mut inverses)[power / 8] |= inverse << (power % 8 * 8);
    }
    Some(InverseTable {
        inverses: inverses.into_store(),
        aes: aes_maps(level),
    })
}

/// Whether one kernel runs the whole chain of an inverse. Such kernels are the slowest of all to compile, so a run-time
/// field has them only up to two words, where a call for each product would add a third.
pub(super) fn has_chain(words: usize, binding: Binding) -> bool {
    match binding {
        Binding::Constant => words <= Chain::MOST_WORDS,
        Binding::RunTime => words <= 2,
    }
}

/// The chain that inverts in the polynomial basis `field`.
pub(super) fn chain(field: &Quotient, binding: Binding) -> Chain {
    let degree = field.degree();
    let (modulus, lazy) = match lazy(field.modulus()).filter(|_| binding == Binding::Constant) {
        Some((multiple, lazy)) => (multiple, Some(lazy)),
        None => (field.modulus().clone(), None),
    };
    let aligned = modulus.bit_len() - 1;
    let costs = Costs::of(
        degree.div_ceil(64),
        modulus.slice(0, aligned).bit_len() <= 64,
    );
    let draft = Draft::of(degree, costs);
    let table = |&count: &usize| dense(&squarings(field, count, aligned));
    Chain {
        tables: draft
            .runs
            .iter()
            .map(table)
            .collect::<Vec<_>>()
            .into_store(),
        modulus: prepared(&modulus, binding),
        lazy,
        steps: draft.steps.into_store(),
    }
}

/// The cycles that each operation of a chain waits for the last, with AVX2.
#[derive(Clone, Copy)]
struct Costs {
    product: usize,
    square: usize,
    application: usize,
    /// The part of an application in which the CPU could already start another.
    latency: usize,
    /// What a table's share of the cache is worth.
    table: usize,
}

impl Costs {
    /// A tail of one word reduces by carry-less products that wait for each other, and a longer one by shifts.
    fn of(words: usize, has_short_tail: bool) -> Self {
        let [product, by_shifts, by_products, application, table] = match words {
            1 => [12, 12, 12, 36, 0],
            2 => [17, 9, 16, 75, 10],
            3 => [30, 13, 22, 130, 30],
            _ => [36, 16, 28, 190, 70],
        };
        let square = if has_short_tail {
            by_products
        } else {
            by_shifts
        };
        Self {
            product,
            square,
            application,
            latency: 25,
            table,
        }
    }
}

/// The first steps of a chain.
#[derive(Clone, Default)]
struct Draft {
    steps: Vec<ChainStep>,
    /// The number of squarings that each table does.
    runs: Vec<usize>,
    cost: usize,
}

impl Draft {
    /// The whole chain for an inverse at this degree.
    fn of(degree: usize, costs: Costs) -> Self {
        if degree >= 4 && degree.is_power_of_two() {
            return by_norms(degree, costs);
        }
        let target = (degree - 1).max(1);
        let mut draft = if degree <= 64 {
            by_bits(target, costs)
        } else {
            by_factors(target, costs)
        };
        let last = draft.steps.last().map_or(0, |step| step.result);
        draft.push(1, (last, None, last), 1, costs);
        draft
    }

    /// Adds the step `value[result] = value[operand]^(2^count) * value[factor]`, which will be done `repeats` times.
    /// It squares one by one, by the last table, or by a table of its own: whichever costs least.
    fn push(
        &mut self,
        count: usize,
        (operand, factor, result): (usize, Option<usize>, usize),
        repeats: usize,
        costs: Costs,
    ) {
        let cost = |run: usize| count / run * costs.application + count % run * costs.square;
        let last = self
            .runs
            .last()
            .map(|&run| (repeats * cost(run), Some(run)));
        let options = [
            (repeats * count * costs.square, None),
            (repeats * costs.application + costs.table, Some(count)),
        ];
        let (_, run) = last
            .into_iter()
            .chain(options)
            .min_by_key(|&(cost, _)| cost)
            .expect("there are options");
        if let Some(run) = run.filter(|run| self.runs.last() != Some(run)) {
            self.runs.push(run);
            self.cost += costs.table;
        }
        let (applications, squarings) = run.map_or((0, count), |run| (count / run, count % run));
        self.cost += applications * costs.application + squarings * costs.square + costs.product;
        let table = self.runs.len().saturating_sub(1);
        let operand = Some(operand)
            .filter(|&operand| self.steps.last().is_some_and(|last| last.result != operand));
        self.steps.push(ChainStep {
            operand,
            table,
            applications,
            squarings,
            factor,
            result,
        });
    }
}

/// The chain for a degree that is a power of two. A value times its conjugate lies in the subfield of half the degree.
/// Repeating that ends at one, so the inverse is the product of all the conjugates. Only one run of squarings is needed
/// for each halving, and the products of the conjugates are off the path that each step waits for.
fn by_norms(degree: usize, costs: Costs) -> Draft {
    // The value 0 is the norm so far, 1 its conjugate, and 2 the product of the conjugates.
    let mut draft = Draft::default();
    for halvings in 1..=degree.ilog2() {
        let (half, conjugate) = (degree >> halvings, if halvings == 1 { 2 } else { 1 });
        draft.push(half, (0, None, conjugate), 1, costs);
        if half > 1 {
            draft.push(0, (conjugate, Some(0), 0), 1, costs);
        }
        if halvings > 1 {
            draft.push(0, (1, Some(2), 2), 1, costs);
        }
    }
    draft
}

/// The chain to β(`target`) that doubles one value, and takes it into another at each bit of `target`. The two do not
/// wait for each other. That suits one word, whose operations are too short to keep the CPU busy alone.
fn by_bits(target: usize, costs: Costs) -> Draft {
    let (mut draft, lowest) = (Draft::default(), target.trailing_zeros());
    // The value 0 doubles up to the lowest set bit, and from there on is the total, while the value 1 doubles.
    for bit in 0..=target.ilog2() {
        let power = usize::from(bit > lowest);
        if bit > lowest && target >> bit & 1 == 1 {
            draft.push(1 << bit, (0, Some(1), 0), 1, costs);
        }
        if bit < target.ilog2() {
            draft.push(
                1 << bit,
                (power, Some(power), usize::from(bit >= lowest)),
                1,
                costs,
            );
        }
    }
    draft
}

/// The cheapest chain to β(`target`) whose steps add one to the exponent, or multiply it by 2 or 3. Those few steps give
/// every degree a short chain, with few tables.
fn by_factors(target: usize, costs: Costs) -> Draft {
    // The value 0 stays the input, 1 is the latest power, and 2 is β(2k) on the way from β(k) to β(3k).
    let mut best = vec![Draft::default(); 2];
    for exponent in 2..=target {
        let mut increased = best[exponent - 1].clone();
        increased.push(1, (1, Some(0), 1), 1, costs);
        let mut options = vec![increased];
        if exponent % 2 == 0 {
            let mut doubled = best[exponent / 2].clone();
            doubled.push(exponent / 2, (1, Some(1), 1), 1, costs);
            options.push(doubled);
        }
        if exponent % 3 == 0 {
            let (third, mut in_turn) = (exponent / 3, best[exponent / 3].clone());
            in_turn.push(third, (1, Some(1), 2), 2, costs);
            // With a second table, the second run of squarings need not wait for the first.
            let mut at_once = in_turn.clone();
            in_turn.push(third, (2, Some(1), 1), 1, costs);
            at_once.push(2 * third, (1, Some(2), 1), 1, costs);
            let has_table = at_once
                .steps
                .last()
                .is_some_and(|step| step.applications > 0);
            at_once.cost -= costs.product + if has_table { costs.latency } else { 0 };
            options.extend([in_turn, at_once]);
        }
        best.extend(options.into_iter().min_by_key(|draft| draft.cost));
    }
    best.swap_remove(target)
}

#[cfg(test)]
mod tests {
    use super::{Costs, Draft};

    /// Follows each chain on exponents, modulo a prime. The chain must give 2ᵐ - 2 as an integer, or 2 for GF(2).
    #[test]
    fn every_chain_ends_at_the_exponent_of_the_inverse() {
        const PRIME: u64 = 1_000_000_007;
        let doubled = |exponent: u64, times: usize| {
            (0..times).fold(exponent, |exponent, _| 2 * exponent % PRIME)
        };
        for (degree, has_short_tail) in
            (1..=256_usize).flat_map(|degree| [(degree, false), (degree, true)])
        {
            let draft = Draft::of(degree, Costs::of(degree.div_ceil(64), has_short_tail));
            let (mut values, mut last) = ([1; 3], 1);
            for step in &draft.steps {
                let squarings =
                    draft.runs.get(step.table).unwrap_or(&0) * step.applications + step.squarings;
                let raised = doubled(
                    step.operand.map_or(last, |operand| values[operand]),
                    squarings,
                );
                last = (raised + step.factor.map_or(0, |factor| values[factor])) % PRIME;
                values[step.result] = last;
            }
            assert_eq!(
                (last + 2) % PRIME,
                doubled(1, degree.max(2)),
                "at degree {degree}"
            );
        }
    }
}
