//! Any CPU: 128-bit registers, and PCLMULQDQ on x86-64 where `CLMUL` is set.
//!
//! With `ASSEMBLY`, that instruction is inline assembly, which any function may hold. The intrinsic
//! inlines only into functions that are compiled with its feature.

use super::pair::{self, Pair};
use super::{Carryless, Detected, Simd, byte, fold_bytes};
use crate::Block;

#[derive(Clone, Copy)]
pub struct Portable<const CLMUL: bool, const ASSEMBLY: bool = false>(pub(crate) Detected);

macro_rules! inline {
    ($($method:item)*) => {$(#[inline(always)] $method)*};
}

// SAFETY: a `Pair` is two words of plain bits, and these methods need no optional instruction.
unsafe impl<const CLMUL: bool, const ASSEMBLY: bool> Simd for Portable<CLMUL, ASSEMBLY> {
    type Reg = Pair;
    const LANES: usize = 2;
    const LEAF: usize = 20;
    const TILE: usize = 7;

    inline! {
        fn splat(self, word: u64) -> Pair { pair::new(word, word) }
        fn xor(self, a: Pair, b: Pair) -> Pair { pair::xor(a, b) }
        fn and(self, a: Pair, b: Pair) -> Pair { pair::and(a, b) }
        fn or(self, a: Pair, b: Pair) -> Pair { pair::or(a, b) }
        fn shl(self, a: Pair, count: u32) -> Pair { pair::shl(a, count) }
        fn shr(self, a: Pair, count: u32) -> Pair { pair::shr(a, count) }

        fn window(self, low: Pair, high: Pair, first: usize) -> Pair {
            match first {
                0 => low,
                1 => pair::new(pair::words(low)[1], pair::words(high)[0]),
                _ => high,
            }
        }

        fn lookup(self, table: &[Block], _: usize, indices: Pair) -> Pair {
            let table = Block::as_words(table);
            let pick =
                |lane: u64| u64::from_ne_bytes(lane.to_ne_bytes().map(|i| byte(table, i.into())));
            let [low, high] = pair::words(indices);
            pair::new(pick(low), pick(high))
        }

        fn parities(self, a: Pair) -> u64 {
            let mut bits = self.and(self.shr(fold_bytes(self, a), 7), self.splat(0x0101_0101_0101_0101));
            for count in [9, 18, 36] {
                bits = self.or(bits, self.shl(bits, count));
            }
            let [low, high] = pair::words(self.shr(bits, 56));
            low | high << 8
        }
    }
}

impl<const CLMUL: bool, const ASSEMBLY: bool> Portable<CLMUL, ASSEMBLY> {
    /// Bit 0 of `LANES` picks the lane of `a`, and bit 4 that of `b`.
    #[inline(always)]
    fn mul_lanes<const LANES: i32>(self, a: Pair, b: Pair) -> Pair {
        #[cfg(target_arch = "x86_64")]
        if const { CLMUL } {
            let mut product = a;
            // SAFETY: a `Portable<true>` exists only where PCLMULQDQ was detected. The assembly is
            // not marked `pure`, so the compiler cannot move it above the test for that.
            unsafe {
                if const { !ASSEMBLY } {
                    product = core::arch::x86_64::_mm_clmulepi64_si128::<LANES>(a, b);
                } else if cfg!(target_feature = "avx") {
                    // Among AVX instructions, the old encoding would cost a change of state.
                    core::arch::asm!("vpclmulqdq {}, {}, {}, {}", lateout(xmm_reg) product, in(xmm_reg) a,
                        in(xmm_reg) b, const LANES, options(nomem, nostack, preserves_flags));
                } else {
                    core::arch::asm!("pclmulqdq {}, {}, {}", inlateout(xmm_reg) product, in(xmm_reg) b,
                        const LANES, options(nomem, nostack, preserves_flags));
                }
            }
            return product;
        }
        let (a, b) = (pair::words(a), pair::words(b));
        let [low, high] = multiply_with_holes(a[LANES as usize & 1], b[LANES as usize >> 4]);
        pair::new(low, high)
    }
}

impl<const CLMUL: bool, const ASSEMBLY: bool> Carryless for Portable<CLMUL, ASSEMBLY> {
    const IN_HARDWARE: bool = CLMUL;

    inline! {
        fn mul_even(self, a: Pair, b: Pair) -> Pair { self.mul_lanes::<0x00>(a, b) }
        fn mul_odd(self, a: Pair, b: Pair) -> Pair { self.mul_lanes::<0x11>(a, b) }
        fn mul_mixed(self, a: Pair, b: Pair) -> Pair { self.mul_lanes::<0x01>(a, b) }
        fn square_half(self, a: Pair, upper: bool) -> Pair { if upper { self.mul_odd(a, a) } else { self.mul_even(a, a) } }
        fn zip_even(self, a: Pair, b: Pair) -> Pair { pair::new(pair::words(a)[0], pair::words(b)[0]) }
        fn zip_odd(self, a: Pair, b: Pair) -> Pair { pair::new(pair::words(a)[1], pair::words(b)[1]) }
    }
}

/// A carry-less product from integer ones. With only every fifth bit kept, a column sums at most
/// 13 ones, so its carries die in the four holes above it.
#[inline(never)]
fn multiply_with_holes(a: u64, b: u64) -> [u64; 2] {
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
    [product as u64, (product >> 64) as u64]
}
