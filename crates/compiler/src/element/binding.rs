//! When a plan is known.

/// When a plan meets its kernels, which changes what is cheap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binding {
    /// At compile time: loops over the plan unroll, and its shifts are constants.
    Constant,
    /// At run time.
    RunTime,
}
