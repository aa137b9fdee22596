//! The model against the real instructions, where the CPU has them, and against known answers.

extern crate std;

use super::{self as model, __m128i, __m256i, __m512i, Enabled, cast};
use core::arch::x86_64 as real;
use std::{is_x86_feature_detected, println, vec::Vec};

/// An argument or a result of an intrinsic.
///
/// # Safety
/// The type must be at most 64 bytes, with no padding, and any bits must make a value of it.
unsafe trait Bits: Copy {
    fn to_bytes(self) -> Vec<u8> {
        // SAFETY: the type has no padding.
        unsafe { core::slice::from_raw_parts((&raw const self).cast(), size_of::<Self>()) }.to_vec()
    }
}

macro_rules! bits {
    ($($type:ty),*) => {$(
        // SAFETY: it is an integer, or a register of integers.
        unsafe impl Bits for $type {}
    )*};
}
bits! { i8, u8, i32, i64, u64, __m128i, __m256i, __m512i, real::__m512i }

/// A seeded stream of arguments.
struct Noise(u64);

impl Noise {
    fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 31).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        mixed ^ mixed >> 29
    }

    /// Uniform words would almost never be a count below 64, or equal to each other, so half are of other kinds.
    fn argument<T: Bits>(&mut self) -> T {
        let words: [u64; 8] = core::array::from_fn(|_| match self.word() % 8 {
            0 | 1 => self.word() % 70,
            2 => self.word() & 0x8181_8181_8181_8181,
            3 => [0, 63, 64, !0][self.word() as usize % 4],
            _ => self.word(),
        });
        // SAFETY: `T` is no longer than the words, and any bits make a value of it.
        unsafe { core::mem::transmute_copy(&words) }
    }
}

/// Calls the model and the real intrinsic on the same arguments, of which the parentheses hold a `_` for each.
macro_rules! compare {
    ($($feature:tt),+ => $($name:ident $(::<$constant:literal>)? ($($argument:tt)*))*) => {
        if $(is_x86_feature_detected!($feature))&&+ {
            $(for seed in 0..2000 {
                let (mut ours, mut theirs) = (Noise(seed), Noise(seed));
                let found = model::$name$(::<$constant>)?($(compare!(@draw $argument ours)),*);
                // SAFETY: the CPU has the intrinsic's features, as just detected.
                let expected = unsafe { real::$name$(::<$constant>)?($(compare!(@draw $argument theirs)),*) };
                assert_eq!(found.to_bytes(), expected.to_bytes(), "{}, seed {seed}", stringify!($name $($constant)?));
            })*
            println!("compared with this CPU: {:?}", [$($feature),+]);
        } else {
            println!("not compared, as this CPU lacks it: {:?}", [$($feature),+]);
        }
    };
    (@draw _ $noise:ident) => { $noise.argument() };
}

#[test]
fn the_model_agrees_with_this_cpu() {
    compare! { "avx512f" =>
        _mm512_set1_epi8(_) _mm512_set1_epi32(_) _mm512_set1_epi64(_) _mm512_broadcast_i32x4(_)
        _mm512_setr_epi64(_ _ _ _ _ _ _ _) _mm512_setr_epi32(_ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _)
        _mm512_zextsi256_si512(_) _mm512_castsi512_si256(_)
        _mm512_extracti64x4_epi64::<0>(_) _mm512_extracti64x4_epi64::<1>(_)
        _mm512_inserti64x4::<0>(_ _) _mm512_inserti64x4::<1>(_ _)
        _mm512_and_si512(_ _) _mm512_or_si512(_ _) _mm512_xor_si512(_ _)
        _mm512_ternarylogic_epi64::<0x96>(_ _ _) _mm512_ternarylogic_epi64::<0x78>(_ _ _)
        _mm512_ternarylogic_epi64::<0xca>(_ _ _) _mm512_ternarylogic_epi64::<0x1d>(_ _ _)
        _mm512_sllv_epi64(_ _) _mm512_srlv_epi64(_ _)
        _mm512_srai_epi64::<5>(_) _mm512_srai_epi64::<63>(_) _mm512_srai_epi64::<64>(_)
        _mm512_add_epi64(_ _) _mm512_sub_epi64(_ _) _mm512_mullo_epi32(_ _) _mm512_cmplt_epi64_mask(_ _)
        _mm512_unpacklo_epi64(_ _) _mm512_unpackhi_epi64(_ _)
        _mm512_alignr_epi64::<0>(_ _) _mm512_alignr_epi64::<3>(_ _) _mm512_alignr_epi64::<7>(_ _)
        _mm512_shuffle_i64x2::<0x88>(_ _) _mm512_shuffle_i64x2::<0xdd>(_ _) _mm512_shuffle_i64x2::<0x1e>(_ _)
        _mm512_permutexvar_epi64(_ _) _mm512_permutex2var_epi64(_ _ _) _mm512_maskz_permutex2var_epi64(_ _ _ _)
    }
    compare! { "avx512bw" =>
        _mm512_sub_epi8(_ _) _mm512_subs_epu16(_ _) _mm512_cmplt_epu8_mask(_ _) _mm512_movepi8_mask(_)
        _mm512_unpacklo_epi8(_ _) _mm512_unpackhi_epi8(_ _) _mm512_shuffle_epi8(_ _) _mm512_mask_shuffle_epi8(_ _ _ _)
    }
    compare! { "avx512f", "avx512vl" =>
        _mm256_ternarylogic_epi64::<0x3c>(_ _ _) _mm256_ternarylogic_epi64::<0xca>(_ _ _)
    }
    compare! { "avx512vbmi" => _mm512_permutexvar_epi8(_ _) _mm512_permutex2var_epi8(_ _ _) }
    compare! { "avx512vbmi2" => _mm512_shldv_epi64(_ _ _) }
    compare! { "vpclmulqdq" =>
        _mm256_clmulepi64_epi128::<0x00>(_ _) _mm256_clmulepi64_epi128::<0x01>(_ _)
        _mm256_clmulepi64_epi128::<0x10>(_ _) _mm256_clmulepi64_epi128::<0x11>(_ _)
    }
    compare! { "vpclmulqdq", "avx512f" =>
        _mm512_clmulepi64_epi128::<0x00>(_ _) _mm512_clmulepi64_epi128::<0x01>(_ _)
        _mm512_clmulepi64_epi128::<0x10>(_ _) _mm512_clmulepi64_epi128::<0x11>(_ _)
    }
    compare! { "gfni" =>
        _mm_gf2p8mul_epi8(_ _) _mm_gf2p8affine_epi64_epi8::<0>(_ _) _mm_gf2p8affine_epi64_epi8::<0x63>(_ _)
        _mm_gf2p8affineinv_epi64_epi8::<0>(_ _) _mm_gf2p8affineinv_epi64_epi8::<0x63>(_ _)
    }
    compare! { "gfni", "avx" => _mm256_gf2p8mul_epi8(_ _) _mm256_gf2p8affine_epi64_epi8::<0>(_ _) }
    compare! { "gfni", "avx512f" => _mm512_gf2p8mul_epi8(_ _) _mm512_gf2p8affine_epi64_epi8::<0>(_ _) }
}

/// These three have pointers or undefined bits, which `compare!` cannot handle.
#[test]
fn loads_stores_and_casts_keep_the_order_of_bytes() {
    let (from, mut to): ([u8; 65], _) = (core::array::from_fn(|i| i as u8), [0u8; 67]);
    // SAFETY: both arrays have 64 bytes from those offsets on.
    let loaded = unsafe {
        let loaded = model::_mm512_loadu_si512(from[1..].as_ptr().cast());
        model::_mm512_storeu_si512(to[3..].as_mut_ptr().cast(), loaded);
        loaded
    };
    assert!(loaded.to_bytes() == from[1..] && to[3..] == from[1..]);
    let widened = model::_mm512_castsi256_si512(model::_mm512_castsi512_si256(loaded));
    assert_eq!(widened.to_bytes()[..32], from[1..33]);
}

/// The products and the S-box are those of FIPS 197.
#[test]
fn gfni_gives_the_known_answers_of_aes() {
    for (a, b, product) in [(0x57u8, 0x83u8, 0xc1u8), (0x57, 0x13, 0xfe)] {
        let found = model::_mm_gf2p8mul_epi8(cast([a; 16]), cast([b; 16]));
        assert_eq!(found.to_bytes(), [product; 16]);
        let found = model::_mm256_gf2p8mul_epi8(cast([a; 32]), cast([b; 32]));
        assert_eq!(found.to_bytes(), [product; 32]);
        let found = model::_mm512_gf2p8mul_epi8(cast([a; 64]), cast([b; 64]));
        assert_eq!(found.to_bytes(), [product; 64]);
    }
    let inputs: [u8; 16] = core::array::from_fn(|i| i as u8);
    let matrix = cast([0xf1e3_c78f_1f3e_7cf8u64; 2]);
    let s_box = model::_mm_gf2p8affineinv_epi64_epi8::<0x63>(cast(inputs), matrix);
    let first_row = 0x637c_777b_f26b_6fc5_3001_672b_fed7_ab76u128.to_be_bytes();
    assert_eq!(s_box.to_bytes(), first_row);
}

#[test]
fn each_word_of_an_affine_map_has_its_own_matrix() {
    let (identity, reversal) = (0x0102_0408_1020_4080u64, 0x8040_2010_0804_0201);
    let (matrices, images) = ([identity, reversal], [[0x13u8; 8], [0xc8; 8]]);
    let found = model::_mm_gf2p8affine_epi64_epi8::<0>(cast([0x13u8; 16]), cast(matrices));
    assert_eq!(found.to_bytes(), images.concat());
    let found = model::_mm256_gf2p8affine_epi64_epi8::<0>(cast([0x13u8; 32]), cast([matrices; 2]));
    assert_eq!(found.to_bytes(), images.concat().repeat(2));
    let found = model::_mm512_gf2p8affine_epi64_epi8::<0>(cast([0x13u8; 64]), cast([matrices; 4]));
    assert_eq!(found.to_bytes(), images.concat().repeat(4));
}

#[test]
#[should_panic = "illegal instruction: avx512vbmi on"]
fn an_instruction_that_the_tier_lacks_is_refused() {
    let (_tier, zero) = (Enabled::only(&["avx512f", "avx512bw"]), cast([0u64; 8]));
    model::_mm512_permutexvar_epi8(zero, zero);
}
