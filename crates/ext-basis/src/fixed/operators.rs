//! The operators of compile-time elements, scalars and batches, in all their forms.

use super::{Batch, BinaryField, Gf, Scalar, Spec};
use core::borrow::Borrow;
use core::iter::{Product, Sum};
use core::ops::{Add, AddAssign, Div, Mul, MulAssign, Neg, Sub, SubAssign};
use subtle::CtOption;

/// Implements a binary operator for values and references on both sides.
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

/// Implements an assigning operator such as `+=`, for a value and for a reference on its right.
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

/// Implements `Sum` or `Product` over values and references, as a fold of `$step` from `$start`.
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

/// Implements every operator for a type with `accumulate`, `times`, `mul_in_place` and `divide`. `$plus` is its sum.
macro_rules! operators {
    ([$($generics:tt)*] $type:ty, |$a:ident, $b:ident| $plus:expr) => {
        assigning!([$($generics)*] $type, AddAssign::add_assign, |a, b| a.accumulate(b));
        assigning!([$($generics)*] $type, SubAssign::sub_assign, |a, b| a.accumulate(b));
        assigning!([$($generics)*] $type, MulAssign::mul_assign, |a, b| a.mul_in_place(b));
        binary!([$($generics)*] $type, Add::add -> $type, |$a, $b| $plus);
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

/// The sum of two values that are cheap to copy.
#[inline(always)]
fn sum_of_copy<T: Copy + for<'a> AddAssign<&'a T>>(a: &T, b: &T) -> T {
    let mut sum = *a;
    sum += b;
    sum
}

operators!([S: Spec, const WORDS: usize] Gf<S, WORDS>, |a, b| sum_of_copy(a, b));
operators!([F: BinaryField] Scalar<F>, |a, b| sum_of_copy(a, b));
operators!([F: BinaryField] Batch<F>, |a, b| a.plus(b));

/// The product of a batch and one element, by value or by reference.
macro_rules! by_element {
    ($element:ty) => {
        impl<F: BinaryField> Mul<$element> for &Batch<F> {
            type Output = Batch<F>;

            #[inline(always)]
            fn mul(self, factor: $element) -> Batch<F> {
                self.times(&Batch::splat(factor.borrow()))
            }
        }

        impl<F: BinaryField> Mul<$element> for Batch<F> {
            type Output = Self;

            #[inline(always)]
            fn mul(self, factor: $element) -> Self {
                self.times(&Self::splat(factor.borrow()))
            }
        }

        impl<F: BinaryField> MulAssign<$element> for Batch<F> {
            #[inline(always)]
            fn mul_assign(&mut self, factor: $element) {
                self.mul_in_place(&Self::splat(factor.borrow()));
            }
        }
    };
}

by_element!(F);
by_element!(&F);
