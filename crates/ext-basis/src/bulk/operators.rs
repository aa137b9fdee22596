//! Operators and comparison on containers and views.

use super::views::{Lends, LendsMut};
use super::{Bulk, Form, Values, View, ViewMut};
use crate::algorithms::elements;
use crate::{BinaryField, Block, Error, FieldElement, Gf, fixed::Spec};
use core::fmt;
use core::ops::{Add, AddAssign, Mul, MulAssign, Sub, SubAssign};
use subtle::{Choice, ConstantTimeEq};

type Assign<F, E> = fn(&mut Bulk<F, E>, &Bulk<F, E>) -> Result<(), Error>;

/// Computes `a` with `b` in the memory of `b`, which sums and products allow because they commute. The result gets the
/// back end of `a`, since an operation runs on that of its first operand.
fn into_second<F: Form, E: FieldElement>(
    a: &Bulk<F, E>,
    b: Bulk<F, E>,
    assign: Assign<F, E>,
) -> Result<Bulk<F, E>, Error> {
    a.field().check_same(b.field())?;
    Error::check_length(a.len(), b.len())?;
    if a.storage.kind != b.storage.kind {
        return into_first(a.clone(), &b, assign);
    }
    let mut b = b;
    b.storage.field.clone_from(a.field());
    b.zero.clone_from(&a.zero);
    into_first(b, a, assign)
}

fn into_first<F: Form, E: FieldElement>(
    mut a: Bulk<F, E>,
    b: &Bulk<F, E>,
    assign: Assign<F, E>,
) -> Result<Bulk<F, E>, Error> {
    assign(&mut a, b).map(|()| a)
}

type Fallible<F, E> = Result<Bulk<F, E>, Error>;

macro_rules! operators {
    ($($trait:ident::$method:ident, $assigning:ident::$assign_method:ident = $assign:ident;)*) => {$(
        operators! { @each $trait::$method,
            |a: Bulk<F, E>, b: Bulk<F, E>| into_first(a, &b, Bulk::$assign);
            |a: Bulk<F, E>, b: &Bulk<F, E>| into_first(a, b, Bulk::$assign);
            |a: &Bulk<F, E>, b: Bulk<F, E>| into_second(a, b, Bulk::$assign);
            |a: &Bulk<F, E>, b: &Bulk<F, E>| into_first(a.clone(), b, Bulk::$assign);
            |a: Fallible<F, E>, b: Bulk<F, E>| into_first(a?, &b, Bulk::$assign);
            |a: Fallible<F, E>, b: &Bulk<F, E>| into_first(a?, b, Bulk::$assign);
            |a: Bulk<F, E>, b: Fallible<F, E>| into_first(a, &b?, Bulk::$assign);
            |a: &Bulk<F, E>, b: Fallible<F, E>| into_second(a, b?, Bulk::$assign);
            |a: &View<'_, F, E>, b: &View<'_, F, E>| a.updated(|result| result.$assign(b));
            |a: View<'_, F, E>, b: View<'_, F, E>| a.updated(|result| result.$assign(&b));
            |a: Fallible<F, E>, b: View<'_, F, E>| a.and_then(|mut a| a.whole_mut().$assign(&b).map(|()| a));
        }

        /// An operator has no way to return an error, so its left side is a `Result`, which keeps the first error.
        impl<F: Form, E: FieldElement> $assigning<&Bulk<F, E>> for Fallible<F, E> {
            fn $assign_method(&mut self, other: &Bulk<F, E>) {
                if let Ok(values) = self && let Err(error) = values.$assign(other) {
                    *self = Err(error);
                }
            }
        }
    )*};
    (@each $trait:ident::$method:ident, $(|$a:ident: $left:ty, $b:ident: $right:ty| $body:expr;)*) => {$(
        impl<F: Form, E: FieldElement> $trait<$right> for $left {
            type Output = Fallible<F, E>;

            fn $method(self, $b: $right) -> Fallible<F, E> {
                let $a = self;
                $body
            }
        }
    )*};
}

operators! {
    Add::add, AddAssign::add_assign = add_assign;
    Sub::sub, SubAssign::sub_assign = add_assign;
    Mul::mul, MulAssign::mul_assign = mul_assign;
}

/// `*` by one element, which gives a `Result` as the other operators do.
macro_rules! scaling {
    ($([$($generics:tt)*] $element:ty;)*) => {$(
        scaling!(@each [$($generics)*] $element, $element);
        scaling!(@each [$($generics)*] $element, &$element);
    )*};
    (@each [$($generics:tt)*] $element:ty, $factor:ty) => {
        impl<F: Form, $($generics)*> Mul<$factor> for Bulk<F, $element> {
            type Output = Fallible<F, $element>;

            fn mul(mut self, factor: $factor) -> Self::Output {
                self.scale_assign(&factor).map(|()| self)
            }
        }

        impl<F: Form, $($generics)*> Mul<$factor> for &Bulk<F, $element> {
            type Output = Fallible<F, $element>;

            fn mul(self, factor: $factor) -> Self::Output {
                self.scale(&factor)
            }
        }

        impl<F: Form, $($generics)*> Mul<$factor> for View<'_, F, $element> {
            type Output = Fallible<F, $element>;

            fn mul(self, factor: $factor) -> Self::Output {
                self.scale(&factor)
            }
        }
    };
}

#[cfg(feature = "std")]
scaling! {
    [] crate::Element;
}
scaling! {
    [S: Spec, const WORDS: usize] Gf<S, WORDS>;
}

/// An element of a [`field!`](crate::field) type cannot be of another field, so these cannot fail.
macro_rules! by_one_element {
    ($($type:ty),*) => {$(
        impl<F: Form, E: BinaryField> AddAssign<E> for $type {
            fn add_assign(&mut self, term: E) {
                self.span_mut().add_constant(term.words());
            }
        }

        impl<F: Form, E: BinaryField> MulAssign<E> for $type {
            fn mul_assign(&mut self, factor: E) {
                self.scale_assign(&factor).expect("the type has one field");
            }
        }
    )*};
}
by_one_element!(Bulk<F, E>, ViewMut<'_, F, E>);

fn equal<F: Form, E: FieldElement>(a: &impl Values<F, E>, b: &impl Values<F, E>) -> Choice {
    if a.span().field != b.span().field {
        return Choice::from(0);
    }
    match a.span().operand(b.span()) {
        Ok(b) => elements::equal(Block::as_words(&a.span().chunks()), Block::as_words(&b)),
        Err(_) => Choice::from(0),
    }
}

macro_rules! comparisons {
    ($($type:ty),*) => {$(
        /// Containers and views of different fields or lengths are unequal.
        impl<F: Form, E: FieldElement> ConstantTimeEq for $type {
            fn ct_eq(&self, other: &Self) -> Choice {
                equal(self, other)
            }
        }

        impl<F: Form, E: FieldElement> PartialEq for $type {
            fn eq(&self, other: &Self) -> bool {
                self.ct_eq(other).into()
            }
        }

        impl<F: Form, E: FieldElement> Eq for $type {}

        impl<F: Form, E: FieldElement + fmt::Debug> fmt::Debug for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_list().entries(self.iter()).finish()
            }
        }
    )*};
}
comparisons!(Bulk<F, E>, View<'_, F, E>, ViewMut<'_, F, E>);
