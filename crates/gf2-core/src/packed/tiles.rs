//! Subquadratic products of packed polynomials of any lengths, with a fixed amount of stack.
//!
//! The longer factor is cut into pieces as long as the shorter one. Factors longer than a *tile*, for which the stack
//! has scratch, are halved by Karatsuba's method with no more memory. The sums of halves are not stored: each product
//! of tiles adds up its own factors. The products are added straight to the result, since with Y for the half's power
//! of x, and L, H and S for the products of the low halves, the high halves and the sums:
//!
//! ```text
//! sum + a·b = (1 + Y)(sum / (1 + Y) + L + Y·H) + Y·S      modulo any power of x
//! ```

use super::long::{self, Memo};
use super::{clmul, words::xor_assign};
use crate::{Backend, Block, backend::dispatch, memory::stack::Stack, simd::Tier};

/// The words of a tile that takes 3 KiB of stack, and of one that takes 30.
const SMALL_TILE: usize = 32;
const LARGE_TILE: usize = 208;

/// The blocks for two factors of a tile, their product, and its scratch.
const fn blocks_for(tile: usize) -> usize {
    (4 * tile + long::scratch_words(tile)).div_ceil(8)
}

/// Whether a product whose shorter factor has `words` words is faster here than by the schoolbook method.
#[inline]
pub(crate) fn is_faster(backend: Backend, words: usize) -> bool {
    words
        >= match backend.carryless_width() {
            0 => 4,
            1 => 9,
            2 => 21,
            _ => 32,
        }
}

/// Whether a field's kernel should call [`poly_mul_in_small_tiles`] for a product whose shorter factor has `words` words. Fields of up
/// to nine words never do, and unoptimised builds neither, so that they keep their small stack.
#[inline]
pub(crate) fn suits_field(backend: Backend, words: usize) -> bool {
    cfg!(optimised) && words > 9 && is_faster(backend, words)
}

/// The product of two polynomials over GF(2), of any lengths, modulo x^(64 · `out.len()`).
///
/// Bit `i` is the coefficient of x^i. The whole product has `a.len() + b.len()` words.
///
/// Long factors are split by the methods of Karatsuba and of Toom and Cook. An optimised build takes about 32 KiB of
/// stack for any lengths, and 5 KiB if a factor has at most 32 words.
///
/// ```
/// let mut out = [0; 2];
/// gf2_core::poly_mul(gf2_core::Backend::active(), &[1 << 63 | 1], &[0b11], &mut out);
/// assert_eq!(out, [1 << 63 | 0b11, 1]);
/// ```
#[doc(alias("clmul", "carryless", "pclmulqdq", "pmull", "gf2x", "karatsuba"))]
#[cfg_attr(not(feature = "prebuilt"), inline)]
pub fn poly_mul(backend: Backend, a: &[u64], b: &[u64], out: &mut [u64]) {
    let shorter = if a.len() < b.len() { a.len() } else { b.len() };
    #[cfg(all(sse2, not(optimised), not(miri)))]
    if shorter <= LARGE_TILE && super::unoptimised::try_poly_mul(backend, a, b, out) {
        return;
    }
    if !is_faster(backend, shorter) {
        out.fill(0);
        clmul::add_product(backend, a, b, out);
    } else if shorter <= SMALL_TILE {
        poly_mul_in_small_tiles(backend, a, b, out);
    } else {
        in_tiles::<{ blocks_for(LARGE_TILE) }>(backend, LARGE_TILE, [a, b], out);
    }
}

/// [`poly_mul`] in little stack. A field's product may run below the tiles of a slice, which take most of a small thread's.
#[cfg_attr(not(feature = "prebuilt"), inline)]
pub(crate) fn poly_mul_in_small_tiles(backend: Backend, a: &[u64], b: &[u64], out: &mut [u64]) {
    in_tiles::<{ blocks_for(SMALL_TILE) }>(backend, SMALL_TILE, [a, b], out);
}

/// It is never inlined, so that a caller pays only for the stack of the size that it picks.
#[inline(never)]
fn in_tiles<const BLOCKS: usize>(
    backend: Backend,
    tile: usize,
    factors: [&[u64]; 2],
    out: &mut [u64],
) {
    out.fill(0);
    add_pieces(
        backend,
        tile,
        factors,
        out,
        Block::as_words_mut(Stack::<BLOCKS>::new().blocks()),
    );
}

/// Cuts square pieces off the product, as Euclid's algorithm cuts a rectangle, until one factor is short.
#[inline]
fn add_pieces(
    backend: Backend,
    max_tile: usize,
    [mut a, mut b]: [&[u64]; 2],
    mut sum: &mut [u64],
    room: &mut [u64],
) {
    loop {
        (a, b) = (&a[..a.len().min(sum.len())], &b[..b.len().min(sum.len())]);
        if a.len() < b.len() {
            (a, b) = (b, a);
        }
        if !is_faster(backend, b.len()) {
            return clmul::add_product(backend, a, b, sum);
        }
        // Factors of nearly one length are padded, which is faster than a square and a sliver.
        let len = if a.len() - b.len() <= b.len() / 8 {
            a.len()
        } else {
            b.len()
        };
        let halvings = len.div_ceil(max_tile).next_power_of_two().ilog2();
        let tile = len.div_ceil(1 << halvings).next_multiple_of(2);
        Square {
            backend,
            factors: [&a[..len], b],
            tile,
            room,
        }
        .add_part(halvings, 0, 0, sum);
        (a, sum) = (&a[len..], &mut sum[len..]);
    }
}

/// A product of two factors of a power of two of tiles each. They are zero beyond their ends.
struct Square<'a> {
    backend: Backend,
    factors: [&'a [u64]; 2],
    tile: usize,
    room: &'a mut [u64],
}

impl Square<'_> {
    /// Adds one of Karatsuba's products to `sum`. Its factors have 2^`halvings` tiles. Each is the sum of the parts that
    /// start at tile `first` plus any subset of the bits of `summed`.
    #[inline]
    fn add_part(&mut self, halvings: u32, first: usize, summed: usize, sum: &mut [u64]) {
        let Some(halvings) = halvings.checked_sub(1) else {
            return self.add_tiles(first, summed, sum);
        };
        let (backend, tiles, half) = (self.backend, 1 << halvings, self.tile << halvings);
        if sum.len() <= half {
            return self.add_part(halvings, first, summed, sum);
        }
        let reach = sum.len().min(4 * half);
        let sum = &mut sum[..reach];
        let add_below = |sum: &mut [u64], start: usize| {
            let (below, rest) = sum.split_at_mut(start);
            add(backend, rest, &below[start - half..]);
        };
        (half..reach)
            .step_by(half)
            .for_each(|start| add_below(sum, start));
        self.add_part(halvings, first, summed, sum);
        self.add_part(halvings, first + tiles, summed, &mut sum[half..]);
        (half..reach)
            .step_by(half)
            .rev()
            .for_each(|start| add_below(sum, start));
        self.add_part(halvings, first, summed | tiles, &mut sum[half..]);
    }

    #[inline]
    fn add_tiles(&mut self, first: usize, summed: usize, sum: &mut [u64]) {
        let (tile, stride) = (self.tile, self.tile.next_multiple_of(8));
        let (operands, rest) = self.room.split_at_mut(2 * stride);
        let (product, scratch) = rest.split_at_mut(2 * stride);
        operands.fill(0);
        for (operand, factor) in operands.chunks_exact_mut(stride).zip(self.factors) {
            let mut subset = Some(summed);
            while let Some(bits) = subset {
                add(
                    self.backend,
                    &mut operand[..tile],
                    factor.get((first + bits) * tile..).unwrap_or(&[]),
                );
                subset = bits.checked_sub(1).map(|below| below & summed);
            }
        }
        let (factors, product) = (
            [&operands[..tile], &operands[stride..][..tile]],
            &mut product[..2 * tile],
        );
        long::multiply(self.backend, factors, product, scratch, &mut Memo::empty());
        add(self.backend, sum, product);
    }
}

/// [`xor_assign`] on the back end's widest registers.
#[inline]
fn add(backend: Backend, sum: &mut [u64], addend: &[u64]) {
    fn kernel<S: Tier>(s: S, sum: &mut [u64], addend: &[u64]) {
        s.enable(
            #[inline(always)]
            move || xor_assign(sum, addend),
        );
    }
    dispatch!(backend, logic kernel(sum, addend));
}
