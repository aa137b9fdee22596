//! Loops that are sure to unroll.
//!
//! An array stays in registers only if every index into it is a constant, and the optimiser gives
//! up on unrolling a loop whose body is long before constants are folded into it.

/// The most copies that [`repeat`] makes of a body.
pub(crate) const MOST_COPIES: usize = 18;

/// Calls `body` for each index below `count`.
///
/// If `BOUND` is from 1 to [`MOST_COPIES`], `count` must not exceed it, and the calls are written
/// out. Otherwise this is a loop.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn repeat<const BOUND: usize>(count: usize, mut body: impl FnMut(usize)) {
    if const { cfg!(not(optimised)) || BOUND == 0 || BOUND > MOST_COPIES } {
        for index in 0..count {
            body(index);
        }
        return;
    }
    macro_rules! copies {
        ($($index:literal)*) => {$(
            if const { $index < BOUND } && $index < count {
                body($index);
            }
        )*};
    }
    copies!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17);
}

/// `for $index in 0..$count`, by [`repeat`].
macro_rules! each {
    ($index:ident < $count:expr, at most $bound:tt if $unrolls:expr, $body:expr) => {
        if const { $unrolls } {
            $crate::repeat::each!($index < $count, at most $bound, $body)
        } else {
            $crate::repeat::each!($index < $count, at most 0, $body)
        }
    };
    ($index:ident < $count:expr, at most $bound:tt, $body:expr) => {
        $crate::repeat::repeat::<$bound>(
            $count,
            #[cfg_attr(optimised, inline(always))]
            |$index: usize| $body,
        )
    };
}
pub(crate) use each;
