//! Any CPU: 128-bit registers through `wide`, and PCLMULQDQ on x86-64 where `CLMUL` is set.

use super::{Carryless, Simd, byte, fold_bytes};
use crate::Block;
use wide::u64x2;

#[derive(Clone, Copy)]
pub(crate) struct Portable<const CLMUL: bool>(pub(crate) super::Detected);

// SAFETY: `u64x2` is two words of plain bits, and these methods need no optional instruction.
unsafe impl<const CLMUL: bool> Simd for Portable<CLMUL> {
    type Reg = u64x2;
    const LANES: usize = 2;
    const LEAF: usize = 20;
    const TILE: usize = 7;

    #[inline(always)]
    fn splat(self, word: u64) -> u64x2 {
        u64x2::splat(word)
    }

    #[inline(always)]
    fn xor(self, a: u64x2, b: u64x2) -> u64x2 {
        a ^ b
    }

    #[inline(always)]
    fn and(self, a: u64x2, b: u64x2) -> u64x2 {
        a & b
    }

    #[inline(always)]
    fn or(self, a: u64x2, b: u64x2) -> u64x2 {
        a | b
    }

    #[inline(always)]
    fn shl(self, a: u64x2, count: u32) -> u64x2 {
        a << count
    }

    #[inline(always)]
    fn shr(self, a: u64x2, count: u32) -> u64x2 {
        a >> count
    }

    #[inline(always)]
    fn window(self, low: u64x2, high: u64x2, first: usize) -> u64x2 {
        match first {
            0 => low,
            1 => u64x2::from_array([low.to_array()[1], high.to_array()[0]]),
            _ => high,
        }
    }

    #[inline(always)]
    fn lookup(self, table: &[Block], _: usize, indices: u64x2) -> u64x2 {
        let table = Block::as_words(table);
        let pick =
            |lane: u64| u64::from_ne_bytes(lane.to_ne_bytes().map(|i| byte(table, i.into())));
        u64x2::from_array(indices.to_array().map(pick))
    }

    #[inline(always)]
    fn parities(self, a: u64x2) -> u64 {
        let mut bits = self.shr(fold_bytes(self, a), 7) & u64x2::splat(0x0101_0101_0101_0101);
        for count in [9, 18, 36] {
            bits |= self.shl(bits, count);
        }
        let [low, high] = self.shr(bits, 56).to_array();
        low | high << 8
    }
}

impl<const CLMUL: bool> Portable<CLMUL> {
    #[inline(always)]
    fn mul_lane<const SELECTOR: i32>(self, a: u64x2, b: u64x2) -> u64x2 {
        #[cfg(target_arch = "x86_64")]
        if CLMUL {
            let (a, b) = (wide::bytemuck::cast(a), wide::bytemuck::cast(b));
            // SAFETY: a `Portable<true>` exists only where PCLMULQDQ was detected.
            let product = unsafe { core::arch::x86_64::_mm_clmulepi64_si128::<SELECTOR>(a, b) };
            return wide::bytemuck::cast(product);
        }
        let lane = SELECTOR as usize & 1;
        u64x2::from_array(multiply_with_holes(a.to_array()[lane], b.to_array()[lane]))
    }
}

impl<const CLMUL: bool> Carryless for Portable<CLMUL> {
    const IN_HARDWARE: bool = CLMUL;

    #[inline(always)]
    fn mul_even(self, a: u64x2, b: u64x2) -> u64x2 {
        self.mul_lane::<0x00>(a, b)
    }

    #[inline(always)]
    fn mul_odd(self, a: u64x2, b: u64x2) -> u64x2 {
        self.mul_lane::<0x11>(a, b)
    }

    #[inline(always)]
    fn zip_even(self, a: u64x2, b: u64x2) -> u64x2 {
        u64x2::from_array([a.to_array()[0], b.to_array()[0]])
    }

    #[inline(always)]
    fn zip_odd(self, a: u64x2, b: u64x2) -> u64x2 {
        u64x2::from_array([a.to_array()[1], b.to_array()[1]])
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
