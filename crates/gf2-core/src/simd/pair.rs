//! Two words in a register, with the instructions that every CPU of the target has.

macro_rules! operations {
    ($($name:ident($($argument:ident: $type:ty),*) -> $result:ty = $body:expr;)*) => {$(
        #[cfg_attr(optimised, inline(always))]
        pub(super) fn $name($($argument: $type),*) -> $result {
            // SAFETY: the `cfg` of each set of operations names the feature that it needs.
            #[allow(unused_unsafe)]
            unsafe { $body }
        }
    )*};
}

core::cfg_select! {
    sse2 => {
        use core::arch::x86_64::*;

        pub(super) type Pair = __m128i;

        operations! {
            new(low: u64, high: u64) -> Pair = _mm_set_epi64x(high as i64, low as i64);
            words(a: Pair) -> [u64; 2] = core::mem::transmute::<Pair, [u64; 2]>(a);
            xor(a: Pair, b: Pair) -> Pair = _mm_xor_si128(a, b);
            and(a: Pair, b: Pair) -> Pair = _mm_and_si128(a, b);
            or(a: Pair, b: Pair) -> Pair = _mm_or_si128(a, b);
            sign_bytes(a: Pair) -> Pair = _mm_cmpgt_epi8(_mm_setzero_si128(), a);
            shl(a: Pair, count: u32) -> Pair = _mm_sll_epi64(a, _mm_cvtsi32_si128(count as i32));
            shr(a: Pair, count: u32) -> Pair = _mm_srl_epi64(a, _mm_cvtsi32_si128(count as i32));
        }
    }
    all(target_arch = "wasm32", target_feature = "simd128") => {
        use core::arch::wasm32::*;

        pub(super) type Pair = v128;

        operations! {
            new(low: u64, high: u64) -> Pair = u64x2(low, high);
            words(a: Pair) -> [u64; 2] = [u64x2_extract_lane::<0>(a), u64x2_extract_lane::<1>(a)];
            xor(a: Pair, b: Pair) -> Pair = v128_xor(a, b);
            and(a: Pair, b: Pair) -> Pair = v128_and(a, b);
            or(a: Pair, b: Pair) -> Pair = v128_or(a, b);
            sign_bytes(a: Pair) -> Pair = i8x16_shr(a, 7);
            shl(a: Pair, count: u32) -> Pair = u64x2_shl(a, count);
            shr(a: Pair, count: u32) -> Pair = u64x2_shr(a, count);
        }
    }
    _ => {
        pub(super) type Pair = [u64; 2];

        operations! {
            new(low: u64, high: u64) -> Pair = [low, high];
            words(a: Pair) -> [u64; 2] = a;
            xor(a: Pair, b: Pair) -> Pair = [a[0] ^ b[0], a[1] ^ b[1]];
            and(a: Pair, b: Pair) -> Pair = [a[0] & b[0], a[1] & b[1]];
            or(a: Pair, b: Pair) -> Pair = [a[0] | b[0], a[1] | b[1]];
            sign_bytes(a: Pair) -> Pair = a.map(|word| {
                let tops = word & 0x8080_8080_8080_8080;
                (tops << 1).wrapping_sub(tops >> 7)
            });
            shl(a: Pair, count: u32) -> Pair = [a[0] << count, a[1] << count];
            shr(a: Pair, count: u32) -> Pair = [a[0] >> count, a[1] >> count];
        }
    }
}
