//! Products in any basis, by way of a polynomial basis. All values are packed words.
//!
//! ```text
//! map both operands to polynomials, in one pass over a dense table
//! multiply the polynomials, and reduce the product unless they have one word
//! map the product back, by another dense table
//! ```

use super::aes::AesMaps;
use super::kernel::{Kernel, Needs};
use super::modulus::Modulus;
use crate::simd::{Carryless, Simd, Tier};
use crate::{
    Backend, Block, Dense, memory::stack::Stack, memory::view::malformed, simd::bit_string,
};

/// The plan of a product by way of a polynomial basis.
#[derive(Clone, Debug)]
pub struct Mapped {
    /// Maps an operand to its polynomial.
    pub into: Dense,
    /// Reduces the product. `None` for operands of one word, where `back` takes the unreduced product.
    pub modulus: Option<Modulus>,
    /// Maps the product to the result's coordinates.
    pub back: Dense,
    /// For a field of degree 8, the isomorphism with the field of AES, in which GFNI multiplies.
    pub aes: Option<AesMaps>,
}

impl Mapped {
    /// `out = a * b`. `room` is scratch in three equal parts: for both operands as polynomials, and for their product.
    #[cfg_attr(optimised, inline(always))]
    fn multiply<S: Tier, const WORDS: usize>(
        &self,
        (s, backend): (S, Backend),
        operands: [&[u64]; 2],
        out: &mut [u64],
        room: &mut [Block],
    ) {
        let words = if WORDS > 0 { WORDS } else { out.len() };
        debug_assert!(words == self.into.outputs.div_ceil(64));
        debug_assert!(self.modulus.is_some() == (words > 1));
        let (left, rest) = room.split_at_mut(room.len() / 3);
        let (right, product) = rest.split_at_mut(left.len());
        self.into.apply_within::<S, WORDS, 2>(
            (s, backend),
            self.into.input_bytes(),
            operands,
            [left, right],
        );
        let (a, b) = (
            &Block::as_words(left)[..words],
            &Block::as_words(right)[..words],
        );
        let product = &mut Block::as_words_mut(product)[..words.max(2)];
        if const { WORDS == 1 } {
            let m = s.narrow();
            m.store_words(product, m.mul_even(m.load_words(a), m.load_words(b)));
        } else {
            let modulus = self.modulus.as_ref().unwrap_or_else(|| malformed());
            modulus.run::<S, WORDS>(s, backend, a, b, product);
        }
        self.back.apply_within::<S, WORDS, 1>(
            (s, backend),
            self.back.input_bytes(),
            [product],
            [left],
        );
        bit_string::store(s, s.regs(left), &mut out[..words]);
    }
}

impl Kernel for Mapped {
    const NEEDS: Needs = Needs::ShortTables;
    const INLINE_WORDS: usize = 2;

    #[cfg_attr(optimised, inline(always))]
    fn run<S: Tier, const WORDS: usize>(
        &self,
        s: S,
        backend: Backend,
        a: &[u64],
        b: &[u64],
        out: &mut [u64],
    ) {
        if const { S::HAS_GFNI && WORDS == 1 }
            && let Some(maps) = self.aes
        {
            out[0] = maps.product(s, a[0], b[0]);
        } else if const { WORDS == 0 || WORDS > 8 } {
            self.multiply::<S, WORDS>((s, backend), [a, b], out, Stack::<24>::new().blocks());
        } else {
            self.multiply::<S, WORDS>(
                (s, backend),
                [&a[..WORDS], &b[..WORDS]],
                out,
                &mut [Block::ZERO; 3],
            );
        }
    }
}
