//! Many expressions at once: those with the same steps take one lane each of a bit-sliced batch.

use super::{BALANCED, Expression, ONLY_ELEMENTS, Step};
use ext_basis::{Block, Element, Error, Field, Sliced};
use std::collections::HashMap;

/// What [`Expression::evaluate`] gives for each expression, computed on the bit-sliced kernels.
pub fn evaluate_sliced(field: &Field, expressions: &[Expression]) -> Vec<Result<Element, Error>> {
    let mut results = vec![Ok(field.zero()); expressions.len()];
    for batch in batches(expressions) {
        let lanes: Vec<&Expression> = batch.iter().map(|&index| &expressions[index]).collect();
        let mut failures = vec![None; lanes.len()];
        let values = run(field, &lanes, &mut failures).map(|values| values.to_elements());
        for (lane, index) in batch.into_iter().enumerate() {
            results[index] = match (failures[lane], &values) {
                (Some(error), _) | (None, &Err(error)) => Err(error),
                (None, Ok(values)) => Ok(values[lane].clone()),
            };
        }
    }
    results
}

/// The indices of the expressions that run together.
fn batches(expressions: &[Expression]) -> Vec<Vec<usize>> {
    let mut by_steps: HashMap<&[Step], Vec<usize>> = HashMap::new();
    for (index, expression) in expressions.iter().enumerate() {
        by_steps.entry(&expression.steps).or_default().push(index);
    }
    let batches = by_steps
        .values()
        .flat_map(|indices| indices.chunks(Block::BITS));
    batches.map(<[usize]>::to_vec).collect()
}

/// Runs the steps that all `lanes` share, and notes each lane's first failure.
fn run(
    field: &Field,
    lanes: &[&Expression],
    failures: &mut [Option<Error>],
) -> Result<Sliced, Error> {
    let mut fail = |mask: Vec<u64>, error| {
        for (lane, failure) in failures.iter_mut().enumerate() {
            *failure = failure.or(bit(&mask, lane).then_some(error));
        }
    };
    let splat = |value| Sliced::splat(&value, lanes.len());
    let (mut literals, mut exponents, mut counts) = (0.., 0.., 0..);
    let mut stack: Vec<Sliced> = Vec::new();
    for step in &lanes[0].steps {
        let mut pop = || stack.pop().expect(BALANCED);
        let values = match step {
            Step::Push => {
                let literals = column(lanes, &mut literals, |lane| &lane.literals);
                Sliced::new(field, &literals)?
            }
            Step::Add => (pop() + pop())?,
            Step::Mul => (pop() * pop())?,
            Step::Invert => {
                let values = pop();
                fail(values.is_zero(), Error::DivisionByZero);
                values.invert_or_zero()
            }
            Step::Square => pop().square(),
            Step::Sqrt => pop().sqrt(),
            Step::Trace => splat(field.zero())?.select(&splat(field.one())?, &pop().trace())?,
            Step::Solve => {
                let values = pop();
                fail(values.trace(), Error::NoSolution);
                values.solve_or_zero()
            }
            Step::Pow => pow_each(
                &pop(),
                &column(lanes, &mut exponents, |lane| &lane.exponents),
            )?,
            Step::Frobenius => {
                frobenius_each(pop(), &column(lanes, &mut counts, |lane| &lane.counts))?
            }
            Step::Polynomial(_) => unreachable!("{ONLY_ELEMENTS}"),
        };
        stack.push(values);
    }
    Ok(stack.pop().expect(BALANCED))
}

/// Every lane's next operand of one kind.
fn column<T: Clone>(
    lanes: &[&Expression],
    indices: &mut impl Iterator<Item = usize>,
    operands: impl Fn(&Expression) -> &Vec<T>,
) -> Vec<T> {
    let index = indices.next().expect(BALANCED);
    lanes
        .iter()
        .map(|lane| operands(lane)[index].clone())
        .collect()
}

/// Each lane to its own power, by squaring and multiplying under a mask.
fn pow_each(bases: &Sliced, exponents: &[Vec<u64>]) -> Result<Sliced, Error> {
    let any_has = |index| exponents.iter().any(|exponent| bit(exponent, index));
    let words = exponents.iter().map(Vec::len).max().unwrap_or(0);
    let mut powers = Sliced::splat(&bases.field().one(), bases.len())?;
    for index in (0..64 * words).rev().skip_while(|&index| !any_has(index)) {
        powers.square_assign();
        if any_has(index) {
            let products = (&powers * bases)?;
            powers.select_assign(&products, &mask(exponents, |exponent| bit(exponent, index)))?;
        }
    }
    Ok(powers)
}

/// Each lane to its own Frobenius power, one bit of the counts at a time.
fn frobenius_each(mut values: Sliced, counts: &[usize]) -> Result<Sliced, Error> {
    for part in (0..usize::BITS).map(|index| 1 << index) {
        if counts.iter().any(|count| count & part != 0) {
            values.select_assign(
                &values.frobenius(part),
                &mask(counts, |count| count & part != 0),
            )?;
        }
    }
    Ok(values)
}

fn bit(words: &[u64], index: usize) -> bool {
    words
        .get(index / 64)
        .is_some_and(|word| word >> (index % 64) & 1 == 1)
}

fn mask<T>(lanes: &[T], test: impl Fn(&T) -> bool) -> Vec<u64> {
    let word = |lanes: &[T]| {
        lanes
            .iter()
            .rfold(0, |word, lane| word << 1 | u64::from(test(lane)))
    };
    lanes.chunks(64).map(word).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::notation::Notation;

    #[test]
    fn interleaved_lines_share_batches_whatever_their_operands() {
        let field: Field = "gnb:14:2/kummer".parse().unwrap();
        let expressions: Vec<Expression> = (0..600)
            .flat_map(|i| [format!("{i:#x}^{i} * 1"), format!("frob({i:#x}, {i})")])
            .map(|text| {
                Expression::parse(&Notation::new(&field, Default::default()), &text).unwrap()
            })
            .collect();
        let mut sizes: Vec<usize> = batches(&expressions).iter().map(Vec::len).collect();
        sizes.sort_unstable();
        assert_eq!(sizes, [88, 88, 512, 512]);
    }
}
