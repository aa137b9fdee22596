//! Polynomials in the caller's slices: the public methods, and their checks.

mod coefficients;
mod division;
mod factors;
mod points;
mod product;
mod recurrence;
mod roots;
mod transform;
mod work;

pub use work::polynomial_scratch_words;

use super::{Slices, Unit};
use crate::algorithms::Direction;
use crate::layouts::Packing;
use crate::{Error, FieldElement};
use coefficients::Sources;
use gf2_core::plan;
use subtle::Choice;
use work::Work;

/// # Polynomials
///
/// A polynomial in t is a slice of its coefficients, the constant first. It may end in zeros. Lengths are public.
/// Coefficients, points and degrees are secret, unless a method's name ends in `_vartime`.
///
/// An output needs room for the longest result that its inputs' lengths allow, and whatever it has beyond the result becomes
/// zero. Where the exact number of elements matters, a method takes that number too, since an odd number of nibbles ends in
/// half a byte that is ignored.
///
/// `scratch` needs [`polynomial_scratch_words`] words, for the longest input. What it holds does not matter. Afterwards it
/// holds secrets, which are yours to erase.
///
/// ```
/// use ext_basis::{Order, Slices, polynomial_scratch_words};
///
/// ext_basis::field!(Gf16 = "poly:0x13");
/// let (bytes, mut scratch) = (Slices::<Gf16, u8>::of_bytes(Order::Native), [0; polynomial_scratch_words(4, 3)]);
/// let (mut f, mut values, mut roots) = ([0; 3], [0; 3], [0; 2]);
/// bytes.polynomial_from_roots(&mut f, &[4, 2], 2, &mut scratch)?;
/// assert_eq!(f, [8, 6, 1]); // t² + 6t + 8
/// bytes.polynomial_evaluate(&mut values, &f, &[0, 1, 2], &mut scratch)?;
/// assert_eq!(values, [8, 15, 0]);
/// assert_eq!(bytes.polynomial_roots_vartime(&mut roots, &f, &mut scratch)?, 2);
/// assert_eq!(roots, [2, 4]);
/// # Ok::<(), ext_basis::Error>(())
/// ```
///
/// These methods also refuse an output with too little room, a slice that does not hold the number of elements given with it,
/// and scratch that is too short.
impl<E: FieldElement, U: Unit> Slices<E, U> {
    /// `out = a * b`, which has one coefficient fewer than both together. Long products are subquadratic, and quasi-linear as
    /// long as the field has more elements than they have coefficients.
    #[doc(alias("convolution"))]
    pub fn polynomial_mul(
        &self,
        out: &mut [U],
        a: &[U],
        b: &[U],
        scratch: &mut [u64],
    ) -> Result<(), Error> {
        let ((a, a_len), (b, b_len)) = (self.all(a)?, self.all(b)?);
        let len = if a_len.min(b_len) == 0 {
            0
        } else {
            a_len + b_len - 1
        };
        let out = self.with_room(out, len)?;
        self.with_coefficients(a_len.max(b_len), scratch, |work| work.multiply(out, a, b))
    }

    /// Divides `a` by `divisor`, which has `degree + 1` coefficients. The remainder has `degree` coefficients, and the
    /// quotient the rest of those of `a`.
    ///
    /// Returns whether the divisor has that degree. If its last coefficient is zero, the outputs become zero.
    #[doc(alias("remainder", "modulo", "divmod"))]
    pub fn polynomial_div_rem(
        &self,
        quotient: Option<&mut [U]>,
        remainder: &mut [U],
        a: &[U],
        divisor: &[U],
        degree: usize,
        scratch: &mut [u64],
    ) -> Result<Choice, Error> {
        let ((a, len), divisor) = (
            self.all(a)?,
            self.exactly(divisor, degree.saturating_add(1))?,
        );
        let quotient =
            quotient.map(|quotient| self.with_room(quotient, len.saturating_sub(degree)));
        let outputs = (quotient.transpose()?, self.with_room(remainder, degree)?);
        self.with_coefficients(len.max(degree + 1), scratch, |work| {
            work.divide(outputs, a, (divisor, degree))
        })
    }

    /// Sets `out` to the derivative of `a`, which has one coefficient fewer.
    pub fn polynomial_derivative(&self, out: &mut [U], a: &[U]) -> Result<(), Error> {
        let (a, len) = self.all(a)?;
        let (out, shape) = (self.with_room(out, len.saturating_sub(1))?, self.shape());
        match shape.packing {
            Packing::Nibbles => plan::differentiate_nibbles(a, out),
            _ => plan::differentiate(shape.size(), a, out),
        }
        Ok(())
    }

    /// Sets `out` to the product of t + r over the `count` roots r, which has `count + 1` coefficients.
    #[doc(alias("vanishing", "generator_polynomial"))]
    pub fn polynomial_from_roots(
        &self,
        out: &mut [U],
        roots: &[U],
        count: usize,
        scratch: &mut [u64],
    ) -> Result<(), Error> {
        let roots = self.exactly(roots, count)?;
        let out = self.with_room(out, count + 1)?;
        self.with_coefficients(count, scratch, |work| work.multiply_out(out, roots, count))
    }

    /// Sets `out` to the values of `a` at `points`. With many of both, the time is that of log n products.
    #[doc(alias("horner", "multipoint", "syndromes"))]
    pub fn polynomial_evaluate(
        &self,
        out: &mut [U],
        a: &[U],
        points: &[U],
        scratch: &mut [u64],
    ) -> Result<(), Error> {
        let ((a, len), (points, count)) = (self.all(a)?, self.all(points)?);
        let out = self.with_room(out, count)?;
        self.with_coefficients(len.max(count), scratch, |work| {
            work.evaluate(out, a, points)
        })
    }

    /// Sets `out` to the polynomial of `count` coefficients that has these `count` values at these points. With many, the
    /// time is that of log n products.
    ///
    /// Returns whether the points are distinct. If not, `out` becomes zero.
    #[doc(alias("lagrange"))]
    pub fn polynomial_interpolate(
        &self,
        out: &mut [U],
        points: &[U],
        values: &[U],
        count: usize,
        scratch: &mut [u64],
    ) -> Result<Choice, Error> {
        let inputs = [self.exactly(points, count)?, self.exactly(values, count)?];
        let out = self.with_room(out, count)?;
        self.with_coefficients(count, scratch, |work| work.interpolate(out, inputs, count))
    }

    /// Rewrites ordinary coefficients as those in the basis of [`AdditiveFft`](crate::AdditiveFft), whose forward transform
    /// then evaluates the polynomial. Their number need not be a power of two.
    ///
    /// # Errors
    /// Also if there are more coefficients than the field has elements.
    pub fn polynomial_to_fft_basis(
        &self,
        values: &mut [U],
        scratch: &mut [u64],
    ) -> Result<(), Error> {
        self.change_basis(values, Direction::Forward, scratch)
    }

    /// The inverse of [`polynomial_to_fft_basis`](Self::polynomial_to_fft_basis).
    pub fn polynomial_from_fft_basis(
        &self,
        values: &mut [U],
        scratch: &mut [u64],
    ) -> Result<(), Error> {
        self.change_basis(values, Direction::Inverse, scratch)
    }

    /// Berlekamp and Massey's algorithm: finds the least length L for which the `count` terms of `sequence` obey
    /// sₙ = c₁sₙ₋₁ + … + c_L·sₙ₋L. Sets `out`, which needs `count + 1` coefficients, to 1 + c₁t + … + c_L·tᴸ.
    ///
    /// Returns L, which is as secret as the terms. The polynomial is the only such one if 2L ≤ `count`. From a code's
    /// syndromes, it is the locator of the errors. The time is quadratic.
    #[doc(alias("berlekamp_massey", "lfsr", "error_locator", "linear_complexity"))]
    pub fn polynomial_shortest_recurrence(
        &self,
        out: &mut [U],
        sequence: &[U],
        count: usize,
        scratch: &mut [u64],
    ) -> Result<usize, Error> {
        let sequence = self.exactly(sequence, count)?;
        let out = self.with_room(out, count + 1)?;
        self.with_coefficients(count, scratch, |work| {
            work.shortest_recurrence(out, sequence, count)
        })
    }

    /// The minimal polynomial over this field of `a`, an element of the extension that `modulus` defines. The modulus has
    /// `degree + 1` coefficients, and `out` needs as many. The result is monic, so its coefficient number `degree` is one
    /// exactly if `a` generates the extension, as for a Goppa polynomial.
    ///
    /// Returns whether it found the polynomial, which it always does if the modulus is irreducible and has that degree.
    /// If not, `out` becomes zero.
    #[doc(alias("goppa", "minpoly"))]
    pub fn polynomial_minimal(
        &self,
        out: &mut [U],
        a: &[U],
        modulus: &[U],
        degree: usize,
        scratch: &mut [u64],
    ) -> Result<Choice, Error> {
        let ((a, len), modulus) = (
            self.all(a)?,
            self.exactly(modulus, degree.saturating_add(1))?,
        );
        let out = self.with_room(out, degree + 1)?;
        self.with_coefficients(len.max(degree + 1), scratch, |work| {
            work.minimal(out, a, (modulus, degree))
        })
    }

    /// Sets `out` to the monic greatest common divisor, and returns its number of coefficients: one more than its degree, or
    /// zero if `a` and `b` are both zero. `out` needs room only for those. The time is quadratic.
    pub fn polynomial_gcd_vartime(
        &self,
        out: &mut [U],
        a: &[U],
        b: &[U],
        scratch: &mut [u64],
    ) -> Result<usize, Error> {
        let ((a, a_len), (b, b_len)) = (self.all(a)?, self.all(b)?);
        let out = self.with_room(out, 0)?;
        self.with_coefficients(a_len.max(b_len), scratch, |work| {
            work.gcd_vartime(out, a, b)
        })?
    }

    /// Whether `a` has a positive degree n, and no factor of a lower positive degree. For an irreducible polynomial the time
    /// is that of m·n products and n common divisors. For most others it is far less.
    pub fn polynomial_is_irreducible_vartime(
        &self,
        a: &[U],
        scratch: &mut [u64],
    ) -> Result<bool, Error> {
        let (a, len) = self.all(a)?;
        self.with_coefficients(len, scratch, |work| work.test_irreducibility_vartime(a))
    }

    /// Sets `out` to the roots of `a` in this field, and returns their number. Each comes once, in ascending order of their
    /// coordinates as integers. `out` needs room only for those. The time is quadratic.
    ///
    /// # Errors
    /// Also if `a` is zero.
    #[doc(alias("chien", "find_roots"))]
    pub fn polynomial_roots_vartime(
        &self,
        out: &mut [U],
        a: &[U],
        scratch: &mut [u64],
    ) -> Result<usize, Error> {
        let ((a, len), out) = (self.all(a)?, self.with_room(out, 0)?);
        self.with_coefficients(len, scratch, |work| work.roots_vartime(out, a))?
    }

    fn change_basis(
        &self,
        values: &mut [U],
        direction: Direction,
        scratch: &mut [u64],
    ) -> Result<(), Error> {
        let (len, degree) = (self.all(values)?.1, self.shape().codec.degree);
        let size = len.next_power_of_two();
        if size.ilog2() as usize > degree {
            return Err(Error::TransformSize { size, degree });
        }
        self.with_coefficients(len, scratch, |work| {
            work.change_basis(U::bytes_mut(values), direction)
        })
    }

    /// The bytes of a slice that will be read, and its number of elements.
    #[inline(never)]
    fn all<'a>(&self, values: &'a [U]) -> Result<(&'a [u8], usize), Error> {
        Ok((self.input(values, values.len())?, self.count(values.len())?))
    }

    /// The bytes of a slice of `count` elements that will be read.
    #[inline(never)]
    fn exactly<'a>(&self, values: &'a [U], count: usize) -> Result<&'a [u8], Error> {
        self.check_shape(values, [1, count])?;
        Ok(self.all(values)?.0)
    }

    /// The bytes of an output that needs room for `count` elements.
    #[inline(never)]
    fn with_room<'a>(&self, out: &'a mut [U], count: usize) -> Result<&'a mut [u8], Error> {
        Error::check_room(count, self.count(out.len())?).map(|()| U::bytes_mut(out))
    }

    /// Checks the scratch for inputs of up to `len` elements, and lends it to `task` with the field's kernels.
    #[inline]
    fn with_coefficients<R>(
        &self,
        len: usize,
        scratch: &mut [u64],
        task: impl FnOnce(Work) -> R,
    ) -> Result<R, Error> {
        let (mut task, mut result) = (Some(task), None);
        self.lend(len, scratch, &mut |work| {
            result = task.take().map(|task| task(work))
        })?;
        Ok(result.expect("the task has run"))
    }

    /// The part of [`with_coefficients`](Self::with_coefficients) that all methods share.
    #[inline(never)]
    fn lend(
        &self,
        len: usize,
        scratch: &mut [u64],
        task: &mut dyn FnMut(Work),
    ) -> Result<(), Error> {
        let (format, found) = (self.format(), scratch.len());
        let needed = polynomial_scratch_words(format.codec.degree, len);
        if found < needed {
            return Err(Error::ShortScratch { needed, found });
        }
        let sources = Sources {
            kernels: self.kernels(),
            scaling: self.scaling(),
            limbs: self.zero.limbs_without_maps(),
            write_one: &|out| self.zero.write_one(out),
            invert: &|a, out| self.zero.write_inverse(a, out),
        };
        sources.with_coefficients(scratch, &mut |field, scratch| {
            task(Work {
                format,
                field,
                scratch,
            })
        });
        Ok(())
    }
}
