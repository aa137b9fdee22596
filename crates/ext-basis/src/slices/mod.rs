//! Kernels on the caller's own memory: [`Slices`].

mod convert;
mod elements;
mod kernels;
mod kinds;
mod linear;
mod matrix;
mod polynomials;
mod prepared;
#[cfg(feature = "alloc")]
mod prepared_matrix;
mod scaling;
mod unit;

#[cfg(feature = "alloc")]
pub use prepared_matrix::PreparedMatrix;
#[cfg(feature = "alloc")]
pub(crate) use {convert::map_slices, kernels::Kernels, scaling::Matrices, scaling::Scaling};
pub use {
    linear::matrix_scratch_words, polynomials::polynomial_scratch_words, prepared::Prepared,
    unit::Unit,
};

use crate::field::element::kernel_on_bytes;
use crate::layouts::{Format, Packing, Shape};
use crate::{Error, FieldElement, Order};
use core::{fmt, marker::PhantomData};
use gf2_core::plan::{self, UpdateKernel};
use kernels::Factors;

/// Arithmetic in place on slices of `U` that hold elements `E`, with no heap.
///
/// | slices of | from | an element is |
/// |---|---|---|
/// | a [`field!`](crate::field) type | [`Slices::of_elements`] | one value |
/// | `u8`, at any alignment | [`Slices::of_bytes`], `Field::byte_slices` | ⌈m/8⌉ bytes in a named [`Order`] |
/// | `u8`, up to degree 4 | [`Slices::of_nibbles`], `Field::nibble_slices` | half a byte, the low half first |
/// | `u16`, `u32` | [`Slices::of_u16`], [`Slices::of_u32`], `Field::u16_slices`, `Field::u32_slices` | one integer |
/// | `u64` | `Field::word_slices` | ⌈m/64⌉ little-endian words |
///
/// Everything but a `_vartime` method takes constant time, factors and coefficients too; lengths are public.
/// An optimised call needs up to
/// about 50 KiB of stack. Only an `Element` beyond degree 576 has memory of its own, so in such a field a method
/// that gives back an element or a [`Prepared`] allocates that.
///
/// ```
/// use ext_basis::{Order, Slices};
///
/// ext_basis::field!(Gf256 = "poly:0x11d");
/// let bytes = Slices::<Gf256, u8>::of_bytes(Order::Native);
/// let mut parity = [1, 1, 1];
/// bytes.add_scaled(&mut parity, &Gf256::from(2), &[1, 2, 0x80])?;
/// assert_eq!(parity, [3, 5, 0x1c]);
/// # Ok::<(), ext_basis::Error>(())
/// ```
///
/// # Errors
/// Every method refuses slices of different lengths, a slice that ends within an element, bits at or above
/// the degree in any element that it reads, and an element of another field. It then writes nothing.
#[derive(Clone, Copy)]
#[doc(alias("axpy", "region", "buffer", "erasure", "reed_solomon"))]
pub struct Slices<E, U = E> {
    zero: E,
    /// How the elements lie in the slices' bytes. Only `u8` has more than one packing.
    of_bytes: Packing,
    unit: PhantomData<fn(&mut [U])>,
}

impl<E: FieldElement, U: Unit> Slices<E, U> {
    /// For a `field!` type, the optimiser can tell all but the order of bytes from the types.
    #[inline(always)]
    fn shape(&self) -> Shape {
        let of_bytes = match self.of_bytes {
            packing if E::DECLARED_DEGREE == 0 => packing,
            Packing::Bytes(order) => Packing::Bytes(order),
            _ if E::DECLARED_DEGREE <= 4 => Packing::Nibbles,
            _ => Packing::Bytes(Order::Native),
        };
        let packing = U::PACKING.unwrap_or(of_bytes);
        Shape {
            codec: self.zero.codec(),
            packing,
        }
    }

    #[inline(always)]
    pub(crate) fn format(&self) -> Format {
        Format {
            backend: self.zero.backend_of(),
            shape: self.shape(),
        }
    }

    #[inline]
    pub(crate) fn kernels(&self) -> kernels::Kernels<'_> {
        kernels::Kernels {
            format: self.format(),
            layouts: self.zero.tile_layouts(),
            elements: &self.zero,
        }
    }

    /// The kernel for linear maps into this field, if its elements are short enough for one.
    #[inline]
    pub(crate) fn update_kernel(&self) -> Option<UpdateKernel> {
        kernel_on_bytes!(UpdateKernel::new, self.zero, E)
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn zero(&self) -> &E {
        &self.zero
    }

    /// The fewest units that hold whole elements.
    #[inline]
    pub(crate) fn units(&self) -> usize {
        self.shape().size() / size_of::<U>()
    }

    /// The elements in a slice of `len` units.
    #[inline]
    pub(crate) fn count(&self, len: usize) -> Result<usize, Error> {
        Ok(Error::check_multiple(len, self.units())? * self.shape().elements_per_size())
    }

    /// The units in a slice of `count` elements.
    #[inline]
    pub(crate) fn len_of(&self, count: usize) -> Result<usize, Error> {
        Ok(
            Error::check_multiple(count, self.shape().elements_per_size())?
                .saturating_mul(self.units()),
        )
    }

    /// The bytes of a slice that will be read. It must be `len` long, and hold only whole and valid elements.
    #[inline]
    pub(crate) fn input<'a>(&self, values: &'a [U], len: usize) -> Result<&'a [u8], Error> {
        Error::check_length(len, values.len())?;
        Error::check_multiple(len, self.units())?;
        if U::MAY_HAVE_EXCESS {
            self.shape().check(U::bytes(values))?;
        }
        Ok(U::bytes(values))
    }

    /// The bytes of a slice that will be read and written. It must hold only whole and valid elements.
    #[inline]
    pub(crate) fn updated<'a>(&self, values: &'a mut [U]) -> Result<&'a mut [u8], Error> {
        self.input(values, values.len())?;
        Ok(U::bytes_mut(values))
    }

    /// [`updated`](Self::updated) for a slice that will be rewritten as one of the kind `to`, with as many elements.
    #[inline]
    pub(crate) fn converted<'a>(
        &self,
        values: &'a mut [U],
        to: &Slices<impl FieldElement, U>,
    ) -> Result<&'a mut [u8], Error> {
        Error::check_length(to.len_of(self.count(values.len())?)?, values.len())?;
        self.updated(values)
    }

    /// `sums[i] += addends[i]`.
    pub fn add_assign(&self, sums: &mut [U], addends: &[U]) -> Result<(), Error> {
        let addends = self.input(addends, sums.len())?;
        plan::add_bytes(self.format().backend, self.updated(sums)?, addends);
        Ok(())
    }

    /// `values[i] *= factors[i]`.
    pub fn mul_assign(&self, values: &mut [U], factors: &[U]) -> Result<(), Error> {
        let factors = self.input(factors, values.len())?;
        self.kernels()
            .multiply(self.updated(values)?, Factors::Each(None, factors));
        Ok(())
    }

    /// `out[i] = a[i] * b[i]`.
    pub fn assign_product(&self, out: &mut [U], a: &[U], b: &[U]) -> Result<(), Error> {
        let factors = Factors::Each(Some(self.input(a, out.len())?), self.input(b, out.len())?);
        self.kernels().multiply(U::bytes_mut(out), factors);
        Ok(())
    }

    /// `values[i] *= factor`.
    #[inline]
    pub fn scale_assign(&self, values: &mut [U], factor: &E) -> Result<(), Error> {
        self.zero.check_same_field(factor)?;
        self.by_factor(self.updated(values)?, (factor, None), None);
        Ok(())
    }

    /// `sums[i] += factor * values[i]`.
    #[doc(alias("axpy", "mul_add", "fma"))]
    #[inline]
    pub fn add_scaled(&self, sums: &mut [U], factor: &E, values: &[U]) -> Result<(), Error> {
        self.zero.check_same_field(factor)?;
        let values = self.input(values, sums.len())?;
        self.by_factor(self.updated(sums)?, (factor, None), Some(values));
        Ok(())
    }

    /// The sum of the products `a[i] * b[i]`.
    #[doc(alias("dot", "dot_product"))]
    pub fn inner_product(&self, a: &[U], b: &[U]) -> Result<E, Error> {
        let mut sum = self.zero.clone();
        self.kernels().inner_product(
            self.input(a, a.len())?,
            self.input(b, a.len())?,
            sum.words_mut(),
        );
        Ok(sum)
    }

    /// The sum of the values whose bits are set in `bits`: value i has bit `i % 64` of word `i / 64`. The bits
    /// are secret too.
    ///
    /// # Errors
    /// Also unless there are just enough words for the values.
    pub fn inner_product_bits(&self, values: &[U], bits: &[u64]) -> Result<E, Error> {
        let (mut sum, bytes) = (self.zero.clone(), self.input(values, values.len())?);
        Error::check_length(self.count(values.len())?.div_ceil(64), bits.len())?;
        kernels::masked_sum(self.format(), bytes, bits, sum.words_mut());
        Ok(sum)
    }

    /// Inverts the values together, for about three products each. Zeros stay zero.
    #[doc(alias("batch_invert", "batch_inverse"))]
    pub fn invert_or_zero_assign(&self, values: &mut [U]) -> Result<(), Error> {
        self.kernels()
            .invert(self.updated(values)?, &|values, scratch| {
                elements::invert_elements(&self.zero, values, scratch)
            });
        Ok(())
    }
}

impl<E: FieldElement, U> fmt::Debug for Slices<E, U> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let order = match self.of_bytes {
            Packing::Bytes(order) => Some(order),
            _ => None,
        };
        f.debug_struct("Slices")
            .field("degree", &self.zero.codec().degree)
            .field("order", &order)
            .finish_non_exhaustive()
    }
}
