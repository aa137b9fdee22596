//! x86-64 with 512-bit registers. `FULL` is true for `avx512:gfni`, which adds VBMI, VBMI2, VPCLMULQDQ and GFNI to the
//! F, BW and VL of `avx512:base`.

use super::bytewise::{ByteMap, repeated};
use super::x86::*;
use super::{
    Bytewise, Carryless, Gfni, Simd, avx2::Avx2, fold_bytes, intrinsics, pack_parities_by_words,
};
use crate::Block;

#[derive(Clone, Copy)]
pub struct Avx512<const FULL: bool>(pub(crate) super::Detected);

// Truth tables for VPTERNLOG: `a ^ b ^ c`, `a ^ (b & c)`, and `b` where `a` is set and `c` elsewhere.
const XOR3: i32 = 0x96;
const XOR_AND: i32 = 0x78;
const SELECT: i32 = 0xca;

/// Returns `reg` through empty assembly, so that the optimiser cannot see how it was computed.
#[cfg(not(gf2_model))]
#[target_feature(enable = "avx512f")]
#[inline]
fn opaque(mut reg: __m512i) -> __m512i {
    // SAFETY: the assembly is empty.
    unsafe {
        core::arch::asm!("/* {0} */", inout(zmm_reg) reg, options(pure, nomem, nostack, preserves_flags))
    };
    reg
}

// The model's registers are arrays, which no assembly can take.
#[cfg(gf2_model)]
use core::convert::identity as opaque;

impl<const FULL: bool> Avx512<FULL> {
    /// The tier `avx2:base`, whose features every AVX-512 tier has.
    #[cfg_attr(optimised, inline(always))]
    fn avx2(self) -> Avx2<0> {
        Avx2(self.0)
    }
}

// SAFETY: `__m512i` is eight words of plain bits, and only detection makes an `Avx512`.
unsafe impl<const FULL: bool> Simd for Avx512<FULL> {
    type Reg = __m512i;
    const LANES: usize = 8;
    // Routines are assembly, which the model cannot replace, so with it this back end runs those of AVX2.
    const ROUTINE_TARGET: usize = if cfg!(gf2_model) { 1 } else { 2 };
    const HAS_GFNI: bool = FULL;

    intrinsics! {
        fn splat(self, word: u64) -> __m512i { _mm512_set1_epi64(word as i64) }
        fn xor(self, a: __m512i, b: __m512i) -> __m512i { _mm512_xor_si512(a, b) }
        fn and(self, a: __m512i, b: __m512i) -> __m512i { _mm512_and_si512(a, b) }
        fn or(self, a: __m512i, b: __m512i) -> __m512i { _mm512_or_si512(a, b) }
        fn shl(self, a: __m512i, count: u32) -> __m512i { _mm512_sllv_epi64(a, self.splat(count.into())) }
        fn shr(self, a: __m512i, count: u32) -> __m512i { _mm512_srlv_epi64(a, self.splat(count.into())) }

        fn xor3(self, a: __m512i, b: __m512i, c: __m512i) -> __m512i {
            _mm512_ternarylogic_epi64::<XOR3>(a, b, c)
        }

        fn xor_and(self, sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
            _mm512_ternarylogic_epi64::<XOR_AND>(sum, a, b)
        }

        fn select(self, mask: __m512i, set: __m512i, clear: __m512i) -> __m512i {
            _mm512_ternarylogic_epi64::<SELECT>(mask, set, clear)
        }

        fn transpose_lanes(self, regs: &mut [__m512i; 8]) {
            for i in [0, 2, 4, 6] {
                (regs[i], regs[i + 1]) = (
                    _mm512_unpacklo_epi64(regs[i], regs[i + 1]),
                    _mm512_unpackhi_epi64(regs[i], regs[i + 1]),
                );
            }
            // Two rounds transpose the 128-bit quarters. Each step gathers the even quarters of two registers in the
            // first, and the odd quarters in the second.
            for (i, j) in [(0, 2), (1, 3), (4, 6), (5, 7), (0, 4), (1, 5), (2, 6), (3, 7)] {
                (regs[i], regs[j]) = (
                    _mm512_shuffle_i64x2::<0x88>(regs[i], regs[j]),
                    _mm512_shuffle_i64x2::<0xdd>(regs[i], regs[j]),
                );
            }
        }

        fn nonzero(self, a: __m512i) -> __m512i {
            _mm512_srai_epi64::<63>(self.or(a, _mm512_sub_epi64(self.zero(), a)))
        }

        fn funnel(self, high: __m512i, low: __m512i, count: u32) -> __m512i {
            if FULL {
                return _mm512_shldv_epi64(high, low, self.splat(count.into()));
            }
            // If `count` is zero, `low` is shifted by 64. This instruction then gives zero, which is right.
            self.or(self.shl(high, count), _mm512_srlv_epi64(low, self.splat((64 - count).into())))
        }

        fn secret_funnel(self, high: __m512i, low: __m512i, count: u32) -> __m512i { self.funnel(high, low, count) }

        fn window(self, low: __m512i, high: __m512i, first: usize) -> __m512i {
            let indices = _mm512_add_epi64(_mm512_setr_epi64(0, 1, 2, 3, 4, 5, 6, 7), self.splat(first as u64));
            _mm512_permutex2var_epi64(low, indices, high)
        }

        fn fixed_window(self, low: __m512i, high: __m512i, first: usize) -> __m512i {
            macro_rules! align {
                ($($first:literal)*) => {
                    match first { $($first => _mm512_alignr_epi64::<$first>(high, low),)* _ => high }
                };
            }
            align!(0 1 2 3 4 5 6 7)
        }

        fn slide(self, a: __m512i, first: isize) -> __m512i {
            // The shuffle takes indices modulo 16, so both -8..0 and 8..16 pick from its second register, of zeros.
            let indices = _mm512_add_epi64(
                _mm512_setr_epi64(0, 1, 2, 3, 4, 5, 6, 7),
                self.splat(first.clamp(-8, 8) as u64),
            );
            _mm512_permutex2var_epi64(a, indices, self.zero())
        }

        fn low_bits(self, count: usize) -> __m512i {
            let lane_ends = _mm512_setr_epi64(64, 128, 192, 256, 320, 384, 448, 512);
            _mm512_srlv_epi64(self.splat(!0), _mm512_subs_epu16(lane_ends, self.splat(count as u64)))
        }

        fn lookup(self, table: &[Block], bytes: usize, indices: __m512i) -> __m512i {
            if FULL {
                let table = self.regs(table);
                return match *table {
                    [low, high] => _mm512_permutex2var_epi8(low, indices, high),
                    _ => _mm512_permutexvar_epi8(indices, table[0]),
                };
            }
            let (mut found, mut indices) = (self.zero(), indices);
            for piece in Block::as_words(table).chunks_exact(2).take(bytes.div_ceil(16)) {
                let piece = _mm512_broadcast_i32x4(_mm_loadu_si128(piece.as_ptr().cast()));
                let within = _mm512_cmplt_epu8_mask(indices, _mm512_set1_epi8(16));
                found = _mm512_mask_shuffle_epi8(found, within, piece, indices);
                indices = _mm512_sub_epi8(indices, _mm512_set1_epi8(16));
            }
            found
        }

        fn parities(self, a: __m512i) -> u64 {
            let reverse = _mm512_broadcast_i32x4(_mm_set_epi64x(0x0809_0a0b_0c0d_0e0f, 0x0001_0203_0405_0607));
            _mm512_movepi8_mask(fold_bytes(self, _mm512_shuffle_epi8(a, reverse)))
        }

        fn splat_byte(self, words: &[u64], index: usize) -> __m512i {
            // Without `opaque`, the optimiser would shift the byte out of its word and then broadcast it, which takes
            // three instructions.
            _mm512_shuffle_epi8(opaque(self.splat(words[index / 8])), _mm512_set1_epi8((index % 8) as i8))
        }

        // Partial loads and stores use plain moves of four words, two and one. Masked moves would be shorter, but the
        // CPU does not forward a masked store to a later load.
        fn load_words(self, words: &[u64]) -> __m512i {
            match words.len() {
                // A caller compiled without AVX has just stored the words in pieces, and one wide load would stall on
                // those stores: see `Avx2::load_words`.
                8.. if cfg!(target_feature = "avx") => _mm512_loadu_si512(words.as_ptr().cast()),
                5.. => _mm512_inserti64x4::<1>(
                    _mm512_castsi256_si512(self.avx2().load_words(words)),
                    self.avx2().load_words(&words[4..]),
                ),
                _ => _mm512_zextsi256_si512(self.avx2().load_words(words)),
            }
        }

        fn store_words(self, words: &mut [u64], value: __m512i) {
            if words.len() >= 8 {
                return _mm512_storeu_si512(words.as_mut_ptr().cast(), value);
            }
            self.avx2().store_words(words, _mm512_castsi512_si256(value));
            if words.len() > 4 {
                self.avx2().store_words(&mut words[4..], _mm512_extracti64x4_epi64::<1>(value));
            }
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn pack_parities(self, count: usize, mut bytes: impl FnMut(usize) -> Block) -> Block {
        if !FULL {
            return pack_parities_by_words(self, count, bytes);
        }
        // GFNI's product of a lane, taken as a matrix, and the byte 0xff is the parities of the lane's eight bytes.
        // Moving the 0xff up puts each word's parities in a byte of their own, and the transpose gathers them.
        let full = Avx512::<true>(self.0);
        let mut packed = Block::ZERO;
        let mut ones = self.splat(0xff);
        for word in 0..count {
            let parities = full.affine(ones, self.parts(&bytes(word))[0]);
            ones = self.shl(ones, 8);
            self.parts_mut(&mut packed)[0] = self.xor(self.parts(&packed)[0], parities);
        }
        full.transpose_bytes(packed)
    }
}

impl Carryless for Avx512<true> {
    const HAS_AVX512: bool = true;
    const MAPS_BYTES: bool = true;
    type Halved = Avx2<3>;

    #[cfg_attr(optimised, inline(always))]
    fn halved(self) -> Avx2<3> {
        Avx2(self.0)
    }

    intrinsics! {
        fn map_bytes(self, a: __m512i, matrix: u64) -> __m512i {
            _mm512_gf2p8affine_epi64_epi8::<0>(a, self.splat(matrix))
        }
        fn mul_even(self, a: __m512i, b: __m512i) -> __m512i { _mm512_clmulepi64_epi128::<0x00>(a, b) }
        fn mul_odd(self, a: __m512i, b: __m512i) -> __m512i { _mm512_clmulepi64_epi128::<0x11>(a, b) }
        fn mul_mixed(self, a: __m512i, b: __m512i) -> __m512i { _mm512_clmulepi64_epi128::<0x01>(a, b) }

        fn pick_pairs(self, a: __m512i, b: __m512i, numbers: [i64; 4]) -> __m512i {
            let [i, j, k, l] = [2 * numbers[0], 2 * numbers[1], 2 * numbers[2], 2 * numbers[3]];
            let indices = _mm512_setr_epi64(i, i + 1, j, j + 1, k, k + 1, l, l + 1);
            _mm512_maskz_permutex2var_epi64(_mm512_cmplt_epi64_mask(indices, self.splat(16)), a, indices, b)
        }

        fn square_half(self, a: __m512i, upper: bool) -> __m512i {
            let spread = _mm512_permutexvar_epi64(_mm512_setr_epi64(0, 4, 1, 5, 2, 6, 3, 7), a);
            if upper { self.mul_odd(spread, spread) } else { self.mul_even(spread, spread) }
        }

        fn zip_even(self, a: __m512i, b: __m512i) -> __m512i { _mm512_unpacklo_epi64(a, b) }
        fn zip_odd(self, a: __m512i, b: __m512i) -> __m512i { _mm512_unpackhi_epi64(a, b) }
    }
}

/// The two registers of indices for a shuffle of 128 bytes, in which byte `$i` of the result is byte `$from` of the
/// input.
macro_rules! shuffle {
    (|$i:ident| $from:expr) => {
        &const {
            let (mut indices, mut $i) = ([[0; 64]; 2], 0);
            while $i < 128 {
                indices[$i / 64][$i % 64] = $from as u8;
                $i += 1;
            }
            indices
        }
    };
}

impl Bytewise for Avx512<true> {
    intrinsics! {
        fn zip_bytes(self, a: __m512i, b: __m512i) -> [__m512i; 2] {
            let [low, high] = shuffle!(|i| i % 2 * 64 + i / 2);
            [
                _mm512_permutex2var_epi8(a, self.load_bytes(low), b),
                _mm512_permutex2var_epi8(a, self.load_bytes(high), b),
            ]
        }

        fn unzip_bytes(self, a: __m512i, b: __m512i) -> [__m512i; 2] {
            let [even, odd] = shuffle!(|i| i % 64 * 2 + i / 64);
            [
                _mm512_permutex2var_epi8(a, self.load_bytes(even), b),
                _mm512_permutex2var_epi8(a, self.load_bytes(odd), b),
            ]
        }

        fn zip_nearby(self, a: __m512i, b: __m512i) -> [__m512i; 2] {
            [_mm512_unpacklo_epi8(a, b), _mm512_unpackhi_epi8(a, b)]
        }

        fn unzip_nearby(self, a: __m512i, b: __m512i) -> [__m512i; 2] {
            let [even, odd] = shuffle!(|i| i % 16 / 8 * 64 + i % 64 / 16 * 16 + i % 8 * 2 + i / 64);
            [
                _mm512_permutex2var_epi8(a, self.load_bytes(even), b),
                _mm512_permutex2var_epi8(a, self.load_bytes(odd), b),
            ]
        }

        fn zip_words(self, a: __m512i, b: __m512i) -> [__m512i; 2] {
            let (low, high) = (
                _mm512_setr_epi64(0, 8, 1, 9, 2, 10, 3, 11),
                _mm512_setr_epi64(4, 12, 5, 13, 6, 14, 7, 15),
            );
            [_mm512_permutex2var_epi64(a, low, b), _mm512_permutex2var_epi64(a, high, b)]
        }

        fn unzip_words(self, a: __m512i, b: __m512i) -> [__m512i; 2] {
            let (even, odd) = (
                _mm512_setr_epi64(0, 2, 4, 6, 8, 10, 12, 14),
                _mm512_setr_epi64(1, 3, 5, 7, 9, 11, 13, 15),
            );
            [_mm512_permutex2var_epi64(a, even, b), _mm512_permutex2var_epi64(a, odd, b)]
        }

        fn sign_bytes(self, a: __m512i) -> __m512i { self.affine(a, self.splat(0x8080_8080_8080_8080)) }
        fn map_each(self, bytes: __m512i, matrix: &ByteMap) -> __m512i {
            self.affine(bytes, opaque(self.splat(matrix[0])))
        }
        fn mul_bytes(self, a: __m512i, b: __m512i) -> __m512i { _mm512_gf2p8mul_epi8(a, b) }
    }
}

impl Gfni for Avx512<true> {
    intrinsics! {
        fn affine(self, bytes: __m512i, matrices: __m512i) -> __m512i {
            _mm512_gf2p8affine_epi64_epi8::<0>(bytes, matrices)
        }

        fn splat_transposed(self, block: Block, j: usize) -> __m512i {
            _mm512_permutexvar_epi8(self.splat(0x3830_2820_1810_0800 | repeated(j as u8)), self.parts(&block)[0])
        }

        fn transpose_bytes(self, block: Block) -> Block {
            let lane_in_each_byte = _mm512_mullo_epi32(
                _mm512_setr_epi32(0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7),
                _mm512_set1_epi32(0x0101_0101),
            );
            let indices = self.or(self.splat(0x3830_2820_1810_0800), lane_in_each_byte);
            let mut out = Block::ZERO;
            self.parts_mut(&mut out)[0] = _mm512_permutexvar_epi8(indices, self.parts(&block)[0]);
            out
        }
    }
}
