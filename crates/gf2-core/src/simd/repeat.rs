//! Loops that are sure to unroll.
//!
//! An array stays in registers only if every index into it is a constant, and the optimiser gives
//! up on unrolling a loop whose body is long before constants are folded into it.

/// Runs `$body` for each `$index` in `0..$count`.
///
/// In an optimised build, if the constant `$bound` is from 1 to 18, the loop is unrolled into `$bound` copies. `$count`
/// must then not exceed `$bound`, or the later steps are skipped. Each copy lengthens the build, so the bound should
/// be tight.
macro_rules! each {
    ($index:ident < $count:expr, at most $bound:expr, $body:expr) => {{
        #[allow(unused_mut)]
        let (count, mut body) = ($count, #[cfg_attr(optimised, inline(always))] |$index: usize| $body);
        if const { cfg!(all(optimised, not(gf2_model))) && matches!($bound, 1..=18) } {
            $crate::simd::repeat::each!(@copies body, count, $bound, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17);
        } else {
            // The model keeps the loop, which is much faster to compile, and checks what unrolling would assume.
            #[cfg(gf2_model)]
            assert!(!matches!($bound, 1..=18) || count <= $bound, "the count of `each!` exceeds its bound");
            for index in 0..count {
                body(index);
            }
        }
    }};
    (@copies $body:ident, $count:ident, $bound:expr, $($index:literal)*) => {$(
        if const { $index < $bound } && $index < $count {
            $body($index);
        }
    )*};
}
pub(crate) use each;
