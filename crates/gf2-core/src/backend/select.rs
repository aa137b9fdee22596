//! Picking one copy of a kernel by a size, in a way that links no other copy.
//!
//! A kernel has a copy for each size of value, and each copy dispatches on the back end. A `const fn` picks the copy,
//! and gives a pointer to it. A `field!` type calls that function in a constant, so its program holds only that copy.
//! A run-time field calls the same function when it makes its plan, and so its program holds them all.

/// A pointer to a function with this signature and body.
///
/// The function is not generic. With the feature `prebuilt` it is therefore compiled here, once, and not again in each
/// crate that picks it. Without that feature it is compiled only in those crates.
macro_rules! kernel {
    (fn $arguments:tt $(-> $result:ty)? $body:block) => {{
        #[cfg_attr(not(feature = "prebuilt"), inline)]
        fn copy $arguments $(-> $result)? $body
        copy
    }};
}
pub(crate) use kernel;

/// The [`kernel!`] in which the constant `$name` is `$size`. The size must be one of those listed.
macro_rules! kernel_for {
    ($name:ident = $size:expr, among [$($each:literal)*], fn $arguments:tt $body:block) => {
        match $size {
            $($each => {
                const $name: usize = $each;
                $crate::backend::select::kernel!(fn $arguments $body)
            })*
            _ => panic!("no kernel has this size"),
        }
    };
}
pub(crate) use kernel_for;
