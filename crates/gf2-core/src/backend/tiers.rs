//! The table of tiers, and the macros that dispatch over it.
//!
//! A tier is one variant of a back end. Its one list of features is used to detect it, to compile its kernels, and to
//! see whether the compiler's flags already enable it, so the three cannot disagree. A row reads:
//!
//! ```text
//! Avx2Gfni "avx2" "gfni": Avx2<2> = Avx2, multiplier Avx2<1> = Avx2, … ["avx2", "pclmulqdq", "vpclmulqdq", "gfni"];
//! ```
//!
//! | column | meaning |
//! |---|---|
//! | `Avx2Gfni` | the tier's variant in the enums `Usable` and `Position` |
//! | `"avx2" "gfni"` | the names of its back end and its variant, which users write as `avx2:gfni` |
//! | `Avx2<2>` | its type, which implements [`Simd`], and for which the row implements [`Tier`] |
//! | `multiplier` | [`Tier::Multiplier`]: the widest registers with a carry-less multiplier |
//! | `medium` | [`Tier::Medium`]: the same, up to 256 bits |
//! | `narrow` | [`Tier::Narrow`]: the multiplier on 128-bit registers |
//! | `plain` | [`Tier::Plain`]: the tier for kernels on one or two words that both apply a matrix and multiply |
//! | `logic` | [`Tier::Logic`]: the tier for kernels of only logic and shifts |
//! | `tables` | [`Tier::MatrixTier`]: the tier for products of a matrix and a packed vector |
//! | `bytes` | [`Tier::Bytes`]: the tier for kernels on registers of bytes |
//! | `[…]` | the CPU features that it needs, by their Rust names |
//!
//! `= Avx2` after a type names its constructor, since a macro cannot take that from the type. `logic` and `tables` use
//! the constructor of the tier itself.
//!
//! Rows go best first, and the last one needs no feature. For soundness, a row's features must imply those of every
//! type that it names, since those are made without another detection, and the rows that have a carry-less multiplier
//! must come before those that do not: see `LAST` in `narrow.rs`.

#[cfg(neon)]
use crate::simd::neon::Neon;
use crate::simd::{Carryless, Detected, Simd, Tier, portable::Portable};
#[cfg(sse2)]
use crate::simd::{
    avx2::Avx2,
    avx512::Avx512,
    portable::{NarrowAvx2, NarrowAvx512},
};

/// Calls a macro with one more argument: the features that the CPU must have to run a tier. Those are the tier's own.
#[cfg(not(gf2_model))]
macro_rules! with_cpu_features {
    ($features:tt, $callee:ident!($($argument:tt)*)) => { $callee! { $($argument)* $features } };
}

/// The model replaces every instruction that `avx2:base` lacks, so the tiers above that one need only its features.
#[cfg(gf2_model)]
macro_rules! with_cpu_features {
    (["avx512f", $($rest:tt)*], $($call:tt)*) => { with_cpu_features! { ["avx2", $($rest)*], $($call)* } };
    (["avx2", $($rest:tt)*], $callee:ident!($($argument:tt)*)) => { $callee! { $($argument)* ["avx2", "pclmulqdq"] } };
    ($features:tt, $callee:ident!($($argument:tt)*)) => { $callee! { $($argument)* $features } };
}

/// Defines [`Tier::enable`] or [`Tier::enable_with`], which call a closure in a function that is compiled with each
/// `$feature`. `$tier_features` is the tier's list in the table, which differs from those only under the model.
macro_rules! enabling {
    ($method:ident($($argument:ident: $type:ident),*) $tier_features:tt [$($feature:tt),*]) => {
        #[inline(always)]
        fn $method<$($type,)* R>(self, $($argument: $type,)* kernel: impl FnOnce($($type),*) -> R) -> R {
            // `enabled` is a method of the closure's type, so that rustc puts it in the codegen unit of the closure.
            // As a free function, every kernel would land in this module's unit, and be compiled on one thread.
            trait Enabled<$($type,)* R> {
                /// # Safety
                /// The CPU must have the tier's features.
                unsafe fn enabled(self, $($argument: $type),*) -> R;
            }
            impl<$($type,)* R, Kernel: FnOnce($($type),*) -> R> Enabled<$($type,)* R> for Kernel {
                $(#[target_feature(enable = $feature)])*
                #[inline(never)]
                unsafe fn enabled(self, $($argument: $type),*) -> R {
                    #[cfg(gf2_model)]
                    let _tier = crate::simd::model::Enabled::only(&$tier_features);
                    self($($argument),*)
                }
            }
            // SAFETY: `self` exists, so these features were detected, for this tier or for one
            // whose list includes them.
            unsafe { kernel.enabled($($argument),*) }
        }
    };
}

/// Turns the table into the enums of tiers, their detection, their impls of [`Tier`], and macros that match on them.
macro_rules! tiers {
    (@compiled [$($feature:tt),*]) => { cfg!(all($(target_feature = $feature),*)) };
    (@detect []) => { true };
    (@detect [$($feature:tt),+]) => {{
        core::cfg_select! {
            all(feature = "std", sse2) => { $(std::arch::is_x86_feature_detected!($feature))&&+ }
            all(feature = "std", neon) => { $(std::arch::is_aarch64_feature_detected!($feature))&&+ }
            _ => {{
                cpufeatures::new!(features, $($feature),+);
                features::get()
            }}
        }
    }};
    // `$d` is a dollar sign. The macros that this one defines need it to write their own variables.
    ($d:tt $($kind:ident $family:literal $variant:literal: $tier:ty = $make:ident,
        multiplier $multiplier:ty = $make_multiplier:ident, medium $medium:ty = $make_medium:ident,
        narrow $narrow:ty = $make_narrow:ident, plain $plain:ty = $make_plain:ident, logic $logic:ty, tables $tables:ty,
        bytes $bytes:ty = $make_bytes:ident, $features:tt;)*) => {
        /// A tier that this CPU can run.
        #[derive(Clone, Copy)]
        pub(crate) enum Usable { $($kind($tier)),* }

        /// The number of each tier's row in the table, whether or not this CPU can run it.
        #[derive(Clone, Copy)]
        pub(crate) enum Position { $($kind),* }

        /// The position of the best tier whose features the compiler's flags all enable.
        pub(crate) const COMPILED: usize = 'best: {
            $(if with_cpu_features!($features, tiers!(@compiled)) {
                break 'best Position::$kind as usize;
            })*
            unreachable!()
        };

        pub(super) const DESCRIPTIONS: &[Description] = &[$(Description {
            family: $family,
            variant: $variant,
            full_name: concat!($family, ":", $variant),
            features: &$features,
            routine_target: <$tier>::ROUTINE_TARGET,
            carryless_width: <$multiplier>::LANES / 2 * <$multiplier>::IN_HARDWARE as usize,
        }),*];

        impl Usable {
            /// The tier at `position` in the table, if the CPU has all its features.
            pub(super) fn detect(position: usize) -> Option<Self> {
                $(if position == Position::$kind as usize {
                    let is_detected = with_cpu_features!($features, tiers!(@detect));
                    // SAFETY: the tier is made only if its features are detected.
                    return is_detected.then(|| Self::$kind($make(unsafe { Detected::new() })));
                })*
                None
            }

            /// The tier at `position`, without detecting it again, or `None` if that is beyond the table.
            ///
            /// # Safety
            /// If `position` is in the table, `detect` must have succeeded for it.
            #[inline(always)]
            pub(super) unsafe fn assume(position: usize) -> Option<Self> {
                $(if position == Position::$kind as usize {
                    // SAFETY: the caller's promise.
                    return Some(Self::$kind($make(unsafe { Detected::new() })));
                })*
                None
            }

            /// The tier at [`COMPILED`].
            #[inline(always)]
            pub(crate) fn compiled() -> Self {
                // SAFETY: the program was compiled for CPUs that have all that tier's features.
                unsafe { Self::assume(COMPILED) }.expect("the position is in the table")
            }

            #[inline(always)]
            pub(super) fn position(self) -> usize {
                match self { $(Self::$kind(_) => Position::$kind as usize),* }
            }
        }

        $(impl Tier for $tier {
            type Multiplier = $multiplier;
            type Medium = $medium;
            type Narrow = $narrow;
            type Plain = $plain;
            type Logic = $logic;
            type MatrixTier = $tables;
            type Bytes = $bytes;

            #[inline(always)]
            fn multiplier(self) -> $multiplier {
                $make_multiplier(self.0)
            }

            #[inline(always)]
            fn medium(self) -> $medium {
                $make_medium(self.0)
            }

            #[inline(always)]
            fn narrow(self) -> $narrow {
                $make_narrow(self.0)
            }

            #[inline(always)]
            fn plain(self) -> $plain {
                $make_plain(self.0)
            }

            #[inline(always)]
            fn logic(self) -> $logic {
                $make(self.0)
            }

            #[inline(always)]
            fn tables(self) -> $tables {
                $make(self.0)
            }

            #[inline(always)]
            fn bytes(self) -> $bytes {
                $make_bytes(self.0)
            }

            with_cpu_features!($features, enabling!(enable() $features));
            with_cpu_features!($features, enabling!(enable_with(a: A, b: B) $features));
        })*

        /// Evaluates `$body` with `$s` bound to the back end's tier.
        macro_rules! with_tier {
            ($d backend:expr, |$d s:ident| $d body:expr) => {
                match $d backend.0 { $($crate::backend::Usable::$kind($d s) => $d body),* }
            };
        }
        pub(crate) use with_tier;

        /// Runs `$body` with `$s` bound to the tier at [`COMPILED`], and compiles it for no other.
        macro_rules! with_compiled_tier {
            (|$d s:ident| $d body:expr) => {$(
                if const { $crate::backend::COMPILED == $crate::backend::Position::$kind as usize }
                    && let $crate::backend::Usable::$kind($d s) = $crate::backend::Usable::compiled()
                {
                    $d body
                }
            )*};
        }
        pub(crate) use with_compiled_tier;
    };
}

/// What `Backend` reports about one row of the table.
pub(super) struct Description {
    pub(super) family: &'static str,
    pub(super) variant: &'static str,
    pub(super) full_name: &'static str,
    pub(super) features: &'static [&'static str],
    pub(super) routine_target: usize,
    pub(super) carryless_width: usize,
}

// The top of this file explains the columns, and the rules that the rows must keep.
#[cfg(sse2)]
tiers! { $
    Avx512Gfni "avx512" "gfni": Avx512<true> = Avx512,
        multiplier Avx512<true> = Avx512, medium Avx2<1> = Avx2, narrow NarrowAvx512 = Portable,
        plain Avx2<0> = Avx2, logic Avx512<false>, tables Avx512<true>,
        bytes Avx512<true> = Avx512,
        ["avx512f", "avx512bw", "avx512vl", "pclmulqdq", "avx512vbmi", "avx512vbmi2", "vpclmulqdq", "gfni"];
    Avx512Base "avx512" "base": Avx512<false> = Avx512,
        multiplier Portable<true> = Portable, medium Portable<true> = Portable, narrow NarrowAvx2 = Portable,
        plain Avx2<0> = Avx2, logic Avx512<false>, tables Avx512<false>,
        bytes Avx2<0> = Avx2, ["avx512f", "avx512bw", "avx512vl", "pclmulqdq"];
    Avx2Gfni "avx2" "gfni": Avx2<2> = Avx2,
        multiplier Avx2<1> = Avx2, medium Avx2<1> = Avx2, narrow NarrowAvx2 = Portable,
        plain Avx2<0> = Avx2, logic Avx2<0>, tables Avx2<0>,
        bytes Avx2<2> = Avx2, ["avx2", "pclmulqdq", "vpclmulqdq", "gfni"];
    Avx2Vpclmul "avx2" "vpclmul": Avx2<1> = Avx2,
        multiplier Avx2<1> = Avx2, medium Avx2<1> = Avx2, narrow NarrowAvx2 = Portable,
        plain Avx2<0> = Avx2, logic Avx2<0>, tables Avx2<0>,
        bytes Avx2<0> = Avx2, ["avx2", "pclmulqdq", "vpclmulqdq"];
    Avx2Base "avx2" "base": Avx2<0> = Avx2,
        multiplier Portable<true> = Portable, medium Portable<true> = Portable, narrow NarrowAvx2 = Portable,
        plain Avx2<0> = Avx2, logic Avx2<0>, tables Avx2<0>,
        bytes Avx2<0> = Avx2, ["avx2", "pclmulqdq"];
    PortablePclmul "portable" "pclmul": Portable<true> = Portable,
        multiplier Portable<true> = Portable, medium Portable<true> = Portable, narrow Portable<true> = Portable,
        plain Portable<true> = Portable, logic Portable<false>, tables Portable<false>,
        bytes Portable<false> = Portable, ["pclmulqdq"];
    PortableBase "portable" "base": Portable<false> = Portable,
        multiplier Portable<false> = Portable, medium Portable<false> = Portable, narrow Portable<false> = Portable,
        plain Portable<false> = Portable, logic Portable<false>, tables Portable<false>,
        bytes Portable<false> = Portable, [];
}

// Rust has no feature for PMULL alone: `aes` includes it.
#[cfg(neon)]
tiers! { $
    NeonSha3 "neon" "sha3": Neon<2> = Neon,
        multiplier Neon<2> = Neon, medium Neon<2> = Neon, narrow Neon<2> = Neon,
        plain Neon<2> = Neon, logic Neon<2>, tables Neon<2>,
        bytes Neon<0> = Neon, ["neon", "aes", "sha3"];
    NeonPmull "neon" "pmull": Neon<1> = Neon,
        multiplier Neon<1> = Neon, medium Neon<1> = Neon, narrow Neon<1> = Neon,
        plain Neon<1> = Neon, logic Neon<0>, tables Neon<0>,
        bytes Neon<0> = Neon, ["neon", "aes"];
    NeonBase "neon" "base": Neon<0> = Neon,
        multiplier Portable<false> = Portable, medium Portable<false> = Portable, narrow Portable<false> = Portable,
        plain Portable<false> = Portable, logic Neon<0>, tables Neon<0>,
        bytes Neon<0> = Neon, ["neon"];
    PortableBase "portable" "base": Portable<false> = Portable,
        multiplier Portable<false> = Portable, medium Portable<false> = Portable, narrow Portable<false> = Portable,
        plain Portable<false> = Portable, logic Portable<false>, tables Portable<false>,
        bytes Portable<false> = Portable, [];
}

#[cfg(not(any(sse2, neon)))]
tiers! { $
    PortableBase "portable" "base": Portable<false> = Portable,
        multiplier Portable<false> = Portable, medium Portable<false> = Portable, narrow Portable<false> = Portable,
        plain Portable<false> = Portable, logic Portable<false>, tables Portable<false>,
        bytes Portable<false> = Portable, [];
}

/// Runs a kernel on a back end, in one of two ways:
///
/// - `dispatch!(backend, |s| body)` compiles `body` for every tier, with that tier's features and with `s` bound to it.
/// - `dispatch!(backend, logic kernel(arguments))` calls `kernel(s.logic(), arguments)`, and likewise with `tables`,
///   `bytes` or `multiplier`. Tiers that name the same lesser tier then share one copy of `kernel`, which must call
///   [`Tier::enable`] itself.
macro_rules! dispatch {
    ($backend:expr, |$s:ident| $body:expr) => {
        $crate::backend::with_tier!($backend, |$s| $crate::simd::Tier::enable($s, #[inline(always)] move || $body))
    };
    ($backend:expr, $lesser:ident $kernel:ident$(::<$size:tt>)?($($argument:expr),* $(,)?)) => {
        $crate::backend::with_tier!($backend, |s|
            $kernel$(::<_, $size>)?($crate::simd::Tier::$lesser(s), $($argument),*))
    };
}
pub(crate) use dispatch;
