//! The steps of a long product that are compiled for each width of register, and the choice among them.

use super::{Digits, Memo, karatsuba, leaves, take, toom};
use crate::simd::{Carryless, Simd, Tier};

/// A [`Width`] with its type hidden. Its slices are the words of whole registers. Steps that are long enough to hide
/// the cost of a call use it, so that their code is compiled once for all widths.
pub(super) trait Multiplier {
    /// The words of a register.
    fn lanes(&self) -> usize;
    /// `out = a * b`. The factors have the same length, and `out` twice that.
    fn multiply(
        &self,
        factors: [&[u64]; 2],
        out: &mut [u64],
        scratch: &mut [u64],
        memo: &mut Memo<'_>,
    );
    /// The multiplier on registers of twice this width, if the CPU has one.
    fn wider(&self) -> Option<&dyn Multiplier>;
    /// Two products of one length on registers of half this width, as one: `out[i] = a[i] * b[i]`.
    fn multiply_zipped(
        &self,
        factors: [[&[u64]; 2]; 2],
        out: [&mut [u64]; 2],
        scratch: &mut [u64],
        memo: &mut Memo<'_>,
    );
    /// [`toom::evaluate`].
    fn evaluate(&self, a: &[u64], out: &mut [u64]);
    /// [`toom::interpolate`].
    fn interpolate(&self, values: [&mut [u64]; 4], out: &mut [u64]);
}

/// The multiplier `m` on registers of `LANES` lanes, and the one of twice that width if the CPU has it.
pub(super) struct Width<'w, M, const LANES: usize> {
    pub(super) m: M,
    pub(super) wider: Option<&'w dyn Multiplier>,
}

impl<M: Carryless + Tier, const LANES: usize> Multiplier for Width<'_, M, LANES> {
    fn lanes(&self) -> usize {
        debug_assert!(LANES == M::LANES);
        LANES
    }

    fn multiply(
        &self,
        [a, b]: [&[u64]; 2],
        out: &mut [u64],
        scratch: &mut [u64],
        memo: &mut Memo<'_>,
    ) {
        self.multiply_digits(
            a.as_chunks().0,
            b.as_chunks().0,
            out.as_chunks_mut().0,
            scratch,
            memo,
        );
    }

    fn wider(&self) -> Option<&dyn Multiplier> {
        self.wider
    }

    fn multiply_zipped(
        &self,
        [a, b]: [[&[u64]; 2]; 2],
        [first, second]: [&mut [u64]; 2],
        mut scratch: &mut [u64],
        memo: &mut Memo<'_>,
    ) {
        if const { LANES == 2 } {
            unreachable!("no registers are narrower than a digit");
        }
        self.m.enable(
            #[inline(always)]
            move || {
                let (m, words, half) = (self.m, 2 * a[0].len(), LANES / 2);
                let a_both = take(&mut scratch, words);
                zip::<M, LANES>(m, a, a_both);
                let b_both = memo.next(
                    take(&mut scratch, words),
                    #[inline(always)]
                    |room| zip::<M, LANES>(m, b, room),
                );
                let products = take(&mut scratch, 2 * words).as_chunks_mut().0;
                self.multiply_digits(
                    a_both.as_chunks().0,
                    b_both.as_chunks().0,
                    products,
                    scratch,
                    memo,
                );
                for ((first, second), both) in first
                    .chunks_exact_mut(half)
                    .zip(second.chunks_exact_mut(half))
                    .zip(products)
                {
                    first.copy_from_slice(&both[..half]);
                    second.copy_from_slice(&both[half..]);
                }
            },
        );
    }

    fn evaluate(&self, a: &[u64], out: &mut [u64]) {
        let m = self.m;
        m.enable(
            #[inline(always)]
            move || toom::evaluate::<M, LANES>(m, a.as_chunks().0, out.as_chunks_mut().0),
        );
    }

    fn interpolate(&self, values: [&mut [u64]; 4], out: &mut [u64]) {
        let (m, values) = (self.m, values.map(|value| value.as_chunks_mut().0));
        m.enable(
            #[inline(always)]
            move || toom::interpolate::<M, LANES>(m, values, out.as_chunks_mut().0),
        );
    }
}

impl<M: Carryless + Tier, const LANES: usize> Width<'_, M, LANES> {
    /// The fewest digits that are split in three. The slower a product is, the sooner saving one pays for the sums.
    const TOOM: usize = if M::IN_HARDWARE { 64 } else { 24 };

    #[cfg_attr(optimised, inline(always))]
    fn multiply_digits(
        &self,
        a: &Digits<LANES>,
        b: &Digits<LANES>,
        out: &mut Digits<LANES>,
        scratch: &mut [u64],
        memo: &mut Memo<'_>,
    ) {
        if a.len() <= leaves::max_digits::<M>() {
            leaves::multiply(self.m, a, b, out);
        } else if a.len() < Self::TOOM {
            self.m.enable(
                #[inline(always)]
                move || self.by_karatsuba(a, b, out, scratch, memo),
            );
        } else {
            toom::multiply(
                self,
                [a.as_flattened(), b.as_flattened()],
                out.as_flattened_mut(),
                scratch,
                memo,
            );
        }
    }

    /// Karatsuba's split, which has three products of half the length.
    #[cfg_attr(optimised, inline(always))]
    fn by_karatsuba(
        &self,
        a: &Digits<LANES>,
        b: &Digits<LANES>,
        out: &mut Digits<LANES>,
        mut scratch: &mut [u64],
        memo: &mut Memo<'_>,
    ) {
        let half = a.len().div_ceil(2);
        let (sums, of_sums) = take(&mut scratch, 4 * half * LANES)
            .as_chunks_mut()
            .0
            .split_at_mut(2 * half);
        karatsuba::add_halves(self.m, [a, b], sums);
        let ((a_low, a_high), (b_low, b_high)) = (a.split_at(half), b.split_at(half));
        let ((a_sum, b_sum), (low, high)) = (sums.split_at(half), out.split_at_mut(2 * half));
        self.multiply_digits(a_high, b_high, high, scratch, memo);
        if const { LANES < 8 && M::IN_HARDWARE }
            && let Some(wider) = self.wider
        {
            let factors = [
                [a_low.as_flattened(), a_sum.as_flattened()],
                [b_low.as_flattened(), b_sum.as_flattened()],
            ];
            wider.multiply_zipped(
                factors,
                [low.as_flattened_mut(), of_sums.as_flattened_mut()],
                scratch,
                memo,
            );
        } else {
            self.multiply_digits(a_low, b_low, low, scratch, memo);
            self.multiply_digits(a_sum, b_sum, of_sums, scratch, memo);
        }
        karatsuba::join(self.m, of_sums, out);
    }
}

/// Fills each register of `out` with half a register of `first` and half of `second`.
#[cfg_attr(optimised, inline(always))]
fn zip<S: Simd, const LANES: usize>(s: S, [first, second]: [&[u64]; 2], out: &mut [u64]) {
    let half = LANES / 2;
    for ((first, second), out) in first
        .chunks_exact(half)
        .zip(second.chunks_exact(half))
        .zip(out.chunks_exact_mut(LANES))
    {
        let mut both = [0; LANES];
        both[..half].copy_from_slice(first);
        both[half..].copy_from_slice(second);
        // The halves are joined in a register. If each were stored, the first load of the whole would stall.
        s.store(out, s.chained(s.load(&both)));
    }
}
