//! GFNI: products of bytes in the field of AES, and affine maps of bytes.

use super::{__m128i, __m256i, __m512i, Pod, cast, features::require, register};

/// The product modulo x⁸ + x⁴ + x³ + x + 1.
fn mul_byte(mut a: u8, b: u8) -> u8 {
    let mut product = 0;
    for bit in 0..8 {
        product ^= a * (b >> bit & 1);
        a = (a << 1) ^ (0x1b * (a >> 7));
    }
    product
}

/// The inverse in the field of AES, or zero for zero.
fn invert_byte(a: u8) -> u8 {
    (1..=255).find(|&b| mul_byte(a, b) == 1).unwrap_or(0)
}

/// `matrix` times `byte`, plus `constant`. Bit i of the product is the parity of `byte` and byte 7 - i of the matrix.
fn affine_byte(matrix: u64, byte: u8, constant: i32) -> u8 {
    let (rows, mut product) = (matrix.to_le_bytes(), 0);
    for i in 0..8 {
        product |= ((rows[7 - i] & byte).count_ones() as u8 & 1) << i;
    }
    product ^ constant as u8
}

fn mul<const BYTES: usize, Reg: Pod>(a: Reg, b: Reg) -> Reg
where
    [u8; BYTES]: Pod,
{
    require("gfni");
    let [a, b]: [[u8; BYTES]; 2] = cast([a, b]);
    register::<u8, BYTES, _>(|i| mul_byte(a[i], b[i]))
}

/// Maps each byte by the matrix in the same word of `matrices`.
fn affine<const WORDS: usize, Reg: Pod>(bytes: Reg, matrices: Reg, constant: i32) -> Reg
where
    [u64; WORDS]: Pod,
{
    require("gfni");
    let [words, matrices]: [[u64; WORDS]; 2] = cast([bytes, matrices]);
    register::<u64, WORDS, _>(|j| {
        let bytes = words[j].to_le_bytes();
        register::<u8, 8, _>(|i| affine_byte(matrices[j], bytes[i], constant))
    })
}

modelled! {
    pub fn _mm_gf2p8mul_epi8(a: __m128i, b: __m128i) -> __m128i { mul::<16, _>(a, b) }
    pub fn _mm256_gf2p8mul_epi8(a: __m256i, b: __m256i) -> __m256i { mul::<32, _>(a, b) }
    pub fn _mm512_gf2p8mul_epi8(a: __m512i, b: __m512i) -> __m512i { mul::<64, _>(a, b) }

    pub fn _mm_gf2p8affine_epi64_epi8<const B: i32>(x: __m128i, a: __m128i) -> __m128i { affine::<2, _>(x, a, B) }
    pub fn _mm256_gf2p8affine_epi64_epi8<const B: i32>(x: __m256i, a: __m256i) -> __m256i { affine::<4, _>(x, a, B) }
    pub fn _mm512_gf2p8affine_epi64_epi8<const B: i32>(x: __m512i, a: __m512i) -> __m512i { affine::<8, _>(x, a, B) }

    pub fn _mm_gf2p8affineinv_epi64_epi8<const B: i32>(x: __m128i, a: __m128i) -> __m128i {
        let bytes: [u8; 16] = cast(x);
        affine::<2, _>(cast(bytes.map(invert_byte)), a, B)
    }
}
