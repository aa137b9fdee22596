//! The constructors of each kind of slice.

use super::Slices;
use crate::layouts::Packing;
use crate::{BinaryField, Order};
#[cfg(feature = "std")]
use crate::{Element, Error, Field};
use core::marker::PhantomData;

impl<F: BinaryField, U> Slices<F, U> {
    const fn packed(of_bytes: Packing) -> Self {
        Self {
            zero: F::ZERO,
            of_bytes,
            unit: PhantomData,
        }
    }
}

impl<F: BinaryField> Slices<F, F> {
    /// The kernels on `&[F]`.
    pub const fn of_elements() -> Self {
        Self::packed(Packing::Words)
    }
}

impl<F: BinaryField> Slices<F, u8> {
    /// The kernels on bytes that hold elements of `F` in this order.
    pub const fn of_bytes(order: Order) -> Self {
        Self::packed(Packing::Bytes(order))
    }

    /// The kernels on bytes that each hold two elements, the first in the low four bits, as in UOV and MAYO. For an odd
    /// number of elements, add a zero. A degree above 4 is a compile error.
    ///
    /// ```
    /// ext_basis::field!(Gf16 = "poly:0x13");
    /// let mut values = [0x21, 0x08];
    /// ext_basis::Slices::of_nibbles().scale_assign(&mut values, &Gf16::GENERATOR)?;
    /// assert_eq!(values, [0x42, 0x03]);
    /// # Ok::<(), ext_basis::Error>(())
    /// ```
    pub const fn of_nibbles() -> Self {
        const { assert!(F::DEGREE <= 4, "a nibble holds no element beyond degree 4") };
        Self::packed(Packing::Nibbles)
    }
}

impl<F: BinaryField> Slices<F, u16> {
    /// The kernels on integers that each hold an element, with coordinate i in bit i. A degree above 16 is a compile error.
    ///
    /// ```
    /// ext_basis::field!(Gf4096 = "poly:12,3,0");
    /// let mut values: [u16; 2] = [0x001, 0x800];
    /// ext_basis::Slices::of_u16().scale_assign(&mut values, &Gf4096::GENERATOR)?;
    /// assert_eq!(values, [0x002, 0x009]);
    /// # Ok::<(), ext_basis::Error>(())
    /// ```
    pub const fn of_u16() -> Self {
        const { assert!(F::DEGREE <= 16, "a `u16` holds no element beyond degree 16") };
        Self::packed(Packing::U16)
    }
}

impl<F: BinaryField> Slices<F, u32> {
    /// The kernels on integers that each hold an element, with coordinate i in bit i. A degree above 32 is a compile error.
    pub const fn of_u32() -> Self {
        const { assert!(F::DEGREE <= 32, "a `u32` holds no element beyond degree 32") };
        Self::packed(Packing::U32)
    }
}

#[cfg(feature = "std")]
impl<U> Slices<Element, U> {
    /// The same kernels on the bytes of these slices, which must keep the alignment of `U`. It is for the C library.
    #[doc(hidden)]
    pub fn on_bytes(self) -> Slices<Element, u8> {
        Slices {
            zero: self.zero,
            of_bytes: self.of_bytes,
            unit: PhantomData,
        }
    }
}

#[cfg(feature = "std")]
impl Field {
    /// The kernels on bytes that hold elements of this field in this order.
    pub fn byte_slices(&self, order: Order) -> Slices<Element, u8> {
        self.slices(Packing::Bytes(order))
    }

    /// The kernels on words that hold elements of this field, ⌈m/64⌉ for each.
    pub fn word_slices(&self) -> Slices<Element, u64> {
        self.slices(Packing::Words)
    }

    /// The kernels on bytes that each hold two elements, as for [`Slices::of_nibbles`].
    ///
    /// # Errors
    /// If the degree is above 4.
    pub fn nibble_slices(&self) -> Result<Slices<Element, u8>, Error> {
        self.check_fits(4).map(|()| self.slices(Packing::Nibbles))
    }

    /// The kernels on integers that each hold an element, with coordinate i in bit i.
    ///
    /// # Errors
    /// If the degree is above 16.
    pub fn u16_slices(&self) -> Result<Slices<Element, u16>, Error> {
        self.check_fits(16).map(|()| self.slices(Packing::U16))
    }

    /// The kernels on integers that each hold an element, with coordinate i in bit i.
    ///
    /// # Errors
    /// If the degree is above 32.
    pub fn u32_slices(&self) -> Result<Slices<Element, u32>, Error> {
        self.check_fits(32).map(|()| self.slices(Packing::U32))
    }

    fn check_fits(&self, bits: usize) -> Result<(), Error> {
        match self.degree() {
            degree if degree > bits => Err(Error::TooWide { degree, bits }),
            _ => Ok(()),
        }
    }

    fn slices<U>(&self, of_bytes: Packing) -> Slices<Element, U> {
        // Build the tables now, so that no operation has to.
        self.named().slices();
        Slices {
            zero: self.zero(),
            of_bytes,
            unit: PhantomData,
        }
    }
}
