//! Kernels on the caller's own memory: [`Slices`].

mod convert;
mod elements;
mod kernels;
mod prepared;
mod scaling;
mod unit;

#[cfg(feature = "alloc")]
pub(crate) use {convert::map_slices, kernels::Kernels, scaling::Matrices, scaling::Scaling};
pub use {prepared::Prepared, unit::Unit};

use crate::field::element::kernel_on_bytes;
use crate::layouts::Format;
use crate::{BinaryField, Error, FieldElement, Order};
use core::{fmt, marker::PhantomData};
use gf2_core::plan::{self, CombineKernel, UpdateKernel};
use kernels::Factors;

/// Arithmetic in place on slices of `U` that hold elements `E`, with no heap.
///
/// | slices of | from | an element is |
/// |---|---|---|
/// | a [`field!`](crate::field) type | [`Slices::of_elements`] | one value |
/// | `u8`, at any alignment | [`Slices::of_bytes`], `Field::byte_slices` | ⌈m/8⌉ bytes in a named [`Order`] |
/// | `u64` | `Field::word_slices` | ⌈m/64⌉ little-endian words |
///
/// Everything takes constant time, factors and coefficients too; lengths are public. An optimised call needs up to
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
    order: Option<Order>,
    unit: PhantomData<fn(&mut [U])>,
}

impl<F: BinaryField> Slices<F, F> {
    /// The kernels on `&[F]`.
    pub const fn of_elements() -> Self {
        Self {
            zero: F::ZERO,
            order: None,
            unit: PhantomData,
        }
    }
}

impl<F: BinaryField> Slices<F, u8> {
    /// The kernels on bytes that hold elements of `F` in this order.
    pub const fn of_bytes(order: Order) -> Self {
        Self {
            zero: F::ZERO,
            order: Some(order),
            unit: PhantomData,
        }
    }
}

#[cfg(feature = "std")]
impl crate::Field {
    /// The kernels on bytes that hold elements of this field in this order.
    pub fn byte_slices(&self, order: Order) -> Slices<crate::Element, u8> {
        self.slices(Some(order))
    }

    /// The kernels on words that hold elements of this field, ⌈m/64⌉ for each.
    pub fn word_slices(&self) -> Slices<crate::Element, u64> {
        self.slices(None)
    }

    fn slices<U>(&self, order: Option<Order>) -> Slices<crate::Element, U> {
        // Build the tables now, so that no operation has to.
        self.named().slices();
        Slices {
            zero: self.zero(),
            order,
            unit: PhantomData,
        }
    }
}

impl<E: FieldElement, U: Unit> Slices<E, U> {
    #[inline]
    pub(crate) fn format(&self) -> Format {
        Format {
            backend: self.zero.backend_of(),
            codec: self.zero.codec(),
            order: self.order,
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

    #[inline(always)]
    pub(crate) fn scaling(&self) -> scaling::Scaling<'_> {
        let kernels = kernel_on_bytes!(scaling::mapping_kernels, self.zero, E);
        if let Some((kernels, table)) =
            kernels.and_then(|kernels| Some((kernels, self.zero.factor_table()?)))
        {
            scaling::Scaling::Mapped(scaling::Mapping::new(self.format(), table, kernels))
        } else if const { matches!(E::DECLARED_DEGREE, 1..=32) && cfg!(target_endian = "little") } {
            // This constant branch keeps a short `field!` type from compiling the kernels of the next.
            unreachable!("a field up to degree 32 has the table")
        } else {
            scaling::Scaling::Multiplied(self.kernels())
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

    /// The units in an element.
    #[inline]
    pub(crate) fn units(&self) -> usize {
        self.format().size() / size_of::<U>()
    }

    /// The bytes of a slice that will be read. It must be `len` long, and hold only whole and valid elements.
    #[inline]
    pub(crate) fn input<'a>(&self, values: &'a [U], len: usize) -> Result<&'a [u8], Error> {
        Error::check_length(len, values.len())?;
        Error::check_multiple(len, self.units())?;
        if U::MAY_HAVE_EXCESS {
            self.format().check(U::bytes(values))?;
        }
        Ok(U::bytes(values))
    }

    /// The bytes of a slice that will be read and written. It must hold only whole and valid elements.
    #[inline]
    pub(crate) fn updated<'a>(&self, values: &'a mut [U]) -> Result<&'a mut [u8], Error> {
        self.input(values, values.len())?;
        Ok(U::bytes_mut(values))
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
    pub fn scale_assign(&self, values: &mut [U], factor: &E) -> Result<(), Error> {
        self.zero.check_same_field(factor)?;
        let (scaling, mut matrices) = (self.scaling(), scaling::Matrices::default());
        scaling.scale(
            self.updated(values)?,
            scaling.prepare(factor.words(), &mut matrices),
        );
        Ok(())
    }

    /// `sums[i] += factor * values[i]`.
    #[doc(alias("axpy", "mul_add", "fma"))]
    #[inline]
    pub fn add_scaled(&self, sums: &mut [U], factor: &E, values: &[U]) -> Result<(), Error> {
        self.zero.check_same_field(factor)?;
        let (scaling, mut matrices, values) = (
            self.scaling(),
            scaling::Matrices::default(),
            self.input(values, sums.len())?,
        );
        scaling.add_scaled(
            self.updated(sums)?,
            scaling.prepare(factor.words(), &mut matrices),
            values,
        );
        Ok(())
    }

    /// Multiplies a matrix by `rows`: `out[i][k]` becomes the sum over j of `matrix[i * rows.len() + j] * rows[j][k]`.
    /// This is how an erasure code makes its parity, and it is faster than [`add_scaled`](Self::add_scaled)
    /// for each entry.
    ///
    /// # Errors
    /// Also unless the matrix has `out.len() * rows.len()` entries.
    pub fn assign_matrix_product(
        &self,
        out: &mut [impl AsMut<[U]>],
        matrix: &[E],
        rows: &[impl AsRef<[U]>],
    ) -> Result<(), Error> {
        Error::check_length(out.len().saturating_mul(rows.len()), matrix.len())?;
        matrix
            .iter()
            .try_for_each(|entry| self.zero.check_same_field(entry))?;
        let Some(len) = out.first_mut().map(|row| row.as_mut().len()) else {
            return Ok(());
        };
        Error::check_multiple(len, self.units())?;
        out.iter_mut()
            .try_for_each(|row| Error::check_length(len, row.as_mut().len()))?;
        rows.iter()
            .try_for_each(|row| self.input(row.as_ref(), len).map(drop))?;
        self.scaling().matrix_product(
            kernel_on_bytes!(CombineKernel::new, self.zero, E),
            &mut out.iter_mut().map(|row| U::bytes_mut(row.as_mut())),
            &|i, j| matrix[i * rows.len() + j].words(),
            (rows.len(), &|j| U::bytes(rows[j].as_ref())),
        );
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
        Error::check_length((values.len() / self.units()).div_ceil(64), bits.len())?;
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
        f.debug_struct("Slices")
            .field("degree", &self.zero.codec().degree)
            .field("order", &self.order)
            .finish_non_exhaustive()
    }
}
