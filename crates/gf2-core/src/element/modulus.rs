//! Reduction of a product modulo f = x^m + tail.
//!
//! With H the part of the product above x^m, Barrett's quotient is exact over GF(2):
//! q = H + ⌊H·μ / x^m⌋, where x^m + μ = ⌊x^(2m) / f⌋. The remainder is the low part of the
//! product plus q·tail. A tail of degree at most (m + 1) / 2 is its own μ.

use super::clmul::multiply;
use crate::bit_string;
use crate::{Block, Store, simd::Carryless};

/// A polynomial of degree at most 4096, prepared for reduction.
#[derive(Clone, Debug)]
pub struct Modulus {
    /// Its degree, m.
    pub degree: usize,
    /// How to multiply by its tail.
    pub tail: Tail,
}

/// The terms of a modulus below the leading one.
#[derive(Clone, Debug)]
pub enum Tail {
    /// The constant term and a few more, of these degrees, none above (m + 1) / 2: shifts.
    Short(Store<u32>),
    /// Terms within one word, none above (m + 1) / 2: two folds, each a product by that word.
    Word(u64),
    /// Any terms: two more products.
    Barrett {
        /// The tail's coefficients.
        tail: Store<u64>,
        /// Those of μ.
        reciprocal: Store<u64>,
    },
}

impl Modulus {
    /// Reduces `product` into its own first `words` words. `scratch` has room for three values.
    #[inline(always)]
    pub(crate) fn reduce<M: Carryless>(
        &self,
        m: M,
        words: usize,
        product: &mut [M::Reg],
        scratch: &mut [Block],
    ) {
        let (degree, regs) = (self.degree as isize, words.div_ceil(M::LANES));
        let (quotient, partial) = m.regs_mut(scratch).split_at_mut(regs);
        for (i, quotient) in quotient.iter_mut().enumerate() {
            *quotient = bit_string::bits_from(m, product, bit_string::start::<M>(i) + degree);
        }
        match &self.tail {
            Tail::Short(terms) => {
                for &term in terms.iter() {
                    for (i, quotient) in quotient.iter_mut().enumerate() {
                        let first = bit_string::start::<M>(i) + 2 * degree - term as isize;
                        *quotient = m.xor(*quotient, bit_string::bits_from(m, product, first));
                    }
                }
                for (i, out) in product[..regs].iter_mut().enumerate() {
                    let mut sum = m.xor(*out, quotient[i]);
                    for &term in terms.iter() {
                        sum = m.xor(
                            sum,
                            bit_string::bits_from(
                                m,
                                quotient,
                                bit_string::start::<M>(i) - term as isize,
                            ),
                        );
                    }
                    *out = sum;
                }
            }
            &Tail::Word(tail) => {
                let partial = &mut partial[..(words + 1).div_ceil(M::LANES)];
                multiply(m, quotient, &[tail], partial);
                partial[0] = m.xor(
                    partial[0],
                    m.mul_even(bit_string::bits_from(m, partial, degree), m.splat(tail)),
                );
                for i in 0..regs {
                    product[i] = m.xor(product[i], partial[i]);
                }
            }
            Tail::Barrett { tail, reciprocal } => {
                let partial = &mut partial[..product.len()];
                multiply(m, quotient, &reciprocal[..words], partial);
                for (i, quotient) in quotient.iter_mut().enumerate() {
                    *quotient = m.xor(
                        *quotient,
                        bit_string::bits_from(m, partial, bit_string::start::<M>(i) + degree),
                    );
                }
                multiply(m, quotient, &tail[..words], &mut partial[..regs]);
                for i in 0..regs {
                    product[i] = m.xor(product[i], partial[i]);
                }
            }
        }
        product[regs - 1] = m.and(
            product[regs - 1],
            bit_string::ones_below(m, self.degree, regs - 1),
        );
    }
}
