//! Traits of other crates, each behind its feature.

#[cfg(any(feature = "rand_core", feature = "zeroize", feature = "serde"))]
use super::{Gf, Spec};

#[cfg(feature = "rand_core")]
impl<S: Spec, const WORDS: usize> Gf<S, WORDS> {
    /// A uniformly random element.
    pub fn random<R: rand_core::Rng + ?Sized>(rng: &mut R) -> Self {
        let Ok(value) = Self::try_random(rng);
        value
    }

    /// A uniformly random element.
    ///
    /// # Errors
    /// If the generator fails.
    pub fn try_random<R: rand_core::TryRng + ?Sized>(rng: &mut R) -> Result<Self, R::Error> {
        let mut value = Self::ZERO;
        Self::CODEC.randomise(rng, &mut value.words).map(|()| value)
    }
}

#[cfg(feature = "ff")]
impl<S: Spec, const WORDS: usize> ff::Field for Gf<S, WORDS> {
    const ZERO: Self = Self::ZERO;
    const ONE: Self = Self::ONE;

    fn try_random<R: rand_core::TryRng + ?Sized>(rng: &mut R) -> Result<Self, R::Error> {
        Self::try_random(rng)
    }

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
        (
            numerator.is_zero() | !divisor.is_zero(),
            (numerator * divisor.invert_or_zero()).sqrt(),
        )
    }
}

#[cfg(feature = "zeroize")]
impl<S: Spec, const WORDS: usize> zeroize::DefaultIsZeroes for Gf<S, WORDS> {}

#[cfg(feature = "zeroize")]
impl<F: super::BinaryField> zeroize::DefaultIsZeroes for super::Batch<F> {}

#[cfg(feature = "serde")]
impl<S: Spec, const WORDS: usize> serde::Serialize for Gf<S, WORDS> {
    fn serialize<To: serde::Serializer>(&self, serializer: To) -> Result<To::Ok, To::Error> {
        Self::CODEC.serialize(&self.words, serializer)
    }
}

#[cfg(feature = "serde")]
impl<'de, S: Spec, const WORDS: usize> serde::Deserialize<'de> for Gf<S, WORDS> {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut value = Self::ZERO;
        Self::CODEC
            .deserialize(&mut value.words, deserializer)
            .map(|()| value)
    }
}
