//! Ways to make a product of polynomials over GF(2) from shorter ones.
//!
//! They are those of Bernstein's "Batch binary Edwards", and the six-product split of Cenk, Negre and Hasan. A factor is cut
//! into parts a₀, a₁, … of one length, of which the last may be shorter. X is x to the power of that length, and Pᵢ is aᵢ·bᵢ.

use ext_basis_circuit::{Circuit, Multiply, Wire};

/// A polynomial's coefficients, the constant first.
type Polynomial = Vec<Wire>;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Split {
    /// The top coefficients are multiplied out, as in the schoolbook.
    LastTerm,
    /// Refined Karatsuba, with three products.
    Halves,
    /// Two levels of Karatsuba at once, which share more sums.
    Quarters,
    /// Karatsuba's three-way split, with six products.
    Thirds,
    /// Toom's three-way split, with five products: the values at 0, 1, x, x + 1 and infinity.
    Toom,
}

impl Split {
    pub(crate) const ALL: [Self; 5] = [
        Self::LastTerm,
        Self::Halves,
        Self::Quarters,
        Self::Thirds,
        Self::Toom,
    ];

    /// The length of a part, unless factors of `len` coefficients, at least two, cannot gain by this split.
    pub(crate) fn part(self, len: usize) -> Option<usize> {
        let (parts, lengths) = match self {
            // Beyond these lengths it never wins, and trying it would need the products of every shorter length.
            Self::LastTerm => return (len <= 72).then_some(len - 1),
            Self::Halves => (2, 4..usize::MAX),
            Self::Quarters => (4, 10..usize::MAX),
            Self::Thirds => (3, 6..72),
            Self::Toom => (3, 24..usize::MAX),
        };
        lengths.contains(&len).then(|| len.div_ceil(parts))
    }

    /// The product of `a` and `b`, with parts of `part` coefficients.
    pub(crate) fn multiply(
        self,
        circuit: &mut Circuit,
        [a, b]: [&[Wire]; 2],
        part: usize,
        multiply: Multiply,
    ) -> Polynomial {
        let mut parts = Parts {
            circuit,
            factors: [a, b].map(|factor| Vec::from_iter(factor.chunks(part))),
            len: part,
            multiply,
        };
        let mut product = match self {
            Self::LastTerm => parts.last_term(),
            Self::Halves => parts.halves(),
            Self::Quarters => parts.quarters(),
            Self::Thirds => parts.thirds(),
            Self::Toom => parts.toom(),
        };
        product.truncate(2 * a.len() - 1);
        product
    }
}

struct Parts<'a> {
    circuit: &'a mut Circuit,
    factors: [Vec<&'a [Wire]>; 2],
    len: usize,
    multiply: Multiply<'a>,
}

impl Parts<'_> {
    /// `a + Xᵏ·b`.
    fn add(&mut self, a: &[Wire], b: &[Wire], k: usize) -> Polynomial {
        self.circuit.add_shifted(a, b, k * self.len)
    }

    /// The product of what `value` makes of each factor's parts.
    fn product(&mut self, value: impl Fn(&mut Circuit, &[&[Wire]]) -> Polynomial) -> Polynomial {
        let [a, b] = [0, 1].map(|factor| value(self.circuit, &self.factors[factor]));
        (self.multiply)(self.circuit, &a, &b)
    }

    /// The product of the sums of these parts.
    fn of_sum(&mut self, indices: &[usize]) -> Polynomial {
        self.product(|circuit, parts| {
            (indices.iter()).fold(Vec::new(), |sum, &i| circuit.add(&sum, parts[i]))
        })
    }

    /// P₀ + X·P₁ + X²·P₂ + …
    fn diagonal(&mut self) -> Polynomial {
        (0..self.factors[0].len()).fold(Vec::new(), |sum, i| {
            let product = self.of_sum(&[i]);
            self.add(&sum, &product, i)
        })
    }

    fn last_term(&mut self) -> Polynomial {
        let ([a, b], circuit) = (self.factors.clone(), &mut *self.circuit);
        let mut top = Vec::new();
        for (&x, &y) in a[0].iter().zip(b[0]) {
            let terms = [circuit.and(x, b[1][0]), circuit.and(a[1][0], y)];
            top.push(circuit.xor(terms[0], terms[1]));
        }
        top.push(circuit.and(a[1][0], b[1][0]));
        let low = self.of_sum(&[0]);
        self.add(&low, &top, 1)
    }

    /// (1 + X)(P₀ + X·P₁) + X(a₀ + a₁)(b₀ + b₁)
    fn halves(&mut self) -> Polynomial {
        let (diagonal, middle) = (self.diagonal(), self.of_sum(&[0, 1]));
        let outer = self.add(&diagonal, &diagonal, 1);
        self.add(&outer, &middle, 1)
    }

    /// As [`halves`](Self::halves) for X², where the two outer products share their factor 1 + X.
    fn quarters(&mut self) -> Polynomial {
        let diagonal = self.diagonal();
        let mut outer = self.add(&diagonal, &diagonal, 1);
        for (pair, k) in [([0, 1], 1), ([2, 3], 3)] {
            let product = self.of_sum(&pair);
            outer = self.add(&outer, &product, k);
        }
        let outer = self.add(&outer, &outer, 2);
        let middle =
            self.product(|circuit, parts| circuit.add(&parts[..2].concat(), &parts[2..].concat()));
        self.add(&outer, &middle, 2)
    }

    /// (1 + X + X²)(P₀ + X·P₁ + X²·P₂), plus Xⁱ⁺ʲ(aᵢ + aⱼ)(bᵢ + bⱼ) for each pair.
    fn thirds(&mut self) -> Polynomial {
        let diagonal = self.diagonal();
        // (1 + X + X²)·d has the blocks d₀, d₀ + d₁, d₀ + d₁ + d₂, d₁ + d₂ + d₃, d₂ + d₃, d₃, and so takes each sum twice.
        let blocks = Vec::from_iter(diagonal.chunks(self.len));
        let block = |i: usize| blocks.get(i).copied().unwrap_or_default();
        let (low, high) = (
            self.add(block(0), block(1), 0),
            self.add(block(2), block(3), 0),
        );
        let middle = [self.add(&low, block(2), 0), self.add(block(1), &high, 0)];
        let sums = [block(0), &low, &middle[0], &middle[1], &high, block(3)];
        let mut sum = (0..6).fold(Vec::new(), |sum, k| self.add(&sum, sums[k], k));
        for [i, j] in [[0, 1], [0, 2], [1, 2]] {
            let product = self.of_sum(&[i, j]);
            sum = self.add(&sum, &product, i + j);
        }
        sum
    }

    /// With H(v) the product of the factors' values at X = v:
    ///
    /// ```text
    /// U = H(0) + (H(0) + H(1))·X        V = H(x) + (H(x) + H(x + 1))(X + x)
    /// product = U + H(∞)(X⁴ + X) + (U + V + H(∞)(x⁴ + x))(X² + X) / (x² + x)
    /// ```
    fn toom(&mut self) -> Polynomial {
        // x·a₁ + x²·a₂, which both of the last two values add.
        let shared = |circuit: &mut Circuit, parts: &[&[Wire]], rest: &[Wire]| {
            let sum = circuit.add_shifted(parts[1], parts[2], 1);
            circuit.add_shifted(rest, &sum, 1)
        };
        let (at_zero, at_one, at_infinity) = (
            self.of_sum(&[0]),
            self.of_sum(&[0, 1, 2]),
            self.of_sum(&[2]),
        );
        let at_x = self.product(|circuit, parts| shared(circuit, parts, parts[0]));
        let at_next = self.product(|circuit, parts| {
            let sum = parts
                .iter()
                .fold(Vec::new(), |sum, part| circuit.add(&sum, part));
            shared(circuit, parts, &sum)
        });
        let slope = self.add(&at_zero, &at_one, 0);
        let u = self.add(&at_zero, &slope, 1);
        let slope = self.add(&at_x, &at_next, 0);
        let v = self.circuit.add_shifted(&at_x, &slope, 1);
        let v = self.add(&v, &slope, 1);

        // The division is exact. That by x drops a coefficient, and that by x + 1 is a running sum.
        let both = self.add(&u, &v, 0);
        let both = self.circuit.add_shifted(&both, &at_infinity, 1);
        let both = self.circuit.add_shifted(&both, &at_infinity, 4);
        let mut quotient = both[1..both.len() - 1].to_vec();
        for i in 1..quotient.len() {
            quotient[i] = self.circuit.xor(quotient[i], quotient[i - 1]);
        }
        let mut product = u;
        for (term, k) in [
            (&at_infinity, 4),
            (&at_infinity, 1),
            (&quotient, 1),
            (&quotient, 2),
        ] {
            product = self.add(&product, term, k);
        }
        product
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::polynomials::binary;
    use rand_core::{Rng, SeedableRng};

    fn schoolbook(circuit: &mut Circuit, a: &[Wire], b: &[Wire]) -> Polynomial {
        (a.iter().enumerate()).fold(Vec::new(), |sum, (shift, &factor)| {
            let row = Vec::from_iter(b.iter().map(|&term| circuit.and(factor, term)));
            circuit.add_shifted(&sum, &row, shift)
        })
    }

    /// Most splits win at only some lengths, so the proofs of fields do not reach them all.
    #[test]
    fn every_split_multiplies_at_every_length() {
        let rng = &mut rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
        for (len, split) in (2..80).flat_map(|len| Split::ALL.map(|split| (len, split))) {
            let Some(part) = split.part(len) else {
                continue;
            };
            let circuit = binary(len, |circuit, a, b| {
                split.multiply(circuit, [a, b], part, &mut schoolbook)
            });
            let [a, b] = [(); 2].map(|()| Vec::from_iter((0..len).map(|_| rng.next_u64())));
            let ports = [&a[..], &b, &[], &[]];
            assert_eq!(
                circuit.evaluate(ports),
                binary(len, schoolbook).evaluate(ports),
                "{split:?} at {len}"
            );
        }
    }
}
