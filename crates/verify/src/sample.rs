//! Operands, and what the reference makes of them.

use crate::{Mismatch, Reference, reference::Words, transform::Transform};
use ext_basis::Field;
use rand_core::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// The reference's answers for one pair of operands. Where it has none, they are zero.
pub(crate) struct Answers {
    pub(crate) a: Words,
    pub(crate) b: Words,
    pub(crate) sum: Words,
    pub(crate) product: Words,
    pub(crate) product_plus_a: Words,
    pub(crate) times_generator: Words,
    pub(crate) square: Words,
    pub(crate) sqrt: Words,
    pub(crate) frobenius: Words,
    pub(crate) power: Words,
    pub(crate) inverse: Words,
    /// b / a.
    pub(crate) quotient: Words,
    pub(crate) solution: Words,
    pub(crate) trace: bool,
    /// a times the sample's multiplier.
    pub(crate) scaled: Words,
    pub(crate) scaled_plus_b: Words,
    /// b times the multiplier.
    pub(crate) b_scaled: Words,
    /// s + a + s·a², for the multiplier s.
    pub(crate) quadratic: Words,
    /// For each lower level, b cut down to that level, and a times it.
    pub(crate) by_subfield: Vec<(Words, Words)>,
}

/// Operands in one field with the reference's answers, computed once for any number of back ends.
pub struct Sample {
    pub(crate) field: Field,
    pub(crate) subfields: Vec<Field>,
    pub(crate) answers: Vec<Answers>,
    pub(crate) len: usize,
    pub(crate) multiplier: Words,
    pub(crate) frobenius: usize,
    pub(crate) exponent: Words,
    pub(crate) constants: [Words; 2],
    /// The sum of all a, the inner product of a and b, and a's polynomial at the multiplier.
    pub(crate) totals: [Words; 3],
    /// The longest transform of the first a, with the multiplier as its shift.
    pub(crate) transform: Transform,
    /// Where views begin and end.
    pub(crate) cuts: [usize; 2],
}

/// The low `degree` bits of `words`.
fn cut(words: impl IntoIterator<Item = u64>, degree: usize) -> Words {
    let mut words: Words = words.into_iter().take(degree.div_ceil(64)).collect();
    *words.last_mut().expect("degrees are positive") &= !0 >> (degree.wrapping_neg() % 64);
    words
}

impl Sample {
    /// `distinct` pairs of random operands, then zero, one and all ones against random ones.
    /// Containers repeat them to a length of `len`.
    ///
    /// # Errors
    /// If the reference does not build the same field.
    pub fn random(field: &Field, distinct: usize, len: usize, seed: u64) -> Result<Self, Mismatch> {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(!seed);
        let mut random = || cut(std::iter::repeat_with(|| rng.next_u64()), field.degree());
        let mut pairs: Vec<_> = (0..distinct).map(|_| [random(), random()]).collect();
        let all_ones = cut(std::iter::repeat(!0), field.degree());
        pairs.extend([field.zero(), field.one()].map(|edge| [edge.as_words().to_vec(), random()]));
        pairs.push([all_ones.clone(), all_ones]);
        Self::new(field, &pairs, len, seed)
    }

    /// The given pairs of operands, which containers repeat to a length of `len`. The seed picks
    /// an exponent, a Frobenius power, a multiplier and the bounds of views.
    ///
    /// # Errors
    /// If there is no pair, an operand is no element, or the reference does not build the field.
    pub fn new(
        field: &Field,
        pairs: &[[Vec<u64>; 2]],
        len: usize,
        seed: u64,
    ) -> Result<Self, Mismatch> {
        let reference = &Reference::new(field.name())
            .map_err(|error| Mismatch(format!("the reference refuses {field}: {error}")))?;
        if pairs.is_empty() || reference.degree() != field.degree() {
            return Err(Mismatch(format!(
                "{field}: no operands, or the reference has another degree"
            )));
        }
        pairs
            .iter()
            .flatten()
            .try_for_each(|operand| field.from_words(operand).map(drop))?;
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let (degree, zero) = (field.degree(), vec![0; field.degree().div_ceil(64)]);
        let multiplier = cut(std::iter::repeat_with(|| rng.next_u64()), degree);
        let frobenius = rng.next_u32() as usize % (2 * degree).min(300);
        let exponent: Words = (0..1 + seed % 2).map(|_| rng.next_u64()).collect();
        let subfields: Vec<Field> = std::iter::successors(field.below(), Field::below)
            .take_while(|lower| field.embed(&lower.one()).is_ok())
            .collect();
        let constants = [reference.one(), reference.generator()];
        let answer = |[a, b]: &[Words; 2]| {
            let (product, square) = (reference.mul(a, b), reference.square(a));
            let scaled = reference.mul(a, &multiplier);
            let inverse = reference.invert(a).unwrap_or(zero.clone());
            let by_subfield = |lower: &Field| {
                let factor = cut(b.iter().copied(), lower.degree());
                let embedded: Words = factor
                    .iter()
                    .chain(&zero)
                    .copied()
                    .take(zero.len())
                    .collect();
                (factor, reference.mul(a, &embedded))
            };
            Answers {
                sum: reference.add(a, b),
                product_plus_a: reference.add(&product, a),
                times_generator: reference.mul(a, &constants[1]),
                sqrt: reference.sqrt(a),
                frobenius: reference.frobenius(a, frobenius),
                power: reference.pow(a, &exponent),
                quotient: reference.mul(b, &inverse),
                solution: reference.solve(a).unwrap_or(zero.clone()),
                trace: reference.trace(a),
                scaled_plus_b: reference.add(&scaled, b),
                b_scaled: reference.mul(b, &multiplier),
                quadratic: reference.add(
                    &reference.add(&multiplier, a),
                    &reference.mul(&multiplier, &square),
                ),
                by_subfield: subfields.iter().map(by_subfield).collect(),
                a: a.clone(),
                b: b.clone(),
                product,
                square,
                inverse,
                scaled,
            }
        };
        let answers: Vec<Answers> = pairs.iter().map(answer).collect();
        let start = [zero.clone(), zero.clone(), zero];
        let totals = (0..len).rev().map(|i| &answers[i % answers.len()]).fold(
            start,
            |[sum, inner, value], next| {
                let value = reference.add(&reference.mul(&value, &multiplier), &next.a);
                [
                    reference.add(&sum, &next.a),
                    reference.add(&inner, &next.product),
                    value,
                ]
            },
        );
        let coefficients: Vec<&Words> = answers
            .iter()
            .map(|x| &x.a)
            .cycle()
            .take(len.max(1))
            .collect();
        let transform = Transform::new(reference, &coefficients, &multiplier, &mut rng);
        // Each is anywhere, or next to a multiple of a chunk's length.
        let mut cuts = [(); 2].map(|()| {
            let (anywhere, step) = (
                rng.next_u32() as usize % (len + 1),
                [1, 8, 64, 512][rng.next_u32() as usize % 4],
            );
            (anywhere.next_multiple_of(step) + rng.next_u32() as usize % 3).saturating_sub(1)
                % (len + 1)
        });
        cuts.sort_unstable();
        Ok(Self {
            transform,
            cuts,
            field: field.clone(),
            subfields,
            answers,
            len,
            multiplier,
            frobenius,
            exponent,
            constants,
            totals,
        })
    }
}
