//! Fields of degree 8, through the instructions that GFNI has for the field of AES.

use super::kernel::{Kernel, Needs};
use crate::Backend;
use crate::simd::{Simd, Tier};

/// The isomorphism with the field of AES, as two 8 × 8 matrices in the layout of GFNI.
#[derive(Clone, Copy, Debug)]
pub struct AesMaps {
    /// From coordinates to the field of AES.
    pub into: u64,
    /// From there to coordinates.
    pub back: u64,
}

impl AesMaps {
    /// The matrix that changes nothing.
    pub const IDENTITY: u64 = 0x0102_0408_1020_4080;
}

/// The product, on a back end that has GFNI.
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
