//! Polynomials over the field as the textbooks have them. A polynomial is a list of its coefficients, the constant first, and
//! no result ends in a zero.

use super::matrices::is_zero;
use super::{Matrix, Reference, Words};

pub(crate) type Polynomial = Vec<Words>;

pub(crate) fn trimmed(polynomial: &[Words]) -> Polynomial {
    let len = polynomial.iter().rposition(|value| !is_zero(value));
    polynomial[..len.map_or(0, |last| last + 1)].to_vec()
}

impl Reference {
    pub(crate) fn zero(&self) -> Words {
        vec![0; self.degree().div_ceil(64)]
    }

    /// `sum + factor · t^shift · a`.
    fn add_term(&self, sum: &[Words], factor: &[u64], shift: usize, a: &[Words]) -> Polynomial {
        let mut sum = sum.to_vec();
        sum.resize(sum.len().max(shift + a.len()), self.zero());
        for (sum, value) in sum[shift..].iter_mut().zip(a) {
            *sum = self.add(sum, &self.mul(factor, value));
        }
        trimmed(&sum)
    }

    fn monic(&self, a: &[Words]) -> Polynomial {
        let inverse = a.last().and_then(|leading| self.invert(leading));
        inverse.map_or(Vec::new(), |inverse| self.add_term(&[], &inverse, 0, a))
    }

    pub(crate) fn polynomial_product(&self, a: &[Words], b: &[Words]) -> Polynomial {
        (a.iter().enumerate()).fold(Vec::new(), |sum, (i, factor)| {
            self.add_term(&sum, factor, i, b)
        })
    }

    /// The quotient and the remainder, unless the divisor's last coefficient is zero.
    pub(crate) fn polynomial_division(
        &self,
        a: &[Words],
        divisor: &[Words],
    ) -> Option<[Polynomial; 2]> {
        let inverse = self.invert(divisor.last()?)?;
        let (mut quotient, mut remainder) = (Vec::new(), trimmed(a));
        while let Some(shift) = remainder.len().checked_sub(divisor.len()) {
            let factor = self.mul(remainder.last()?, &inverse);
            quotient = self.add_term(&quotient, &factor, shift, &[self.one()]);
            remainder = self.add_term(&remainder, &factor, shift, divisor);
        }
        Some([quotient, remainder])
    }

    fn product_modulo(&self, a: &[Words], b: &[Words], modulus: &[Words]) -> Polynomial {
        let division = self.polynomial_division(&self.polynomial_product(a, b), modulus);
        let [_, remainder] = division.expect("the modulus does not end in zero");
        remainder
    }

    /// The sum of i·aᵢ·tⁱ⁻¹.
    pub(crate) fn derivative(&self, a: &[Words]) -> Polynomial {
        let times =
            |(i, value): (usize, &Words)| (0..i).fold(self.zero(), |sum, _| self.add(&sum, value));
        trimmed(&Vec::from_iter(a.iter().enumerate().skip(1).map(times)))
    }

    pub(crate) fn with_roots(&self, roots: &[Words]) -> Polynomial {
        roots.iter().fold(vec![self.one()], |product, root| {
            self.polynomial_product(&[root.clone(), self.one()], &product)
        })
    }

    pub(crate) fn value_at(&self, a: &[Words], point: &[u64]) -> Words {
        (a.iter().rev()).fold(self.zero(), |sum, value| {
            self.add(&self.mul(&sum, point), value)
        })
    }

    /// Newton's interpolation: each point adds a multiple of the polynomial that is zero at those before. `None` if a point
    /// is repeated.
    pub(crate) fn through(&self, points: &[Words], values: &[Words]) -> Option<Polynomial> {
        let (mut sum, mut vanishing) = (Vec::new(), vec![self.one()]);
        for (point, value) in points.iter().zip(values) {
            let error = self.add(value, &self.value_at(&sum, point));
            let factor = self.mul(&error, &self.invert(&self.value_at(&vanishing, point))?);
            sum = self.add_term(&sum, &factor, 0, &vanishing);
            vanishing = self.polynomial_product(&[point.clone(), self.one()], &vanishing);
        }
        Some(sum)
    }

    /// The sum of cᵢ·Xᵢ, from the definition of the FFT's basis. The field has an element for each coefficient.
    pub(crate) fn sum_of_fft_basis(&self, coefficients: &[Words]) -> Polynomial {
        let point = |i: usize| [&[i as u64], &self.zero()[1..]].concat();
        let mut basis = vec![vec![self.one()]];
        while basis.len() < coefficients.len() {
            let vanishing = self.with_roots(&Vec::from_iter((0..basis.len()).map(point)));
            let scale = self.invert(&self.value_at(&vanishing, &point(basis.len())));
            let w = self.add_term(&[], &scale.expect("the points differ"), 0, &vanishing);
            let lower = basis.iter().take(coefficients.len() - basis.len());
            basis.extend(Vec::from_iter(
                lower.map(|x| self.polynomial_product(x, &w)),
            ));
        }
        (coefficients.iter().zip(&basis))
            .fold(Vec::new(), |sum, (c, x)| self.add_term(&sum, c, 0, x))
    }

    /// Some factors with which the first `count` columns of `rows` sum to the next column, if there are any.
    fn combination(&self, mut rows: Matrix, count: usize) -> Option<Vec<Words>> {
        self.row_reduce(&mut rows, count);
        let mut factors = vec![self.zero(); count];
        for row in &rows {
            if let Some(pivot) = row[..=count].iter().position(|entry| !is_zero(entry)) {
                *factors.get_mut(pivot)? = row[count].clone();
            }
        }
        Some(factors)
    }

    /// The least length of a recurrence, by trying to solve for each.
    pub(crate) fn linear_complexity(&self, sequence: &[Words]) -> usize {
        let equations = |length: usize| sequence.windows(length + 1).map(<[_]>::to_vec).collect();
        (0..=sequence.len())
            .find(|&length| self.combination(equations(length), length).is_some())
            .expect("the longest has no equation")
    }

    /// The first linear dependence among the powers of `a`, modulo a polynomial of positive degree.
    pub(crate) fn minimal_polynomial_modulo(&self, a: &[Words], modulus: &[Words]) -> Polynomial {
        let mut powers = vec![vec![self.one()]];
        loop {
            let count = powers.len();
            powers.push(self.product_modulo(&powers[count - 1], a, modulus));
            let entry = |power: &Polynomial, i: usize| power.get(i).cloned().unwrap_or(self.zero());
            let rows =
                (0..modulus.len()).map(|i| powers.iter().map(|power| entry(power, i)).collect());
            if let Some(factors) = self.combination(rows.collect(), count) {
                return [factors, vec![self.one()]].concat();
            }
        }
    }

    /// The monic greatest common divisor.
    pub(crate) fn gcd(&self, a: &[Words], b: &[Words]) -> Polynomial {
        match self.polynomial_division(a, &trimmed(b)) {
            Some([_, remainder]) => self.gcd(b, &remainder),
            None => self.monic(&trimmed(a)),
        }
    }

    /// For each i from 1 on, the product of the distinct irreducible factors of `a` whose degrees divide i. With q elements in
    /// the field, that is the common divisor with t^(qⁱ) + t. The polynomial does not end in zero.
    pub(crate) fn factors_by_degree<'a>(
        &'a self,
        a: &'a [Words],
    ) -> impl Iterator<Item = Polynomial> + 'a {
        let mut power = vec![self.zero(), self.one()];
        std::iter::repeat_with(move || {
            for _ in 0..self.degree() {
                power = self.product_modulo(&power, &power, a);
            }
            self.gcd(a, &self.add_term(&power, &self.one(), 1, &[self.one()]))
        })
    }

    pub(crate) fn is_irreducible(&self, a: &[Words]) -> bool {
        let a = &trimmed(a);
        a.len() > 1
            && (self.factors_by_degree(a).take((a.len() - 1) / 2)).all(|factors| factors.len() == 1)
    }
}
