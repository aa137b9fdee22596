//! Vectors read as polynomials in GF(2)\[x\].

use super::integers::prime_powers;
use super::{Bits, Quotient};

impl Bits {
    /// The product of two polynomials.
    pub fn mul(&self, other: &Bits) -> Bits {
        if self.is_zero() || other.is_zero() {
            return Bits::default();
        }
        let mut product = vec![0; self.words().len() + other.words().len()];
        gf2_core::poly_mul(
            gf2_core::Backend::active(),
            self.words(),
            other.words(),
            &mut product,
        );
        Bits::from_vec(product)
    }

    /// The square of a polynomial, in linear time.
    pub fn square(&self) -> Bits {
        let mut square = vec![0; 2 * self.words().len()];
        for (pair, &word) in square.chunks_exact_mut(2).zip(self.words()) {
            pair[0] = interleave_zeros(word & 0xffff_ffff);
            pair[1] = interleave_zeros(word >> 32);
        }
        Bits::from_vec(square)
    }

    /// The quotient and the remainder.
    ///
    /// # Panics
    /// If `divisor` is zero.
    pub fn div_rem(&self, divisor: &Bits) -> (Bits, Bits) {
        assert!(!divisor.is_zero(), "division by the zero polynomial");
        let (mut quotient, mut remainder) = (Bits::default(), self.clone());
        while let Some(shift) = remainder.bit_len().checked_sub(divisor.bit_len()) {
            quotient.flip(shift);
            remainder.add_shifted(divisor, shift);
        }
        (quotient, remainder)
    }

    /// The greatest common divisor.
    pub fn gcd(&self, other: &Bits) -> Bits {
        let (mut a, mut b) = (self.clone(), other.clone());
        while !b.is_zero() {
            while let Some(shift) = a.bit_len().checked_sub(b.bit_len()) {
                a.add_shifted(&b, shift);
            }
            std::mem::swap(&mut a, &mut b);
        }
        a
    }

    /// Whether the polynomial is irreducible, by Rabin's test. Constants are not.
    pub fn is_irreducible(&self) -> bool {
        let Some(n @ 1..) = self.degree() else {
            return false;
        };
        let ring = Quotient::new(self.clone());
        let x = ring.x();
        let subfields: Vec<usize> = prime_powers(n).iter().map(|(p, _)| n / p).collect();
        let mut differences = Vec::new();
        // Most polynomials have a factor of degree up to `early`. That degree divides some k in the
        // upper half of that range, so one gcd with the product of x^(2^k) − x finds it.
        let (early, mut product) = (n / 32, Bits::unit(0));
        let mut power = x.clone();
        for k in 1..=n {
            power = ring.square(&power);
            if early / 2 < k && k <= early {
                product = ring.mul(&product, &(&power ^ &x));
            }
            if k == early && !product.gcd(self).is_one() {
                return false;
            }
            if subfields.contains(&k) {
                differences.push(&power ^ &x);
            }
        }
        power == x && differences.iter().all(|d| d.gcd(self).is_one())
    }
}

/// Moves bit i of a 32-bit value to bit 2i.
fn interleave_zeros(mut v: u64) -> u64 {
    v = (v | (v << 16)) & 0x0000_ffff_0000_ffff;
    v = (v | (v << 8)) & 0x00ff_00ff_00ff_00ff;
    v = (v | (v << 4)) & 0x0f0f_0f0f_0f0f_0f0f;
    v = (v | (v << 2)) & 0x3333_3333_3333_3333;
    (v | (v << 1)) & 0x5555_5555_5555_5555
}
