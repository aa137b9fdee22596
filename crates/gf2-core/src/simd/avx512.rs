//! x86-64 with 512-bit registers. `FULL` adds VBMI, VBMI2, VPCLMULQDQ and GFNI.

use super::{Carryless, Gfni, Simd, byte, fold_bytes, intrinsics, pack_parities_by_words};
use crate::Block;
use core::arch::x86_64::*;

#[derive(Clone, Copy)]
pub(crate) struct Avx512<const FULL: bool>(pub(crate) crate::backend::Detected);

/// Truth tables for `vpternlog`.
const XOR3: i32 = 0x96;
const XOR_AND: i32 = 0x78;

static COUNTING: [u64; 16] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

// SAFETY: `__m512i` is eight words of plain bits, and only detection makes an `Avx512`.
unsafe impl<const FULL: bool> Simd for Avx512<FULL> {
    type Reg = __m512i;
    const LANES: usize = 8;
    const LEAF: usize = super::AVX512_LEAF;
    const TILE: usize = 15;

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

        fn nonzero(self, a: __m512i) -> __m512i {
            _mm512_srai_epi64::<63>(self.or(a, _mm512_sub_epi64(self.zero(), a)))
        }

        fn funnel(self, high: __m512i, low: __m512i, count: u32) -> __m512i {
            if FULL {
                return _mm512_shldv_epi64(high, low, self.splat(count.into()));
            }
            // A shift by 64 gives zero here, as a count of zero needs.
            self.or(self.shl(high, count), _mm512_srlv_epi64(low, self.splat((64 - count).into())))
        }

        fn window(self, low: __m512i, high: __m512i, first: usize) -> __m512i {
            let indices = _mm512_loadu_si512(COUNTING[first..first + 8].as_ptr().cast());
            _mm512_permutex2var_epi64(low, indices, high)
        }

        fn lookup(self, table: &[Block], bytes: usize, indices: __m512i) -> __m512i {
            if FULL {
                let table = self.regs(table);
                return _mm512_permutex2var_epi8(table[0], indices, table[table.len() - 1]);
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
            _mm512_set1_epi8(byte(words, index) as i8)
        }

        // Plain moves where the length allows: a masked store is not forwarded to a later load.
        fn load_words(self, words: &[u64]) -> __m512i {
            let start = words.as_ptr();
            match words.len() {
                1 => _mm512_zextsi128_si512(_mm_loadl_epi64(start.cast())),
                2 => _mm512_zextsi128_si512(_mm_loadu_si128(start.cast())),
                4 => _mm512_zextsi256_si512(_mm256_loadu_si256(start.cast())),
                8.. => _mm512_loadu_si512(start.cast()),
                len => _mm512_maskz_loadu_epi64((1 << len) - 1, start.cast()),
            }
        }

        fn store_words(self, words: &mut [u64], value: __m512i) {
            let start = words.as_mut_ptr();
            match words.len() {
                1 => _mm_storel_epi64(start.cast(), _mm512_castsi512_si128(value)),
                2 => _mm_storeu_si128(start.cast(), _mm512_castsi512_si128(value)),
                4 => _mm256_storeu_si256(start.cast(), _mm512_castsi512_si256(value)),
                8.. => _mm512_storeu_si512(start.cast(), value),
                len => _mm512_mask_storeu_epi64(start.cast(), (1 << len) - 1, value),
            }
        }
    }

    #[inline(always)]
    fn pack_parities(self, count: usize, mut bytes: impl FnMut(usize) -> Block) -> Block {
        if !FULL {
            return pack_parities_by_words(self, count, bytes);
        }
        // With the data as its matrices, GFNI turns a byte of ones into a lane's eight parities.
        static BYTE_OF_ONES: [u64; 8] = [
            0xff,
            0xff << 8,
            0xff << 16,
            0xff << 24,
            0xff << 32,
            0xff << 40,
            0xff << 48,
            0xff << 56,
        ];
        let full = Avx512::<true>(self.0);
        let mut packed = Block::ZERO;
        for (word, &ones) in BYTE_OF_ONES[..count].iter().enumerate() {
            let parities = full.affine(self.splat(ones), self.parts(&bytes(word))[0]);
            self.parts_mut(&mut packed)[0] = self.xor(self.parts(&packed)[0], parities);
        }
        full.transpose_bytes(packed)
    }
}

impl Carryless for Avx512<true> {
    intrinsics! {
        fn mul_even(self, a: __m512i, b: __m512i) -> __m512i { _mm512_clmulepi64_epi128::<0x00>(a, b) }
        fn mul_odd(self, a: __m512i, b: __m512i) -> __m512i { _mm512_clmulepi64_epi128::<0x11>(a, b) }
        fn zip_even(self, a: __m512i, b: __m512i) -> __m512i { _mm512_unpacklo_epi64(a, b) }
        fn zip_odd(self, a: __m512i, b: __m512i) -> __m512i { _mm512_unpackhi_epi64(a, b) }
    }
}

impl Gfni for Avx512<true> {
    intrinsics! {
        fn affine(self, bytes: __m512i, matrices: __m512i) -> __m512i {
            _mm512_gf2p8affine_epi64_epi8::<0>(bytes, matrices)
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
