//! The search for irreducible trinomials and pentanomials.

use super::Bits;

/// The numerically least irreducible polynomial of degree `m` with constant term 1 and at most
/// five terms.
///
/// # Panics
/// If there is none. Every degree from 1 to 4096 has one.
pub fn least_sparse_irreducible(m: usize) -> Bits {
    if m == 1 {
        return Bits::from_ones([1, 0]);
    }
    let mut sieve = Sieve::new(m);
    for a in 1..m {
        sieve.admit_next_exponent();
        // An even number of terms would make 1 a root.
        let pairs = (2..a).flat_map(|b| (1..b).map(move |c| [b, c]));
        // In a trinomial the two lower terms cancel.
        for [b, c] in std::iter::once([0, 0]).chain(pairs) {
            if !sieve.finds_factor([a, b, c]) {
                let candidate = Bits::from_ones([m, a, b, c, 0]);
                if candidate.is_irreducible() {
                    return candidate;
                }
            }
        }
    }
    panic!("no irreducible trinomial or pentanomial has degree {m}")
}

/// Remainders modulo every small irreducible polynomial, which rule out most candidates.
struct Sieve {
    primes: Vec<u32>,
    /// xᵐ + 1 modulo each prime.
    ends: Vec<u32>,
    /// For each exponent e admitted so far, xᵉ modulo each prime.
    powers: Vec<Vec<u32>>,
}

impl Sieve {
    fn new(m: usize) -> Sieve {
        let depth = (m.ilog2() + 3).min(m as u32 / 2);
        let mut composite = vec![false; 2 << depth];
        let mut primes = Vec::new();
        for p in (3..2u32 << depth).step_by(2) {
            if !composite[p as usize] {
                primes.push(p);
                for cofactor in (3..2u32 << (depth - p.ilog2())).step_by(2) {
                    composite[small_product(p, cofactor) as usize] = true;
                }
            }
        }
        let power_of_x = |p: u32| {
            (0..=m.ilog2()).rev().fold(1, |power, i| {
                small_remainder(small_product(power, power) << ((m >> i) & 1), p)
            })
        };
        let ends = primes.iter().map(|&p| power_of_x(p) ^ 1).collect();
        let powers = vec![vec![1; primes.len()]];
        Sieve {
            primes,
            ends,
            powers,
        }
    }

    fn admit_next_exponent(&mut self) {
        let last = self.powers[self.powers.len() - 1].iter().zip(&self.primes);
        let next = last
            .map(|(&power, &p)| small_remainder(power << 1, p))
            .collect();
        self.powers.push(next);
    }

    fn finds_factor(&self, middle: [usize; 3]) -> bool {
        let [a, b, c] = middle.map(|e| &self.powers[e]);
        (0..self.primes.len()).any(|i| a[i] ^ b[i] ^ c[i] == self.ends[i])
    }
}

fn small_product(a: u32, mut b: u32) -> u32 {
    let mut product = 0;
    while b != 0 {
        product ^= a << b.trailing_zeros();
        b &= b - 1;
    }
    product
}

fn small_remainder(mut a: u32, p: u32) -> u32 {
    while let Some(shift) = p.leading_zeros().checked_sub(a.leading_zeros()) {
        a ^= p << shift;
    }
    a
}
