//! The factored maps between a Gaussian basis of type 2 and the powers of its generator.
//!
//! The basis is fᵢ = γⁱ + γ⁻ⁱ for 0 < i ≤ n, in another order, and α = f₁. For k a power of two,
//! f₍ₖ₊ᵢ₎ = αᵏ·fᵢ + f₍ₖ₋ᵢ₎ (Shokrollahi; Bernstein and Lange). One round of additions for each k
//! thus converts either way. The short rounds run in registers. So do the long ones where there are
//! several, up to the length that the kernels take. Otherwise they are rows, of which several rounds
//! share each layer, since a store costs more than a load.

use super::circuit::{Circuit, Sum, add_sums};
use super::writer::Writer;
use crate::heap::IntoStore;
use ext_basis_model::tower::gaussian_indices;
use gf2_core::plan::{Place, Region, Rounds, Shifted, Store};

/// The way from coordinates to the coefficients of α¹ to αⁿ, for n beyond [`Rounds::fit_registers`].
pub(super) struct IntoPowers {
    n: usize,
    /// The long rounds, or `None` if they run in registers.
    long: Option<Circuit>,
}

impl IntoPowers {
    pub(super) fn new(n: usize) -> Self {
        let in_registers = (3 * Rounds::SPAN..Rounds::LONG_SPAN).contains(&n);
        let long = || {
            let rounds: Vec<usize> = long_rounds(n + 1).into_iter().rev().collect();
            cheapest(n, &coordinates(n), &rounds, 1, false, |values| {
                values[1..].to_vec()
            })
        };
        Self {
            n,
            long: (!in_registers).then(long),
        }
    }

    pub(super) fn apply(&self, writer: &mut Writer, from: Place, to: u32) {
        match &self.long {
            Some(long) => long.apply(writer, &[[from, (Region::Scratch, to)]]),
            None => {
                let mut values = coordinates(self.n);
                let order: Vec<u32> = values.iter().flatten().map(|&plane| plane as u32).collect();
                writer.rounds(Rounds::LongInto {
                    order: order.into_store(),
                    from,
                    to,
                });
                for k in long_rounds(values.len()).into_iter().rev() {
                    round(&mut values, k, Rounds::SPAN);
                }
                let row = |i: usize| {
                    (
                        to + i as u32 - 1,
                        values[i]
                            .iter()
                            .map(|&plane| from.1 + plane as u32)
                            .collect(),
                    )
                };
                let multiples = (Rounds::SPAN..=self.n).step_by(Rounds::SPAN);
                writer.rows(from.0, Region::Scratch, multiples.map(row).collect());
            }
        }
        writer.rounds(Rounds::ShortInto {
            len: self.n as u32,
            first: to,
        });
    }
}

/// The way from `len` coefficients, of α² and up, to coordinates.
pub(super) struct FromPowers {
    len: usize,
    in_registers: bool,
    /// What the kernels leave of the long rounds, and the folding of fᵢ = f₂ₙ₊₁₋ᵢ.
    rest: Circuit,
}

impl FromPowers {
    pub(super) fn new(n: usize, len: usize) -> Self {
        let in_registers = (6 * Rounds::SPAN..Rounds::LONG_SPAN).contains(&(len + 1));
        let (period, coordinate) = (2 * n + 1, gaussian_indices(n, 2));
        let start: Vec<Sum> = (0..len + 2)
            .map(|k| k.checked_sub(1).into_iter().collect())
            .collect();
        let stride = if in_registers { Rounds::SPAN } else { 1 };
        let rest = cheapest(
            len + 1,
            &start,
            &long_rounds(start.len()),
            stride,
            true,
            |values| {
                let mut outputs = vec![Sum::new(); n];
                for (k, value) in values.iter().enumerate().filter(|(k, _)| k % period != 0) {
                    let output = &mut outputs[coordinate[k % period]];
                    *output = add_sums(output, value);
                }
                outputs
            },
        );
        Self {
            len,
            in_registers,
            rest,
        }
    }

    /// With `in_place`, there is one term, which is not needed afterwards and has a plane to spare.
    pub(super) fn apply(
        &self,
        writer: &mut Writer,
        terms: Store<Shifted>,
        in_place: bool,
        to: Place,
    ) {
        let first = if in_place {
            terms[0].first
        } else {
            writer.reserve(self.len + 1)
        };
        let len = self.len as u32 + 1;
        writer.rounds(Rounds::ShortBack {
            len,
            terms,
            to: first,
        });
        if self.in_registers {
            writer.rounds(Rounds::LongBack { len, first });
        }
        self.rest.apply(writer, &[[(Region::Scratch, first), to]]);
    }
}

/// For i from 0 to n, the coordinate of fᵢ.
fn coordinates(n: usize) -> Vec<Sum> {
    let mut coordinates: Vec<Sum> = gaussian_indices(n, 2)[..=n]
        .iter()
        .map(|&plane| vec![plane])
        .collect();
    coordinates[0].clear();
    coordinates
}

/// Round `k` on the values whose numbers are multiples of `stride`.
fn round(values: &mut [Sum], k: usize, stride: usize) {
    for middle in (k..values.len()).step_by(2 * k) {
        for i in (stride..k.min(values.len() - middle)).step_by(stride) {
            values[middle - i] = add_sums(&values[middle - i], &values[middle + i]);
        }
    }
}

fn long_rounds(len: usize) -> Vec<usize> {
    (0..)
        .map(|doublings| Rounds::SPAN << doublings)
        .take_while(|&k| k + 1 < len)
        .collect()
}

fn cheapest(
    inputs: usize,
    start: &[Sum],
    rounds: &[usize],
    stride: usize,
    in_scratch: bool,
    finish: impl Fn(&[Sum]) -> Vec<Sum>,
) -> Circuit {
    let build = |first_layer: usize, per_layer: usize, stored_from: usize| {
        let (mut values, mut layers, mut nodes) = (start.to_vec(), Vec::new(), inputs);
        for (done, &k) in rounds.iter().enumerate() {
            if done >= first_layer && (done - first_layer).is_multiple_of(per_layer) {
                // Short sums stay pending, unless that would mix inputs with nodes in the scratch.
                let least = if in_scratch || !layers.is_empty() {
                    stored_from
                } else {
                    1
                };
                let stored = values.iter_mut().filter(|sum| sum.len() >= least);
                let layer: Vec<Sum> = stored
                    .enumerate()
                    .map(|(i, sum)| std::mem::replace(sum, vec![nodes + i]))
                    .collect();
                nodes += layer.len();
                layers.push(layer);
            }
            round(&mut values, k, stride);
        }
        layers.push(finish(&values));
        Circuit { inputs, layers }
    };
    // Long maps are a small share of their product, and get a short search.
    let (spans, thresholds) = if inputs < 600 && stride == 1 {
        (2..=5, 2..=4)
    } else {
        (3..=3, 3..=3)
    };
    let mut candidates = Vec::new();
    for first_layer in spans.clone() {
        for per_layer in spans.clone() {
            candidates.extend(
                thresholds
                    .clone()
                    .map(|least| build(first_layer, per_layer, least)),
            );
        }
    }
    candidates
        .into_iter()
        .min_by_key(Circuit::cost)
        .expect("the ranges are not empty")
}
