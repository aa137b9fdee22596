//! One trait over the forms of a compile-time field.

use super::element::{elements_of, mul_generator};
use super::{Batch, BinaryField, Scalar};
use crate::Block;
use core::fmt::Debug;
use core::iter::{Product, Sum};
use core::ops::{Add, AddAssign, Div, Mul, MulAssign, Neg, Sub, SubAssign};
use subtle::{Choice, ConditionallySelectable, ConstantTimeEq, CtOption};

/// Keeps other crates from implementing [`Arithmetic`], so that it can gain methods.
pub trait IsForm {}

/// Defines [`Arithmetic`] with the listed methods, and `inherent_methods!`, which forwards those to a form's own.
macro_rules! arithmetic {
    ($($(#[$doc:meta])* fn $name:ident(&$this:ident $(, $argument:ident: $type:ty)*) -> $result:ty;)*) => {
        /// Arithmetic on any form of a [`field!`](crate::field) type `F`: `F` itself, a [`Scalar<F>`], or a
        /// [`Batch<F>`]. An algorithm that is written over this trait runs on all three.
        ///
        /// A value has one or more *lanes*, each an element of `F`, and operations work lane by lane.
        ///
        /// ```
        /// use ext_basis::{Arithmetic, Batch, Scalar};
        ///
        /// /// x³ + 1/x, or one for zero.
        /// fn mix<T: Arithmetic>(x: T) -> T {
        ///     (x.square() * x + x.invert_or_zero()).select(&T::ONE, x.is_zero())
        /// }
        ///
        /// ext_basis::field!(F = "gnb:14:2/kummer");
        /// let x = F::from(0x2a_u8);
        /// assert_eq!(mix(Scalar::new(&x)).to_element(), mix(x));
        /// assert_eq!(mix(Batch::splat(&x)).get(511), Some(mix(x)));
        /// ```
        pub trait Arithmetic:
            IsForm + Copy + Default + Eq + Debug + Send + Sync + 'static
            + ConstantTimeEq + ConditionallySelectable + Neg<Output = Self> + Div<Output = CtOption<Self>>
            + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + AddAssign + SubAssign + MulAssign + Sum + Product
            + for<'a> Add<&'a Self, Output = Self> + for<'a> Sub<&'a Self, Output = Self> + for<'a> Mul<&'a Self, Output = Self>
            + for<'a> AddAssign<&'a Self> + for<'a> SubAssign<&'a Self> + for<'a> MulAssign<&'a Self>
            + for<'a> Sum<&'a Self> + for<'a> Product<&'a Self>
        {
            /// The field.
            type Element: BinaryField;
            /// A secret bit for each lane: a `Choice`, or the mask of a [`Batch`].
            type Mask: Copy;
            /// The number of lanes.
            const LANES: usize;
            /// Zero in every lane.
            const ZERO: Self;
            /// One in every lane.
            const ONE: Self;

            /// `element` in every lane.
            fn splat(element: &Self::Element) -> Self;

            /// The value with `element(i)` in lane i. `element` is called once for each lane, in order.
            fn from_fn(element: impl FnMut(usize) -> Self::Element) -> Self;

            /// The element in one lane, or `None` from [`LANES`](Self::LANES) on.
            fn get(&self, lane: usize) -> Option<Self::Element>;

            /// The mask with `bit(i)` for lane i.
            fn mask_from_fn(bit: impl FnMut(usize) -> Choice) -> Self::Mask;

            /// `other` in the lanes of `mask`, and `self` in the rest.
            #[must_use]
            fn select(&self, other: &Self, mask: Self::Mask) -> Self;

            /// `self` to the power `exponent`, a public integer in little-endian words. The time depends on the
            /// exponent, but not on `self`. 0⁰ is 1.
            #[must_use]
            fn pow_vartime<Exponent: AsRef<[u64]>>(&self, exponent: Exponent) -> Self;

            /// The product by the field's [generator](BinaryField::GENERATOR). For an element in a polynomial basis it
            /// costs only a shift.
            #[inline]
            #[must_use]
            fn mul_generator(&self) -> Self {
                *self * Self::splat(&Self::Element::GENERATOR)
            }

            /// The endless sequence of the powers of `self`: 1, a, a², and so on.
            #[inline]
            fn powers(&self) -> impl Iterator<Item = Self> + use<Self> {
                crate::algorithms::methods::powers(Self::ONE, *self)
            }

            /// A uniformly random element in each lane. From the same generator, every form draws the same elements.
            #[cfg(feature = "rand_core")]
            fn random<R: rand_core::Rng + ?Sized>(rng: &mut R) -> Self {
                Self::from_fn(|_| {
                    let Ok(element) = super::ecosystem::try_random(rng);
                    element
                })
            }

            $($(#[$doc])* fn $name(&$this $(, $argument: $type)*) -> $result;)*
        }

        macro_rules! inherent_methods {
            ($owner:ty) => {$(
                #[inline(always)]
                fn $name(&$this $(, $argument: $type)*) -> $result {
                    <$owner>::$name($this $(, $argument)*)
                }
            )*};
        }
    };
}

/// Defines the trait with the methods of the table of operations, and with those that are listed here.
macro_rules! with_other_methods {
    ($($(#[$doc:meta])* $name:ident($($argument:ident: $type:ty)?), $assign:ident, $unary:ident, $(#[$inline:meta])? $single:ident;)*) => {
        arithmetic! {
            $($(#[$doc])* fn $name(&self $(, $argument: $type)?) -> Self;)*
            /// The square.
            fn square(&self) -> Self;
            /// The square root, which is unique.
            fn sqrt(&self) -> Self;
            /// The inverse, or none if any lane is zero.
            #[doc(alias("inv", "inverse", "reciprocal"))]
            fn invert(&self) -> CtOption<Self>;
            /// The quotient, or none if any lane of `divisor` is zero.
            fn divide(&self, divisor: &Self) -> CtOption<Self>;
            /// The mask of the lanes with trace 1.
            fn trace(&self) -> Self::Mask;
            /// A root z of z² + z = `self`, or none if any lane has trace 1.
            ///
            /// The roots are z and z + 1. Of those, this returns the one with a zero at the lowest set bit of the field's one.
            #[doc(alias("half_trace", "solve_quadratic"))]
            fn solve(&self) -> CtOption<Self>;
            /// The mask of the lanes that are zero.
            fn is_zero(&self) -> Self::Mask;
        }
    };
}
crate::algorithms::table::with_unary_operations!(with_other_methods);

/// The items of [`Arithmetic`] for a form of one lane. `$new` converts from an element, and `$element` to one.
macro_rules! one_lane {
    ($owner:ty, $new:expr, $element:expr) => {
        type Element = F;
        type Mask = Choice;
        const LANES: usize = 1;
        const ZERO: Self = <$owner>::ZERO;
        const ONE: Self = <$owner>::ONE;

        #[inline]
        fn splat(element: &F) -> Self {
            $new(element)
        }

        #[inline]
        fn from_fn(mut element: impl FnMut(usize) -> F) -> Self {
            $new(&element(0))
        }

        #[inline]
        fn get(&self, lane: usize) -> Option<F> {
            (lane == 0).then(|| $element(self))
        }

        #[inline]
        fn mask_from_fn(mut bit: impl FnMut(usize) -> Choice) -> Choice {
            bit(0)
        }

        #[inline]
        fn select(&self, other: &Self, mask: Choice) -> Self {
            <$owner>::select(self, other, mask)
        }

        inherent_methods!($owner);
    };
}

impl<F: BinaryField> IsForm for F {}
impl<F: BinaryField> IsForm for Scalar<F> {}
impl<F: BinaryField> IsForm for Batch<F> {}

impl<F: BinaryField> Arithmetic for F {
    one_lane!(F, F::clone, F::clone);

    #[inline(always)]
    fn mul_generator(&self) -> F {
        mul_generator(self)
    }

    #[inline]
    fn pow_vartime<Exponent: AsRef<[u64]>>(&self, exponent: Exponent) -> F {
        let mut power = *self;
        elements_of::<F>().pow_vartime(self.words(), exponent.as_ref(), power.words_mut());
        power
    }
}

impl<F: BinaryField> Arithmetic for Scalar<F> {
    one_lane!(Scalar<F>, Scalar::new, Scalar::to_element);

    #[inline]
    fn mul_generator(&self) -> Self {
        self * Self::GENERATOR
    }

    #[inline]
    fn pow_vartime<Exponent: AsRef<[u64]>>(&self, exponent: Exponent) -> Self {
        Self::pow_vartime(self, exponent)
    }
}

impl<F: BinaryField> Arithmetic for Batch<F> {
    type Element = F;
    type Mask = [u64; 8];
    const LANES: usize = Self::LANES;
    const ZERO: Self = Self::ZERO;
    const ONE: Self = Self::ONE;

    fn splat(element: &F) -> Self {
        Self::splat(element)
    }

    fn from_fn(element: impl FnMut(usize) -> F) -> Self {
        Self::new(&core::array::from_fn::<_, { Block::BITS }, _>(element))
            .expect("a batch has so many lanes")
    }

    fn get(&self, lane: usize) -> Option<F> {
        Self::get(self, lane)
    }

    fn mask_from_fn(mut bit: impl FnMut(usize) -> Choice) -> [u64; 8] {
        core::array::from_fn(|word| {
            (0..64).fold(0, |mask, i| {
                mask | u64::from(bit(64 * word + i).unwrap_u8()) << i
            })
        })
    }

    fn select(&self, other: &Self, mask: [u64; 8]) -> Self {
        Self::select(self, other, &mask)
    }

    fn pow_vartime<Exponent: AsRef<[u64]>>(&self, exponent: Exponent) -> Self {
        Self::pow_vartime(self, exponent)
    }

    inherent_methods!(Batch<F>);
}
