//! The model's illegal-instruction fault.
//!
//! A CPU with every feature runs a kernel of `avx512:base` that uses VBMI by mistake, but the CPUs that get that tier
//! do not. So the model tracks the tier whose function is running, and each optional instruction checks it.

extern crate std;

use core::cell::Cell;

type Features = &'static [&'static str];

std::thread_local! {
    /// The features of the innermost `Tier::enable` on this thread, or `None` outside any.
    static ENABLED: Cell<Option<Features>> = const { Cell::new(None) };
}

/// Limits this thread to one tier's features until it is dropped.
pub(crate) struct Enabled {
    outer: Option<Features>,
}

impl Enabled {
    #[inline(never)]
    pub(crate) fn only(features: Features) -> Self {
        let outer = ENABLED.replace(Some(features));
        Self { outer }
    }
}

impl Drop for Enabled {
    #[inline(never)]
    fn drop(&mut self) {
        ENABLED.set(self.outer);
    }
}

/// Panics if the running tier lacks `feature`. Code outside `Tier::enable`, such as a kernel that is inlined into a
/// user's function, is not checked.
pub(super) fn require(feature: &str) {
    if let Some(enabled) = ENABLED.get() {
        assert!(
            enabled.contains(&feature),
            "illegal instruction: {feature} on a tier with only {enabled:?}"
        );
    }
}
