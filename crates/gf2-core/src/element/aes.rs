//! Products and inverses in any field of degree 8, with GFNI. Its instructions work only in the field of AES, so the
//! operands are mapped there and the result is mapped back.

use super::kernel::{Kernel, Needs};
use crate::Backend;
use crate::simd::{Simd, Tier};

/// An isomorphism between a field of degree 8 and the field of AES, as two 8 × 8 bit matrices. Each has row i in byte
/// 7 - i, as GFNI wants it.
#[derive(Clone, Copy, Debug)]
pub struct AesMaps {
    /// Maps the field's own coordinates to the field of AES.
    pub into: u64,
    /// Maps the field of AES back to the field's own coordinates.
    pub back: u64,
}

impl AesMaps {
    /// The identity matrix, for which a map is skipped.
    pub const IDENTITY: u64 = 0x0102_0408_1020_4080;
}

/// The kernel multiplies two elements. It panics on a back end without GFNI.
impl Kernel for AesMaps {
    const NEEDS: Needs = Needs::Tables;
    const INLINE_WORDS: usize = 0;

    #[cfg_attr(optimised, inline(always))]
    fn run<S: Tier, const WORDS: usize>(
        &self,
        s: S,
        _: Backend,
        a: &[u64],
        b: &[u64],
        out: &mut [u64],
    ) {
        out[0] = self.product(s, a[0], b[0]);
    }
}

#[cfg(sse2)]
impl AesMaps {
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn product<S: Simd>(self, s: S, a: u64, b: u64) -> u64 {
        use crate::simd::x86::*;
        assert!(S::HAS_GFNI);
        let (a, b) = (Self::mapped(s, a, self.into), Self::mapped(s, b, self.into));
        // SAFETY: `s` exists and has GFNI, as just checked.
        let product = unsafe {
            _mm_cvtsi128_si64(_mm_gf2p8mul_epi8(
                _mm_cvtsi64_si128(a as i64),
                _mm_cvtsi64_si128(b as i64),
            ))
        };
        Self::mapped(s, product as u64, self.back)
    }

    #[cfg_attr(optimised, inline(always))]
    pub(super) fn inverse<S: Simd>(self, s: S, a: u64) -> u64 {
        use crate::simd::x86::*;
        assert!(S::HAS_GFNI);
        let a = Self::mapped(s, a, self.into);
        // SAFETY: `s` exists and has GFNI, as just checked.
        unsafe {
            let (a, back) = (
                _mm_cvtsi64_si128(a as i64),
                _mm_cvtsi64_si128(self.back as i64),
            );
            _mm_cvtsi128_si64(_mm_gf2p8affineinv_epi64_epi8::<0>(a, back)) as u64
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn mapped<S: Simd>(_: S, byte: u64, matrix: u64) -> u64 {
        use crate::simd::x86::*;
        assert!(S::HAS_GFNI);
        if matrix == Self::IDENTITY {
            return byte;
        }
        // SAFETY: a value of `S` exists and has GFNI, as just checked.
        unsafe {
            let (byte, matrix) = (
                _mm_cvtsi64_si128(byte as i64),
                _mm_cvtsi64_si128(matrix as i64),
            );
            _mm_cvtsi128_si64(_mm_gf2p8affine_epi64_epi8::<0>(byte, matrix)) as u64
        }
    }
}

#[cfg(not(sse2))]
impl AesMaps {
    pub(super) fn product<S: Simd>(self, _: S, _: u64, _: u64) -> u64 {
        unreachable!("callers test `HAS_GFNI`")
    }

    pub(super) fn inverse<S: Simd>(self, _: S, _: u64) -> u64 {
        unreachable!("callers test `HAS_GFNI`")
    }
}

#[cfg(test)]
mod tests {
    use super::AesMaps;
    use crate::{Backend, backend::dispatch};

    /// The basis is that of AES rotated by one bit, so that neither map is the identity or its own inverse.
    #[test]
    fn operands_are_mapped_to_the_field_of_aes_and_results_back() {
        let maps = AesMaps {
            into: AesMaps::IDENTITY.rotate_right(8),
            back: AesMaps::IDENTITY.rotate_left(8),
        };
        let own = |in_aes: u8| u64::from(in_aes.rotate_right(1));
        for backend in Backend::variants().filter(|backend| backend.has_gfni()) {
            let product = dispatch!(backend, |s| maps.product(s, own(0x57), own(0x83)));
            let inverse = dispatch!(backend, |s| maps.inverse(s, own(0x53)));
            assert_eq!((product, inverse), (own(0xc1), own(0xca)), "{backend:?}");
        }
    }
}
