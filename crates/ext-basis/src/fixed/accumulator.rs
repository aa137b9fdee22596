//! Sums of products that are reduced once.

use super::spec::{HasSpec, Spec, WordArray};
use super::{BinaryField, Scalar};
use core::{fmt, ops::AddAssign};
use gf2_core::{plan::Operation, xor_assign};

type UnreducedOf<F> = <<F as HasSpec>::Spec as Spec>::UnreducedWords;

/// A sum of products of [`Scalar`]s that defers the reduction: it reduces once, when the [`total`](Self::total) is
/// read. It holds any number of terms, and takes constant time.
///
/// ```
/// use ext_basis::{Accumulator, Scalar};
///
/// ext_basis::field!(F = "poly:128,7,2,1,0");
/// let (a, b) = (Scalar::<F>::GENERATOR, Scalar::new(&F::from(u128::MAX)));
/// let mut sum = Accumulator::ZERO;
/// sum.add_product(&a, &b);
/// sum.add_product(&b, &b);
/// sum += a;
/// assert_eq!(sum.total(), a * b + b * b + a);
/// ```
#[doc(alias("lazy_reduction", "unreduced"))]
#[derive(Clone, Copy)]
pub struct Accumulator<F: BinaryField>(UnreducedOf<F>);

impl<F: BinaryField> Accumulator<F> {
    /// The empty sum.
    pub const ZERO: Self = Self(WordArray::ZERO);

    /// Adds `a * b`.
    #[inline(always)]
    pub fn add_product(&mut self, a: &Scalar<F>, b: &Scalar<F>) {
        let mut product = Self::ZERO;
        <F::Spec as Spec>::UnreducedProduct::run(a.stored(), b.stored(), product.0.as_mut());
        *self += product;
    }

    /// The sum so far, reduced.
    #[inline]
    pub fn total(&self) -> Scalar<F> {
        let mut total = Scalar::ZERO;
        <F::Spec as Spec>::Remainder::run(self.0.as_ref(), self.0.as_ref(), total.stored_mut());
        total
    }
}

impl<F: BinaryField> Default for Accumulator<F> {
    fn default() -> Self {
        Self::ZERO
    }
}

impl<F: BinaryField> AddAssign for Accumulator<F> {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        xor_assign(self.0.as_mut(), other.0.as_ref());
    }
}

impl<F: BinaryField> AddAssign<Scalar<F>> for Accumulator<F> {
    #[inline]
    fn add_assign(&mut self, term: Scalar<F>) {
        xor_assign(self.0.as_mut(), term.stored());
    }
}

impl<F: BinaryField> fmt::Debug for Accumulator<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Accumulator").field(&self.total()).finish()
    }
}
