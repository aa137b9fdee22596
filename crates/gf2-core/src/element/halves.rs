//! Products in a quadratic extension of any basis of up to 64 bits.
//!
//! ```text
//! map all four halves of the operands to polynomials, side by side in a register
//! multiply by Karatsuba's formula and the relation y² = c₁y + c₀
//! map both halves of the result back
//! ```
//!
//! Maps of halves have half the entries of maps of whole elements. A map here takes a mask from each bit of every
//! byte, keeps a column's byte under it, and rotates the sums to the bytes that they belong to.

use super::kernel::{Kernel, Needs};
use super::modulus::Modulus;
use crate::repeat::each;
use crate::simd::{Bytewise, Tier};
use crate::words::top_mask;
use crate::{Backend, Block, Store};

/// A product by way of the halves of its operands.
///
/// A table has an *entry* of four words for each rotation r and each bit b, in that order. In a word for the rotation r,
/// byte j is the byte j + r, modulo 8, of the image of bit b of byte j.
#[derive(Clone, Debug)]
pub struct Halves {
    /// The field of a half, as polynomials.
    pub modulus: Modulus,
    /// c₀ and c₁, as polynomials.
    pub relation: Store<u64>,
    /// Eight rotations, with the same word four times in each entry.
    pub into: Store<Block>,
    /// Four rotations. The last two words of an entry are for a rotation by four bytes more.
    pub back: Store<Block>,
}

/// The images of four words, under the first `ROTATIONS` rotations of `table`.
#[cfg_attr(optimised, inline(always))]
fn map<S: Bytewise, const ROTATIONS: usize>(
    s: S,
    table: &[Block],
    mut words: [u64; 4],
) -> [u64; 4] {
    let table = &Block::as_words(table)[..32 * ROTATIONS];
    for first in (0..4).step_by(S::LANES) {
        let (mut masks, mut image) = ([s.load_words(&words[first..]); 8], s.zero());
        each!(bit < 8, at most 8, masks[bit] = s.bit_masks(masks[bit], bit));
        each!(step < ROTATIONS, at most ROTATIONS, {
            let (entries, mut sum) = (&table[32 * (ROTATIONS - 1 - step) + first..], s.zero());
            each!(bit < 8, at most 8, sum = s.chained(s.xor_and(sum, masks[bit], s.load(&entries[4 * bit..]))));
            image = s.xor(s.funnel(image, image, 8), sum);
        });
        s.store(&mut words[first..], image);
    }
    words
}

impl Halves {
    #[cfg_attr(optimised, inline(always))]
    fn product<S: Tier>(&self, s: S, backend: Backend, a: u64, b: u64) -> u64 {
        let mut product = [0];
        self.modulus
            .run::<S, 1>(s, backend, &[a], &[b], &mut product);
        product[0]
    }
}

impl Kernel for Halves {
    const NEEDS: Needs = Needs::ShortTables;
    const INLINE_WORDS: usize = 0;

    #[cfg_attr(optimised, inline(always))]
    fn run<S: Tier, const WORDS: usize>(
        &self,
        s: S,
        backend: Backend,
        a: &[u64],
        b: &[u64],
        out: &mut [u64],
    ) {
        let (bytes, n) = (s.plain().bytes(), self.modulus.degree);
        let split = |value: &[u64]| {
            [
                value[0] & top_mask(n),
                value[0] >> (n - 1) >> 1 | value[1] << (64 - n),
            ]
        };
        let ([a0, a1], [b0, b1]) = (split(a), split(b));
        let [a0, a1, b0, b1] = map::<_, 8>(bytes, &self.into, [a0, a1, b0, b1]);
        let (low, high) = (
            self.product(s, backend, a0, b0),
            self.product(s, backend, a1, b1),
        );
        let mut halves = [low, self.product(s, backend, a0 ^ a1, b0 ^ b1) ^ low ^ high];
        each!(i < 2, at most 2, halves[i] ^= match self.relation[i] {
            1 => high,
            constant => self.product(s, backend, high, constant),
        });
        let images = map::<_, 4>(
            bytes,
            &self.back,
            [halves[0], halves[1], halves[0], halves[1]],
        );
        let [low, high] = [
            images[0] ^ images[2].rotate_left(32),
            images[1] ^ images[3].rotate_left(32),
        ];
        out[..2].copy_from_slice(&[low | high << (n - 1) << 1, high >> (64 - n)]);
    }
}
