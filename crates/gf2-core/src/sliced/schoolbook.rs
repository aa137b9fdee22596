//! Polynomial products of fixed size, fully unrolled: the leaves of Karatsuba's recursion.
//!
//! A run of neighbouring output coefficients is summed in registers. Stepping along `b` slides a
//! window along `a`, so two loads feed as many logic operations as the run is long, and each
//! output is stored once.

use crate::simd::{Tier, unroll};
use crate::view::{In, Out, malformed};

/// Multiplies polynomials of `len <= S::LEAF` coefficients into `2 * len - 1`.
#[inline(always)]
pub(super) fn multiply<S: Tier>(s: S, len: usize, a: In, b: In, out: Out) {
    macro_rules! by_length {
        ($($len:literal)*) => {
            match len {
                $($len if const { $len <= S::LEAF } => {
                    let (a, b, out) = (a.array::<$len>(), b.array::<$len>(), out.array::<{ 2 * $len - 1 }>());
                    s.enable(#[inline(always)] move || leaf::<S, $len>(s, a.view(), b.view(), out.view()));
                })*
                _ => malformed(),
            }
        };
    }
    by_length!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32);
}

#[inline(always)]
fn leaf<S: Tier, const N: usize>(s: S, a: In, b: In, out: Out) {
    const MOST_SUMS: usize = 12;
    let runs = (2 * N - 1).div_ceil(S::SUMS);
    for part in 0..S::PARTS {
        unroll!(run < runs => {
            let mut sums = [s.zero(); MOST_SUMS];
            unroll!(j < N => {
                let factor = b.get(s, j, part);
                for (offset, sum) in sums[..S::SUMS].iter_mut().enumerate() {
                    let i = (run * S::SUMS + offset).wrapping_sub(j);
                    if i < N {
                        let other = a.get(s, i, part);
                        let is_first = j == 0 || i == N - 1;
                        *sum = s.pin(if is_first { s.and(other, factor) } else { s.xor_and(*sum, other, factor) });
                    }
                }
            });
            for (offset, &sum) in sums[..S::SUMS].iter().enumerate() {
                if run * S::SUMS + offset < 2 * N - 1 {
                    out.set(s, run * S::SUMS + offset, part, sum);
                }
            }
        });
    }
}
