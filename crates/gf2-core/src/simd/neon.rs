//! Little-endian AArch64. `LEVEL` 1 adds PMULL, and 2 also the three-input logic of SHA3.
//!
//! With `ASSEMBLY`, PMULL is written as inline assembly, which can be inlined into any function, such as a user's. The
//! intrinsic can be inlined only into functions that are compiled with its feature.

use super::bytewise::{ByteMap, nibble_tables};
use super::{Bytewise, Carryless, Simd, byte, intrinsics};
use crate::Block;
use core::arch::aarch64::*;

#[derive(Clone, Copy)]
pub struct Neon<const LEVEL: u8, const ASSEMBLY: bool = false>(pub(crate) super::Detected);

type Reg = uint64x2_t;

// SAFETY: `uint64x2_t` is two words of plain bits, and only detection makes a `Neon`.
unsafe impl<const LEVEL: u8, const ASSEMBLY: bool> Simd for Neon<LEVEL, ASSEMBLY> {
    type Reg = Reg;
    const LANES: usize = 2;
    const ROUTINE_TARGET: usize = (LEVEL == 2) as usize;

    intrinsics! {
        fn splat(self, word: u64) -> Reg { vdupq_n_u64(word) }
        fn xor(self, a: Reg, b: Reg) -> Reg { veorq_u64(a, b) }
        fn and(self, a: Reg, b: Reg) -> Reg { vandq_u64(a, b) }
        fn or(self, a: Reg, b: Reg) -> Reg { vorrq_u64(a, b) }
        fn shl(self, a: Reg, count: u32) -> Reg { vshlq_u64(a, vdupq_n_s64(count.into())) }
        fn shr(self, a: Reg, count: u32) -> Reg { vshlq_u64(a, vdupq_n_s64(-i64::from(count))) }

        fn select(self, mask: Reg, set: Reg, clear: Reg) -> Reg { vbslq_u64(mask, set, clear) }
        fn shl_each(self, a: Reg, counts: Reg) -> Reg { vshlq_u64(a, vreinterpretq_s64_u64(counts)) }
        fn xor_if_sign(self, sum: Reg, a: Reg, signs: Reg) -> Reg { self.xor_and(sum, a, vcltzq_s64(vreinterpretq_s64_u64(signs))) }
        fn nonzero(self, a: Reg) -> Reg { vtstq_u64(a, a) }

        fn chained(self, a: Reg) -> Reg {
            let mut a = a;
            core::arch::asm!("/* {0:v} */", inout(vreg) a, options(pure, nomem, nostack, preserves_flags));
            a
        }

        fn transpose_lanes(self, regs: &mut [Reg; 8]) {
            for i in [0, 2, 4, 6] {
                (regs[i], regs[i + 1]) = (vzip1q_u64(regs[i], regs[i + 1]), vzip2q_u64(regs[i], regs[i + 1]));
            }
        }

        fn xor3(self, a: Reg, b: Reg, c: Reg) -> Reg {
            if LEVEL == 2 { eor3(a, b, c) } else { veorq_u64(veorq_u64(a, b), c) }
        }

        fn xor_and(self, sum: Reg, a: Reg, b: Reg) -> Reg {
            // BCAX computes `sum ^ (a & !b)`, so `b` is complemented first. That costs little, since a product's inner
            // loop uses each `b` many times and complements it once.
            if LEVEL == 2 { bcax(sum, a, veorq_u64(b, self.splat(!0))) } else { veorq_u64(sum, vandq_u64(a, b)) }
        }

        fn funnel(self, high: Reg, low: Reg, count: u32) -> Reg {
            // If `count` is zero, `low` is shifted by 64. This instruction then gives zero, which is right.
            vorrq_u64(self.shl(high, count), vshlq_u64(low, vdupq_n_s64(i64::from(count) - 64)))
        }

        fn secret_funnel(self, high: Reg, low: Reg, count: u32) -> Reg { self.funnel(high, low, count) }

        fn window(self, low: Reg, high: Reg, first: usize) -> Reg {
            match first {
                0 => low,
                1 => vextq_u64::<1>(low, high),
                _ => high,
            }
        }

        fn lookup(self, table: &[Block], _bytes: usize, indices: Reg) -> Reg {
            let (mut found, mut indices) = (vdupq_n_u8(0), vreinterpretq_u8_u64(indices));
            for block in table {
                found = vqtbx4q_u8(found, vld1q_u8_x4(block.0.as_ptr().cast()), indices);
                indices = vsubq_u8(indices, vdupq_n_u8(64));
            }
            vreinterpretq_u64_u8(found)
        }

        fn parities(self, a: Reg) -> u64 {
            let odd = vtstq_u8(vcntq_u8(vreinterpretq_u8_u64(a)), vdupq_n_u8(1));
            let bits = vandq_u8(odd, vreinterpretq_u8_u64(self.splat(0x0102_0408_1020_4080)));
            u64::from(vaddv_u8(vget_low_u8(bits))) | u64::from(vaddv_u8(vget_high_u8(bits))) << 8
        }

        fn splat_byte(self, words: &[u64], index: usize) -> Reg {
            vreinterpretq_u64_u8(vdupq_n_u8(byte(words, index)))
        }
    }
}

impl<const LEVEL: u8> Bytewise for Neon<LEVEL> {
    intrinsics! {
        fn zip_bytes(self, a: Reg, b: Reg) -> [Reg; 2] {
            let (a, b) = (vreinterpretq_u8_u64(a), vreinterpretq_u8_u64(b));
            [vreinterpretq_u64_u8(vzip1q_u8(a, b)), vreinterpretq_u64_u8(vzip2q_u8(a, b))]
        }

        fn unzip_bytes(self, a: Reg, b: Reg) -> [Reg; 2] {
            let (a, b) = (vreinterpretq_u8_u64(a), vreinterpretq_u8_u64(b));
            [vreinterpretq_u64_u8(vuzp1q_u8(a, b)), vreinterpretq_u64_u8(vuzp2q_u8(a, b))]
        }

        fn zip_words(self, a: Reg, b: Reg) -> [Reg; 2] { [vzip1q_u64(a, b), vzip2q_u64(a, b)] }
        fn unzip_words(self, a: Reg, b: Reg) -> [Reg; 2] { self.zip_words(a, b) }
        fn equal_bytes(self, a: Reg, b: Reg) -> Reg {
            vreinterpretq_u64_u8(vceqq_u8(vreinterpretq_u8_u64(a), vreinterpretq_u8_u64(b)))
        }
        fn sign_bytes(self, a: Reg) -> Reg { vreinterpretq_u64_u8(vcltzq_s8(vreinterpretq_s8_u64(a))) }
        fn prepare_columns(self, columns: u64) -> ByteMap { nibble_tables(columns) }

        fn map_each(self, bytes: Reg, matrix: &ByteMap) -> Reg {
            let (bytes, tables) = (vreinterpretq_u8_u64(bytes), vld1q_u8_x2(matrix.as_ptr().cast()));
            let (low, high) = (vandq_u8(bytes, vdupq_n_u8(15)), vshrq_n_u8::<4>(bytes));
            vreinterpretq_u64_u8(veorq_u8(vqtbl1q_u8(tables.0, low), vqtbl1q_u8(tables.1, high)))
        }
    }
}

/// One PMULL as inline assembly. It is not `pure`, so that the compiler cannot move it above the test of whether the
/// CPU has PMULL.
///
/// The assembler accepts PMULL only with the extension `aes`. If the compiler's flags leave that off, this turns it on
/// for the one instruction and then off again, so that the assembler still refuses PMULL in the user's own code.
macro_rules! assembly {
    ($instruction:literal, $a:expr, $b:expr) => {{
        let product: Reg;
        #[cfg(target_feature = "aes")]
        core::arch::asm!($instruction, lateout(vreg) product, in(vreg) $a, in(vreg) $b,
            options(nomem, nostack, preserves_flags));
        #[cfg(not(target_feature = "aes"))]
        core::arch::asm!(".arch_extension aes", $instruction, ".arch_extension noaes", lateout(vreg) product,
            in(vreg) $a, in(vreg) $b, options(nomem, nostack, preserves_flags));
        product
    }};
}

macro_rules! multiplier {
    ($($level:literal)*) => {$(
        impl<const ASSEMBLY: bool> Carryless for Neon<$level, ASSEMBLY> {
            type Halved = Self;

            #[cfg_attr(optimised, inline(always))]
            fn halved(self) -> Self {
                self
            }

            intrinsics! {
                fn mul_even(self, a: Reg, b: Reg) -> Reg {
                    if ASSEMBLY { assembly!("pmull {:v}.1q, {:v}.1d, {:v}.1d", a, b) } else { pmull(a, b) }
                }

                fn mul_odd(self, a: Reg, b: Reg) -> Reg {
                    if ASSEMBLY { assembly!("pmull2 {:v}.1q, {:v}.2d, {:v}.2d", a, b) } else { pmull2(a, b) }
                }

                fn mul_mixed(self, a: Reg, b: Reg) -> Reg { self.mul_even(vextq_u64::<1>(a, a), b) }
                fn square_half(self, a: Reg, upper: bool) -> Reg {
                    if upper { self.mul_odd(a, a) } else { self.mul_even(a, a) }
                }
                fn zip_even(self, a: Reg, b: Reg) -> Reg { vzip1q_u64(a, b) }
                fn zip_odd(self, a: Reg, b: Reg) -> Reg { vzip2q_u64(a, b) }
            }
        }
    )*};
}
multiplier!(1 2);

// The intrinsics below are `inline(always)`, which fails to compile unless their direct caller has their features. A
// trait's safe method cannot enable features, so each intrinsic gets a wrapper that does.

#[target_feature(enable = "neon,sha3")]
#[inline]
fn eor3(a: Reg, b: Reg, c: Reg) -> Reg {
    veor3q_u64(a, b, c)
}

#[target_feature(enable = "neon,sha3")]
#[inline]
fn bcax(a: Reg, b: Reg, c: Reg) -> Reg {
    vbcaxq_u64(a, b, c)
}

#[target_feature(enable = "neon,aes")]
#[inline]
fn pmull(a: Reg, b: Reg) -> Reg {
    vreinterpretq_u64_p128(vmull_p64(vgetq_lane_u64::<0>(a), vgetq_lane_u64::<0>(b)))
}

#[target_feature(enable = "neon,aes")]
#[inline]
fn pmull2(a: Reg, b: Reg) -> Reg {
    vreinterpretq_u64_p128(vmull_high_p64(
        vreinterpretq_p64_u64(a),
        vreinterpretq_p64_u64(b),
    ))
}
