//! x86-64 with 256-bit registers. `LEVEL` says what the CPU has besides AVX2 and PCLMULQDQ:
//!
//! | `LEVEL` | adds | used as |
//! |---|---|---|
//! | 0 | nothing | `avx2:base` |
//! | 1 | VPCLMULQDQ | `avx2:vpclmul` |
//! | 2 | VPCLMULQDQ and GFNI | `avx2:gfni` |
//! | 3 | every feature of `avx512:gfni` | that tier's multiplier on 256-bit registers |

use super::bytewise::{ByteMap, HIDES_COMPARISONS, mul_by_bits, repeated};
use super::x86::*;
use super::{Bytewise, Carryless, Gfni, Simd, byte, fold_bytes, intrinsics};
use crate::Block;

#[derive(Clone, Copy)]
pub struct Avx2<const LEVEL: u8>(pub(crate) super::Detected);

#[repr(C, packed(8))]
#[derive(Clone, Copy)]
struct UnalignedPair(__m128i);

/// Returns `reg` through empty assembly, so that the optimiser cannot see how it was computed.
#[target_feature(enable = "avx")]
#[inline]
fn opaque(mut reg: __m256i) -> __m256i {
    // SAFETY: the assembly is empty.
    unsafe {
        core::arch::asm!("/* {0} */", inout(ymm_reg) reg, options(pure, nomem, nostack, preserves_flags))
    };
    reg
}

/// The result of a comparison, as a mask that cannot choose what is loaded: see [`HIDES_COMPARISONS`].
#[target_feature(enable = "avx")]
#[inline]
fn secret_mask(comparison: __m256i) -> __m256i {
    if HIDES_COMPARISONS {
        opaque(comparison)
    } else {
        comparison
    }
}

// SAFETY: `__m256i` is four words of plain bits, and only detection makes an `Avx2`.
unsafe impl<const LEVEL: u8> Simd for Avx2<LEVEL> {
    type Reg = __m256i;
    const LANES: usize = 4;
    const ROUTINE_TARGET: usize = 1;
    const HAS_GFNI: bool = LEVEL == 2;

    intrinsics! {
        fn splat(self, word: u64) -> __m256i { _mm256_set1_epi64x(word as i64) }
        fn xor(self, a: __m256i, b: __m256i) -> __m256i { _mm256_xor_si256(a, b) }
        fn and(self, a: __m256i, b: __m256i) -> __m256i { _mm256_and_si256(a, b) }
        fn or(self, a: __m256i, b: __m256i) -> __m256i { _mm256_or_si256(a, b) }
        fn shl(self, a: __m256i, count: u32) -> __m256i { _mm256_sllv_epi64(a, self.splat(count.into())) }
        fn shr(self, a: __m256i, count: u32) -> __m256i { _mm256_srlv_epi64(a, self.splat(count.into())) }

        fn shl_each(self, a: __m256i, counts: __m256i) -> __m256i { _mm256_sllv_epi64(a, counts) }

        fn xor_if_sign(self, sum: __m256i, a: __m256i, signs: __m256i) -> __m256i {
            // Seeing the XOR, the optimiser would make a mask for `a`, which takes one more instruction and register.
            let added = _mm256_castsi256_pd(opaque(self.xor(sum, a)));
            _mm256_castpd_si256(_mm256_blendv_pd(_mm256_castsi256_pd(sum), added, _mm256_castsi256_pd(signs)))
        }

        fn chained(self, a: __m256i) -> __m256i { opaque(a) }

        fn transpose_lanes(self, regs: &mut [__m256i; 8]) {
            for i in [0, 2, 4, 6] {
                (regs[i], regs[i + 1]) = (
                    _mm256_unpacklo_epi64(regs[i], regs[i + 1]),
                    _mm256_unpackhi_epi64(regs[i], regs[i + 1]),
                );
            }
            for (i, j) in [(0, 2), (1, 3), (4, 6), (5, 7)] {
                (regs[i], regs[j]) = (
                    _mm256_permute2x128_si256::<0x20>(regs[i], regs[j]),
                    _mm256_permute2x128_si256::<0x31>(regs[i], regs[j]),
                );
            }
        }

        fn nonzero(self, a: __m256i) -> __m256i {
            self.xor(secret_mask(_mm256_cmpeq_epi64(a, self.zero())), self.splat(!0))
        }

        fn funnel(self, high: __m256i, low: __m256i, count: u32) -> __m256i {
            // If `count` is zero, `low` is shifted by 64. This instruction then gives zero, which is right.
            self.or(self.shl(high, count), _mm256_srlv_epi64(low, self.splat((64 - count).into())))
        }

        fn secret_funnel(self, high: __m256i, low: __m256i, count: u32) -> __m256i {
            let (left, right) = (opaque(self.splat(count.into())), opaque(self.splat(64u32.wrapping_sub(count).into())));
            self.or(_mm256_sllv_epi64(high, left), _mm256_srlv_epi64(low, right))
        }

        fn window(self, low: __m256i, high: __m256i, first: usize) -> __m256i {
            let halves = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
            let indices = _mm256_add_epi32(halves, _mm256_set1_epi32(2 * first as i32));
            _mm256_blendv_epi8(
                _mm256_permutevar8x32_epi32(low, indices),
                _mm256_permutevar8x32_epi32(high, indices),
                _mm256_cmpgt_epi32(indices, _mm256_set1_epi32(7)),
            )
        }

        fn fixed_window(self, low: __m256i, high: __m256i, first: usize) -> __m256i {
            let middle = _mm256_permute2x128_si256::<0x21>(low, high);
            match first {
                0 => low,
                1 => _mm256_alignr_epi8::<8>(middle, low),
                2 => middle,
                3 => _mm256_alignr_epi8::<8>(high, middle),
                _ => high,
            }
        }

        fn lookup(self, table: &[Block], bytes: usize, indices: __m256i) -> __m256i {
            let (mut found, mut indices) = (self.zero(), indices);
            for piece in Block::as_words(table).chunks_exact(2).take(bytes.div_ceil(16)) {
                let piece = _mm256_broadcastsi128_si256(_mm_loadu_si128(piece.as_ptr().cast()));
                // Adding 0x70 sets the top bit of every index beyond these 16 bytes, so the shuffle gives zero for it.
                let within = _mm256_adds_epu8(indices, _mm256_set1_epi8(0x70));
                found = self.or(found, _mm256_shuffle_epi8(piece, within));
                indices = _mm256_sub_epi8(indices, _mm256_set1_epi8(16));
            }
            found
        }

        fn parities(self, a: __m256i) -> u64 {
            let (low, high) = (0x0001_0203_0405_0607, 0x0809_0a0b_0c0d_0e0f);
            let reversed = _mm256_shuffle_epi8(a, _mm256_setr_epi64x(low, high, low, high));
            (_mm256_movemask_epi8(fold_bytes(self, reversed)) as u32).into()
        }

        fn load_words(self, words: &[u64]) -> __m256i {
            let start = words.as_ptr();
            match words.len() {
                0 => self.zero(),
                1 => _mm256_zextsi128_si256(_mm_loadl_epi64(start.cast())),
                2 => _mm256_zextsi128_si256(_mm_loadu_si128(start.cast())),
                3 => _mm256_set_m128i(_mm_loadl_epi64(start.add(2).cast()), _mm_loadu_si128(start.cast())),
                _ if cfg!(target_feature = "avx") => _mm256_loadu_si256(start.cast()),
                // A caller compiled without AVX has just stored these words 128 bits at a time. The CPU cannot forward
                // two stores to one wide load, which would stall, so load two halves. They are volatile so that the
                // optimiser does not merge them.
                _ => {
                    let half = |first: usize| start.add(first).cast::<UnalignedPair>().read_volatile().0;
                    _mm256_set_m128i(half(2), half(0))
                }
            }
        }

        fn store_words(self, words: &mut [u64], value: __m256i) {
            let (start, low) = (words.as_mut_ptr(), _mm256_castsi256_si128(value));
            match words.len() {
                0 => {}
                1 => _mm_storel_epi64(start.cast(), low),
                2 => _mm_storeu_si128(start.cast(), low),
                3 => {
                    _mm_storeu_si128(start.cast(), low);
                    _mm_storel_epi64(start.add(2).cast(), _mm256_extracti128_si256::<1>(value));
                }
                _ => _mm256_storeu_si256(start.cast(), value),
            }
        }

        fn splat_byte(self, words: &[u64], index: usize) -> __m256i {
            _mm256_set1_epi8(byte(words, index) as i8)
        }
    }
}

trait HasVpclmul {}
impl HasVpclmul for Avx2<1> {}
impl HasVpclmul for Avx2<3> {}

impl<const LEVEL: u8> Carryless for Avx2<LEVEL>
where
    Self: HasVpclmul,
{
    const HAS_AVX512: bool = LEVEL == 3;
    type Halved = Self;

    #[cfg_attr(optimised, inline(always))]
    fn halved(self) -> Self {
        self
    }

    intrinsics! {
        fn mul_even(self, a: __m256i, b: __m256i) -> __m256i { _mm256_clmulepi64_epi128::<0x00>(a, b) }
        fn mul_odd(self, a: __m256i, b: __m256i) -> __m256i { _mm256_clmulepi64_epi128::<0x11>(a, b) }
        fn mul_mixed(self, a: __m256i, b: __m256i) -> __m256i { _mm256_clmulepi64_epi128::<0x01>(a, b) }

        fn square_half(self, a: __m256i, upper: bool) -> __m256i {
            let spread = _mm256_permute4x64_epi64::<0b11_01_10_00>(a);
            if upper { self.mul_odd(spread, spread) } else { self.mul_even(spread, spread) }
        }

        fn zip_even(self, a: __m256i, b: __m256i) -> __m256i { _mm256_unpacklo_epi64(a, b) }
        fn zip_odd(self, a: __m256i, b: __m256i) -> __m256i { _mm256_unpackhi_epi64(a, b) }
    }
}

// These shuffles are opaque. The optimiser would merge each with its neighbour, and then make the pair from up to twice as
// many instructions.
impl<const LEVEL: u8> Avx2<LEVEL> {
    intrinsics! {
        // Within each 128-bit half of `a` and of `b`, moves the even bytes before the odd ones.
        fn sort_bytes(self, a: __m256i, b: __m256i) -> [__m256i; 2] {
            let (even, odd) = (0x0e0c_0a08_0604_0200, 0x0f0d_0b09_0705_0301);
            let sort = _mm256_setr_epi64x(even, odd, even, odd);
            [opaque(_mm256_shuffle_epi8(a, sort)), opaque(_mm256_shuffle_epi8(b, sort))]
        }

        // Returns a register of the low 128-bit halves of `a` and `b`, and one of their high halves.
        fn exchange_halves(self, a: __m256i, b: __m256i) -> [__m256i; 2] {
            let (a, b) = (opaque(a), opaque(b));
            [opaque(_mm256_permute2x128_si256::<0x20>(a, b)), opaque(_mm256_permute2x128_si256::<0x31>(a, b))]
        }
    }
}

/// The shuffles with which `prepare_columns` turns a matrix's columns into two lookup tables: 16 bytes for a byte's low
/// nibble, then 16 for its high one. An entry is the sum of the columns of the bits that are set in its nibble, so
/// shuffle number `bit` copies that bit's column to the entries that have the bit. Elsewhere its 0x80 gives zero.
const COLUMN_PICKS: [[u8; 32]; 4] = {
    let (mut picks, mut i) = ([[0x80; 32]; 4], 0);
    while i < 4 * 32 {
        let (bit, entry) = (i / 32, i % 32);
        if entry >> bit & 1 == 1 {
            picks[bit][entry] = (7 - entry / 16 * 4 - bit) as u8;
        }
        i += 1;
    }
    picks
};

impl<const LEVEL: u8> Bytewise for Avx2<LEVEL> {
    intrinsics! {
        fn zip_bytes(self, a: __m256i, b: __m256i) -> [__m256i; 2] {
            self.exchange_halves(_mm256_unpacklo_epi8(a, b), _mm256_unpackhi_epi8(a, b))
        }

        fn unzip_bytes(self, a: __m256i, b: __m256i) -> [__m256i; 2] {
            let [a, b] = self.sort_bytes(a, b);
            self.unzip_words(a, b)
        }

        fn zip_words(self, a: __m256i, b: __m256i) -> [__m256i; 2] {
            self.exchange_halves(_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b))
        }

        fn unzip_words(self, a: __m256i, b: __m256i) -> [__m256i; 2] {
            let [low, high] = self.exchange_halves(a, b);
            [_mm256_unpacklo_epi64(low, high), _mm256_unpackhi_epi64(low, high)]
        }

        fn zip_nearby(self, a: __m256i, b: __m256i) -> [__m256i; 2] {
            [_mm256_unpacklo_epi8(a, b), _mm256_unpackhi_epi8(a, b)]
        }

        fn unzip_nearby(self, a: __m256i, b: __m256i) -> [__m256i; 2] {
            let [a, b] = self.sort_bytes(a, b);
            [_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b)]
        }

        fn equal_bytes(self, a: __m256i, b: __m256i) -> __m256i { secret_mask(_mm256_cmpeq_epi8(a, b)) }
        fn sign_bytes(self, a: __m256i) -> __m256i { secret_mask(_mm256_cmpgt_epi8(self.zero(), a)) }

        fn prepare_columns(self, columns: u64) -> ByteMap {
            let (columns, mut tables, mut prepared) = (self.splat(columns), self.zero(), [0; 4]);
            for picks in &COLUMN_PICKS {
                tables = self.xor(tables, _mm256_shuffle_epi8(columns, self.load_bytes(picks)));
            }
            self.store(&mut prepared, tables);
            prepared
        }

        fn map_each(self, bytes: __m256i, matrix: &ByteMap) -> __m256i {
            if const { Self::HAS_GFNI } {
                return _mm256_gf2p8affine_epi64_epi8::<0>(bytes, self.splat(matrix[0]));
            }
            let low = _mm256_broadcastsi128_si256(_mm_loadu_si128(matrix.as_ptr().cast()));
            let high = _mm256_broadcastsi128_si256(_mm_loadu_si128(matrix[2..].as_ptr().cast()));
            let nibble = self.splat(repeated(15));
            self.xor(
                _mm256_shuffle_epi8(low, self.and(bytes, nibble)),
                _mm256_shuffle_epi8(high, self.and(self.shr(bytes, 4), nibble)),
            )
        }

        fn mul_bytes(self, a: __m256i, b: __m256i) -> __m256i {
            if const { Self::HAS_GFNI } { _mm256_gf2p8mul_epi8(a, b) } else { mul_by_bits(self, a, b) }
        }
    }
}

impl Gfni for Avx2<2> {
    intrinsics! {
        fn affine(self, bytes: __m256i, matrices: __m256i) -> __m256i {
            _mm256_gf2p8affine_epi64_epi8::<0>(bytes, matrices)
        }

        fn transpose_bytes(self, block: Block) -> Block {
            let (low, high) = (0x0b03_0a02_0901_0800, 0x0f07_0e06_0d05_0c04);
            let zip_words = _mm256_setr_epi64x(low, high, low, high);
            let first = _mm256_shuffle_epi8(self.parts(&block)[0], zip_words);
            let second = _mm256_shuffle_epi8(self.parts(&block)[1], zip_words);
            let words_0145 = _mm256_permute2x128_si256::<0x20>(first, second);
            let words_2367 = _mm256_permute2x128_si256::<0x31>(first, second);
            let zip_halves = _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7);
            let mut out = Block::ZERO;
            self.parts_mut(&mut out).copy_from_slice(&[
                _mm256_permutevar8x32_epi32(_mm256_unpacklo_epi16(words_0145, words_2367), zip_halves),
                _mm256_permutevar8x32_epi32(_mm256_unpackhi_epi16(words_0145, words_2367), zip_halves),
            ]);
            out
        }
    }
}
