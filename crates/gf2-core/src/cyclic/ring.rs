//! What all operations modulo xʳ − 1 share: the checks of their arguments, their scratch, and shifts by r.

pub(super) use crate::packed::long::take;
use crate::packed::{
    long,
    words::{opaque, top_mask},
};
use crate::simd::{Simd, Tier};
use crate::{Backend, Error, backend::dispatch};

/// The greatest r.
pub const MAX_BITS: usize = 1 << 26;

/// The words of scratch that are enough for every operation modulo xʳ − 1, on every back end: about 18 times the
/// words of a value, and 5 KiB. A later release may need another amount, so do not copy the number.
pub const fn scratch_words(r: usize) -> usize {
    // The inverse needs most: two values of its own, and a product's two factors, double-length result and scratch.
    let words = padded(if r < MAX_BITS { r } else { MAX_BITS }.div_ceil(64));
    6 * words + long::scratch_words(words) + 4 * LINE
}

/// The words of a cache line, and of the widest register.
pub(super) const LINE: usize = 8;

/// The words that [`take`] removes from the scratch for a buffer of `words`.
pub(super) const fn padded(words: usize) -> usize {
    words.next_multiple_of(LINE)
}

/// A ring whose r has been checked, and the back end that computes in it. Its methods trust their arguments.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ring {
    pub(super) backend: Backend,
    pub(super) r: usize,
}

impl Ring {
    /// Checks the arguments that all operations have. Returns the ring, and the scratch from its first cache line on.
    #[inline]
    pub(super) fn checked<'s>(
        backend: Backend,
        r: usize,
        values: &[&[u64]],
        out: &[u64],
        scratch: &'s mut [u64],
    ) -> Result<(Self, &'s mut [u64]), Error> {
        if !(1..=MAX_BITS).contains(&r) {
            return Err(Error::RingSize { r });
        }
        let ring = Self { backend, r };
        Error::check_length(ring.words(), out.len())?;
        for value in values {
            Error::check_length(ring.words(), value.len())?;
            // Without `opaque` this would compare the whole word, and so seem to valgrind to depend on its secret bits.
            if opaque(value[ring.words() - 1] & !top_mask(r)) != 0 {
                return Err(Error::ExcessBits);
            }
        }
        let (needed, found) = (scratch_words(r), scratch.len());
        if found < needed {
            return Err(Error::ShortScratch { needed, found });
        }
        let skipped = (scratch.as_ptr().addr() / 8).wrapping_neg() % LINE;
        Ok((ring, &mut scratch[skipped..]))
    }

    /// Fails unless every position is below r. It branches only once, so its time does not show which one is not.
    #[inline]
    pub(super) fn check_positions(
        self,
        positions: impl IntoIterator<Item = u64>,
    ) -> Result<(), Error> {
        // Subtracting r from a position below it sets a top bit that was clear. `opaque` keeps that a
        // subtraction of words, the one form in which valgrind sees that the low bits do not decide it.
        let is_below = |position: u64| opaque(position.wrapping_sub(self.r as u64)) & !position;
        let all_below = positions
            .into_iter()
            .fold(!0, |all, position| all & is_below(position));
        if opaque(all_below >> 63) == 0 {
            Err(Error::Position)
        } else {
            Ok(())
        }
    }

    /// The words of a value.
    #[inline]
    pub(super) fn words(self) -> usize {
        self.r.div_ceil(64)
    }

    /// The words of a buffer for [`fold`](Self::fold), which reads whole registers beyond the polynomial.
    #[inline]
    pub(super) fn unfolded_words(self) -> usize {
        2 * padded(self.words()) + LINE
    }

    /// Reduces the polynomial of 2r bits at the start of `unfolded`, by adding its upper half to its lower.
    #[inline]
    pub(super) fn fold(self, unfolded: &[u64], out: &mut [u64]) {
        fn kernel<S: Tier>(s: S, r: usize, unfolded: &[u64], out: &mut [u64]) {
            s.enable(
                #[inline(always)]
                move || {
                    let (upper, count) = (&unfolded[(r - 1) / 64..], r.wrapping_neg() as u32 % 64);
                    fill(
                        s,
                        out,
                        [unfolded, upper, &upper[1..]],
                        #[inline(always)]
                        |[lower, low, high]| s.xor(lower, s.funnel(high, low, count)),
                    );
                    out[(r - 1) / 64] &= top_mask(r);
                },
            );
        }
        dispatch!(self.backend, logic kernel(self.r, unfolded, out));
    }
}

/// Sets each register of `out` to `combine` of the registers at the same place in `sources`. Those must be long enough
/// for whole registers.
#[cfg_attr(optimised, inline(always))]
pub(super) fn fill<S: Simd, const N: usize>(
    s: S,
    out: &mut [u64],
    sources: [&[u64]; N],
    combine: impl Fn([S::Reg; N]) -> S::Reg,
) {
    let whole = out.len() / S::LANES * S::LANES;
    let (body, tail) = out.split_at_mut(whole);
    assert!(sources.iter().all(|source| source.len() >= whole));
    let mut regs = [s.zero(); N];
    for (index, out) in body.chunks_exact_mut(S::LANES).enumerate() {
        for (reg, source) in regs.iter_mut().zip(sources) {
            // SAFETY: `index` counts the registers in `whole` words, and each source has so many.
            *reg =
                s.load(unsafe { source.get_unchecked(index * S::LANES..(index + 1) * S::LANES) });
        }
        s.store(out, combine(regs));
    }
    if !tail.is_empty() {
        for (reg, source) in regs.iter_mut().zip(sources) {
            *reg = s.load(&source[whole..]);
        }
        s.store_words(tail, combine(regs));
    }
}

/// Writes `value` twice, end to end, so that any rotation of it is a run of r bits of `doubled`. That needs twice the
/// words of a value and a cache line more. Its bits from 2r on are arbitrary.
#[cfg_attr(optimised, inline(always))]
pub(super) fn write_twice<S: Simd>(s: S, r: usize, value: &[u64], doubled: &mut [u64]) {
    let (words, shift) = (value.len(), r as u32 % 64);
    let (first, second) = doubled.split_at_mut(words);
    first.copy_from_slice(value);
    if shift == 0 {
        return second[..words].copy_from_slice(value);
    }
    first[words - 1] |= value[0] << shift;
    // Word i of the second copy joins words i and i + 1 of the value. The last few would read beyond its end.
    let whole = (words - 1) / S::LANES * S::LANES;
    fill(
        s,
        &mut second[..whole],
        [value, &value[1..]],
        #[inline(always)]
        |[low, high]| s.funnel(high, low, shift),
    );
    let (low, high) = (
        s.load_words(&value[whole..]),
        s.load_words(&value[whole + 1..]),
    );
    s.store(&mut second[whole..], s.funnel(high, low, shift));
}
