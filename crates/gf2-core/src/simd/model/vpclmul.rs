//! VPCLMULQDQ: one carry-less product of two words in each 128 bits of a register.

use super::{__m256i, __m512i, cast, features::require, register};

/// Multiplies a word of `a` by a word of `b`. Bit 0 of `control` picks the first, and bit 4 the second.
fn product(a: [u64; 2], b: [u64; 2], control: i32) -> u128 {
    require("vpclmulqdq");
    let (a, b) = (a[control as usize & 1], b[control as usize >> 4 & 1]);
    let (mut product, mut bits) = (0, b);
    while bits != 0 {
        product ^= u128::from(a) << bits.trailing_zeros();
        bits &= bits - 1;
    }
    product
}

modelled! {
    pub fn _mm256_clmulepi64_epi128<const CONTROL: i32>(a: __m256i, b: __m256i) -> __m256i {
        let [a, b]: [[[u64; 2]; 2]; 2] = cast([a, b]);
        register::<u128, 2, _>(|i| product(a[i], b[i], CONTROL))
    }

    pub fn _mm512_clmulepi64_epi128<const CONTROL: i32>(a: __m512i, b: __m512i) -> __m512i {
        let [a, b]: [[[u64; 2]; 4]; 2] = cast([a, b]);
        register::<u128, 4, _>(|i| product(a[i], b[i], CONTROL))
    }
}
