//! Listing, querying and forcing the back end.

mod narrow;
pub(crate) mod select;
mod tiers;

pub(crate) use narrow::Assembly;
pub(crate) use tiers::{COMPILED, Position, Usable, dispatch, with_compiled_tier, with_tier};

use crate::Error;
use core::sync::atomic::{AtomicU8, Ordering::Relaxed};
use core::{fmt, str::FromStr};
use tiers::{DESCRIPTIONS, Description};

/// The position of the active tier in the table; out of range until one is chosen.
static ACTIVE: AtomicU8 = AtomicU8::new(u8::MAX);

/// A set of kernels that this CPU can run. A value exists only after the CPU's features have been detected.
///
/// The back ends are `avx512`, `avx2`, `neon` and `portable`. Each has variants for its optional
/// instructions, and its plain name means the best variant that the CPU has. All give the same
/// results.
///
/// ```
/// use gf2_core::Backend;
///
/// let portable: Backend = "portable".parse()?;
/// assert_eq!(Backend::available().last(), Some(portable));
/// portable.force();
/// assert_eq!(Backend::active().name(), "portable");
/// # Ok::<(), gf2_core::Error>(())
/// ```
#[doc(alias("cpuid", "cpu", "dispatch", "simd", "isa", "target_feature"))]
#[doc(alias("avx2", "avx512", "gfni", "pclmulqdq", "neon", "pmull"))]
#[derive(Clone, Copy)]
pub struct Backend(pub(crate) Usable);

impl Backend {
    /// The best variant of each usable back end, best first.
    pub fn available() -> impl Iterator<Item = Self> {
        Self::variants().filter(|backend| backend.is_best_variant())
    }

    /// Every usable variant of every back end, best first. Tests should run them all.
    pub fn variants() -> impl Iterator<Item = Self> {
        (0..DESCRIPTIONS.len()).filter_map(Usable::detect).map(Self)
    }

    /// The back end in use: the best one, unless another was [forced](Self::force).
    #[inline]
    pub fn active() -> Self {
        // SAFETY: only positions of detected tiers are ever stored.
        match unsafe { Usable::assume(Self::active_position()) } {
            Some(tier) => Self(tier),
            None => Self::choose(),
        }
    }

    /// The position of the active tier in the table, where the best is first. It is beyond the
    /// table until [`active`](Self::active) has chosen one.
    #[inline(always)]
    pub(crate) fn active_position() -> usize {
        ACTIVE.load(Relaxed).into()
    }

    /// The best back end whose features the compiler's flags all enable, so that it needs no detection.
    #[inline(always)]
    pub(crate) fn compiled() -> Self {
        Self(Usable::compiled())
    }

    #[cold]
    fn choose() -> Self {
        let best = Self::variants()
            .next()
            .expect("the last tier needs no feature");
        // Store the choice only if none is stored yet, so as not to undo another thread's call of `force`.
        #[cfg(target_has_atomic = "8")]
        let _ = ACTIVE.compare_exchange(u8::MAX, best.0.position() as u8, Relaxed, Relaxed);
        #[cfg(not(target_has_atomic = "8"))]
        best.force();
        best
    }

    /// Makes this the [active](Self::active) back end of the whole process.
    pub fn force(self) {
        ACTIVE.store(self.0.position() as u8, Relaxed);
    }

    /// `avx512`, `avx2`, `neon` or `portable`. [`Display`](fmt::Display) adds the variant, as in
    /// `avx2:base`, unless it is the best one here; both forms parse.
    pub fn name(self) -> &'static str {
        self.description().family
    }

    /// The CPU features that this variant uses, by their Rust names.
    pub fn features(self) -> &'static [&'static str] {
        self.description().features
    }

    /// How many 64-bit carry-less products one instruction makes; zero if software makes them.
    #[doc(hidden)]
    #[inline]
    pub fn carryless_width(self) -> usize {
        self.description().carryless_width
    }

    /// Whether this back end uses GFNI.
    #[doc(hidden)]
    #[inline]
    pub fn has_gfni(self) -> bool {
        fn has_gfni<S: crate::simd::Simd>(_: S) -> bool {
            S::HAS_GFNI
        }
        with_tier!(self, |s| has_gfni(s))
    }

    /// Whether this back end applies a linear map to every byte of a register in a few instructions: with GFNI, or with
    /// a shuffle that looks nibbles up in a register.
    #[doc(hidden)]
    #[inline]
    pub fn maps_bytes_quickly(self) -> bool {
        fn maps_quickly<S: crate::simd::Tier>(_: S) -> bool {
            <S::Bytes as crate::simd::Bytewise>::MAPS_QUICKLY
        }
        with_tier!(self, |s| maps_quickly(s))
    }

    /// Which version of each routine this back end runs: see `Simd::ROUTINE_TARGET`.
    #[inline(always)]
    pub(crate) fn routine_target(self) -> usize {
        DESCRIPTIONS[self.0.position()].routine_target
    }

    #[inline]
    fn description(self) -> &'static Description {
        &DESCRIPTIONS[self.0.position()]
    }

    fn is_best_variant(self) -> bool {
        Self::variants().find(|other| other.name() == self.name()) == Some(self)
    }
}

impl FromStr for Backend {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        const ALL: [(&str, &[&str]); 4] = [
            ("avx512", &["gfni", "base"]),
            ("avx2", &["gfni", "vpclmul", "base"]),
            ("neon", &["sha3", "pmull", "base"]),
            ("portable", &["pclmul", "base"]),
        ];
        let (family, variant) = text
            .split_once(':')
            .map_or((text, None), |(f, v)| (f, Some(v)));
        let names = |known_family: &str, known_variant: &str| {
            family.trim().eq_ignore_ascii_case(known_family)
                && variant.is_none_or(|variant| variant.trim().eq_ignore_ascii_case(known_variant))
        };
        let exists = ALL
            .iter()
            .any(|(family, variants)| variants.iter().any(|v| names(family, v)));
        Self::variants()
            .find(|backend| names(backend.name(), backend.description().variant))
            .ok_or(if exists {
                Error::UnusableBackend
            } else {
                Error::UnknownBackend
            })
    }
}

impl fmt::Display for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_best_variant() {
            return f.pad(self.name());
        }
        f.pad(self.description().full_name)
    }
}

impl fmt::Debug for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.description().full_name)
    }
}

impl PartialEq for Backend {
    fn eq(&self, other: &Self) -> bool {
        self.0.position() == other.0.position()
    }
}

impl Eq for Backend {}
