//! Schoolbook polynomial products: the leaves of Karatsuba's recursion.
//!
//! A tile of `a` and as many running sums fill the register file. Each coefficient of `b` then
//! costs one load, one logic operation for each of the tile's, and one store, as in a FIR filter.

use crate::simd::Simd;
use crate::view::{In, Out, malformed};

/// Multiplies polynomials of `len` coefficients into `2 * len - 1`.
#[inline(always)]
pub(super) fn multiply<S: Simd>(s: S, len: usize, a: In, b: In, out: Out) {
    let b = b.range(0, len);
    let (mut done, mut tiles) = (0, len.div_ceil(S::TILE));
    while tiles > 0 {
        let size = if tiles == 1 {
            len - done
        } else {
            (len - done).div_ceil(tiles)
        };
        let (a, out) = (a.skip(done), out.skip(done));
        macro_rules! by_size {
            ($($size:literal)*) => {
                match size {
                    $($size if const { $size <= S::TILE } && done == 0 => tile::<S, $size, false>(s, a, b, out),)*
                    $($size if const { $size <= S::TILE && 2 * $size >= S::TILE } => tile::<S, $size, true>(s, a, b, out),)*
                    _ => malformed(),
                }
            };
        }
        by_size!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
        (done, tiles) = (done + size, tiles - 1);
    }
}

/// Multiplies `N` coefficients of `a` by `b`. With `ADD`, all but the last `N` planes of the
/// result are added to what the tiles before left there.
#[inline(always)]
fn tile<S: Simd, const N: usize, const ADD: bool>(s: S, a: In, b: In, out: Out) {
    let last = b.len() - 1;
    let (a, body, tail) = (a.range(0, N), out.range(0, last), out.range(last, N));
    for part in 0..S::PARTS {
        let (mut factors, mut sums) = ([s.zero(); N], [s.zero(); N]);
        for i in 0..N {
            factors[i] = a.get(s, i, part);
        }
        for j in 0..last {
            let next = b.get(s, j, part);
            let finished = s.xor_and(sums[0], factors[0], next);
            body.set(
                s,
                j,
                part,
                if ADD {
                    s.xor(finished, body.0.get(s, j, part))
                } else {
                    finished
                },
            );
            for i in 1..N {
                sums[i - 1] = if i == N - 1 {
                    s.and(factors[i], next)
                } else {
                    s.xor_and(sums[i], factors[i], next)
                };
            }
        }
        let next = b.get(s, last, part);
        for i in 0..N {
            tail.set(s, i, part, s.xor_and(sums[i], factors[i], next));
        }
    }
}
