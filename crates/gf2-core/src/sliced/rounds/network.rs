//! The network itself, on planes in registers.
//!
//! Round k, a power of two, adds plane c + i to plane c - i for 0 < i < k, around every odd
//! multiple c of k. Descending rounds lead to the powers, and ascending ones back. Plane 0 takes no
//! part and is never stored.

use crate::repeat::each;
use crate::simd::Simd;

/// Room for the longest network that a kernel holds.
pub(super) type Network<S> = [<S as Simd>::Reg; 64];

/// Runs `$body` for each index below the constant `$count`, with no loop left to unroll.
macro_rules! unrolled {
    ($index:ident < $count:expr, $body:expr) => {
        unrolled!(@ $index, $count, $body, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31
            32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63)
    };
    (@ $index:ident, $count:expr, $body:expr, $($value:literal)*) => {
        {$(if const { $value < $count } {
            let $index: usize = core::convert::identity($value);
            $body
        })*}
    };
}
pub(super) use unrolled;

/// Round `K` on the `LEN` planes from `first` on.
#[inline(always)]
pub(super) fn round<S: Simd, const K: usize, const LEN: usize>(
    s: S,
    planes: &mut Network<S>,
    first: usize,
) {
    unrolled!(
        i < LEN,
        if i & K != 0 && !i.is_multiple_of(K) {
            let mirror = first + i - 2 * (i % K);
            planes[mirror] = s.xor(planes[mirror], planes[first + i]);
        }
    );
}

/// The rounds within sixteen planes, which even the smallest register file holds.
#[inline(always)]
pub(super) fn sixteen<S: Simd, const BACK: bool>(s: S, planes: &mut Network<S>, first: usize) {
    if const { BACK } {
        round::<S, 2, 16>(s, planes, first);
        round::<S, 4, 16>(s, planes, first);
        round::<S, 8, 16>(s, planes, first);
    } else {
        round::<S, 8, 16>(s, planes, first);
        round::<S, 4, 16>(s, planes, first);
        round::<S, 2, 16>(s, planes, first);
    }
}

/// All the rounds towards the powers on `LEN` planes, at most 32, after which there are zeros.
#[inline(always)]
pub(super) fn descend<S: Simd, const LEN: usize>(s: S, planes: &mut Network<S>) {
    round::<S, 16, LEN>(s, planes, 0);
    each!(group < LEN.div_ceil(16), at most LEN.div_ceil(16), sixteen::<S, false>(s, planes, 16 * group));
}

/// Entry k - 1 is the coordinate of γᵏ + γ⁻ᵏ, where γ has order 2N + 1.
pub(crate) const fn palindromic_order<const N: usize>() -> [usize; N] {
    let (mut order, mut exponent, mut coordinate) = ([0; N], 1, 0);
    while coordinate < N {
        order[exponent - 1] = coordinate;
        exponent = if 2 * exponent <= N {
            2 * exponent
        } else {
            2 * N + 1 - 2 * exponent
        };
        coordinate += 1;
    }
    order
}

/// The product of blocks of `N < 16` coefficients of γᵏ + γ⁻ᵏ, by way of the powers.
#[inline(always)]
pub(crate) fn product<S: Simd, const N: usize>(
    s: S,
    a: [S::Reg; N],
    b: [S::Reg; N],
) -> [S::Reg; N] {
    let mut factors = [[s.zero(); 64]; 2];
    each!(i < N, at most N, (factors[0][i + 1], factors[1][i + 1]) = (a[i], b[i]));
    each!(i < 2, at most 2, sixteen::<S, false>(s, &mut factors[i], 0));
    each!(i < N, at most N, factors[1][i + 1] = s.prepare(factors[1][i + 1]));
    let ([a, b], mut planes) = (&factors, [s.zero(); 64]);
    each!(half < 2, at most 2, {
           each!(offset < 16, at most 16, {
               let k = 16 * half + offset;
               for i in 1..N + 1 {
                   if k > i && k - i <= N {
                       let is_first = i == 1 || k - i == N;
    planes[k] = s.xor_and_prepared((!is_first).then_some(planes[k]), a[i], b[k - i]);
                   }
               }
           });
           sixteen::<S, true>(s, &mut planes, 16 * half);
       });
    round::<S, 16, 32>(s, &mut planes, 0);
    let mut product = [s.zero(); N];
    each!(i < N, at most N, product[i] = s.xor(planes[i + 1], planes[2 * N - i]));
    product
}
