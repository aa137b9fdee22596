//! What compile-time elements and scalars have in common.

/// The methods and traits of a `Copy` value. It has `ZERO`, `ONE`, `times`, what `single_methods!` needs, and its words
/// as they are stored in `stored` and `stored_mut`.
macro_rules! single_value {
    ([$($generics:tt)*] $type:ty) => {
        impl<$($generics)*> $type {
            #[inline(always)]
            pub(super) fn accumulate(&mut self, other: &Self) {
                gf2_core::xor_assign(self.stored_mut(), other.stored());
            }

            #[inline(always)]
            pub(super) fn mul_in_place(&mut self, other: &Self) {
                *self = self.times(other);
            }

            $crate::algorithms::methods::single_methods!();
            $crate::algorithms::methods::derived_methods!(
                zero: "this is zero", trace: "the trace is 1", divide -> subtle::CtOption<Self>
            );

            /// `other` if `choice` is set, and otherwise `self`.
            #[inline]
            #[must_use]
            pub fn select(&self, other: &Self, choice: subtle::Choice) -> Self {
                let mut result = *self;
                gf2_core::plan::select_assign(result.stored_mut(), other.stored(), $crate::algorithms::mask(choice));
                result
            }
        }

        impl<$($generics)*> Default for $type {
            fn default() -> Self {
                Self::ZERO
            }
        }

        impl<$($generics)*> subtle::ConstantTimeEq for $type {
            #[inline]
            fn ct_eq(&self, other: &Self) -> subtle::Choice {
                $crate::algorithms::elements::equal(self.packed().as_ref(), other.packed().as_ref())
            }
        }

        impl<$($generics)*> subtle::ConditionallySelectable for $type {
            #[inline]
            fn conditional_select(a: &Self, b: &Self, choice: subtle::Choice) -> Self {
                a.select(b, choice)
            }
        }

        impl<$($generics)*> PartialEq for $type {
            fn eq(&self, other: &Self) -> bool {
                subtle::ConstantTimeEq::ct_eq(self, other).into()
            }
        }

        impl<$($generics)*> Eq for $type {}

        impl<$($generics)*> core::hash::Hash for $type {
            fn hash<H: core::hash::Hasher>(&self, state: &mut H) {
                AsRef::<[u64]>::as_ref(&self.packed()).hash(state);
            }
        }

        impl<$($generics)*> core::fmt::Debug for $type {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                core::fmt::Display::fmt(self, f)
            }
        }
    };
}
pub(super) use single_value;
