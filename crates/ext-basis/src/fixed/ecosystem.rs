//! Traits of other crates, each behind its feature.

/// A uniformly random element, which every form's `random` starts from.
#[cfg(feature = "rand_core")]
pub(super) fn try_random<F: super::BinaryField, R: rand_core::TryRng + ?Sized>(
    rng: &mut R,
) -> Result<F, R::Error> {
    let mut value = F::ZERO;
    super::element::codec_of::<F>()
        .randomise(rng, value.words_mut())
        .map(|()| value)
}

/// Implements other crates' traits for a single value. `$new` converts from an element, and `$element` to one.
macro_rules! single_traits {
    ([$($generics:tt)*] $type:ty, $field:ty, $new:expr, $element:expr) => {
        #[cfg(feature = "rand_core")]
        impl<$($generics)*> $type {
            /// A uniformly random value.
            pub fn random<R: rand_core::Rng + ?Sized>(rng: &mut R) -> Self {
                let Ok(value) = Self::try_random(rng);
                value
            }

            /// A uniformly random value.
            ///
            /// # Errors
            /// If the generator fails.
            pub fn try_random<R: rand_core::TryRng + ?Sized>(rng: &mut R) -> Result<Self, R::Error> {
                try_random::<$field, R>(rng).map(|element| $new(&element))
            }
        }

        #[cfg(feature = "ff")]
        impl<$($generics)*> ff::Field for $type {
            const ZERO: Self = Self::ZERO;
            const ONE: Self = Self::ONE;

            fn try_random<R: rand_core::TryRng + ?Sized>(rng: &mut R) -> Result<Self, R::Error> {
                Self::try_random(rng)
            }

            #[inline]
            fn square(&self) -> Self {
                self.square()
            }

            fn double(&self) -> Self {
                Self::ZERO
            }

            fn invert(&self) -> subtle::CtOption<Self> {
                self.invert()
            }

            fn sqrt(&self) -> subtle::CtOption<Self> {
                subtle::CtOption::new(self.sqrt(), 1.into())
            }

            // Every element is a square, so only a nonzero value over zero fails.
            fn sqrt_ratio(numerator: &Self, divisor: &Self) -> (subtle::Choice, Self) {
                (numerator.is_zero() | !divisor.is_zero(), (numerator * divisor.invert_or_zero()).sqrt())
            }
        }

        #[cfg(feature = "zeroize")]
        impl<$($generics)*> zeroize::DefaultIsZeroes for $type {}

        #[cfg(feature = "serde")]
        impl<$($generics)*> serde::Serialize for $type {
            fn serialize<To: serde::Serializer>(&self, serializer: To) -> Result<To::Ok, To::Error> {
                super::element::codec_of::<$field>().serialize($element(self).as_words(), serializer)
            }
        }

        #[cfg(feature = "serde")]
        impl<'de, $($generics)*> serde::Deserialize<'de> for $type {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let mut element = <$field>::ZERO;
                let words = crate::field::element::Sealed::words_mut(&mut element);
                super::element::codec_of::<$field>().deserialize(words, deserializer)?;
                Ok($new(&element))
            }
        }
    };
}

single_traits!([S: super::Spec, const WORDS: usize] super::Gf<S, WORDS>, Self, Self::clone, Self::clone);
single_traits!([F: super::BinaryField] super::Scalar<F>, F, Self::new, Self::to_element);

#[cfg(feature = "zeroize")]
impl<F: super::BinaryField> zeroize::DefaultIsZeroes for super::Batch<F> {}

#[cfg(feature = "zeroize")]
impl<F: super::BinaryField> zeroize::DefaultIsZeroes for super::Accumulator<F> {}
