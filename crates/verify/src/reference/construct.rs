//! Each base and step, from its definition. Whether the result is a field is found out by testing
//! its modulus, not by the criteria that the library uses.

use std::sync::OnceLock;

use super::poly::Poly;
use super::span::{Span, minimal_polynomial};
use super::{Error, MAX_DEGREE, Reference};

/// Bounds the memory that the powers of a Gauss period take.
const MAX_PRIME: usize = 1 << 23;

impl Reference {
    fn with_basis(modulus: Poly, basis: Vec<Poly>, generator: Poly) -> Result<Self, Error> {
        let mut span = Span::default();
        if basis.iter().any(|b| span.push(b).is_some()) {
            return Err(Error::new(
                "the element is not normal, or the basis is dependent",
            ));
        }
        Ok(Self {
            modulus,
            basis,
            span,
            generator,
            artin_schreier_images: OnceLock::new(),
        })
    }

    /// 1, x, x², … in GF(2)[x]/(`modulus`).
    pub(super) fn polynomial(modulus: Poly) -> Result<Self, Error> {
        let basis = (0..field_degree(&modulus)?).map(Poly::monomial).collect();
        let x = Poly::monomial(1).rem(&modulus);
        Self::with_basis(modulus, basis, x)
    }

    /// α, α², α⁴, … in GF(2)[x]/(`modulus`).
    pub(super) fn normal(modulus: Poly, alpha: Poly) -> Result<Self, Error> {
        let n = field_degree(&modulus)?;
        let alpha = alpha.rem(&modulus);
        let squares = std::iter::successors(Some(alpha.clone()), |a| Some(a.mul(a).rem(&modulus)));
        let basis = squares.take(n).collect();
        Self::with_basis(modulus, basis, alpha)
    }

    /// The normal basis of α = Σ γᵏ, where γ is a primitive root of unity of prime order
    /// p = nt + 1, and k runs over the t solutions of kᵗ ≡ 1 (mod p).
    pub(super) fn gaussian(n: usize, t: usize) -> Result<Self, Error> {
        let p = n.saturating_mul(t).saturating_add(1);
        if n > MAX_DEGREE || p > MAX_PRIME {
            return Err(Error::new("the degree or the type is too large"));
        }
        if p == 2 {
            // The only square root of unity is 1, the normal element of GF(2).
            return Self::normal(Poly::from_exponents([1, 0]), Poly::monomial(0));
        }
        if p < 2 || (2..=p.isqrt()).any(|d| p.is_multiple_of(d)) {
            return Err(Error::new(format!("{p} is not prime")));
        }
        let is_root = |&k: &usize| (0..t).fold(1, |power, _| power * k as u64 % p as u64) == 1;
        let alpha = Poly::from_exponents((1..p).filter(is_root));
        // Modulo γᵖ + 1, the multiples of γ + … + γ^(p−1) are a ring with that element as its one.
        // In it 1 + γ + … + γ^(p−1) = 0, which makes γ primitive.
        let (modulus, _) = minimal_polynomial(Poly::from_exponents(1..p), |a| {
            let (high, low) = a.mul(&alpha).split(p);
            low.add(&high)
        });
        if modulus.degree() != Some(n) || !modulus.is_irreducible() {
            return Err(Error::new("the Gauss period generates no such field"));
        }
        Self::normal(modulus, Poly::monomial(1))
    }

    /// Adjoins y with y² = y + c.
    pub(super) fn artin_schreier(&self, c: Poly) -> Result<Self, Error> {
        self.adjoin(&[c, Poly::monomial(0)])
    }

    /// Adjoins y with y³ = c.
    pub(super) fn kummer(&self, c: Poly) -> Result<Self, Error> {
        self.adjoin(&[c, Poly::zero(), Poly::zero()])
    }

    /// Adjoins β₀ with β₀² = β₀ + α, then β₁ with β₁² = β₁ + αβ₀ + α, or for the paper's variant
    /// with β₁² = β₁ + (1 + α)β₀ + α².
    pub(super) fn witt(&self, paper: bool) -> Result<Self, Error> {
        let middle = self.artin_schreier(self.generator.clone())?;
        let (alpha, beta) = (&middle.basis[0], &middle.generator);
        let alpha_beta = middle.product(alpha, beta);
        middle.artin_schreier(if paper {
            alpha_beta.add(beta).add(&middle.product(alpha, alpha))
        } else {
            alpha_beta.add(alpha)
        })
    }

    /// GF(4), and then steps y² = g·y + 1, where g is the last generator.
    pub(super) fn wiedemann(degree: usize) -> Result<Self, Error> {
        match degree {
            1 | 2 => Self::polynomial(Poly::from_exponents(0..=degree)),
            _ if degree.is_power_of_two() && degree <= MAX_DEGREE => {
                let below = Self::wiedemann(degree / 2)?;
                below.adjoin(&[Poly::monomial(0), below.generator.clone()])
            }
            _ => Err(Error::new("the degree is no power of two, or too large")),
        }
    }

    /// The same field and generator in another basis.
    pub(super) fn in_basis(&self, basis: Vec<Poly>) -> Result<Self, Error> {
        if basis.len() != self.degree() {
            return Err(Error::new("the basis has the wrong number of values"));
        }
        Self::with_basis(self.modulus.clone(), basis, self.generator.clone())
    }

    /// Adjoins y with yᵈ = Σ relation[j]·yʲ, and rewrites the result as GF(2)[θ] for some θ = y + c.
    ///
    /// Until then Σ aⱼyʲ is held as a vector, with aⱼ at bit jk.
    pub(super) fn adjoin(&self, relation: &[Poly]) -> Result<Self, Error> {
        let (k, d) = (self.degree(), relation.len());
        if k * d > MAX_DEGREE {
            return Err(Error::new(format!("the degree exceeds {MAX_DEGREE}")));
        }
        let times_y_plus = |c: &Poly, a: &Poly| {
            let (top, mut result) = a.mul(&Poly::monomial(k)).split(k * d);
            for (j, r) in relation.iter().enumerate() {
                let coefficient = a.split(j * k).0.split(k).1;
                result.add_shifted(&self.product(&coefficient, c), j * k);
                result.add_shifted(&self.product(&top, r), j * k);
            }
            result
        };
        // In a field most y + c generate everything; otherwise most have a reducible polynomial.
        let mut c = self.generator.clone();
        let mut attempt = 0;
        let (modulus, powers) = loop {
            let (f, powers) = minimal_polynomial(Poly::monomial(0), |a| times_y_plus(&c, a));
            if !f.is_irreducible() {
                return Err(Error::new("the step's polynomial is reducible"));
            } else if f.degree() == Some(k * d) {
                break (f, powers);
            }
            c = Poly::from_words(&[attempt]).rem(&self.modulus);
            attempt += 1;
        };
        let times_y_to = |a: &Poly, j: usize| {
            let vector = a.mul(&Poly::monomial(j * k));
            powers.express(&vector).expect("θ generates the field")
        };
        let basis = (0..k * d).map(|i| times_y_to(&self.basis[i % k], i / k));
        Self::with_basis(modulus, basis.collect(), times_y_to(&Poly::monomial(0), 1))
    }
}

fn field_degree(modulus: &Poly) -> Result<usize, Error> {
    match modulus.degree() {
        Some(m) if m > MAX_DEGREE => Err(Error::new(format!("the degree exceeds {MAX_DEGREE}"))),
        Some(m) if modulus.is_irreducible() => Ok(m),
        _ => Err(Error::new("the modulus is not irreducible")),
    }
}
