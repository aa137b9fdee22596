//! Sparse linear maps on planes: each row is a target and the planes that sum to it.

use crate::simd::Simd;
use crate::view::{In, Out};

/// Runs rows of `width` sources, each written as its target and then its sources, in order.
#[inline(always)]
pub(super) fn run<S: Simd>(s: S, width: usize, rows: &[u32], from: In, to: Out) {
    macro_rules! by_width {
        ($($width:literal)*) => {
            match width {
                $($width => run_fixed(s, $width, rows, from, to),)*
                _ => run_fixed(s, width, rows, from, to),
            }
        };
    }
    by_width!(1 2 3 4 5 6 7 8 9 10 11 12);
}

#[inline(always)]
fn run_fixed<S: Simd>(s: S, width: usize, mut rows: &[u32], from: In, to: Out) {
    while let Some((row, rest)) = rows.split_at_checked(width + 1) {
        rows = rest;
        // An odd source starts the sum, and the others join it in pairs.
        let (target, odd, pairs) = (
            row[0] as usize,
            &row[1..1 + width % 2],
            &row[1 + width % 2..],
        );
        let mut sums = [s.zero(); 4];
        for &source in odd {
            for (part, sum) in sums[..S::PARTS].iter_mut().enumerate() {
                *sum = from.get(s, source as usize, part);
            }
        }
        for pair in pairs.chunks_exact(2) {
            for (part, sum) in sums[..S::PARTS].iter_mut().enumerate() {
                *sum = s.xor3(
                    *sum,
                    from.get(s, pair[0] as usize, part),
                    from.get(s, pair[1] as usize, part),
                );
            }
        }
        for (part, &sum) in sums[..S::PARTS].iter().enumerate() {
            to.set(s, target, part, sum);
        }
    }
}
