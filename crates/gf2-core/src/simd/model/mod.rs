//! AVX-512, GFNI and VPCLMULQDQ in plain Rust, so that a CPU with only AVX2 can test the kernels that use them.
//!
//! With `--cfg gf2_model` this module takes the place of `core::arch::x86_64` as `simd::x86`, and the back ends and
//! their kernels compile against it unchanged. `.ci/modelled-cpu` runs the tests that way. The model is only for
//! tests: it is slow, and not constant-time.
//!
//! Each function has the name and the signature of Intel's intrinsic, and computes what its pseudocode does. A new
//! intrinsic goes in the list below if `avx2:base` has it. Otherwise it needs a function here and a line in `tests.rs`.

/// Defines modelled intrinsics. They are never inlined, since a copy in every kernel would be slow to compile.
macro_rules! modelled {
    ($($function:item)*) => {$(#[inline(never)] $function)*};
}

mod avx512;
mod features;
mod gfni;
#[cfg(test)]
mod tests;
mod vpclmul;

pub(crate) use features::Enabled;
pub(crate) use {avx512::*, gfni::*, vpclmul::*};

// The real intrinsics, all of AVX2 or older. They are listed one by one, so that an intrinsic that is neither here nor
// modelled fails to compile, and cannot reach a CPU that lacks it.
pub(crate) use core::arch::x86_64::{
    __m128i, __m256i, _mm_cvtsi64_si128, _mm_cvtsi128_si64, _mm_loadl_epi64, _mm_loadu_si128,
    _mm_set_epi64x, _mm_shuffle_epi32, _mm_storel_epi64, _mm_storeu_si128, _mm256_add_epi32,
    _mm256_adds_epu8, _mm256_alignr_epi8, _mm256_and_si256, _mm256_blendv_epi8, _mm256_blendv_pd,
    _mm256_broadcastsi128_si256, _mm256_castpd_si256, _mm256_castsi256_pd, _mm256_castsi256_si128,
    _mm256_cmpeq_epi8, _mm256_cmpeq_epi64, _mm256_cmpgt_epi8, _mm256_cmpgt_epi32,
    _mm256_extracti128_si256, _mm256_loadu_si256, _mm256_movemask_epi8, _mm256_or_si256,
    _mm256_permute2x128_si256, _mm256_permute4x64_epi64, _mm256_permutevar8x32_epi32,
    _mm256_set_m128i, _mm256_set1_epi8, _mm256_set1_epi32, _mm256_set1_epi64x, _mm256_setr_epi32,
    _mm256_setr_epi64x, _mm256_shuffle_epi8, _mm256_sllv_epi64, _mm256_srlv_epi64,
    _mm256_storeu_si256, _mm256_sub_epi8, _mm256_unpackhi_epi8, _mm256_unpackhi_epi16,
    _mm256_unpackhi_epi64, _mm256_unpacklo_epi8, _mm256_unpacklo_epi16, _mm256_unpacklo_epi64,
    _mm256_xor_si256, _mm256_zextsi128_si256,
};

use bytemuck::{Pod, Zeroable, cast};

/// A 512-bit register, aligned as the real one is.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub struct __m512i([u64; 8]);

// SAFETY: it is eight words with no padding, and any bits make a word.
unsafe impl Zeroable for __m512i {}
// SAFETY: as for `Zeroable`.
unsafe impl Pod for __m512i {}

/// The register of `N` elements of type `T` whose element i is `element(i)`.
#[inline(always)]
fn register<T: Pod, const N: usize, Reg: Pod>(element: impl Fn(usize) -> T) -> Reg
where
    [T; N]: Pod,
{
    let mut elements = [T::zeroed(); N];
    for i in 0..N {
        elements[i] = element(i);
    }
    cast(elements)
}
