//! All roots in the field, by Berlekamp's trace algorithm. It takes time that depends on the coefficients.
//!
//! The polynomial Tr(β·t) is 0 at half of the field and 1 at the rest, so its common divisor with f splits the roots of f.
//! As β runs through a basis, any two roots are split. Most of the work is the m squarings modulo f that give a trace. One
//! *round* therefore makes several traces from the same squarings, and reduces them modulo the factors as those appear.
//!
//! A factor of degree d takes d coefficients in each array: its tail in one, and its remainder of each trace in the others.
//! Its two parts share that place.

use super::coefficients::Coefficients;
use super::division::Divisor;
use crate::algorithms::take;
use core::ops::Range;
use gf2_core::plan::top_mask;

/// The traces in a round for factors up to this degree. They leave about one root in eight unsplit.
pub(super) const fn traces_in_round(degree: usize) -> usize {
    (usize::BITS - degree.leading_zeros()) as usize + 2
}

struct Factors<'a> {
    field: &'a Coefficients<'a>,
    /// The monic factors, without their leading ones, end to end.
    tails: &'a mut [u64],
    /// At the place where a factor starts, the place where it ends.
    ends: &'a mut [u64],
}

impl Factors<'_> {
    /// The place of the first factor from `start` on that is not linear.
    #[inline]
    fn next_unsplit(&self, mut start: usize, len: usize) -> Option<Range<usize>> {
        while start < len {
            let end = self.ends[start] as usize;
            if end - start > self.field.words {
                return Some(start..end);
            }
            start = end;
        }
        None
    }

    /// The words of the longest factor before `len` that is not linear.
    #[inline]
    fn longest_unsplit(&self, len: usize) -> Option<usize> {
        core::iter::successors(self.next_unsplit(0, len), |place| {
            self.next_unsplit(place.end, len)
        })
        .map(|place| place.len())
        .max()
    }

    /// Writes the traces for the vectors of the basis from number `first` on, modulo the factor at `place`, whose degree is at
    /// least 2. Returns t^q + t modulo that factor, and the rest of the scratch.
    #[cfg_attr(not(feature = "std"), inline)]
    fn write_traces<'s>(
        &self,
        place: Range<usize>,
        first: usize,
        traces: &mut [u64],
        scratch: &'s mut [u64],
    ) -> (&'s [u64], &'s mut [u64]) {
        let (field, words, len) = (self.field, self.field.words, self.tails.len());
        let (power, scratch) = field.zeros(place.len() / words, scratch);
        let ([mut betas, mut squares], rest) = take(scratch, traces.len() / len * words);
        write_basis(field, first, betas, squares);
        let (modulus, rest) = Divisor::for_products(field, &self.tails[place.clone()], rest);
        traces
            .chunks_mut(len)
            .for_each(|trace| trace[place.clone()].fill(0));
        field.add(&mut power[words..], field.one);
        for _ in 0..field.bits() {
            for (trace, beta) in traces.chunks_mut(len).zip(betas.chunks(words)) {
                field.add_scaled(&mut trace[place.start..], beta, power);
            }
            field.square_modulo(power, &modulus, rest);
            field.square_each(squares, betas);
            core::mem::swap(&mut betas, &mut squares);
        }
        field.add(&mut power[words..], field.one);
        (power, scratch)
    }

    /// Splits the factor at `place` into its common divisor with `splitter` and the rest, and reduces `traces` modulo both.
    /// Returns the place where the common divisor ends.
    #[cfg_attr(not(feature = "std"), inline)]
    fn split(
        &mut self,
        place: Range<usize>,
        splitter: &[u64],
        traces: &mut [u64],
        scratch: &mut [u64],
    ) -> usize {
        let (field, len) = (self.field, self.tails.len());
        let tail = &mut self.tails[place.clone()];
        let (common, scratch) = field.gcd_with_monic_vartime(splitter, tail, scratch);
        let degree = common.len() - field.words;
        if degree == 0 || degree == tail.len() {
            return place.start + degree;
        }
        let ([whole], rest) = take(scratch, tail.len() + field.words);
        whole[..tail.len()].copy_from_slice(tail);
        whole[tail.len()..].copy_from_slice(field.one);
        field.divide(whole, &common[..degree], rest);
        tail[..degree].copy_from_slice(&common[..degree]);
        tail[degree..].copy_from_slice(&whole[degree..][..place.len() - degree]);

        let middle = place.start + degree;
        (self.ends[place.start], self.ends[middle]) = (middle as u64, place.end as u64);
        for trace in traces.chunks_mut(len) {
            let ([old, remainder], scratch) = take(scratch, place.len());
            old.copy_from_slice(&trace[place.clone()]);
            for part in [place.start..middle, middle..place.end] {
                if part.len() > field.words {
                    remainder.copy_from_slice(old);
                    field.divide(remainder, &self.tails[part.clone()], scratch);
                    trace[part.clone()].copy_from_slice(&remainder[..part.len()]);
                }
            }
        }
        middle
    }
}

/// Fills `vectors` with those of a basis, from number `first` on. They are the working basis times a constant with no
/// pattern, since the traces of its own vectors fail to tell apart roots that are small integers.
#[inline]
fn write_basis(field: &Coefficients, first: usize, vectors: &mut [u64], scratch: &mut [u64]) {
    let (words, (constant, _)) = (field.words, field.zeros(1, scratch));
    constant.fill(0x9e37_79b9_7f4a_7c15);
    constant[words - 1] &= top_mask(field.bits());
    vectors.fill(0);
    for (bit, vector) in (first..).zip(vectors.chunks_mut(words)) {
        vector[bit / 64] = 1 << (bit % 64);
    }
    field.scale(vectors, constant);
}

impl Coefficients<'_> {
    /// The distinct roots of the monic polynomial with this `tail`, in its place and in no particular order.
    #[cfg_attr(not(feature = "std"), inline)]
    pub(super) fn roots_vartime<'p>(
        &self,
        tail: &'p mut [u64],
        scratch: &mut [u64],
    ) -> &'p mut [u64] {
        let (stride, mut len, mut first) = (tail.len(), tail.len(), 0);
        if stride <= self.words {
            return tail;
        }
        let ([ends], scratch) = take(scratch, stride);
        ends[0] = stride as u64;
        let mut factors = Factors {
            field: self,
            tails: tail,
            ends,
        };
        while let Some(longest) = factors.longest_unsplit(len) {
            let count = traces_in_round(longest / self.words).min(self.bits() - first);
            let ([traces], scratch) = take(scratch, count * stride);
            let mut start = 0;
            while let Some(place) = factors.next_unsplit(start, len) {
                start = place.end;
                let (all_elements, scratch) =
                    factors.write_traces(place.clone(), first, traces, scratch);
                if first == 0 {
                    // Each element is a root of t^q + t once, so this leaves one linear factor for each distinct root.
                    len = factors.split(place, all_elements, traces, scratch);
                }
            }
            for index in 0..count {
                let (splitter, later) = traces[index * stride..].split_at_mut(stride);
                let mut start = 0;
                while let Some(place) = factors.next_unsplit(start, len) {
                    start = place.end;
                    factors.split(place.clone(), &splitter[place], later, scratch);
                }
            }
            first += count;
        }
        &mut tail[..len]
    }
}
