//! Sums, inner products and polynomial evaluation.

use super::engine::{Chunk, Engine, Layout};
use super::{Bulk, Form, limbs, scratch, transfer};
use crate::algorithms::take;
use crate::{Block, Error, Field, FieldElement};
use gf2_core::plan::Operand::{Each, Output, Same};
use gf2_core::plan::{self, CHUNK};
use std::ops::Range;

impl Engine<'_> {
    /// Sums into `out` the elements of the chunks that `part` makes of ranges of `blocks` blocks.
    fn total(
        self,
        blocks: usize,
        out: &mut [u64],
        part: impl Fn(Range<usize>, &mut [Block]) + Sync,
    ) {
        let chunk_of = |range| {
            let mut chunk = Chunk::from_elem(Block::ZERO, self.size());
            part(range, &mut chunk);
            chunk
        };
        #[cfg(feature = "rayon")]
        if let Some(span) = self.span(blocks) {
            use rayon::prelude::*;
            let parts = (0..blocks)
                .into_par_iter()
                .step_by(span)
                .map(|first| chunk_of(first..blocks.min(first + span)));
            let sum = parts.reduce_with(|mut sum, chunk| {
                plan::accumulate(self.backend, &chunk, &mut sum);
                sum
            });
            return self.sum_lanes(&sum.unwrap_or_default(), out);
        }
        self.sum_lanes(&chunk_of(0..blocks), out);
    }

    /// The coordinates of the sum of a chunk's elements, into `out`, which is zero.
    fn sum_lanes(self, chunk: &[Block], out: &mut [u64]) {
        match self.layout {
            Layout::Planes(_) => {
                for (i, plane) in chunk.iter().enumerate() {
                    out[i / 64] |=
                        u64::from(plan::inner_product(&plane.0, &Block::ONES.0)) << (i % 64);
                }
            }
            Layout::Limbs(plan) => {
                let sums = &mut [0; 64][..chunk.len()];
                sums.iter_mut()
                    .zip(chunk)
                    .for_each(|(sum, limb)| *sum = limb.0.iter().fold(0, |sum, lane| sum ^ lane));
                limbs::convert(self.backend, plan, limbs::BACK, sums, out);
            }
        }
    }

    /// Sets `sum`, a chunk of zeros, to the sum of the products of chunks.
    fn inner_product(self, field: &Field, a: &[Block], b: &[Block], sum: &mut [Block]) {
        let tower = match self.layout {
            Layout::Limbs(plan) => return plan.modulus.inner_product(self.backend, a, b, sum),
            Layout::Planes(tower) => tower,
        };
        // Clearing the unreduced sums and reducing them costs about as much as a product.
        if a.len() > 2 * sum.len()
            && let Some(plan) = field.sliced_inner_product()
        {
            return scratch::with(
                plan.accumulate
                    .scratch
                    .max(plan.finish.scratch)
                    .max(plan.sums),
                |scratch| {
                    scratch[..plan.sums].fill(Block::ZERO);
                    plan.accumulate.accumulate(self.backend, a, b, scratch);
                    plan.finish
                        .run(self.backend, [Output; 2], None, sum, scratch);
                },
            );
        }
        scratch::with(tower.plan.product_scratch(), |scratch| {
            for (a, b) in a.chunks_exact(sum.len()).zip(b.chunks_exact(sum.len())) {
                tower.mul_each([Each(a), Each(b)], Some(Output), sum, scratch);
            }
        });
    }
}

impl<F: Form, E: FieldElement> Bulk<F, E> {
    /// The sum of the elements.
    pub fn sum(&self) -> E {
        let (engine, blocks) = (self.storage.engine(), &self.storage.blocks);
        self.element(|out| {
            engine.total(blocks.len(), out, |range, sum| {
                plan::accumulate(engine.backend, &blocks[range], sum)
            })
        })
    }

    /// The sum of the products with the elements of `other`.
    pub fn inner_product(&self, other: &Self) -> Result<E, Error> {
        let (engine, a, b) = (
            self.storage.engine(),
            &self.storage.blocks,
            self.storage.operand(&other.storage)?,
        );
        Ok(self.element(|out| {
            engine.total(a.len(), out, |range, sum| {
                engine.inner_product(self.field(), &a[range.clone()], &b[range], sum)
            })
        }))
    }

    /// The value at `point` of the polynomial whose coefficients these are, constant term first.
    pub fn horner(&self, point: &E) -> Result<E, Error> {
        point.check_in(self.field())?;
        let (engine, field, words) = (
            self.storage.engine(),
            self.field().elements(),
            self.field().words(),
        );
        // With w lanes, lane i evaluates the coefficients i, i + w, … at the wth power of the point.
        let lanes = engine.lanes().max(8 * CHUNK);
        let row = lanes / engine.lanes() * engine.size();
        let stride =
            self.element(|out| field.frobenius_power(point.words(), lanes.ilog2() as usize, out));
        let (stride, mut sums) = (engine.splat(stride.words()), vec![Block::ZERO; row]);
        scratch::with(engine.scratch(), |scratch| {
            // Only the highest row can be short, and it comes first.
            for coefficients in self.storage.blocks.chunks(row).rev() {
                engine.mul(
                    Output,
                    Same(&stride),
                    Some(Each(coefficients)),
                    &mut sums[..coefficients.len()],
                    scratch,
                );
            }
        });
        let mut values = vec![0; lanes.min(self.len()) * words];
        scratch::with(transfer::scratch(words), |scratch| {
            engine.store(&sums, &mut values, scratch)
        });
        let (mut total, mut next) = (self.zero.clone(), self.zero.clone());
        for value in values.chunks_exact(words).rev() {
            field.product(total.words(), point.words(), next.words_mut());
            gf2_core::xor_assign(next.words_mut(), value);
            std::mem::swap(&mut total, &mut next);
        }
        Ok(total)
    }

    /// The values at these elements of the polynomial with `coefficients`, constant term first.
    pub fn horner_each(&self, coefficients: &[E]) -> Result<Self, Error> {
        let mut values = self.clone();
        values.horner_each_assign(coefficients).map(|()| values)
    }

    /// [`horner_each`](Self::horner_each) in place.
    pub fn horner_each_assign(&mut self, coefficients: &[E]) -> Result<(), Error> {
        self.check_elements(coefficients)?;
        let (engine, out) = self.storage.engine_mut();
        // A tile stays in the cache for all the coefficients, and pays for converting each.
        let tile = 256usize.next_multiple_of(engine.size());
        engine.in_parts(out, tile + engine.scratch(), |_, out, scratch| {
            let ([points], scratch) = take(scratch, tile);
            for values in out.chunks_mut(tile) {
                points[..values.len()].copy_from_slice(values);
                values.fill(Block::ZERO);
                for (done, coefficient) in coefficients.iter().rev().enumerate() {
                    let coefficient = engine.splat(coefficient.words());
                    match done {
                        0 => plan::add(
                            engine.backend,
                            engine.size(),
                            Output,
                            Same(&coefficient),
                            values,
                        ),
                        _ => engine.mul(
                            Output,
                            Each(points),
                            Some(Same(&coefficient)),
                            values,
                            scratch,
                        ),
                    }
                }
            }
        });
        self.storage.clear_unused_lanes();
        Ok(())
    }
}
