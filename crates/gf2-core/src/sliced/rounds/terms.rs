//! The terms of an unreduced sum, which the way back adds as it loads them.

use crate::repeat::each;
use crate::simd::Simd;
use crate::view::In;
use core::ops::Range;

/// `len` planes of the scratch, as the coefficients of a polynomial, times α^`shift`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[allow(missing_docs)]
pub struct Shifted {
    pub first: u32,
    pub len: u32,
    pub shift: u32,
}

/// Adds planes `first..first + 16` of a term to `sum`. Of those, it may have the ones in
/// `possible`, and must have the ones in `sure`, which spares their tests.
#[inline(always)]
pub(super) fn add_sixteen<S: Simd>(
    s: S,
    sum: &mut [S::Reg; 16],
    first: usize,
    (term, start): (In, usize),
    [possible, sure]: [Range<usize>; 2],
    part: usize,
) {
    let index = |i: usize| (first + i).wrapping_sub(start);
    let inner = if sure.is_empty() {
        term
    } else {
        term.range(index(sure.start), sure.len())
    };
    each!(i < 16, at most 16, {
        if sure.contains(&i) {
            sum[i] = s.xor(sum[i], inner.get(s, i - sure.start, part));
        } else if possible.contains(&i) && index(i) < term.len() {
            sum[i] = s.xor(sum[i], term.get(s, index(i), part));
        }
    });
}

impl Shifted {
    /// Its planes, and the number of the lowest in the network.
    #[inline(always)]
    pub(super) fn resolve(self, scratch: In) -> (In, usize) {
        (
            scratch.range(self.first as usize, self.len as usize),
            2 + self.shift as usize,
        )
    }
}
