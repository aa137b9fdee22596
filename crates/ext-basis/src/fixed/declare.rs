//! The macros that declare fields and their constants.

/// Declares a type for the field with the given name: an alias of [`Gf`](crate::Gf).
///
/// The type is `Copy` and holds just its words. It needs no `std`, no heap and no start-up. Its
/// kernels are compiled in your crate, for that field alone, and the short ones inline.
///
/// ```
/// ext_basis::field!(pub Gf42 = "gnb:14:2/kummer");
///
/// let a = Gf42::from_words([0x30b7ed4d57d])?;
/// let b = ext_basis::constant!(Gf42, "0x1e37311d8a5");
/// assert_eq!((a * b).to_string(), "0x12d07ee4c3e");
/// # Ok::<(), ext_basis::Error>(())
/// ```
///
/// A name that defines no field is a compile error that says why:
///
/// ```compile_fail
/// ext_basis::field!(NoField = "gnb:163:2");
/// ```
#[doc(alias("GF256", "GF2m", "galois", "binary_field"))]
#[macro_export]
macro_rules! field {
    ($(#[$attribute:meta])* $visibility:vis $name:ident = $field:literal $(;)?) => {
        $crate::__private::with_family! {
            ($crate::__private::declare) ($crate) ($(#[$attribute])*) ($visibility) ($name) ($field)
        }
    };
}

/// An element of a [`field!`] type from hexadecimal text, checked at compile time.
///
/// ```
/// use ext_basis::{Order, constant, field};
///
/// field!(Gf10 = "gnb:10:1");
/// const ALPHA: Gf10 = constant!(Gf10, "0x1");
/// assert_eq!(ALPHA, constant!(Gf10, "200", Order::Fips));
/// ```
///
/// ```compile_fail
/// ext_basis::field!(Gf10 = "gnb:10:1");
/// let too_wide = ext_basis::constant!(Gf10, "0x400");
/// ```
#[macro_export]
macro_rules! constant {
    ($type:ty, $hex:expr) => {
        $crate::constant!($type, $hex, $crate::Order::Native)
    };
    ($type:ty, $hex:expr, $order:expr) => {
        const { $crate::__private::expect_constant(<$type>::from_hex($hex, $order)) }
    };
}
