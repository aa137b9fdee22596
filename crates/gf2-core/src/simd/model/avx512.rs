//! AVX-512's F, BW, VL, VBMI and VBMI2, as far as the back ends use them.
//!
//! Many shuffles work within each *quarter* of a register, which is 128 bits. A mask has bit i for element i.

use super::{__m128i, __m256i, __m512i, cast, features::require, register};

#[inline(always)]
fn words(word: impl Fn(usize) -> u64) -> __m512i {
    register::<u64, 8, _>(word)
}

#[inline(always)]
fn bytes(byte: impl Fn(usize) -> u8) -> __m512i {
    register::<u8, 64, _>(byte)
}

fn mask(len: usize, is_set: impl Fn(usize) -> bool) -> u64 {
    (0..len).fold(0, |mask, i| mask | u64::from(is_set(i)) << i)
}

/// Each bit of the result is bit 4a + 2b + c of `table`.
#[inline(always)]
fn ternary_logic(table: i32, a: u64, b: u64, c: u64) -> u64 {
    let entry = |index: i32| if table >> index & 1 == 1 { !0 } else { 0 };
    let choose = |bits: u64, clear: u64, set: u64| !bits & clear | bits & set;
    let by_c = |first: i32| choose(c, entry(first), entry(first + 1));
    choose(a, choose(b, by_c(0), by_c(2)), choose(b, by_c(4), by_c(6)))
}

// Making registers, and moving their parts.
modelled! {
    pub fn _mm512_set1_epi8(a: i8) -> __m512i { cast([a; 64]) }
    pub fn _mm512_set1_epi32(a: i32) -> __m512i { cast([a; 16]) }
    pub fn _mm512_set1_epi64(a: i64) -> __m512i { cast([a; 8]) }
    pub fn _mm512_broadcast_i32x4(a: __m128i) -> __m512i { cast([a; 4]) }

    #[allow(clippy::too_many_arguments)]
    pub fn _mm512_setr_epi64(a: i64, b: i64, c: i64, d: i64, e: i64, f: i64, g: i64, h: i64) -> __m512i {
        cast([a, b, c, d, e, f, g, h])
    }

    #[allow(clippy::too_many_arguments)]
    pub fn _mm512_setr_epi32(
        a: i32, b: i32, c: i32, d: i32, e: i32, f: i32, g: i32, h: i32,
        i: i32, j: i32, k: i32, l: i32, m: i32, n: i32, o: i32, p: i32,
    ) -> __m512i {
        cast([a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p])
    }

    /// # Safety
    /// The 64 bytes at `from` must be readable.
    pub unsafe fn _mm512_loadu_si512(from: *const __m512i) -> __m512i {
        // SAFETY: the caller's promise.
        unsafe { from.read_unaligned() }
    }

    /// # Safety
    /// The 64 bytes at `to` must be writable.
    pub unsafe fn _mm512_storeu_si512(to: *mut __m512i, a: __m512i) {
        // SAFETY: the caller's promise.
        unsafe { to.write_unaligned(a) }
    }

    /// The upper half is undefined. Here it is junk, so that a kernel that counts on zeros fails.
    pub fn _mm512_castsi256_si512(a: __m256i) -> __m512i { cast([a, cast([0xa5u8; 32])]) }
    pub fn _mm512_zextsi256_si512(a: __m256i) -> __m512i { cast([a, cast([0u8; 32])]) }
    pub fn _mm512_castsi512_si256(a: __m512i) -> __m256i { cast::<_, [__m256i; 2]>(a)[0] }

    pub fn _mm512_extracti64x4_epi64<const HALF: i32>(a: __m512i) -> __m256i {
        cast::<_, [__m256i; 2]>(a)[HALF as usize]
    }

    pub fn _mm512_inserti64x4<const HALF: i32>(a: __m512i, b: __m256i) -> __m512i {
        let mut halves: [__m256i; 2] = cast(a);
        halves[HALF as usize] = b;
        cast(halves)
    }
}

// Logic, shifts and arithmetic.
modelled! {
    pub fn _mm512_and_si512(a: __m512i, b: __m512i) -> __m512i { words(|i| a.0[i] & b.0[i]) }
    pub fn _mm512_or_si512(a: __m512i, b: __m512i) -> __m512i { words(|i| a.0[i] | b.0[i]) }
    pub fn _mm512_xor_si512(a: __m512i, b: __m512i) -> __m512i { words(|i| a.0[i] ^ b.0[i]) }

    pub fn _mm512_ternarylogic_epi64<const TABLE: i32>(a: __m512i, b: __m512i, c: __m512i) -> __m512i {
        words(|i| ternary_logic(TABLE, a.0[i], b.0[i], c.0[i]))
    }

    pub fn _mm256_ternarylogic_epi64<const TABLE: i32>(a: __m256i, b: __m256i, c: __m256i) -> __m256i {
        require("avx512vl");
        let [a, b, c]: [[u64; 4]; 3] = cast([a, b, c]);
        register::<u64, 4, _>(|i| ternary_logic(TABLE, a[i], b[i], c[i]))
    }

    pub fn _mm512_sllv_epi64(a: __m512i, count: __m512i) -> __m512i {
        words(|i| if count.0[i] < 64 { a.0[i] << count.0[i] } else { 0 })
    }

    pub fn _mm512_srlv_epi64(a: __m512i, count: __m512i) -> __m512i {
        words(|i| if count.0[i] < 64 { a.0[i] >> count.0[i] } else { 0 })
    }

    pub fn _mm512_srai_epi64<const COUNT: u32>(a: __m512i) -> __m512i {
        words(|i| (a.0[i] as i64 >> COUNT.min(63)) as u64)
    }

    pub fn _mm512_shldv_epi64(high: __m512i, low: __m512i, count: __m512i) -> __m512i {
        require("avx512vbmi2");
        words(|i| ((u128::from(high.0[i]) << 64 | u128::from(low.0[i])) << (count.0[i] % 64) >> 64) as u64)
    }

    pub fn _mm512_add_epi64(a: __m512i, b: __m512i) -> __m512i { words(|i| a.0[i].wrapping_add(b.0[i])) }
    pub fn _mm512_sub_epi64(a: __m512i, b: __m512i) -> __m512i { words(|i| a.0[i].wrapping_sub(b.0[i])) }

    pub fn _mm512_sub_epi8(a: __m512i, b: __m512i) -> __m512i {
        let [a, b]: [[u8; 64]; 2] = cast([a, b]);
        bytes(|i| a[i].wrapping_sub(b[i]))
    }

    pub fn _mm512_subs_epu16(a: __m512i, b: __m512i) -> __m512i {
        let [a, b]: [[u16; 32]; 2] = cast([a, b]);
        register::<u16, 32, _>(|i| a[i].saturating_sub(b[i]))
    }

    pub fn _mm512_mullo_epi32(a: __m512i, b: __m512i) -> __m512i {
        let [a, b]: [[u32; 16]; 2] = cast([a, b]);
        register::<u32, 16, _>(|i| a[i].wrapping_mul(b[i]))
    }
}

// Masks.
modelled! {
    pub fn _mm512_cmplt_epi64_mask(a: __m512i, b: __m512i) -> u8 {
        mask(8, |i| (a.0[i] as i64) < b.0[i] as i64) as u8
    }

    pub fn _mm512_cmplt_epu8_mask(a: __m512i, b: __m512i) -> u64 {
        let [a, b]: [[u8; 64]; 2] = cast([a, b]);
        mask(64, |i| a[i] < b[i])
    }

    pub fn _mm512_movepi8_mask(a: __m512i) -> u64 {
        let a: [u8; 64] = cast(a);
        mask(64, |i| a[i] >= 0x80)
    }
}

// Shuffles within each quarter.
modelled! {
    pub fn _mm512_unpacklo_epi64(a: __m512i, b: __m512i) -> __m512i { words(|i| [&a, &b][i % 2].0[i / 2 * 2]) }
    pub fn _mm512_unpackhi_epi64(a: __m512i, b: __m512i) -> __m512i { words(|i| [&a, &b][i % 2].0[i / 2 * 2 + 1]) }

    pub fn _mm512_unpacklo_epi8(a: __m512i, b: __m512i) -> __m512i {
        let quarters: [[[u8; 16]; 4]; 2] = cast([a, b]);
        bytes(|i| quarters[i % 2][i / 16][i % 16 / 2])
    }

    pub fn _mm512_unpackhi_epi8(a: __m512i, b: __m512i) -> __m512i {
        let quarters: [[[u8; 16]; 4]; 2] = cast([a, b]);
        bytes(|i| quarters[i % 2][i / 16][8 + i % 16 / 2])
    }

    pub fn _mm512_shuffle_epi8(a: __m512i, indices: __m512i) -> __m512i {
        let (quarters, indices): ([[u8; 16]; 4], [u8; 64]) = (cast(a), cast(indices));
        bytes(|i| if indices[i] >= 0x80 { 0 } else { quarters[i / 16][indices[i] as usize % 16] })
    }

    pub fn _mm512_mask_shuffle_epi8(kept: __m512i, mask: u64, a: __m512i, indices: __m512i) -> __m512i {
        let [kept, shuffled]: [[u8; 64]; 2] = cast([kept, _mm512_shuffle_epi8(a, indices)]);
        bytes(|i| if mask >> i & 1 == 1 { shuffled[i] } else { kept[i] })
    }
}

// Shuffles of whole registers.
modelled! {
    pub fn _mm512_alignr_epi64<const COUNT: i32>(high: __m512i, low: __m512i) -> __m512i {
        let both: [u64; 16] = cast([low, high]);
        words(|i| both[i + COUNT as usize % 8])
    }

    /// Two quarters of `a` and then two of `b`, each picked by two bits of `CONTROL`.
    pub fn _mm512_shuffle_i64x2<const CONTROL: i32>(a: __m512i, b: __m512i) -> __m512i {
        let quarters: [[u128; 4]; 2] = cast([a, b]);
        register::<u128, 4, _>(|i| quarters[i / 2][CONTROL as usize >> (2 * i) & 3])
    }

    pub fn _mm512_permutexvar_epi64(indices: __m512i, a: __m512i) -> __m512i {
        words(|i| a.0[indices.0[i] as usize % 8])
    }

    pub fn _mm512_permutex2var_epi64(a: __m512i, indices: __m512i, b: __m512i) -> __m512i {
        let both: [u64; 16] = cast([a, b]);
        words(|i| both[indices.0[i] as usize % 16])
    }

    pub fn _mm512_maskz_permutex2var_epi64(mask: u8, a: __m512i, indices: __m512i, b: __m512i) -> __m512i {
        let shuffled = _mm512_permutex2var_epi64(a, indices, b);
        words(|i| if mask >> i & 1 == 1 { shuffled.0[i] } else { 0 })
    }

    pub fn _mm512_permutexvar_epi8(indices: __m512i, a: __m512i) -> __m512i {
        require("avx512vbmi");
        let [indices, a]: [[u8; 64]; 2] = cast([indices, a]);
        bytes(|i| a[indices[i] as usize % 64])
    }

    pub fn _mm512_permutex2var_epi8(a: __m512i, indices: __m512i, b: __m512i) -> __m512i {
        require("avx512vbmi");
        let (both, indices): ([u8; 128], [u8; 64]) = (cast([a, b]), cast(indices));
        bytes(|i| both[indices[i] as usize % 128])
    }
}
