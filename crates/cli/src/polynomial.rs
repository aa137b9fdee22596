//! The polynomials of `calc`, over the library's methods on slices. The command handles its input in variable time.

use anyhow::{Result, ensure};
use ext_basis::{Element, Field, Slices, polynomial_scratch_words};

/// The greatest degrees that `calc` takes. They keep each operation within seconds, and fall as elements grow.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// Of any polynomial.
    pub degree: usize,
    /// Of the operands of `gcd` and `lcm`.
    pub gcd: usize,
    /// Of the operand of `roots`.
    pub roots: usize,
}

impl Limits {
    /// The limits in `field`.
    pub fn of(field: &Field) -> Self {
        let words = field.degree().div_ceil(64);
        Self {
            degree: (65_536 / words).max(4096),
            gcd: 16_384 / words,
            roots: (16_384 / (words * words)).max(8),
        }
    }
}

/// Coefficients end to end, the constant first. The last is not zero.
#[derive(Clone, Debug, PartialEq)]
pub struct Polynomial(Vec<u64>);

/// Arithmetic on the polynomials over one field.
pub struct Polynomials {
    field: Field,
    slices: Slices<Element, u64>,
    /// The words in a coefficient.
    words: usize,
    limits: Limits,
}

impl Polynomials {
    /// The polynomials over `field`, within `limits`.
    pub fn new(field: &Field, limits: Limits) -> Self {
        Self {
            field: field.clone(),
            slices: field.word_slices(),
            words: field.degree().div_ceil(64),
            limits,
        }
    }

    pub(crate) fn field(&self) -> &Field {
        &self.field
    }

    fn len(&self, a: &Polynomial) -> usize {
        a.0.len() / self.words
    }

    fn degree(&self, a: &Polynomial) -> usize {
        self.len(a).saturating_sub(1)
    }

    fn zeros(&self, count: usize) -> Vec<u64> {
        vec![0; count * self.words]
    }

    fn scratch(&self, len: usize) -> Vec<u64> {
        vec![0; polynomial_scratch_words(self.field.degree(), len)]
    }

    fn trimmed(&self, mut words: Vec<u64>) -> Polynomial {
        let used = words
            .iter()
            .rposition(|&word| word != 0)
            .map_or(0, |last| last + 1);
        words.truncate(used.next_multiple_of(self.words));
        Polynomial(words)
    }

    fn elements(&self, words: &[u64]) -> Result<Vec<Element>> {
        let each = words
            .chunks(self.words)
            .map(|words| self.field.from_words(words));
        Ok(each.collect::<Result<_, _>>()?)
    }

    /// The coefficients, the constant first.
    pub fn coefficients(&self, a: &Polynomial) -> Result<Vec<Element>> {
        self.elements(&a.0)
    }

    pub(crate) fn with_coefficients(&self, coefficients: &[Element]) -> Polynomial {
        self.trimmed(
            coefficients
                .iter()
                .flat_map(Element::as_words)
                .copied()
                .collect(),
        )
    }

    fn check_degree(&self, degree: u128) -> Result<()> {
        let limit = self.limits.degree;
        ensure!(
            degree <= limit as u128,
            "the polynomial would have degree {degree}, beyond this field's limit of {limit}"
        );
        Ok(())
    }

    fn check_operand(&self, a: &Polynomial, operation: &str, limit: usize) -> Result<()> {
        let degree = self.degree(a);
        ensure!(
            degree <= limit,
            "in this field, the limit for {operation} is degree {limit}, not {degree}"
        );
        Ok(())
    }

    pub(crate) fn add(&self, a: Polynomial, b: Polynomial) -> Result<Polynomial> {
        let (mut long, short) = if a.0.len() < b.0.len() {
            (b.0, a.0)
        } else {
            (a.0, b.0)
        };
        self.slices.add_assign(&mut long[..short.len()], &short)?;
        Ok(self.trimmed(long))
    }

    pub(crate) fn mul(&self, a: &Polynomial, b: &Polynomial) -> Result<Polynomial> {
        self.check_degree((self.degree(a) + self.degree(b)) as u128)?;
        let (mut out, longer) = (
            self.zeros(self.len(a) + self.len(b)),
            self.len(a).max(self.len(b)),
        );
        self.slices
            .polynomial_mul(&mut out, &a.0, &b.0, &mut self.scratch(longer))?;
        Ok(self.trimmed(out))
    }

    pub(crate) fn pow(&self, a: &Polynomial, exponent: u64) -> Result<Polynomial> {
        self.check_degree(self.degree(a) as u128 * u128::from(exponent))?;
        let mut power = self.with_coefficients(&[self.field.one()]);
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            power = self.mul(&power, &power)?;
            if exponent >> bit & 1 == 1 {
                power = self.mul(&power, a)?;
            }
        }
        Ok(power)
    }

    pub(crate) fn div_rem(&self, a: &Polynomial, b: &Polynomial) -> Result<[Polynomial; 2]> {
        ensure!(!b.0.is_empty(), ext_basis::Error::DivisionByZero);
        let [mut quotient, mut remainder] = [a, b].map(|operand| self.zeros(self.len(operand)));
        let scratch = &mut self.scratch(self.len(a).max(self.len(b)));
        // The divisor is trimmed, so it has its degree.
        let _ = (self.slices).polynomial_div_rem(
            Some(&mut quotient),
            &mut remainder,
            &a.0,
            &b.0,
            self.degree(b),
            scratch,
        )?;
        Ok([quotient, remainder].map(|words| self.trimmed(words)))
    }

    pub(crate) fn div(&self, a: &Polynomial, b: &Polynomial) -> Result<Polynomial> {
        let [quotient, remainder] = self.div_rem(a, b)?;
        ensure!(
            remainder.0.is_empty(),
            "this division of polynomials is not exact: `%` gives its remainder"
        );
        Ok(quotient)
    }

    pub(crate) fn gcd(&self, a: &Polynomial, b: &Polynomial) -> Result<Polynomial> {
        for operand in [a, b] {
            self.check_operand(operand, "`gcd` and `lcm`", self.limits.gcd)?;
        }
        let longer = self.len(a).max(self.len(b));
        let mut out = self.zeros(longer);
        self.slices
            .polynomial_gcd_vartime(&mut out, &a.0, &b.0, &mut self.scratch(longer))?;
        Ok(self.trimmed(out))
    }

    /// The monic least common multiple.
    pub(crate) fn lcm(&self, a: &Polynomial, b: &Polynomial) -> Result<Polynomial> {
        if a.0.is_empty() || b.0.is_empty() {
            return Ok(Polynomial(Vec::new()));
        }
        let multiple = self.mul(&self.div(a, &self.gcd(a, b)?)?, b)?;
        self.div(
            &multiple,
            &Polynomial(multiple.0[multiple.0.len() - self.words..].to_vec()),
        )
    }

    pub(crate) fn roots(&self, a: &Polynomial) -> Result<Vec<Element>> {
        self.check_operand(a, "`roots`", self.limits.roots)?;
        let mut out = a.0.clone();
        let count =
            self.slices
                .polynomial_roots_vartime(&mut out, &a.0, &mut self.scratch(self.len(a)))?;
        self.elements(&out[..count * self.words])
    }

    /// The minimal polynomial of `value` over the subfield of degree `k`: the one whose roots are its conjugates.
    pub(crate) fn minimal(&self, value: &Element, k: usize) -> Result<Polynomial> {
        if k == 1 {
            // In a large field, this is far faster.
            let bits = value.minimal_polynomial_vartime();
            let coefficient = |i: usize| {
                if bits[i / 64] >> (i % 64) & 1 == 1 {
                    self.field.one()
                } else {
                    self.field.zero()
                }
            };
            return Ok(
                self.with_coefficients(&Vec::from_iter((0..64 * bits.len()).map(coefficient)))
            );
        }
        let next = |conjugate: &Element| Some(conjugate.frobenius(k)).filter(|next| next != value);
        let conjugates = Vec::from_iter(std::iter::successors(Some(value.clone()), next));
        let (count, roots) = (
            conjugates.len(),
            Vec::from_iter(conjugates.iter().flat_map(Element::as_words).copied()),
        );
        let mut out = self.zeros(count + 1);
        self.slices
            .polynomial_from_roots(&mut out, &roots, count, &mut self.scratch(count))?;
        Ok(Polynomial(out))
    }
}
