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
    let mut done = 0;
    while done < len {
        // Tiles of equal size, so that none is short.
        let left = len - done;
        let size = match left.div_ceil(S::TILE) {
            1 => left,
            2 => left.div_ceil(2),
            3 => left.div_ceil(3),
            _ => S::TILE,
        };
        let (a, out) = (a.skip(done), out.skip(done));
        macro_rules! by_size {
            ($($size:literal)*) => {
                match (size, done) {
                    $(($size, 0) if const { $size <= S::TILE } => tile::<S, $size, false>(s, a, b, out),)*
                    $(($size, _) if const { $size <= S::TILE && 2 * $size >= S::TILE } => tile::<S, $size, true>(s, a, b, out),)*
                    _ => malformed(),
                }
            };
        }
        by_size!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
        done += size;
    }
}

/// Multiplies `N` coefficients of `a` by `b`. With `ADD`, all but the last `N` planes of the
/// result are added to what the tiles before left there.
#[inline(always)]
fn tile<S: Simd, const N: usize, const ADD: bool>(s: S, a: In, b: In, out: Out) {
    let last = b.len().wrapping_sub(1);
    let (a, tail) = (a.range(0, N), out.range(last, N));
    // Each sum moves down a register at every step. Where an instruction overwrites its operand,
    // that takes moves, which steps in a row share.
    let steps = if S::PARTS == 1 { 4 } else { 2 };
    let (runs, rest) = (last / steps, last % steps);
    let (b_runs, out_runs) = (b.runs(runs, steps, steps), out.runs(runs, steps, steps));
    let (b_rest, out_rest) = (b.range(last - rest, rest), out.range(last - rest, rest));
    for part in 0..S::PARTS {
        let (mut factors, mut sums) = ([s.zero(); N], [s.zero(); N]);
        for i in 0..N {
            factors[i] = a.get(s, i, part);
        }
        for run in 0..runs {
            for j in 0..steps {
                step::<S, N, ADD>(
                    s,
                    &factors,
                    &mut sums,
                    b_runs.at(run),
                    out_runs.at(run),
                    j,
                    part,
                );
            }
        }
        for j in 0..rest {
            step::<S, N, ADD>(s, &factors, &mut sums, b_rest, out_rest, j, part);
        }
        let next = b.get(s, last, part);
        for i in 0..N {
            tail.set(
                s,
                i,
                part,
                if i == N - 1 {
                    s.and(factors[i], next)
                } else {
                    s.xor_and(sums[i], factors[i], next)
                },
            );
        }
    }
}

/// Takes in coefficient `j` of `b`, which finishes coefficient `j` of the product.
#[inline(always)]
fn step<S: Simd, const N: usize, const ADD: bool>(
    s: S,
    factors: &[S::Reg; N],
    sums: &mut [S::Reg; N],
    b: In,
    out: Out,
    j: usize,
    part: usize,
) {
    let next = b.get(s, j, part);
    let finished = s.xor_and(sums[0], factors[0], next);
    out.set(
        s,
        j,
        part,
        if ADD {
            s.xor(finished, out.0.get(s, j, part))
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
