//! Methods that several types have, written once. They are inherent, so that they need no import.

use crate::algorithms::elements::is_zero;
use subtle::Choice;

/// The outcome of a test such as `is_zero`: a `Choice` for one value, and a bit for each of many.
pub(crate) trait Mask {
    /// Whether the test failed for every value.
    fn is_clear(&self) -> Choice;
}

impl Mask for Choice {
    #[inline]
    fn is_clear(&self) -> Choice {
        !*self
    }
}

impl Mask for [u64] {
    #[inline]
    fn is_clear(&self) -> Choice {
        is_zero(self)
    }
}

/// The endless sequence 1, a, a², and so on. Each power is computed when it is asked for, and not one step ahead.
#[inline]
pub(crate) fn powers<T: Copy + core::ops::Mul<Output = T>>(
    one: T,
    a: T,
) -> impl Iterator<Item = T> {
    let mut last = None;
    core::iter::repeat_with(move || *last.insert(last.map_or(one, |power| power * a)))
}

/// Defines the methods that every form derives in the same way from its others. `$zero` and `$trace` word the failures
/// in their documentation. A type whose operands may belong to different fields passes a `Result` as the `$outcome` of
/// `divide`, followed by `? Ok`.
macro_rules! derived_methods {
    (zero: $zero:literal, trace: $trace:literal, divide -> $outcome:ty $(, $try:tt $ok:ident)?) => {
        /// The square root, which is unique.
        #[inline]
        #[must_use]
        pub fn sqrt(&self) -> Self {
            self.frobenius(self.field_degree() - 1)
        }

        #[doc = concat!("The inverse, or none if ", $zero, ".")]
        #[doc(alias("inv", "inverse", "reciprocal"))]
        #[inline]
        pub fn invert(&self) -> subtle::CtOption<Self> {
            use $crate::algorithms::methods::Mask;
            subtle::CtOption::new(self.invert_or_zero(), self.is_zero().is_clear())
        }

        /// The quotient, or none if `divisor` has no [inverse](Self::invert).
        #[doc(alias = "div")]
        #[inline]
        pub fn divide(&self, divisor: &Self) -> $outcome {
            use $crate::algorithms::methods::Mask;
            let quotient = self.times(&divisor.invert_or_zero())$($try)?;
            $($ok)?(subtle::CtOption::new(quotient, divisor.is_zero().is_clear()))
        }

        #[doc = concat!("A root z of z² + z = `self`, or none if ", $trace, ".")]
        ///
        /// The roots are z and z + 1. Of those, this returns the one with a zero at the lowest set bit of the field's
        /// one. That bit is coordinate 0, unless a `basis` step made it another.
        #[doc(alias("half_trace", "solve_quadratic"))]
        #[inline]
        pub fn solve(&self) -> subtle::CtOption<Self> {
            use $crate::algorithms::methods::Mask;
            subtle::CtOption::new(self.solve_or_zero(), self.trace().is_clear())
        }
    };
}
pub(crate) use derived_methods;

/// Defines the operations on one value, for a type with the methods `elements`, `packed`, `computed` and `squared`.
macro_rules! single_methods {
    () => {
        #[inline(always)]
        fn field_degree(&self) -> usize {
            $crate::algorithms::steps::Level::degree(self.elements())
        }

        /// The square. In a normal basis it is a rotation.
        #[inline(always)]
        #[must_use]
        pub fn square(&self) -> Self {
            self.squared()
        }

        /// `self` to the power `exponent`, a public integer in little-endian words. The time depends on the exponent,
        /// but not on `self`. 0⁰ is 1.
        #[inline]
        #[must_use]
        pub fn pow_vartime<Exponent: AsRef<[u64]>>(&self, exponent: Exponent) -> Self {
            self.computed(|out| {
                self.elements()
                    .pow_vartime(self.packed().as_ref(), exponent.as_ref(), out)
            })
        }

        $crate::algorithms::table::with_unary_operations!(
            $crate::algorithms::methods::on_one_value
        );

        /// The trace over GF(2).
        #[inline]
        pub fn trace(&self) -> subtle::Choice {
            self.elements().trace(self.packed().as_ref())
        }

        /// Whether this is zero.
        #[inline]
        pub fn is_zero(&self) -> subtle::Choice {
            $crate::algorithms::elements::is_zero(self.packed().as_ref())
        }
    };
}
pub(crate) use single_methods;

/// Defines the methods of the table of operations for one value.
macro_rules! on_one_value {
    ($($(#[$doc:meta])* $name:ident($($argument:ident: $type:ty)?), $assign:ident, $unary:ident, $(#[$inline:meta])? $single:ident;)*) => {$(
        $(#[$doc])*
        $(#[$inline])?
        #[must_use]
        pub fn $name(&self, $($argument: $type)?) -> Self {
            self.computed(|out| self.elements().$single(self.packed().as_ref(), $($argument,)? out))
        }
    )*};
}
pub(crate) use on_one_value;
