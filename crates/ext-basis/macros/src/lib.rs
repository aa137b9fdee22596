//! The `field!` macro of `ext-basis`.
