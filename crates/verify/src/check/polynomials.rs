//! Polynomials on every kind of slice, compared with the reference's.

use super::kinds::{OnSlices, holds};
use crate::Reference;
use crate::mismatch::Mismatch;
use crate::reference::{Polynomial, Words, trimmed};
use ext_basis::{Element, Error, Field, Slices, Unit, polynomial_scratch_words};

/// Two lists of elements, and the reference's answers. `b` also serves as a divisor, as roots and as points.
struct Case<'a> {
    a: &'a [Words],
    b: &'a [Words],
    zero: Words,
    product: Polynomial,
    division: Option<[Polynomial; 2]>,
    derivative: Polynomial,
    with_roots: Polynomial,
    values: Vec<Words>,
    /// The polynomial whose values at `b` are the first of `a`, with zeros if those run out.
    through: Option<Polynomial>,
    /// The polynomial that has `b` as coefficients in the FFT's basis, if the field has so many elements.
    in_monomials: Option<Polynomial>,
    /// The connection polynomial of `a`, and its length.
    recurrence: (Polynomial, usize),
    /// That of `a` modulo `b`, if `b` has a positive degree.
    minimal: Option<Polynomial>,
    gcd: Polynomial,
    is_irreducible: bool,
    /// Those of `b`, unless it is zero.
    roots: Option<Vec<Words>>,
}

/// Checks every operation on the polynomials `a` and `b`, on every back end. Each is a list of coordinates, the constant
/// first. `b` is not empty.
pub fn check_polynomials(
    field: &Field,
    reference: &Reference,
    a: &[Words],
    b: &[Words],
) -> Result<(), Mismatch> {
    let division = reference.polynomial_division(a, b);
    let has_points = b.len().next_power_of_two().ilog2() as usize <= field.degree();
    let case = Case {
        a,
        b,
        zero: reference.zero(),
        product: reference.polynomial_product(a, b),
        minimal: (division.is_some() && b.len() > 1)
            .then(|| reference.minimal_polynomial_modulo(a, b)),
        division,
        derivative: reference.derivative(a),
        with_roots: reference.with_roots(b),
        values: b.iter().map(|point| reference.value_at(a, point)).collect(),
        through: reference.through(b, &resized(a, b.len(), &reference.zero())),
        in_monomials: has_points.then(|| reference.sum_of_fft_basis(b)),
        recurrence: proven_recurrence(field, reference, a)?,
        gcd: reference.gcd(a, b),
        is_irreducible: reference.is_irreducible(b),
        roots: proven_roots(field, reference, &trimmed(b))?,
    };
    case.check_everywhere(field, &format!("lengths {} and {}", a.len(), b.len()))
}

fn resized(values: &[Words], len: usize, zero: &Words) -> Vec<Words> {
    Vec::from_iter((0..len).map(|i| values.get(i).unwrap_or(zero).clone()))
}

fn elements(field: &Field, words: &[u64]) -> Vec<Words> {
    words
        .chunks(field.degree().div_ceil(64))
        .map(<[_]>::to_vec)
        .collect()
}

/// The library's recurrence, once the reference has found it right. It need not be the only right one.
fn proven_recurrence(
    field: &Field,
    reference: &Reference,
    sequence: &[Words],
) -> Result<(Polynomial, usize), Mismatch> {
    let (count, mut out) = (sequence.len(), reference.zero().repeat(sequence.len() + 1));
    let scratch = &mut vec![0; polynomial_scratch_words(field.degree(), count)];
    let length = (field.word_slices()).polynomial_shortest_recurrence(
        &mut out,
        &sequence.concat(),
        count,
        scratch,
    )?;
    let connection = trimmed(&elements(field, &out));
    let product = resized(
        &reference.polynomial_product(&connection, sequence),
        count,
        &reference.zero(),
    );
    let is_right = length == reference.linear_complexity(sequence)
        && connection.first() == Some(&reference.one())
        && connection.len() <= length + 1
        && trimmed(&product).len() <= length;
    holds("polynomial_shortest_recurrence", is_right).map(|()| (connection, length))
}

/// The library's roots, once the reference has found that they ascend and make up the product of all linear factors.
fn proven_roots(
    field: &Field,
    reference: &Reference,
    a: &[Words],
) -> Result<Option<Vec<Words>>, Mismatch> {
    if a.is_empty() {
        return Ok(None);
    }
    let (mut out, scratch) = (
        a.concat(),
        &mut vec![0; polynomial_scratch_words(field.degree(), a.len())],
    );
    let count = (field.word_slices()).polynomial_roots_vartime(&mut out, &a.concat(), scratch)?;
    let roots = elements(field, &out)[..count].to_vec();
    let is_right = roots.is_sorted_by(|a, b| a.iter().rev().lt(b.iter().rev()))
        && Some(reference.with_roots(&roots)) == reference.factors_by_degree(a).next();
    holds("polynomial_roots_vartime", is_right).map(|()| Some(roots))
}

impl OnSlices for Case<'_> {
    fn check<U: Unit + PartialEq + From<u8>>(
        &self,
        field: &Field,
        slices: Slices<Element, U>,
        units: &dyn Fn(&[u64]) -> Vec<U>,
    ) -> Result<(), Mismatch> {
        let padded = |values: &[Words], len| units(&resized(values, len, &self.zero).concat());
        let (a_len, b_len, degree) = (self.a.len(), self.b.len(), self.b.len() - 1);
        let (a, b) = (&padded(self.a, a_len), &padded(self.b, b_len));
        // Outputs and scratch start with stale bits. Outputs have spare room, which covers the half bytes after odd
        // numbers of nibbles. The scratch is as short as is allowed.
        let room = a_len + b_len + 2;
        let stale = || vec![U::from(0xff); padded(&[], room).len()];
        let is = |out: &[U], expected: &[Words]| out == padded(expected, room);
        let step = if padded(&[], 1).len() == padded(&[], 2).len() {
            2
        } else {
            1
        };
        let scratch = |len: usize| {
            vec![!0; polynomial_scratch_words(field.degree(), len.next_multiple_of(step))]
        };
        let longer = a_len.max(b_len);

        let mut out = stale();
        slices.polynomial_mul(&mut out, a, b, &mut scratch(longer))?;
        holds("polynomial_mul", is(&out, &self.product))?;

        let (mut quotient, mut out) = (stale(), stale());
        let flag = slices.polynomial_div_rem(
            Some(&mut quotient),
            &mut out,
            a,
            b,
            degree,
            &mut scratch(longer),
        )?;
        let expected = self.division.clone().unwrap_or_default();
        holds(
            "polynomial_div_rem",
            is(&quotient, &expected[0])
                && is(&out, &expected[1])
                && bool::from(flag) == self.division.is_some(),
        )?;

        let mut out = stale();
        slices.polynomial_derivative(&mut out, a)?;
        holds("polynomial_derivative", is(&out, &self.derivative))?;

        let mut out = stale();
        slices.polynomial_from_roots(&mut out, b, b_len, &mut scratch(b_len))?;
        holds("polynomial_from_roots", is(&out, &self.with_roots))?;

        let mut out = stale();
        slices.polynomial_evaluate(&mut out, a, b, &mut scratch(longer))?;
        // The half byte after an odd number of nibbles is one more point, zero.
        let at_zero = &self.a[..a_len.min(b_len % step)];
        holds(
            "polynomial_evaluate",
            is(&out, &[&self.values, at_zero].concat()),
        )?;

        let (mut out, values) = (stale(), padded(self.a, b_len));
        let flag =
            slices.polynomial_interpolate(&mut out, b, &values, b_len, &mut scratch(b_len))?;
        holds(
            "polynomial_interpolate",
            is(&out, self.through.as_deref().unwrap_or_default())
                && bool::from(flag) == self.through.is_some(),
        )?;

        let mut out = b.clone();
        let changed = slices.polynomial_from_fft_basis(&mut out, &mut scratch(b_len));
        match &self.in_monomials {
            Some(expected) => {
                holds(
                    "polynomial_from_fft_basis",
                    changed.is_ok() && out == padded(expected, b_len),
                )?;
                slices.polynomial_to_fft_basis(&mut out, &mut scratch(b_len))?;
            }
            None => holds(
                "polynomial_from_fft_basis",
                matches!(changed, Err(Error::TransformSize { .. })),
            )?,
        }
        holds("polynomial_to_fft_basis", out == *b)?;

        let mut out = stale();
        let length =
            slices.polynomial_shortest_recurrence(&mut out, a, a_len, &mut scratch(a_len))?;
        holds(
            "polynomial_shortest_recurrence",
            is(&out, &self.recurrence.0) && length == self.recurrence.1,
        )?;

        let mut out = stale();
        let flag = slices.polynomial_minimal(&mut out, a, b, degree, &mut scratch(longer))?;
        let is_right = match (&self.minimal, bool::from(flag)) {
            (Some(expected), true) => is(&out, expected),
            (None, true) => false,
            (expected, false) => is(&out, &[]) && !(expected.is_some() && self.is_irreducible),
        };
        holds("polynomial_minimal", is_right)?;

        let mut out = stale();
        let len = slices.polynomial_gcd_vartime(&mut out, a, b, &mut scratch(longer))?;
        holds(
            "polynomial_gcd_vartime",
            is(&out, &self.gcd) && len == self.gcd.len(),
        )?;

        let is_irreducible = slices.polynomial_is_irreducible_vartime(b, &mut scratch(b_len))?;
        holds(
            "polynomial_is_irreducible_vartime",
            is_irreducible == self.is_irreducible,
        )?;

        let mut out = stale();
        let count = slices.polynomial_roots_vartime(&mut out, b, &mut scratch(b_len));
        let is_right = match &self.roots {
            Some(roots) => is(&out, roots) && count == Ok(roots.len()),
            None => count == Err(Error::ZeroPolynomial),
        };
        holds("polynomial_roots_vartime", is_right)
    }
}
