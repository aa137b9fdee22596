//! Arithmetic modulo a polynomial.

use super::integers::prime_powers;
use super::{Bits, Matrix, first_dependence};

/// The ring GF(2)\[x\]/(f), a field when f is irreducible. Elements have degree below f's.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Quotient {
    modulus: Bits,
    degree: usize,
    /// f without its leading term.
    tail: Bits,
    /// ⌊x²ⁿ/f⌋ − xⁿ for Barrett's reduction, unless the tail is short enough to fold in two rounds.
    reciprocal: Option<Bits>,
    /// Bit i is the trace of xⁱ.
    trace_mask: Bits,
}

impl Quotient {
    /// The ring of polynomials modulo `modulus`.
    ///
    /// # Panics
    /// If `modulus` is constant.
    pub fn new(modulus: Bits) -> Quotient {
        let degree = modulus.degree().unwrap_or(0);
        assert!(degree > 0, "a modulus must not be constant");
        let tail = modulus.slice(0, degree);
        let reciprocal =
            (tail.bit_len() > degree / 2 + 1).then(|| tail.shl(degree).div_rem(&modulus).0);
        // f′/f = Σ Tr(xⁱ)·x^(−i−1)
        let derivative = Bits::from_ones(modulus.ones().filter(|i| i % 2 == 1).map(|i| i - 1));
        let trace_mask = derivative.shl(degree).div_rem(&modulus).0.reverse(degree);
        Quotient {
            modulus,
            degree,
            tail,
            reciprocal,
            trace_mask,
        }
    }

    /// The polynomial f.
    pub fn modulus(&self) -> &Bits {
        &self.modulus
    }

    /// The degree of f.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The class of x, which is a constant when f has degree 1.
    pub fn x(&self) -> Bits {
        self.reduce(&Bits::unit(1))
    }

    /// The remainder of any polynomial.
    pub fn reduce(&self, a: &Bits) -> Bits {
        self.reduce_owned(a.clone())
    }

    fn reduce_owned(&self, mut a: Bits) -> Bits {
        let n = self.degree;
        if a.bit_len() > 2 * n {
            return a.div_rem(&self.modulus).1;
        }
        while a.bit_len() > n {
            let high = a.shr(n);
            a = match &self.reciprocal {
                None => high.mul(&self.tail) ^ &a.slice(0, n),
                Some(reciprocal) => {
                    let quotient = high.mul(reciprocal).shr(n) ^ &high;
                    (a ^ &quotient.mul(&self.tail)).slice(0, n)
                }
            };
        }
        a
    }

    /// The product.
    pub fn mul(&self, a: &Bits, b: &Bits) -> Bits {
        self.reduce_owned(a.mul(b))
    }

    /// The product of an element with x.
    pub fn mul_x(&self, a: &Bits) -> Bits {
        let shifted = a.shl(1);
        if shifted.get(self.degree) {
            shifted ^ &self.modulus
        } else {
            shifted
        }
    }

    /// The square.
    pub fn square(&self, a: &Bits) -> Bits {
        self.reduce_owned(a.square())
    }

    /// The endless sequence a, a², a⁴, …
    pub fn conjugates(&self, a: &Bits) -> impl Iterator<Item = Bits> + use<'_> {
        std::iter::successors(Some(a.clone()), |a| Some(self.square(a)))
    }

    /// The endless sequence 1, a, a², …
    pub fn powers(&self, a: &Bits) -> impl Iterator<Item = Bits> + use<'_> {
        let a = a.clone();
        std::iter::successors(Some(Bits::unit(0)), move |power| Some(self.mul(power, &a)))
    }

    /// The map that reduces a polynomial of `len` coefficients, the first of which is that of x^`first`.
    pub fn reduction_matrix(&self, first: usize, len: usize) -> Matrix {
        let powers = self.powers(&self.x()).skip(first).take(len);
        Matrix::from_images(self.degree(), powers.collect())
    }

    /// `a` to the power of the integer whose binary digits are `exponent`.
    pub fn pow(&self, a: &Bits, exponent: &Bits) -> Bits {
        (0..exponent.bit_len())
            .rev()
            .fold(Bits::unit(0), |power, i| {
                let square = self.square(&power);
                if exponent.get(i) {
                    self.mul(&square, a)
                } else {
                    square
                }
            })
    }

    /// The inverse, if `a` is prime to f.
    pub fn invert(&self, a: &Bits) -> Option<Bits> {
        // Each pair (r, s) keeps r = s·a.
        let mut high = (self.modulus.clone(), Bits::default());
        let mut low = (self.reduce(a), Bits::unit(0));
        while !low.0.is_zero() {
            while let Some(shift) = high.0.bit_len().checked_sub(low.0.bit_len()) {
                high.0.add_shifted(&low.0, shift);
                high.1.add_shifted(&low.1, shift);
            }
            std::mem::swap(&mut high, &mut low);
        }
        high.0.is_one().then_some(high.1)
    }

    /// The trace to GF(2).
    pub fn trace(&self, a: &Bits) -> bool {
        a.dot(&self.trace_mask)
    }

    /// The vector whose bit i is the trace of xⁱ.
    pub fn trace_mask(&self) -> &Bits {
        &self.trace_mask
    }

    /// Whether `a` lies in no proper subfield of this field.
    pub fn is_generator(&self, a: &Bits) -> bool {
        let n = self.degree;
        let subfields: Vec<usize> = prime_powers(n).iter().map(|(p, _)| n / p).collect();
        let mut conjugates = self.conjugates(a).take(n / 2 + 1).enumerate();
        conjugates.all(|(k, conjugate)| !subfields.contains(&k) || conjugate != *a)
    }

    /// The monic polynomial of least degree that has `a` as a root: the first dependence among its powers.
    pub fn minimal_polynomial(&self, a: &Bits) -> Bits {
        first_dependence(self.powers(a))
    }

    /// Whether `a` is a cube in this field.
    pub fn is_cube(&self, a: &Bits) -> bool {
        // (2ⁿ − 1)/3 is 0101…01 in binary.
        let third = Bits::from_ones((0..self.degree).step_by(2));
        self.degree % 2 == 1 || a.is_zero() || self.pow(a, &third).is_one()
    }

    /// Whether the conjugates of `a` are a basis of this field.
    pub fn is_normal(&self, a: &Bits) -> bool {
        // Their Gram matrix is circulant, so it is regular when its first row is prime to xⁿ + 1.
        self.trace(a) && {
            let conjugates = self.conjugates(a).take(self.degree).enumerate();
            let row = conjugates.filter(|(_, b)| self.trace(&self.mul(a, b)));
            let row = Bits::from_ones(row.map(|(i, _)| i));
            row.gcd(&Bits::from_ones([0, self.degree])).is_one()
        }
    }
}
