//! Sums, products and remainders of polynomials over GF(2).

use crate::{Circuit, Port, Wire};

/// Shortens a partial result, without changing the result. A whole product in a field reduces here.
pub(crate) type Shorten<'a> = &'a dyn Fn(&mut Circuit, Vec<Wire>) -> Vec<Wire>;

impl Circuit {
    /// `a + x^shift · b`.
    pub fn add_shifted(&mut self, a: &[Wire], b: &[Wire], shift: usize) -> Vec<Wire> {
        let mut sum = a.to_vec();
        if !b.is_empty() {
            sum.resize(a.len().max(b.len() + shift), Wire::ZERO);
        }
        for (index, &term) in b.iter().enumerate() {
            sum[index + shift] = self.xor(sum[index + shift], term);
        }
        sum
    }

    /// `a + b`.
    pub fn add(&mut self, a: &[Wire], b: &[Wire]) -> Vec<Wire> {
        self.add_shifted(a, b, 0)
    }

    /// The product of two polynomials of equal length, halved until they have at most `leaf` coefficients.
    pub(crate) fn multiply(&mut self, a: &[Wire], b: &[Wire], leaf: usize) -> Vec<Wire> {
        self.multiply_shortening(a, b, leaf, &|_, polynomial| polynomial)
    }

    /// Refined Karatsuba, with t the power of x between the halves:
    ///
    /// ```text
    /// (a₀ + a₁t)(b₀ + b₁t) = (1 + t)(a₀b₀ + a₁b₁t) + (a₀ + a₁)(b₀ + b₁)t
    /// ```
    ///
    /// The product by 1 + t takes fewer gates after `shorten` has reduced its other factor.
    pub(crate) fn multiply_shortening(
        &mut self,
        a: &[Wire],
        b: &[Wire],
        leaf: usize,
        shorten: Shorten,
    ) -> Vec<Wire> {
        if a.len() <= leaf {
            return self.schoolbook(a, b);
        }
        let half = a.len().div_ceil(2);
        let ((a_low, a_high), (b_low, b_high)) = (a.split_at(half), b.split_at(half));
        let (low, high) = (
            self.multiply(a_low, b_low, leaf),
            self.multiply(a_high, b_high, leaf),
        );
        let outer = self.add_shifted(&low, &high, half);
        let outer = shorten(self, outer);
        let outer = self.add_shifted(&outer, &outer, half);
        let (a_sum, b_sum) = (self.add(a_low, a_high), self.add(b_low, b_high));
        let middle = self.multiply(&a_sum, &b_sum, leaf);
        let mut product = self.add_shifted(&outer, &middle, half);
        product.truncate(2 * a.len() - 1);
        product
    }

    /// See [`Recipe::Recombination`](crate::Recipe::Recombination). With L, M and H the three products, in halves:
    ///
    /// ```text
    /// (L₁, H₀)  becomes  (L₁ + H₀ + L₀ + M₀, L₁ + H₀ + H₁ + M₁)
    /// ```
    pub(crate) fn recombination(&mut self, len: usize) -> Vec<Wire> {
        let half = len.div_ceil(2);
        let (inner, lowest) = (self.input(Port::A, 2 * half), self.input(Port::B, half));
        let (highest, middle) = (
            self.input(Port::C, 2 * len - 1 - 3 * half),
            self.input(Port::D, 2 * half - 1),
        );
        // The low product ends one plane before the high one starts.
        let shared = self.add(&inner[..half - 1], &inner[half..]);
        let (second, third) = (self.add(&shared, &lowest), self.add(&shared, &highest));
        self.add(&[second, third].concat(), &middle)
    }

    /// One column at a time, so that only the factors and one sum are alive.
    fn schoolbook(&mut self, a: &[Wire], b: &[Wire]) -> Vec<Wire> {
        let len = a.len();
        let mut product = vec![Wire::ZERO; 2 * len - 1];
        for column in 0..product.len() {
            for i in column.saturating_sub(len - 1)..len.min(column + 1) {
                let term = self.and(a[i], b[column - i]);
                product[column] = self.xor(product[column], term);
            }
        }
        product
    }

    /// The remainder by a sparse modulus, which is given by its exponents, highest first.
    pub fn remainder(&mut self, polynomial: &[Wire], modulus: &[usize]) -> Vec<Wire> {
        let (degree, tail) = (modulus[0], &modulus[1..]);
        let (low, high) = polynomial.split_at(degree.min(polynomial.len()));
        let mut quotient = high.to_vec();
        for index in (0..quotient.len()).rev() {
            for &exponent in tail {
                if let Some(lower) = (index + exponent).checked_sub(degree) {
                    quotient[lower] = self.xor(quotient[lower], quotient[index]);
                }
            }
        }
        let mut remainder = low.to_vec();
        match *tail {
            // This tail is (1 + xⁱ)(1 + xʲ), as in the fields of AES and of McEliece, which saves a sum.
            [k, j, i, 0] if i + j == k => {
                let partial = self.add_shifted(&quotient, &quotient, i);
                remainder = self.add(&remainder, &partial);
                remainder = self.add_shifted(&remainder, &partial, j);
            }
            _ => {
                for &exponent in tail {
                    remainder = self.add_shifted(&remainder, &quotient, exponent);
                }
            }
        }
        remainder.resize(degree, Wire::ZERO);
        remainder
    }
}
