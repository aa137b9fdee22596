//! Binary fields by schoolbook arithmetic, sharing no code with the library.
//!
//! Every field, however tall its tower, is one quotient GF(2)\[x\]/(f), and its basis is a list of
//! polynomials. An operation sums the basis polynomials that the coordinates select, computes
//! modulo f, and finds the result's coordinates by elimination. Nothing here is constant-time.

mod construct;
mod matrices;
mod parse;
mod poly;
mod polynomials;
mod span;

use std::fmt;
use std::sync::OnceLock;

pub(crate) use matrices::Matrix;
use poly::Poly;
pub(crate) use polynomials::{Polynomial, trimmed};
use span::Span;

const MAX_DEGREE: usize = 4096;

/// A value as a [`Reference`] gives it: coordinates in native order, in little-endian words.
pub(crate) type Words = Vec<u64>;

/// Why a name gives no [`Reference`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(String);

impl Error {
    fn new(reason: impl Into<String>) -> Self {
        Self(reason.into())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Error {}

/// GF(2^m) with a basis.
///
/// Values are coordinates in native order, in little-endian words. Results have ⌈m/64⌉ words.
///
/// ```
/// let aes = verify::Reference::new("poly:0x11b")?;
/// assert_eq!(aes.mul(&[0xff], &[0x02]), [0xe5]);
/// # Ok::<(), verify::reference::Error>(())
/// ```
///
/// # Panics
///
/// Every operation panics on a value with a bit at or above m: the code under test made it.
#[derive(Clone, Debug)]
pub struct Reference {
    modulus: Poly,
    basis: Vec<Poly>,
    span: Span,
    generator: Poly,
    /// The span of b² + b over the basis.
    artin_schreier_images: OnceLock<Span>,
}

impl Reference {
    /// Builds the field of a resolved name: `gnb:N:T`, `normal:MODULUS[:ELEMENT]`,
    /// `poly:MODULUS` or a short name such as `aes`, then any steps.
    ///
    /// # Errors
    ///
    /// If the name is malformed, leaves a choice to the library, or names no field.
    pub fn new(name: &str) -> Result<Self, Error> {
        parse::field(name).map_err(|reason| Error::new(format!("{name}: {reason}")))
    }

    /// The degree m over GF(2).
    pub fn degree(&self) -> usize {
        self.basis.len()
    }

    /// The field's one.
    pub fn one(&self) -> Vec<u64> {
        self.store(&Poly::monomial(0))
    }

    /// α, x, or the root adjoined last.
    pub fn generator(&self) -> Vec<u64> {
        self.store(&self.generator)
    }

    /// a + b.
    pub fn add(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        self.store(&self.load(a).add(&self.load(b)))
    }

    /// a · b.
    pub fn mul(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        self.store(&self.product(&self.load(a), &self.load(b)))
    }

    /// a².
    pub fn square(&self, a: &[u64]) -> Vec<u64> {
        self.mul(a, a)
    }

    /// The square root of a.
    pub fn sqrt(&self, a: &[u64]) -> Vec<u64> {
        self.frobenius(a, self.degree() - 1)
    }

    /// a^(2^k).
    pub fn frobenius(&self, a: &[u64], k: usize) -> Vec<u64> {
        self.store(&(0..k % self.degree()).fold(self.load(a), |a, _| self.product(&a, &a)))
    }

    /// a to the power of a little-endian integer. 0⁰ is 1.
    pub fn pow(&self, a: &[u64], exponent: &[u64]) -> Vec<u64> {
        let (mut power, mut square) = (Poly::monomial(0), self.load(a));
        for i in 0..64 * exponent.len() {
            if exponent[i / 64] >> (i % 64) & 1 == 1 {
                power = self.product(&power, &square);
            }
            square = self.product(&square, &square);
        }
        self.store(&power)
    }

    /// 1/a, or `None` for zero.
    pub fn invert(&self, a: &[u64]) -> Option<Vec<u64>> {
        Some(self.store(&self.load(a).inverse(&self.modulus)?))
    }

    /// Whether a + a² + … + a^(2^(m−1)) is one.
    pub fn trace(&self, a: &[u64]) -> bool {
        let a = self.load(a);
        let sum = (0..self.degree()).fold(Poly::zero(), |sum, _| self.product(&sum, &sum).add(&a));
        sum.degree().is_some()
    }

    /// The root of z² + z = a that lacks the lowest bit of one, or `None` if there is no root.
    pub fn solve(&self, a: &[u64]) -> Option<Vec<u64>> {
        let images = self.artin_schreier_images.get_or_init(|| {
            let mut images = Span::default();
            for b in &self.basis {
                images.push(&self.product(b, b).add(b));
            }
            images
        });
        let root = self.store(&self.combine(&images.express(&self.load(a))?));
        // The other root is root + 1.
        let bit = Poly::from_words(&self.one()).exponents().next()?;
        Some(match root[bit / 64] >> (bit % 64) & 1 {
            0 => root,
            _ => self.add(&root, &self.one()),
        })
    }

    /// The number of ones in the coordinates of all m² products of two basis elements.
    pub fn density(&self) -> u64 {
        let weight = |a, b| self.coordinates(&self.product(a, b)).weight() as u64;
        let mut density = 0;
        for (i, a) in self.basis.iter().enumerate() {
            density += weight(a, a)
                + self.basis[..i]
                    .iter()
                    .map(|b| 2 * weight(a, b))
                    .sum::<u64>();
        }
        density
    }

    fn product(&self, a: &Poly, b: &Poly) -> Poly {
        a.mul(b).rem(&self.modulus)
    }

    fn combine(&self, coordinates: &Poly) -> Poly {
        let mut sum = Poly::zero();
        for i in coordinates.exponents() {
            sum.add_shifted(&self.basis[i], 0);
        }
        sum
    }

    fn coordinates(&self, a: &Poly) -> Poly {
        self.span.express(a).expect("the basis spans the field")
    }

    fn load(&self, words: &[u64]) -> Poly {
        let (coordinates, m) = (Poly::from_words(words), self.degree());
        assert!(
            coordinates.degree() < Some(m),
            "{words:x?} has a bit at or above {m}"
        );
        self.combine(&coordinates)
    }

    fn store(&self, a: &Poly) -> Vec<u64> {
        self.coordinates(a).to_words(self.degree().div_ceil(64))
    }
}
