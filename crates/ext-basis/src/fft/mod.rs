//! The additive FFT: [`AdditiveFft`].

mod chunks;
mod network;
mod planes;
mod rows;
mod twiddles;

use crate::algorithms::Direction;
use crate::bulk::{Form, ValuesMut};
use crate::field::element::kernel_on_bytes;
use crate::layouts::LayoutKind;
use crate::slices::Scaling;
use crate::{Error, Field, FieldElement, Slices, Unit};
use alloc::boxed::Box;
use core::fmt;
use gf2_core::plan::TwoLayersKernel;
use once_cell::race::OnceBox;
use twiddles::Subspaces;

/// The additive FFT of Lin, Chung and Han for one field and one size n = 2ᵏ, in (n/2)·k products.
///
/// Let ω(i) be the element whose coordinates are the bits of the integer i. The *forward* transform takes
/// coefficients c₀, …, cₙ₋₁ to the values of Σ cᵢ·Xᵢ(x) at the points `shift` + ω(0), …, `shift` + ω(n − 1), in
/// that order. The basis is:
///
/// - Wⱼ(x) is the product of x + ω(i) over all i < 2ʲ, divided by its value at ω(2ʲ);
/// - Xᵢ(x) is the product of Wⱼ(x) over the bits j that are set in i. It has degree i.
///
/// Points and basis are the same on every CPU and in every release. The basis does not depend on the size, so
/// zeros at the end of the coefficients change no polynomial. [`Slices::polynomial_to_fft_basis`] takes ordinary
/// coefficients to this basis. Values and the shift are secret.
///
/// ```
/// use ext_basis::{AdditiveFft, Vector};
///
/// ext_basis::field!(F = "poly:0x11b");
/// let fft = AdditiveFft::new(&F::field(), 4)?;
/// // X₀ is 1 and X₁ is x, so this is 7 + x.
/// let mut values = Vector::from_elements(&[7, 1, 0, 0].map(F::from))?;
/// fft.forward(&mut values, &F::from(0x10))?;
/// assert_eq!(values.to_elements(), [0x17, 0x16, 0x15, 0x14].map(F::from));
/// # Ok::<(), ext_basis::Error>(())
/// ```
///
/// # Errors
/// A transform refuses values or a shift of another field, and a wrong length. It then changes nothing.
#[derive(Clone)]
#[doc(alias("ntt", "NTT", "lch", "novel_basis"))]
pub struct AdditiveFft<#[cfg(feature = "std")] E = crate::Element, #[cfg(not(feature = "std"))] E> {
    subspaces: Subspaces,
    layouts: [OnceBox<chunks::LayoutFactors>; LayoutKind::COUNT],
    zero: E,
}

impl<E: FieldElement> AdditiveFft<E> {
    /// Prepares transforms of `size` points.
    ///
    /// For 2ᵏ points its tables take up to 8 KiB, plus k·(k + 1) elements of ⌈m/64⌉ words. The first transform of a
    /// container in each layout adds tables for that layout: up to 64 KiB, plus 700 bytes for each bit of the
    /// degree. For a [`Sliced`](crate::Sliced) of 1024 values of `ghash` those are 121 KiB. Rows add none.
    ///
    /// # Errors
    /// If the size is no power of two, the field has fewer elements, or `E` cannot hold them.
    pub fn new(field: &Field, size: usize) -> Result<Self, Error> {
        let zero = E::zero_in(field)?;
        if !size.is_power_of_two() || size.ilog2() as usize > field.degree() {
            return Err(Error::TransformSize {
                size,
                degree: field.degree(),
            });
        }
        let invert = |a: &[u64], out: &mut [u64]| zero.write_inverse(a, out);
        let subspaces = Subspaces::new(
            field,
            size.ilog2() as usize,
            &zero.single_products(),
            &invert,
        );
        Ok(Self {
            subspaces,
            layouts: Default::default(),
            zero,
        })
    }

    /// The field of the values.
    pub fn field(&self) -> &Field {
        &self.subspaces.field
    }

    /// The number of points.
    pub fn size(&self) -> usize {
        1 << self.subspaces.layers
    }

    /// The point ω(`index`), whose coordinates are the bits of `index`. The cosets `point(size)`,
    /// `point(2 * size)`, … continue the points of the one with no shift.
    ///
    /// # Errors
    /// If the index has bits at or above the degree.
    pub fn point(&self, index: u64) -> Result<E, Error> {
        let mut point = self.zero.clone();
        point.words_mut()[0] = index;
        self.field().codec().check(point.words()).map(|()| point)
    }

    /// Replaces the coefficients in a container or a view by the values on the coset of `shift`.
    pub fn forward<F: Form>(
        &self,
        values: &mut impl ValuesMut<F, E>,
        shift: &E,
    ) -> Result<(), Error> {
        self.transform(values, shift, Direction::Forward)
    }

    /// The inverse of [`forward`](Self::forward).
    pub fn inverse<F: Form>(
        &self,
        values: &mut impl ValuesMut<F, E>,
        shift: &E,
    ) -> Result<(), Error> {
        self.transform(values, shift, Direction::Inverse)
    }

    /// [`forward`](Self::forward) on every column of [`size`](Self::size) equally long rows, which lie end to
    /// end in a slice of the kind `slices`. Row i is coefficient i, and then the values at point i.
    ///
    /// # Errors
    /// Also as for [`Slices`].
    pub fn forward_rows<U: Unit>(
        &self,
        slices: &Slices<E, U>,
        rows: &mut [U],
        shift: &E,
    ) -> Result<(), Error> {
        self.transform_rows(slices, rows, shift, Direction::Forward)
    }

    /// The inverse of [`forward_rows`](Self::forward_rows).
    pub fn inverse_rows<U: Unit>(
        &self,
        slices: &Slices<E, U>,
        rows: &mut [U],
        shift: &E,
    ) -> Result<(), Error> {
        self.transform_rows(slices, rows, shift, Direction::Inverse)
    }

    fn transform<F: Form>(
        &self,
        values: &mut impl ValuesMut<F, E>,
        shift: &E,
        direction: Direction,
    ) -> Result<(), Error> {
        let span = values.span_mut();
        self.field()
            .check_same(span.field)
            .and(shift.check_in(self.field()))?;
        Error::check_length(self.size(), span.len)?;
        let at_shift = self
            .subspaces
            .at(&self.zero.single_products(), shift.words());
        let factors = self.layouts[span.kind as usize]
            .get_or_init(|| Box::new(chunks::LayoutFactors::new(&span.engine(), &self.subspaces)));
        span.update_all_lanes(|engine, chunks| {
            factors.transform(engine, &at_shift, direction, chunks)
        });
        Ok(())
    }

    fn transform_rows<U: Unit>(
        &self,
        slices: &Slices<E, U>,
        rows: &mut [U],
        shift: &E,
        direction: Direction,
    ) -> Result<(), Error> {
        slices
            .zero()
            .check_in(self.field())
            .and(shift.check_in(self.field()))?;
        Error::check_multiple(rows.len(), self.size().saturating_mul(slices.units()))?;
        let (rows, scaling) = (slices.updated(rows)?, slices.scaling());
        let transform = rows::Transform {
            subspaces: &self.subspaces,
            at_shift: self
                .subspaces
                .at(&self.zero.single_products(), shift.words()),
            direction,
            two_layers: kernel_on_bytes!(TwoLayersKernel::new, self.zero, E),
        };
        match scaling {
            // The constant keeps a short `field!` type, whose factors are maps, from compiling the kernels of limbs.
            Scaling::Multiplied(kernels)
                if const { !matches!(E::DECLARED_DEGREE, 1..=32) }
                    && let Some(limbs) = self.zero.limbs_without_maps() =>
            {
                transform.in_limbs(kernels, limbs, rows)
            }
            _ => transform.as_they_lie(scaling, rows),
        }
        Ok(())
    }
}

impl<E: FieldElement> fmt::Debug for AdditiveFft<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AdditiveFft")
            .field("field", self.field())
            .field("size", &self.size())
            .finish_non_exhaustive()
    }
}
