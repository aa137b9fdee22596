//! The moduli that limbs can be reduced by.

/// The most limbs that a value has.
pub(super) const MAX_LIMBS: usize = 64;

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
    /// `terms` are i, j and k; in a trinomial, two cancel. `None` unless each is from 1 to 63 and
    /// at most (degree + 1) / 2.
    pub fn new(degree: usize, terms: [usize; 3]) -> Option<Self> {
        if degree > 64 * MAX_LIMBS
            || terms
                .iter()
                .any(|&term| !(1..64).contains(&term) || 2 * term > degree + 1)
        {
            return None;
        }
        let mut by_byte = [0; 3];
        if degree >= 9 && terms.iter().all(|&term| term <= 8) {
            let entry = |output: usize, input: usize| 1 << (8 * (7 - output) + input);
            for (term, input) in terms
                .into_iter()
                .chain([0])
                .flat_map(|term| (0..8).map(move |input| (term, input)))
            {
                // A quotient's degree is at most m - 2, so its top byte starts at bit m - 9.
                by_byte[0] ^= (input + term)
                    .checked_sub(9)
                    .map_or(0, |output| entry(output, input));
                by_byte[1 + (input + term) / 8] ^= entry((input + term) % 8, input);
            }
        }
        Some(Self {
            degree,
            terms: terms.map(|term| term as u8),
            by_byte,
        })
    }

    /// The degree of the modulus.
    #[inline(always)]
    pub fn degree(self) -> usize {
        self.degree
    }

    /// Blocks in a chunk.
    #[inline(always)]
    pub fn limbs(self) -> usize {
        self.degree.div_ceil(64)
    }
}
