//! Products in a quadratic extension of any basis of up to 64 bits.
//!
//! An element a₀ + a₁y is its two *halves* of n bits each, end to end in two words.
//!
//! ```text
//! map all four halves of the operands to polynomials, side by side in a register
//! multiply by Karatsuba's formula and the relation y² = c₁y + c₀
//! map both halves of the result back
//! ```
//!
//! The maps of both halves together have half the entries of one map of a whole element. To apply a map, the kernel
//! widens bit b of every input byte to a byte mask, ANDs the masks with bytes of the matrix's columns, and rotates the
//! sums to the output bytes that they belong to.

use super::kernel::{Kernel, Needs};
use super::modulus::Modulus;
use super::polynomial::Unreduced;
use crate::packed::words::top_mask;
use crate::simd::bit_string::bits_from;
use crate::simd::repeat::each;
use crate::simd::{Bytewise, Carryless, Simd, Tier};
use crate::{Backend, Block, Store};

/// The plan of a product by way of the halves of its operands.
///
/// The tables `into` and `back` have an *entry* of four words for each rotation r and each bit b, in that order. In a
/// word for the rotation r, byte j is the byte j + r, modulo 8, of the image of bit b of byte j.
#[derive(Clone, Debug)]
pub struct Halves {
    /// The modulus of the polynomial basis in which halves are multiplied.
    pub modulus: Modulus,
    /// c₀, c₀xⁿ, c₁ and c₁xⁿ, as reduced polynomials, where a half has n bits.
    pub relation: Store<u64>,
    /// The map from a half to its polynomial: eight rotations, with the same word four times in each entry.
    pub into: Store<Block>,
    /// The map from a polynomial back to a half: four rotations. The last two words of an entry are for a rotation by
    /// four bytes more.
    pub back: Store<Block>,
}

/// A table of [`Halves`] as words: for each rotation, eight entries of four words.
type Rotations<const COUNT: usize> = [[u64; 32]; COUNT];

/// Views `table` as `COUNT` rotations, and panics if it is too short.
#[cfg_attr(optimised, inline(always))]
fn rotations<const COUNT: usize>(table: &[Block]) -> &Rotations<COUNT> {
    let (rotations, _) = Block::as_words(table).as_chunks();
    rotations
        .first_chunk()
        .unwrap_or_else(|| crate::memory::view::malformed())
}

/// Applies the linear map in `table` to each of four words.
#[cfg_attr(optimised, inline(always))]
fn map<S: Bytewise, const COUNT: usize>(
    s: S,
    table: &Rotations<COUNT>,
    mut words: [u64; 4],
) -> [u64; 4] {
    for first in (0..4).step_by(S::LANES) {
        let (mut masks, mut image) = ([s.load_words(&words[first..]); 8], s.zero());
        each!(bit < 8, at most 8, masks[bit] = s.bit_masks(masks[bit], bit));
        each!(step < COUNT, at most COUNT, {
            let (entries, mut sum) = (&table[COUNT - 1 - step][first..], s.zero());
            each!(bit < 8, at most 8, {
                sum = s.xor_and(sum, masks[bit], s.load(&entries[4 * bit..]));
                // Only the map of four rotations leaves enough registers for the optimiser to sum in a tree.
                if COUNT > 4 {
                    sum = s.chained(sum);
                }
            });
            image = s.xor(s.funnel(image, image, 8), sum);
        });
        s.store(&mut words[first..], image);
    }
    words
}

impl Halves {
    /// Both halves of the product of a₀ + a₁y and b₀ + b₁y, as polynomials in two lanes. Each is reduced only once.
    #[cfg_attr(optimised, inline(always))]
    fn product<M: Carryless>(&self, m: M, a: M::Reg, b: M::Reg) -> M::Reg {
        let n = self.modulus.degree_within::<1>();
        let (low, high) = (m.mul_even(a, b), m.mul_odd(a, b));
        let sums = m.xor(m.zip_even(a, b), m.zip_odd(a, b));
        let mut halves = [low, m.xor3(m.mul_mixed(sums, sums), low, high)];
        let split = m.zip_even(
            m.and(high, m.low_bits(n)),
            bits_from(m, &[high], n as isize),
        );
        each!(i < 2, at most 2, {
            let constant = &self.relation[2 * i..];
            let sum = if constant[0] == 1 {
                m.xor(halves[i], high)
            } else {
                let constant = m.load(constant);
                m.xor3(halves[i], m.mul_even(split, constant), m.mul_odd(split, constant))
            };
            halves[i] = self.modulus.reduce(m, &Unreduced::<M, 1>::new(m, [sum]))[0];
        });
        m.zip_even(halves[0], halves[1])
    }
}

impl Kernel for Halves {
    const NEEDS: Needs = Needs::ShortTables;
    const INLINE_WORDS: usize = 0;

    #[cfg_attr(optimised, inline(always))]
    fn run<S: Tier, const WORDS: usize>(
        &self,
        s: S,
        _: Backend,
        a: &[u64],
        b: &[u64],
        out: &mut [u64],
    ) {
        debug_assert!((33..=64).contains(&self.modulus.degree) && self.relation.len() == 4);
        debug_assert!(self.into.len() == 4 * 8 && self.back.len() == 4 * 4);
        let (bytes, n) = (s.plain().bytes(), self.modulus.degree);
        let split = |value: &[u64]| {
            [
                value[0] & top_mask(n),
                value[0] >> (n - 1) >> 1 | value[1] << (64 - n),
            ]
        };
        let ([a0, a1], [b0, b1]) = (split(a), split(b));
        // Seeing that an entry repeats one word, the optimiser would spend an instruction to broadcast it.
        let into = core::hint::black_box(rotations::<8>(&self.into));
        let (m, mut words) = (s.narrow(), map(bytes, into, [a0, a1, b0, b1]));
        let halves = self.product(m, m.load(&words), m.load(&words[2..]));
        m.store(&mut words, halves);
        m.store(&mut words[2..], halves);
        words = map(bytes, rotations::<4>(&self.back), words);
        let (image, turned) = (m.load(&words), m.load(&words[2..]));
        m.store(&mut words, m.xor(image, m.funnel(turned, turned, 32)));
        let [low, high, ..] = words;
        out[..2].copy_from_slice(&[low | high << (n - 1) << 1, high >> (64 - n)]);
    }
}
