//! Operators on values that know their field only at run time, and so give a `Result`.

/// `+`, `-` and `*` for a type with the methods `plus` and `times`: by value, by reference, and
/// with a `Result` on one side.
macro_rules! fallible_operators {
    ([$($generics:tt)*] $type:ty) => {
        fallible_operators!(@all [$($generics)*] $type, Add::add = plus);
        fallible_operators!(@all [$($generics)*] $type, Sub::sub = plus);
        fallible_operators!(@all [$($generics)*] $type, Mul::mul = times);
    };
    (@all $generics:tt $type:ty, $trait:ident::$method:ident = $inner:ident) => {
        fallible_operators!(@one $generics $type, $trait::$method, |a: $type, b: $type| a.$inner(&b));
        fallible_operators!(@one $generics $type, $trait::$method, |a: $type, b: &$type| a.$inner(b));
        fallible_operators!(@one $generics $type, $trait::$method, |a: &$type, b: $type| a.$inner(&b));
        fallible_operators!(@one $generics $type, $trait::$method, |a: &$type, b: &$type| a.$inner(b));
        fallible_operators!(@one $generics $type, $trait::$method, |a: Result<$type, $crate::Error>, b: $type| a?.$inner(&b));
        fallible_operators!(@one $generics $type, $trait::$method, |a: Result<$type, $crate::Error>, b: &$type| a?.$inner(b));
        fallible_operators!(@one $generics $type, $trait::$method, |a: $type, b: Result<$type, $crate::Error>| a.$inner(&b?));
        fallible_operators!(@one $generics $type, $trait::$method, |a: &$type, b: Result<$type, $crate::Error>| a.$inner(&b?));
    };
    (@one [$($generics:tt)*] $type:ty, $trait:ident::$method:ident, |$a:ident: $left:ty, $b:ident: $right:ty| $body:expr) => {
        impl<$($generics)*> core::ops::$trait<$right> for $left {
            type Output = Result<$type, $crate::Error>;

            fn $method(self, $b: $right) -> Self::Output {
                let $a = self;
                $body
            }
        }
    };
}

fallible_operators!([] super::Element);
