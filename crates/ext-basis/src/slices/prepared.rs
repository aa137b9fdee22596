//! A factor that is prepared once for many slices.

use super::{Slices, Unit, scaling::Matrices};
use crate::{Error, FieldElement};
use core::fmt;

/// A factor that is ready to multiply slices, from [`Slices::prepare`]. It is as secret as the factor.
///
/// Up to degree 32 it holds the factor's matrices, which spares each call from a few nanoseconds to some tens.
///
/// # Errors
/// As for [`Slices`].
#[derive(Clone, Copy)]
pub struct Prepared<E, U = E> {
    slices: Slices<E, U>,
    factor: E,
    matrices: Matrices,
}

impl<E: FieldElement, U: Unit> Slices<E, U> {
    /// Prepares `factor` for slices of this kind.
    pub fn prepare(&self, factor: &E) -> Result<Prepared<E, U>, Error> {
        self.zero.check_same_field(factor)?;
        let mut matrices = Matrices::default();
        self.scaling().prepare(factor.words(), &mut matrices);
        Ok(Prepared {
            slices: self.clone(),
            factor: factor.clone(),
            matrices,
        })
    }
}

impl<E: FieldElement, U: Unit> Prepared<E, U> {
    /// `values[i] *= factor`.
    #[inline]
    pub fn scale_assign(&self, values: &mut [U]) -> Result<(), Error> {
        self.slices.by_factor(
            self.slices.updated(values)?,
            (&self.factor, Some(&self.matrices)),
            None,
        );
        Ok(())
    }

    /// `sums[i] += factor * values[i]`.
    #[inline]
    pub fn add_scaled(&self, sums: &mut [U], values: &[U]) -> Result<(), Error> {
        let values = self.slices.input(values, sums.len())?;
        self.slices.by_factor(
            self.slices.updated(sums)?,
            (&self.factor, Some(&self.matrices)),
            Some(values),
        );
        Ok(())
    }
}

impl<E: FieldElement + fmt::Debug, U> fmt::Debug for Prepared<E, U> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Prepared").field(&self.factor).finish()
    }
}

#[cfg(feature = "zeroize")]
impl<E: FieldElement, U> zeroize::Zeroize for Prepared<E, U> {
    fn zeroize(&mut self) {
        self.factor.words_mut().zeroize();
        self.matrices.zeroize();
    }
}
