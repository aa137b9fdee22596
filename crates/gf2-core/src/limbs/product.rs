//! One register of products modulo a trinomial or a pentanomial, limb by limb.
//!
//! Register l of a value holds word l of as many values as it has lanes. A carry-less multiplier takes the even lanes
//! or the odd ones, so each product of limbs is two instructions.
//!
//! ```text
//! wide      = a * b, with one product for each pair of limbs
//! quotient  = the part of wide from the degree up, plus what the tail makes overflow from that part's top word
//! remainder = wide + quotient * tail, below the degree
//! ```

use super::modulus::{BY_BYTE, LOWEST_IS_X, LimbModulus, MAX_LIMBS, ONE_TERM, TWO_FACTORS, Tail};
use crate::packed::words::top_mask;
use crate::simd::Carryless;

/// Working registers for values of `limbs <= ROOM` limbs. Unless `ROOM` is [`MAX_LIMBS`] the two
/// are equal, and every loop unrolls.
pub(super) struct Work<M: Carryless, const ROOM: usize> {
    m: M,
    modulus: LimbModulus,
    pub(super) a: [M::Reg; ROOM],
    pub(super) b: [M::Reg; ROOM],
    /// The unreduced result, low limbs first.
    wide: [[M::Reg; ROOM]; 2],
    /// The products of equal limbs, for even lanes and odd ones.
    diagonal: [[M::Reg; 2]; ROOM],
}

impl<M: Carryless, const ROOM: usize> Work<M, ROOM> {
    #[inline(always)]
    pub(super) fn new(m: M, modulus: LimbModulus) -> Self {
        debug_assert!(modulus.limbs() == ROOM || ROOM == MAX_LIMBS);
        let zeros = [m.zero(); ROOM];
        Self {
            m,
            modulus,
            a: zeros,
            b: zeros,
            wide: [zeros; 2],
            diagonal: [[m.zero(); 2]; ROOM],
        }
    }

    #[inline(always)]
    pub(super) fn limbs(&self) -> usize {
        if ROOM == MAX_LIMBS {
            self.modulus.limbs().min(ROOM)
        } else {
            ROOM
        }
    }

    #[inline(always)]
    pub(super) fn clear(&mut self) {
        let limbs = self.limbs();
        self.wide.as_flattened_mut()[..2 * limbs].fill(self.m.zero());
    }

    /// The reduced product, with constants as for [`reduce`](Self::reduce).
    #[inline(always)]
    pub(super) fn product<const ALIGNED: bool, const TAIL: Tail>(
        &mut self,
        a: [M::Reg; ROOM],
        b: [M::Reg; ROOM],
    ) -> [M::Reg; ROOM] {
        (self.a, self.b) = (a, b);
        self.clear();
        self.add_product();
        self.reduce::<ALIGNED, TAIL>();
        self.a
    }

    /// Adds `a * b` to the unreduced result, with one product for each pair of limbs:
    /// aᵢbⱼ + aⱼbᵢ = (aᵢ + aⱼ)(bᵢ + bⱼ) + aᵢbᵢ + aⱼbⱼ.
    #[inline(always)]
    pub(super) fn add_product(&mut self) {
        let mut sliding = [self.m.zero(); 2];
        if const { ROOM == MAX_LIMBS } {
            for k in 0..2 * self.limbs() - 1 {
                self.add_column(k, &mut sliding);
            }
        } else {
            // The optimiser would not unroll a loop this long.
            macro_rules! columns {
                ($($k:literal)*) => {$(if const { $k < 2 * ROOM - 1 } { self.add_column($k, &mut sliding) })*};
            }
            columns!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16);
        }
    }

    /// Adds column k of the product. It takes aᵢbᵢ for every i with 0 <= k - i < limbs, and `sliding` is the sum of those.
    #[inline(always)]
    fn add_column(&mut self, k: usize, sliding: &mut [M::Reg; 2]) {
        let (m, limbs) = (self.m, self.limbs());
        let (a, b) = (&self.a, &self.b);
        if k < limbs {
            self.diagonal[k] = [m.mul_even(a[k], b[k]), m.mul_odd(a[k], b[k])];
        }
        let change = self.diagonal[if k < limbs { k } else { k - limbs }];
        *sliding = [m.xor(sliding[0], change[0]), m.xor(sliding[1], change[1])];
        let [mut even, mut odd] = *sliding;
        for i in (k + 1).saturating_sub(limbs)..k.div_ceil(2) {
            let (a, b) = (m.xor(a[i], a[k - i]), m.xor(b[i], b[k - i]));
            even = m.xor(even, m.mul_even(a, b));
            odd = m.xor(odd, m.mul_odd(a, b));
        }
        self.add_wide(k, [even, odd]);
    }

    /// Adds the products of the even lanes and of the odd ones to limbs k and k + 1 of the unreduced result.
    #[inline(always)]
    pub(super) fn add_wide(&mut self, k: usize, [even, odd]: [M::Reg; 2]) {
        let (m, wide) = (self.m, self.wide.as_flattened_mut());
        wide[k] = m.xor(wide[k], m.zip_even(even, odd));
        wide[k + 1] = m.xor(wide[k + 1], m.zip_odd(even, odd));
    }

    /// Sets the unreduced result to the square of `a`.
    #[inline(always)]
    pub(super) fn square(&mut self) {
        let (m, limbs) = (self.m, self.limbs());
        for (&a, wide) in self.a[..limbs]
            .iter()
            .zip(self.wide.as_flattened_mut().chunks_exact_mut(2))
        {
            let (even, odd) = (m.mul_even(a, a), m.mul_odd(a, a));
            wide[0] = m.zip_even(even, odd);
            wide[1] = m.zip_odd(even, odd);
        }
    }

    /// Reduces the result into `a`, as [`Modulus`](crate::plan::Modulus) does for a short tail.
    /// With `ALIGNED` the degree is a multiple of 64.
    #[inline(always)]
    pub(super) fn reduce<const ALIGNED: bool, const TAIL: Tail>(&mut self) {
        let (m, limbs) = (self.m, self.limbs());
        let (wide, quotient) = (self.wide.as_flattened(), &mut self.b);
        let spare = if ALIGNED {
            0
        } else {
            self.modulus.degree.wrapping_neg() as u32 % 64
        };
        let [i, j, k] = self.modulus.terms.map(|term| u32::from(term) % 64);
        let has_x = const { matches!(TAIL, TWO_FACTORS | LOWEST_IS_X) };
        let i = if has_x { 1 } else { i };
        for l in 0..limbs {
            quotient[l] = if ALIGNED {
                wide[limbs + l]
            } else {
                m.funnel(wide[limbs + l], wide[limbs + l - 1], spare)
            };
        }
        // Only the quotient's top word overflows when the tail multiplies it.
        let (top, end) = match limbs {
            1 => (quotient[0], 64 - spare),
            _ if ALIGNED => (quotient[limbs - 1], 64),
            _ => (
                m.funnel(quotient[limbs - 1], quotient[limbs - 2], spare),
                64,
            ),
        };
        let mut carried_below = m.zero();
        let shifted = |term: u32| end.wrapping_sub(term) % 64;
        quotient[0] = if const { TAIL == BY_BYTE } {
            m.xor(
                quotient[0],
                m.map_bytes(m.shr(top, shifted(9)), self.modulus.by_byte[0]),
            )
        } else if const { TAIL == ONE_TERM } {
            m.xor(quotient[0], m.shr(top, shifted(i)))
        } else if has_x {
            m.xor3(quotient[0], m.shr(top, shifted(j)), m.shr(top, shifted(k)))
        } else {
            m.xor3(
                m.xor(quotient[0], m.shr(top, shifted(i))),
                m.shr(top, shifted(j)),
                m.shr(top, shifted(k)),
            )
        };
        for l in 0..limbs {
            let q = quotient[l];
            if const { TAIL == BY_BYTE } {
                let carried = m.map_bytes(q, self.modulus.by_byte[2]);
                let spilled = if l == 0 {
                    m.shl(carried, 8)
                } else {
                    m.funnel(carried, carried_below, 8)
                };
                self.a[l] = m.xor3(wide[l], m.map_bytes(q, self.modulus.by_byte[1]), spilled);
                carried_below = carried;
                continue;
            }
            if const { TAIL == TWO_FACTORS } {
                debug_assert!(limbs == 1);
                let q = m.xor(q, m.shl(q, 1));
                self.a[l] = m.xor3(wide[l], q, m.shl(q, j));
                continue;
            }
            let [x, y, z] = match l {
                0 => [m.shl(q, i), m.shl(q, j), m.shl(q, k)],
                _ => [
                    m.funnel(q, quotient[l - 1], i),
                    m.funnel(q, quotient[l - 1], j),
                    m.funnel(q, quotient[l - 1], k),
                ],
            };
            let sum = m.xor3(wide[l], q, x);
            self.a[l] = if const { TAIL == ONE_TERM } {
                sum
            } else {
                m.xor3(sum, y, z)
            };
        }
        if !ALIGNED {
            self.a[limbs - 1] = m.and(self.a[limbs - 1], m.splat(top_mask(self.modulus.degree)));
        }
    }
}
