//! A bit string spread over registers.
//!
//! Even shifts by whole words are done in registers. Storing the string and loading it at an offset would be simpler,
//! but a load that spans two recent stores waits for both to retire, and so serialises successive products.

use crate::simd::Simd;

#[cfg_attr(optimised, inline(always))]
pub(crate) fn load<S: Simd>(s: S, words: &[u64], regs: &mut [S::Reg]) {
    for (i, reg) in regs.iter_mut().enumerate() {
        *reg = s.load_words(words.get(i * S::LANES..).unwrap_or(&[]));
    }
}

#[cfg_attr(optimised, inline(always))]
pub(crate) fn store<S: Simd>(s: S, regs: &[S::Reg], words: &mut [u64]) {
    for i in 0..words.len().div_ceil(S::LANES) {
        s.store_words(&mut words[i * S::LANES..], regs[i]);
    }
}

/// The position of the first bit of register `index`.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn start<S: Simd>(index: usize) -> isize {
    (index * S::LANES * 64) as isize
}

/// One register of the string's bits, from bit `first` on. `piece(i)` gives the string's register `i`, and must give
/// zero for any `i` beyond the end.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn bits_from_pieces<S: Simd>(
    s: S,
    first: isize,
    piece: impl Fn(usize) -> S::Reg,
) -> S::Reg {
    let word = (first - 1) >> 6;
    let index = word >> S::LANES.ilog2();
    let lane = word as usize % S::LANES;
    // As a `usize`, a negative index is far beyond the end, so the bits before the string are zeros too.
    let (low, high) = (piece(index as usize), piece((index + 1) as usize));
    s.funnel(
        s.window(low, high, lane + 1),
        s.window(low, high, lane),
        -first as u32 % 64,
    )
}

/// One register of the bits of `regs`, from bit `first` on. Bits before the start and beyond the end are zeros.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn bits_from<S: Simd>(s: S, regs: &[S::Reg], first: isize) -> S::Reg {
    if let &[only] = regs {
        let word = (first - 1) >> 6;
        return s.funnel(
            s.slide(only, word + 1),
            s.slide(only, word),
            -first as u32 % 64,
        );
    }
    bits_from_pieces(
        s,
        first,
        #[inline(always)]
        |i| if i < regs.len() { regs[i] } else { s.zero() },
    )
}

/// Register `index` of a string of `bits` ones.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn ones_below<S: Simd>(s: S, bits: usize, index: usize) -> S::Reg {
    s.low_bits((bits as isize - start::<S>(index)).clamp(0, start::<S>(1)) as usize)
}
