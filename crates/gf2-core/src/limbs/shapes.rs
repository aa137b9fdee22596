//! Which copy of a kernel on limbs a modulus gets.
//!
//! A copy has the number of limbs as a constant, so that its values stay in registers. The copies for one and two limbs
//! also know whether the modulus is a trinomial, and whether it is one of the usual pentanomials of degree 64 or
//! 128. Each of those spares shifts.

/// Returns `Some` of the [`kernel!`](crate::backend::select::kernel) for the first shape that suits the modulus: those
/// of one and two limbs, the most special first, and then the longer ones that are listed. Its body sees the constants
/// `$limbs`, `$aligned` and `$tail`. If none suits, this does nothing.
macro_rules! return_kernel_for_shape {
    ($modulus:expr, longer [$($more:literal)*], $names:tt, fn $arguments:tt $body:block) => {
        $crate::limbs::shapes::return_kernel_for_shape! {
            @each $modulus, $names, $arguments $body
            (1, false, ONE_TERM) (1, true, TWO_FACTORS) (1, false, THREE_TERMS)
            (2, false, ONE_TERM) (2, true, LOWEST_IS_X) (2, false, THREE_TERMS)
            $(($more, false, THREE_TERMS))*
        }
    };
    (@each $modulus:expr, $names:tt, $arguments:tt $body:block $($shape:tt)*) => {$(
        $crate::limbs::shapes::return_kernel_for_shape!(@one $modulus, $names, $arguments $body $shape);
    )*};
    (
        @one $modulus:expr, ($limbs:ident, $aligned:ident, $tail:ident), $arguments:tt $body:block
        ($count:literal, $is_aligned:literal, $kind:ident)
    ) => {
        if $modulus.suits($count, $is_aligned, $crate::limbs::modulus::$kind) {
            const $limbs: usize = $count;
            const $aligned: bool = $is_aligned;
            const $tail: $crate::limbs::modulus::Tail = $crate::limbs::modulus::$kind;
            return Some($crate::backend::select::kernel!(fn $arguments $body));
        }
    };
}
pub(super) use return_kernel_for_shape;

/// Calls `$kernel::<_, $limbs, $aligned, $tail>(multiplier, $modulus, …)` on the back end's multiplier. With AVX-512 and
/// GFNI, a short modulus whose tail fits a byte is reduced by maps on bytes instead. A back end with no multiplier has no
/// copy for a shape, which would gain nothing there.
macro_rules! on_multiplier {
    (
        $backend:expr, $kernel:ident::<$limbs:ident, $aligned:ident, $tail:ident>($modulus:ident $(, $argument:ident: $type:ty)*)
    ) => {{
        use $crate::limbs::modulus::{BY_BYTE, LimbModulus, ONE_TERM};
        use $crate::simd::{Carryless, Tier};

        #[inline(always)]
        fn by_tail<M: Carryless + $crate::simd::Bytewise + Tier>(m: M, $modulus: LimbModulus, $($argument: $type),*) {
            if const { !M::IN_HARDWARE } {
                $crate::memory::view::malformed()
            } else if const { M::MAPS_BYTES && $tail != ONE_TERM && $limbs <= 4 }
                && $modulus.suits($limbs, $aligned, BY_BYTE)
            {
                $kernel::<M, $limbs, $aligned, BY_BYTE>(m, $modulus, $($argument),*)
            } else {
                $kernel::<M, $limbs, $aligned, $tail>(m, $modulus, $($argument),*)
            }
        }
        $crate::backend::dispatch!($backend, multiplier by_tail($modulus, $($argument),*))
    }};
}
pub(super) use on_multiplier;
