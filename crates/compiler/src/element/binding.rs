//! Whether a plan is a compile-time constant or is made at run time.

/// When a kernel gets its plan, which changes what is cheap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binding {
    /// At compile time: loops over the plan unroll, and its shifts are constants.
    Constant,
    /// At run time: loops stay loops, and shifts take variable amounts.
    RunTime,
}
