//! Products in any basis: a dense map to a polynomial basis, the product there, and a map back.

use super::aes::AesMaps;
use super::clmul::multiply;
use super::kernel::{Kernel, regs, take, with_multiplier};
use super::modulus::{Modulus, product_of};
use crate::simd::{Carryless, Simd, Tier};
use crate::{Block, Dense, bit_string, stack::Stack};

/// A product in another basis.
#[derive(Clone, Debug)]
pub struct Mapped {
    /// From an operand to a polynomial.
    pub into: Dense,
    /// Reduces the product. Operands of one word have none: `back` takes their whole product.
    pub modulus: Option<Modulus>,
    /// From the product to the result.
    pub back: Dense,
    /// For a field of degree 8, the way to the instructions of GFNI.
    pub aes: Option<AesMaps>,
}

impl Mapped {
    #[cfg_attr(optimised, inline(always))]
    fn run_long<S: Tier>(&self, s: S, a: &[u64], b: &[u64], out: &mut [u64]) {
        let (m, words, mut stack) = (s.multiplier(), out.len(), Stack::<56>::new());
        let mut scratch = &mut stack.blocks()[..];
        let (left, right) = (take(&mut scratch, words), take(&mut scratch, words));
        let product = take(&mut scratch, 2 * words);
        self.into
            .apply_blocks::<S, 0, 2>(s, self.into.input_bytes(), [a, b], [left, right]);
        let right = &Block::as_words(right)[..words];
        multiply::<_, 0>(m, regs(m, left, words), right, regs(m, product, 2 * words));
        if let Some(modulus) = &self.modulus {
            modulus.reduce_long(m, regs(m, product, 2 * words), scratch);
        }
        self.back.apply_blocks::<S, 0, 1>(
            s,
            self.back.input_bytes(),
            [Block::as_words(product)],
            [left],
        );
        bit_string::store(s, s.regs(left), out);
    }

    #[cfg_attr(optimised, inline(always))]
    fn multiply<M: Carryless, const WORDS: usize>(
        &self,
        m: M,
        a: &[u64],
        b: &[u64],
        out: &mut [u64],
    ) {
        let product = product_of::<M, WORDS>(m, a, b);
        match &self.modulus {
            Some(modulus) if WORDS > 1 => {
                bit_string::store(m, &modulus.reduce(m, &product), &mut out[..WORDS])
            }
            _ => bit_string::store(m, &product.even, &mut out[..2]),
        }
    }
}

impl Kernel for Mapped {
    const USES_TABLES: bool = true;
    const INLINE_WORDS: usize = 2;

    #[cfg_attr(optimised, inline(always))]
    fn run<S: Tier, const WORDS: usize>(&self, s: S, a: &[u64], b: &[u64], out: &mut [u64]) {
        // Beyond this, the sums of two maps at once no longer fit the registers.
        if const { WORDS == 0 || WORDS > 4 && S::Multiplier::LANES < 8 || WORDS > 6 } {
            return self.run_long(s, a, b, out);
        }
        if const { S::HAS_GFNI && WORDS == 1 }
            && let Some(maps) = self.aes
        {
            return out[0] = maps.product(s, a[0], b[0]);
        }
        let [mut left, mut right, mut product] = [[Block::ZERO]; 3];
        let operands = [&a[..WORDS], &b[..WORDS]];
        self.into.apply_blocks::<S, WORDS, 2>(
            s,
            self.into.input_bytes(),
            operands,
            [&mut left, &mut right],
        );
        let (a, b) = (&left[0].0[..WORDS], &right[0].0[..WORDS]);
        with_multiplier!(s: S, WORDS, |m| self.multiply::<_, WORDS>(m, a, b, &mut product[0].0));
        let product = &product[0].0[..WORDS.max(2)];
        self.back
            .apply_blocks::<S, WORDS, 1>(s, self.back.input_bytes(), [product], [&mut left]);
        bit_string::store(s, s.regs(&left), &mut out[..WORDS]);
    }
}
