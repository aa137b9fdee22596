//! The moduli that limbs can be reduced by.

/// The most limbs that a value has.
pub(super) const MAX_LIMBS: usize = 64;

/// How a kernel multiplies by the terms below the degree.
pub(super) type Tail = u8;
/// The kernel multiplies by the tail with a shift for each of three terms, which any modulus allows.
pub(super) const THREE_TERMS: Tail = 0;
/// The kernel multiplies by the tail with the one shift that a trinomial needs.
pub(super) const ONE_TERM: Tail = 1;
/// The tail is (1 + x)(1 + xʲ), and the kernel multiplies by each factor in turn. That suits one limb.
pub(super) const TWO_FACTORS: Tail = 3;
/// The lowest of the three terms is x. It takes nothing from the top of a product, and its shift is an addition.
pub(super) const LOWEST_IS_X: Tail = 4;
/// The kernel multiplies by the tail with GFNI's maps on bytes.
pub(super) const BY_BYTE: Tail = 2;

/// Polynomials modulo x^degree + xⁱ + xʲ + xᵏ + 1, of degree at most 4096.
#[derive(Clone, Copy, Debug)]
pub struct LimbModulus {
    pub(super) degree: usize,
    pub(super) terms: [u8; 3],
    /// For a tail of degree at most 8, three matrices that replace most shifts, which are the scarce
    /// resource: what the tail makes overflow from a quotient's top byte, and the low and the high
    /// byte of any byte times the tail. Otherwise zeros.
    pub(super) by_byte: [u64; 3],
}

impl LimbModulus {
    /// `terms` are i, j and k; in a trinomial, j and k cancel. `None` unless each is from 1 to 63 and
    /// at most (degree + 1) / 2.
    pub const fn new(degree: usize, [i, j, k]: [usize; 3]) -> Option<Self> {
        let (terms, mut by_byte, mut entry) = ([i, j, k, 0], [0; 3], 0);
        let has_byte_maps = degree >= 9 && i <= 8 && j <= 8 && k <= 8;
        while entry < 4 * 8 {
            let (term, input) = (terms[entry / 8], entry % 8);
            if degree > 64 * MAX_LIMBS
                || entry < 3 * 8 && (term == 0 || term > 63 || 2 * term > degree + 1)
            {
                return None;
            }
            if has_byte_maps {
                // A quotient's degree is at most m - 2, so its top byte starts at bit m - 9.
                if let Some(output) = (input + term).checked_sub(9) {
                    by_byte[0] ^= 1 << (8 * (7 - output) + input);
                }
                by_byte[1 + (input + term) / 8] ^= 1 << (8 * (7 - (input + term) % 8) + input);
            }
            entry += 1;
        }
        Some(Self {
            degree,
            terms: [i as u8, j as u8, k as u8],
            by_byte,
        })
    }

    /// Whether a kernel with these constants can reduce by this modulus. An `aligned` kernel needs a degree that is a
    /// multiple of 64.
    #[inline(always)]
    pub(super) const fn suits(self, limbs: usize, aligned: bool, tail: Tail) -> bool {
        let has_tail = match tail {
            ONE_TERM => self.terms[1] == self.terms[2],
            TWO_FACTORS => self.terms[0] == 1 && self.terms[2] == self.terms[1] + 1,
            LOWEST_IS_X => self.terms[0] == 1,
            BY_BYTE => self.by_byte[1] != 0,
            _ => true,
        };
        self.limbs() == limbs && (!aligned || self.degree.is_multiple_of(64)) && has_tail
    }

    /// Whether this is a trinomial of one or two limbs, for which there are faster kernels.
    pub fn has_trinomial_kernels(self) -> bool {
        (1..=2).any(|limbs| self.suits(limbs, false, ONE_TERM))
    }

    /// The middle terms, as [`new`](Self::new) took them.
    pub fn terms(self) -> [usize; 3] {
        self.terms.map(usize::from)
    }

    /// The terms below the degree, as bits.
    #[inline(always)]
    pub fn tail(self) -> u64 {
        self.terms.iter().fold(1, |tail, term| tail ^ 1 << term)
    }

    /// The degree of the modulus.
    #[inline(always)]
    pub const fn degree(self) -> usize {
        self.degree
    }

    /// Blocks in a chunk.
    #[inline(always)]
    pub const fn limbs(self) -> usize {
        self.degree.div_ceil(64)
    }
}
