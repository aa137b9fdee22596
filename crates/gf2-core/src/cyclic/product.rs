//! Products of two dense values: the long product of the two polynomials, folded at bit r.

use super::ring::{MAX_BITS, Ring, padded, take};
use crate::packed::long::{self, Memo};
use crate::{Backend, Error};
use core::fmt;

/// `out = a * b` modulo xʳ − 1. The time grows about as r^1.5.
///
/// # Errors
/// Those of [every operation](crate::cyclic#errors).
///
/// ```
/// use gf2_core::{Backend, cyclic};
///
/// // (x^4 + x)(x^2 + 1) = x^6 + x^4 + x^3 + x, and x^6 = x.
/// let (mut out, mut scratch) = ([0], [0; cyclic::scratch_words(5)]);
/// cyclic::mul(Backend::active(), 5, &[0b10010], &[0b101], &mut out, &mut scratch)?;
/// assert_eq!(out, [0b11000]);
/// # Ok::<(), cyclic::Error>(())
/// ```
#[doc(alias("vect_mul", "gf2x_mod_mul"))]
#[inline]
pub fn mul(
    backend: Backend,
    r: usize,
    a: &[u64],
    b: &[u64],
    out: &mut [u64],
    scratch: &mut [u64],
) -> Result<(), Error> {
    let (ring, scratch) = Ring::checked(backend, r, &[a, b], out, scratch)?;
    ring.mul(a, b, out, scratch);
    Ok(())
}

impl Ring {
    /// The words of a value in whole digits, as a long product takes it.
    #[inline]
    pub(super) fn even_words(self) -> usize {
        self.words().next_multiple_of(2)
    }

    #[inline]
    pub(super) fn mul(self, a: &[u64], b: &[u64], out: &mut [u64], mut scratch: &mut [u64]) {
        let b = copy_padded(b, take(&mut scratch, self.even_words()));
        self.mul_by_digits(a, b, &mut Memo::empty(), out, scratch);
    }

    /// A product whose second factor already has [`even_words`](Self::even_words).
    #[inline]
    pub(super) fn mul_by_digits(
        self,
        a: &[u64],
        b: &[u64],
        memo: &mut Memo<'_>,
        out: &mut [u64],
        mut scratch: &mut [u64],
    ) {
        let a = copy_padded(a, take(&mut scratch, b.len()));
        let product = take(&mut scratch, self.unfolded_words());
        long::multiply(
            self.backend,
            [a, b],
            &mut product[..2 * b.len()],
            scratch,
            memo,
        );
        self.fold(product, out);
    }
}

/// Copies `value` to `room`, which may have one more word.
#[inline]
fn copy_padded<'r>(value: &[u64], room: &'r mut [u64]) -> &'r [u64] {
    room[room.len() - 1] = 0;
    room[..value.len()].copy_from_slice(value);
    room
}

/// The words of storage that a [`Prepared`] factor needs: about six times those of a value. A later release may need
/// another amount, so do not copy the number.
pub const fn prepared_words(r: usize) -> usize {
    6 * padded(if r < MAX_BITS { r } else { MAX_BITS }.div_ceil(64))
}

/// A factor of many products, with the sums of its parts that each product would otherwise compute.
///
/// It saves a few percent of a long product, since most of the work involves both factors. `S` is its storage, such as an
/// array, a `Vec` or a borrowed slice. That holds secrets if the factor is one, and is yours to erase.
///
/// ```
/// use gf2_core::{Backend, cyclic};
///
/// let (mut out, mut scratch) = ([0], [0; cyclic::scratch_words(5)]);
/// let storage = [0; cyclic::prepared_words(5)];
/// let factor = cyclic::Prepared::new(Backend::active(), 5, &[0b101], storage, &mut scratch)?;
/// factor.mul(&[0b10010], &mut out, &mut scratch)?;
/// assert_eq!(out, [0b11000]);
/// # Ok::<(), cyclic::Error>(())
/// ```
#[derive(Clone)]
pub struct Prepared<S> {
    ring: Ring,
    /// The factor in whole cache lines, and then its memo.
    storage: S,
}

impl<S: AsRef<[u64]> + AsMut<[u64]>> Prepared<S> {
    /// Prepares `factor` for products on `backend`, in the time of one product.
    ///
    /// # Errors
    /// Those of [every operation](crate::cyclic#errors), and [`Error::Length`] unless the storage has exactly
    /// [`prepared_words`] words.
    pub fn new(
        backend: Backend,
        r: usize,
        factor: &[u64],
        mut storage: S,
        scratch: &mut [u64],
    ) -> Result<Self, Error> {
        let (ring, mut scratch) = Ring::checked(backend, r, &[factor], factor, scratch)?;
        Error::check_length(prepared_words(r), storage.as_mut().len())?;
        let (digits, memo) = storage.as_mut().split_at_mut(padded(ring.words()));
        let digits = copy_padded(factor, &mut digits[..ring.even_words()]);
        let unused = take(&mut scratch, ring.words());
        ring.mul_by_digits(factor, digits, &mut Memo::Record(memo), unused, scratch);
        Ok(Self { ring, storage })
    }

    /// `out = a * factor` modulo xʳ − 1.
    ///
    /// # Errors
    /// Those of [every operation](crate::cyclic#errors).
    pub fn mul(&self, a: &[u64], out: &mut [u64], scratch: &mut [u64]) -> Result<(), Error> {
        let (ring, scratch) = Ring::checked(self.ring.backend, self.ring.r, &[a], out, scratch)?;
        let (digits, memo) = self.storage.as_ref().split_at(padded(ring.words()));
        ring.mul_by_digits(
            a,
            &digits[..ring.even_words()],
            &mut Memo::Replay(memo),
            out,
            scratch,
        );
        Ok(())
    }
}

/// Shows the ring, and not the factor, which may be secret.
impl<S> fmt::Debug for Prepared<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Ring { backend, r } = self.ring;
        f.debug_struct("Prepared")
            .field("r", &r)
            .field("backend", &backend)
            .finish_non_exhaustive()
    }
}
