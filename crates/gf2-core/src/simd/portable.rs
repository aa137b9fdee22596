//! The back end for any CPU. It uses the 128-bit registers of the crate `wide`, which are SSE2's, NEON's, WebAssembly's
//! `simd128` or plain words.
//!
//! With `CLMUL`, which is only for x86-64, carry-less products use PCLMULQDQ. `HOW` is one of the constants below, and
//! says how that instruction is written and what else the CPU has.

use super::bytewise::{ByteMap, HIDES_COMPARISONS};
use super::{Bytewise, Carryless, Detected, Simd, byte, fold_bytes};
use crate::Block;
use bytemuck::cast;
use wide::{CmpLt, i8x16, u64x2};

/// Two words in a register. Between operations they are kept as the CPU's own type. The optimiser copies the type of
/// `wide` word by word and then loads across two stores, which made some products a third slower.
#[cfg(sse2)]
type Pair = core::arch::x86_64::__m128i;
/// Two words in a register.
#[cfg(not(sse2))]
type Pair = u64x2;

#[cfg_attr(optimised, inline(always))]
fn pair(low: u64, high: u64) -> Pair {
    cast([low, high])
}

#[cfg_attr(optimised, inline(always))]
fn words(pair: Pair) -> [u64; 2] {
    cast(pair)
}

/// `pair` as the type that `wide` computes on.
#[cfg_attr(optimised, inline(always))]
fn lanes(pair: Pair) -> u64x2 {
    cast(pair)
}

#[derive(Clone, Copy)]
pub struct Portable<const CLMUL: bool, const HOW: u8 = INTRINSIC>(pub(crate) Detected);

/// PCLMULQDQ is an intrinsic, which can be inlined only into functions that are compiled with its feature.
pub(crate) const INTRINSIC: u8 = 0;
/// PCLMULQDQ is inline assembly, which can be inlined into any function, such as a user's.
#[allow(dead_code)]
pub(crate) const ASSEMBLY: u8 = 1;
/// PCLMULQDQ is an intrinsic, and the CPU has every feature of `avx512:gfni`.
const WITH_AVX512: u8 = 2;
/// PCLMULQDQ is an intrinsic, and the CPU has AVX2.
#[cfg(sse2)]
const WITH_AVX2: u8 = 3;

/// The 128-bit multiplier of the tiers that have AVX2. Its kernels are compiled with AVX's encodings, which overwrite
/// no operand and so need fewer copies.
#[cfg(sse2)]
pub(crate) type NarrowAvx2 = Portable<true, WITH_AVX2>;

/// The 128-bit multiplier of `avx512:gfni`.
#[cfg(sse2)]
pub(crate) type NarrowAvx512 = Portable<true, WITH_AVX512>;

impl Portable<false> {
    /// The tier that every CPU has, for a kernel so short that picking a back end would cost more than it gains.
    #[inline(always)]
    pub(crate) fn anywhere() -> Self {
        // SAFETY: this tier needs no feature.
        Self(unsafe { Detected::new() })
    }
}

macro_rules! inline {
    ($($method:item)*) => {$(#[cfg_attr(optimised, inline(always))] $method)*};
}

// SAFETY: a `Pair` is two words of plain bits, and these methods need no optional instruction.
unsafe impl<const CLMUL: bool, const HOW: u8> Simd for Portable<CLMUL, HOW> {
    type Reg = Pair;
    const LANES: usize = 2;
    const ROUTINE_TARGET: usize = 0;

    #[cfg(sse2)]
    #[cfg_attr(optimised, inline(always))]
    fn opaque(self, a: Pair) -> Pair {
        use core::arch::x86_64::{_mm_castpd_si128, _mm_castsi128_pd};
        // SAFETY: the assembly is empty, and the target has SSE2.
        unsafe {
            // The register passes through the assembly as two floats, so that `in_vector_register` can then take its
            // first lane as an `f64` without a move.
            let mut floats = _mm_castsi128_pd(a);
            core::arch::asm!("/* {0} */", inout(xmm_reg) floats, options(pure, nomem, nostack, preserves_flags));
            _mm_castpd_si128(floats)
        }
    }

    inline! {
        fn splat(self, word: u64) -> Pair { pair(word, word) }
        fn xor(self, a: Pair, b: Pair) -> Pair { cast(lanes(a) ^ lanes(b)) }
        fn and(self, a: Pair, b: Pair) -> Pair { cast(lanes(a) & lanes(b)) }
        fn or(self, a: Pair, b: Pair) -> Pair { cast(lanes(a) | lanes(b)) }
        // A count is below 64. Showing that to the optimiser lets it treat these as ordinary shifts.
        fn shl(self, a: Pair, count: u32) -> Pair { cast(lanes(a) << (count % 64)) }
        fn shr(self, a: Pair, count: u32) -> Pair { cast(lanes(a) >> (count % 64)) }

        fn transpose_lanes(self, regs: &mut [Pair; 8]) {
            for i in [0, 2, 4, 6] {
                (regs[i], regs[i + 1]) = (self.zip_even(regs[i], regs[i + 1]), self.zip_odd(regs[i], regs[i + 1]));
            }
        }

        fn window(self, low: Pair, high: Pair, first: usize) -> Pair {
            match first {
                0 => low,
                1 => pair(words(low)[1], words(high)[0]),
                _ => high,
            }
        }

        fn lookup(self, table: &[Block], _: usize, indices: Pair) -> Pair {
            let pick = |indices| match table.first_chunk::<2>() {
                Some(both) => pick_bytes(both, indices),
                None => pick_bytes(core::array::from_ref(&table[0]), indices),
            };
            pair(pick(words(indices)[0]), pick(words(indices)[1]))
        }

        fn parities(self, a: Pair) -> u64 {
            let mut bits = self.and(self.shr(fold_bytes(self, a), 7), self.splat(0x0101_0101_0101_0101));
            for count in [9, 18, 36] {
                bits = self.or(bits, self.shl(bits, count));
            }
            let [low, high] = words(self.shr(bits, 56));
            low | high << 8
        }
    }
}

/// Shuffles 32 bytes: byte i of the result is byte `source(i)` of `a` followed by `b`. It is written byte by byte, and
/// the optimiser turns that into the target's shuffle instructions.
#[cfg_attr(optimised, inline(always))]
fn shuffle_bytes(a: Pair, b: Pair, source: impl Fn(usize) -> usize) -> [Pair; 2] {
    let ([a0, a1], [b0, b1]) = (words(a), words(b));
    let from = [
        a0.to_le_bytes(),
        a1.to_le_bytes(),
        b0.to_le_bytes(),
        b1.to_le_bytes(),
    ];
    let mut to = [[0; 8]; 4];
    for i in 0..32 {
        to.as_flattened_mut()[i] = from.as_flattened()[source(i)];
    }
    let word = |i: usize| u64::from_le_bytes(to[i]);
    [pair(word(0), word(1)), pair(word(2), word(3))]
}

impl<const CLMUL: bool> Bytewise for Portable<CLMUL> {
    const MAPS_QUICKLY: bool = false;

    inline! {
        fn zip_bytes(self, a: Pair, b: Pair) -> [Pair; 2] { shuffle_bytes(a, b, |i| i % 2 * 16 + i / 2) }
        fn unzip_bytes(self, a: Pair, b: Pair) -> [Pair; 2] { shuffle_bytes(a, b, |i| i % 16 * 2 + i / 16) }
        fn zip_words(self, a: Pair, b: Pair) -> [Pair; 2] { [self.zip_even(a, b), self.zip_odd(a, b)] }
        fn unzip_words(self, a: Pair, b: Pair) -> [Pair; 2] { self.zip_words(a, b) }
        // Without vector registers, `wide` compares byte by byte, and the optimiser might branch on each.
        #[cfg(any(sse2, neon, target_feature = "simd128"))]
        fn equal_bytes(self, a: Pair, b: Pair) -> Pair { self.secret_mask(wide::CmpEq::cmp_eq(cast::<Pair, i8x16>(a), cast::<Pair, i8x16>(b))) }
        fn sign_bytes(self, a: Pair) -> Pair { self.secret_mask(cast::<Pair, i8x16>(a).cmp_lt(i8x16::ZERO)) }
        fn prepare_columns(self, columns: u64) -> ByteMap { [columns, 0, 0, 0] }

        fn map_each(self, bytes: Pair, matrix: &ByteMap) -> Pair {
            let mut image = self.zero();
            for bit in 0..8 {
                image = self.xor_and(image, self.bit_masks(bytes, bit), self.splat_byte(matrix, 7 - bit));
            }
            image
        }
    }
}

impl<const CLMUL: bool, const HOW: u8> Portable<CLMUL, HOW> {
    /// The result of a comparison of bytes, as a mask that cannot choose what is loaded: see [`HIDES_COMPARISONS`].
    #[cfg_attr(optimised, inline(always))]
    fn secret_mask(self, comparison: i8x16) -> Pair {
        if HIDES_COMPARISONS {
            self.opaque(cast(comparison))
        } else {
            cast(comparison)
        }
    }

    /// The carry-less product of one lane of `a` and one of `b`. As in PCLMULQDQ, bit 0 of `LANES` picks the lane of
    /// `a`, and bit 4 that of `b`.
    #[cfg_attr(optimised, inline(always))]
    fn mul_lanes<const LANES: i32>(self, a: Pair, b: Pair) -> Pair {
        #[cfg(sse2)]
        if const { CLMUL } {
            let mut product = a;
            // SAFETY: a `Portable<true>` exists only where PCLMULQDQ was detected. The assembly is
            // not marked `pure`, so the compiler cannot move it above the test for that.
            unsafe {
                if const { HOW != ASSEMBLY } {
                    product = core::arch::x86_64::_mm_clmulepi64_si128::<LANES>(a, b);
                } else if cfg!(target_feature = "avx") {
                    // Use AVX's encoding, since mixing SSE's with AVX instructions costs a transition of CPU state.
                    core::arch::asm!("vpclmulqdq {}, {}, {}, {}", lateout(xmm_reg) product, in(xmm_reg) a,
                        in(xmm_reg) b, const LANES, options(nomem, nostack, preserves_flags));
                } else {
                    core::arch::asm!("pclmulqdq {}, {}, {}", inlateout(xmm_reg) product, in(xmm_reg) b,
                        const LANES, options(nomem, nostack, preserves_flags));
                }
            }
            return product;
        }
        let (a, b) = (words(a), words(b));
        let product = multiply_with_holes(a[LANES as usize & 1], b[LANES as usize >> 4]);
        pair(product as u64, (product >> 64) as u64)
    }
}

impl<const CLMUL: bool, const HOW: u8> Carryless for Portable<CLMUL, HOW> {
    const IN_HARDWARE: bool = CLMUL;
    const HAS_AVX512: bool = HOW == WITH_AVX512;
    type Halved = Self;

    #[cfg_attr(optimised, inline(always))]
    fn halved(self) -> Self {
        self
    }

    /// Each 256-bit multiply makes two of the four products of words. Its low half multiplies `a` by `b`, which gives
    /// the outer terms, and its high half multiplies `a` by `b` with its words swapped, which gives the middle ones.
    #[cfg(sse2)]
    #[cfg_attr(optimised, inline(always))]
    fn schoolbook(self, a: Pair, b: Pair) -> [Pair; 3] {
        use super::x86::*;
        assert!(Self::HAS_AVX512);
        // SAFETY: the CPU has every feature of `avx512:gfni`, as just checked.
        unsafe {
            let (a, b) = (
                _mm256_broadcastsi128_si256(a),
                _mm256_set_m128i(_mm_shuffle_epi32::<0x4e>(b), b),
            );
            let (even, odd) = (
                _mm256_clmulepi64_epi128::<0x00>(a, b),
                _mm256_clmulepi64_epi128::<0x11>(a, b),
            );
            // The table 0x3c is `even ^ odd`. Given a plain XOR, the optimiser would extract the high half of each
            // operand and add those, which takes one more extraction.
            let middle =
                _mm256_extracti128_si256::<1>(_mm256_ternarylogic_epi64::<0x3c>(even, odd, odd));
            [
                _mm256_castsi256_si128(even),
                _mm256_castsi256_si128(odd),
                middle,
            ]
        }
    }

    inline! {
        fn mul_even(self, a: Pair, b: Pair) -> Pair { self.mul_lanes::<0x00>(a, b) }
        fn mul_odd(self, a: Pair, b: Pair) -> Pair { self.mul_lanes::<0x11>(a, b) }
        fn mul_mixed(self, a: Pair, b: Pair) -> Pair { self.mul_lanes::<0x01>(a, b) }
        fn square_half(self, a: Pair, upper: bool) -> Pair {
            if upper { self.mul_odd(a, a) } else { self.mul_even(a, a) }
        }
        fn zip_even(self, a: Pair, b: Pair) -> Pair { pair(words(a)[0], words(b)[0]) }
        fn zip_odd(self, a: Pair, b: Pair) -> Pair { pair(words(a)[1], words(b)[1]) }
    }
}

/// The eight bytes of `table` at the positions in the bytes of `indices`. It is never inlined, since its eight loads
/// are too much code to copy into every caller.
#[inline(never)]
fn pick_bytes<const BLOCKS: usize>(table: &[Block; BLOCKS], indices: u64) -> u64 {
    let mut picked = 0;
    for position in 0..8 {
        // The indices are already in range. Taking the remainder lets the optimiser drop the bounds check.
        let index = (indices >> (8 * position)) as usize % (64 * BLOCKS);
        picked |= u64::from(byte(Block::as_words(table), index)) << (8 * position);
    }
    picked
}

/// A carry-less product made of integer products. Each operand is split into five parts that keep every fifth bit.
/// In the integer product of two parts, a column sums at most 13 ones, so its carries stay within the four unused bits
/// (the holes) above it, and are masked away.
#[inline(never)]
fn multiply_with_holes(a: u64, b: u64) -> u128 {
    const EVERY_FIFTH: u128 = 0x2108_4210_8421_0842_1084_2108_4210_8421;
    let class = |word: u64, offset: usize| u128::from(word) & (EVERY_FIFTH << offset);
    let mut product = 0;
    for offset in 0..5 {
        let mut sum = 0;
        for i in 0..5 {
            sum ^= class(a, i).wrapping_mul(class(b, (offset + 5 - i) % 5));
        }
        product |= sum & (EVERY_FIFTH << offset);
    }
    product
}
