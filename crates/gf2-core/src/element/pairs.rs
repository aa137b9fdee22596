//! Products and remainders of polynomials of two words, one in each pair of lanes of a register. Nothing here moves a
//! word to another pair, which takes a slower shuffle on wide registers.

use crate::simd::{Carryless, repeat::each};

/// Karatsuba's three terms for the product in each pair of lanes: of the low words, of the high ones, and of their sums.
#[cfg_attr(optimised, inline(always))]
pub(super) fn pair_terms<M: Carryless>(m: M, a: M::Reg, b: M::Reg) -> [M::Reg; 3] {
    let sums = m.xor(m.zip_even(a, b), m.zip_odd(a, b));
    [m.mul_even(a, b), m.mul_odd(a, b), m.mul_mixed(sums, sums)]
}

/// The low and the high half of the sum of two products, from their [`pair_terms`].
#[cfg_attr(optimised, inline(always))]
pub(super) fn sum_of_products<M: Carryless>(
    m: M,
    first: [M::Reg; 3],
    second: [M::Reg; 3],
) -> [M::Reg; 2] {
    let (low, high) = (m.xor(first[0], second[0]), m.xor(first[1], second[1]));
    let middle = m.xor3(m.xor(first[2], second[2]), low, high);
    [
        m.xor(low, m.zip_even(m.zero(), middle)),
        m.xor(high, m.zip_odd(middle, m.zero())),
    ]
}

/// Reduces `low + high * x¹²⁸` modulo x¹²⁸ plus `terms`, as [`Modulus`](super::modulus::Modulus) does. There are at most
/// four terms, and none is above 64.
#[cfg_attr(optimised, inline(always))]
pub(super) fn reduce_pairs<M: Carryless>(
    m: M,
    terms: &[u32],
    [mut low, high]: [M::Reg; 2],
    is_square: bool,
) -> M::Reg {
    debug_assert!(terms.len() <= 4 && terms.iter().all(|&term| term <= 64));
    let (top, mut quotient) = (m.zip_odd(high, m.zero()), high);
    // A product has degree at most 254, so a term below x² takes none of its bits.
    each!(i < terms.len(), at most 4, if terms[i] > 1 {
        quotient = m.xor(quotient, m.shr(top, 64 - terms[i]));
    });
    // A square has only even powers, and so has its quotient if it was shifted by even amounts.
    let mut is_even = is_square;
    each!(i < terms.len(), at most 4, is_even &= terms[i] == 1 || terms[i].is_multiple_of(2));
    let raised = m.zip_even(m.zero(), quotient);
    each!(i < terms.len(), at most 4, low = m.xor(low, match terms[i] {
        64 => raised,
        1 if is_even => m.shl(quotient, 1),
        term => m.funnel(quotient, raised, term),
    }));
    low
}
