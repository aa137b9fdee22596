//! The operators of compile-time elements, scalars and batches, in all their forms.

use super::{Batch, BinaryField, Gf, Scalar, Spec};
use core::iter::{Product, Sum};
use core::ops::{Add, AddAssign, Div, Mul, MulAssign, Neg, Sub, SubAssign};
use subtle::CtOption;

/// An operator by value and by reference on both sides.
macro_rules! binary {
    ([$($generics:tt)*] $type:ty, $trait:ident::$method:ident -> $output:ty, |$a:ident, $b:ident| $body:expr) => {
        impl<$($generics)*> $trait<&$type> for &$type {
            type Output = $output;

            #[inline(always)]
            fn $method(self, $b: &$type) -> $output {
                let $a = self;
                $body
            }
        }
        binary!(@forward [$($generics)*] $type, $trait::$method -> $output, $type, $type);
        binary!(@forward [$($generics)*] $type, $trait::$method -> $output, &$type, $type);
        binary!(@forward [$($generics)*] $type, $trait::$method -> $output, $type, &$type);
    };
    (@forward [$($generics:tt)*] $type:ty, $trait:ident::$method:ident -> $output:ty, $left:ty, $right:ty) => {
        impl<$($generics)*> $trait<$right> for $left {
            type Output = $output;

            #[inline(always)]
            fn $method(self, other: $right) -> $output {
                <&$type as $trait<&$type>>::$method(&self, &other)
            }
        }
    };
}

/// The rest of an operator, from its assigning form.
macro_rules! assigning {
    ([$($generics:tt)*] $type:ty, $trait:ident::$method:ident, |$a:ident, $b:ident| $body:expr) => {
        impl<$($generics)*> $trait<&$type> for $type {
            #[inline(always)]
            fn $method(&mut self, $b: &$type) {
                let $a = self;
                $body;
            }
        }

        impl<$($generics)*> $trait for $type {
            #[inline(always)]
            fn $method(&mut self, other: $type) {
                self.$method(&other);
            }
        }
    };
}

macro_rules! folding {
    ([$($generics:tt)*] $type:ty, $trait:ident::$method:ident, $start:expr, $step:ident) => {
        impl<$($generics)*> $trait for $type {
            fn $method<I: Iterator<Item = Self>>(items: I) -> Self {
                items.fold($start, |total, item| total.$step(item))
            }
        }

        impl<'a, $($generics)*> $trait<&'a Self> for $type {
            fn $method<I: Iterator<Item = &'a Self>>(items: I) -> Self {
                items.fold($start, |total, item| total.$step(item))
            }
        }
    };
}

/// Every operator of a type that has `accumulate`, `times`, `mul_in_place` and `divide`.
macro_rules! operators {
    ([$($generics:tt)*] $type:ty) => {
        assigning!([$($generics)*] $type, AddAssign::add_assign, |a, b| a.accumulate(b));
        assigning!([$($generics)*] $type, SubAssign::sub_assign, |a, b| a.accumulate(b));
        assigning!([$($generics)*] $type, MulAssign::mul_assign, |a, b| a.mul_in_place(b));
        binary!([$($generics)*] $type, Add::add -> $type, |a, b| {
            let mut sum = *a;
            sum.accumulate(b);
            sum
        });
        binary!([$($generics)*] $type, Sub::sub -> $type, |a, b| a.add(b));
        binary!([$($generics)*] $type, Mul::mul -> $type, |a, b| a.times(b));
        binary!([$($generics)*] $type, Div::div -> CtOption<$type>, |a, b| a.divide(b));
        folding!([$($generics)*] $type, Sum::sum, Self::ZERO, add);
        folding!([$($generics)*] $type, Product::product, Self::ONE, mul);

        impl<$($generics)*> Neg for $type {
            type Output = Self;

            fn neg(self) -> Self {
                self
            }
        }

        impl<$($generics)*> Neg for &$type {
            type Output = $type;

            fn neg(self) -> $type {
                *self
            }
        }
    };
}

operators!([S: Spec, const WORDS: usize] Gf<S, WORDS>);
operators!([F: BinaryField] Scalar<F>);
operators!([F: BinaryField] Batch<F>);
