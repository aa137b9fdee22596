//! Methods that several types have, written once. They are inherent, so that they need no import.

use crate::algorithms::elements::is_zero;
use subtle::Choice;

/// What a test gives: a `Choice` for one value, and a bit for each of many.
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

/// 1, a, a², and so on. Each is computed when it is asked for, and not one step ahead.
#[inline]
pub(crate) fn powers<T: Copy + core::ops::Mul<Output = T>>(
    one: T,
    a: T,
) -> impl Iterator<Item = T> {
    let mut last = None;
    core::iter::repeat_with(move || *last.insert(last.map_or(one, |power| power * a)))
}

/// The operations that every form derives in the same way from its others. A type whose operands
/// may belong to different fields gives `Result` as its `$outcome`, with `?` and `Ok`.
macro_rules! derived_methods {
    (zero: $zero:literal, trace: $trace:literal, divide -> $outcome:ty $(, $try:tt $ok:ident)?) => {
        /// The square root, which is unique.
        #[inline]
        #[must_use]
        pub fn sqrt(&self) -> Self {
            self.frobenius(self.field_degree() - 1)
        }

        #[doc = concat!("The inverse, or none if ", $zero, ".")]
        #[inline]
        pub fn invert(&self) -> subtle::CtOption<Self> {
            use $crate::algorithms::methods::Mask;
            subtle::CtOption::new(self.invert_or_zero(), self.is_zero().is_clear())
        }

        /// The quotient, or none if `divisor` has no [inverse](Self::invert).
        #[inline]
        pub fn divide(&self, divisor: &Self) -> $outcome {
            use $crate::algorithms::methods::Mask;
            let quotient = self.times(&divisor.invert_or_zero())$($try)?;
            $($ok)?(subtle::CtOption::new(quotient, divisor.is_zero().is_clear()))
        }

        #[doc = concat!("The z with z² + z = `self` and coordinate 0 clear, or none if ", $trace, ".")]
        /// The other solution is z + 1. If a `basis` step makes one lack coordinate 0, it is the lowest coordinate
        /// of one that is clear.
        #[inline]
        pub fn solve(&self) -> subtle::CtOption<Self> {
            use $crate::algorithms::methods::Mask;
            subtle::CtOption::new(self.solve_or_zero(), self.trace().is_clear())
        }
    };
}
pub(crate) use derived_methods;

/// The operations on one value, for a type with `elements`, `packed` and `computed`.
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
            self.computed(
                #[inline(always)]
                |out| self.elements().square(self.packed(), out),
            )
        }

        /// The power 2ᵏ. The count `k` is public.
        #[inline]
        #[must_use]
        pub fn frobenius(&self, k: usize) -> Self {
            self.computed(|out| self.elements().frobenius_power(self.packed(), k, out))
        }

        /// The power by an exponent of little-endian words, of which only the number is public.
        /// 0⁰ is 1. Each word costs 128 operations: for a public exponent, see
        /// [`pow_vartime`](Self::pow_vartime).
        #[must_use]
        pub fn pow(&self, exponent: &[u64]) -> Self {
            self.computed(|out| self.elements().pow(self.packed(), exponent, out))
        }

        /// The power by a public exponent of little-endian words. Its time depends on the exponent,
        /// but not on `self`. 0⁰ is 1.
        #[inline]
        #[must_use]
        pub fn pow_vartime<Exponent: AsRef<[u64]>>(&self, exponent: Exponent) -> Self {
            self.computed(|out| {
                self.elements()
                    .pow_vartime(self.packed(), exponent.as_ref(), out)
            })
        }

        /// The inverse, or zero for zero.
        #[inline]
        #[must_use]
        pub fn invert_or_zero(&self) -> Self {
            self.computed(|out| self.elements().invert_or_zero(self.packed(), out))
        }

        /// The trace over GF(2).
        #[inline]
        pub fn trace(&self) -> subtle::Choice {
            self.elements().trace(self.packed())
        }

        /// Like [`solve`](Self::solve), but zero if the trace is 1.
        #[inline]
        #[must_use]
        pub fn solve_or_zero(&self) -> Self {
            self.computed(|out| self.elements().solve_or_zero(self.packed(), out))
        }

        /// Whether this is zero.
        #[inline]
        pub fn is_zero(&self) -> subtle::Choice {
            $crate::algorithms::elements::is_zero(self.packed())
        }
    };
}
pub(crate) use single_methods;
