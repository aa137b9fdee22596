//! The factored maps between a Gaussian basis of type 2 and the powers of its generator.
//!
//! The basis is fᵢ = γⁱ + γ⁻ⁱ for 0 < i ≤ n, in another order, and α = f₁. For k a power of two,
//! f₍ₖ₊ᵢ₎ = αᵏ·fᵢ + f₍ₖ₋ᵢ₎ (Shokrollahi; Bernstein and Lange). One round of additions for each k
//! thus converts either way. The short rounds run in registers. The long ones are rows, of which
//! several rounds share each layer, since a store costs as much as a load.

use super::circuit::{Circuit, Linear, Sum, add_sums};
use ext_basis_model::tower::gaussian_indices;
use gf2_core::plan::{Rounds, Store};

fn order(n: usize) -> Store<u32> {
    gaussian_indices(n, 2)[1..=n]
        .iter()
        .map(|&plane| plane as u32)
        .collect::<Vec<_>>()
        .into()
}

/// From coordinates to the coefficients of α¹ to αⁿ.
pub(super) fn into_powers(n: usize) -> Linear {
    if n < Rounds::SPAN {
        return Linear::Rounds(Rounds::Into { order: order(n) });
    }
    let start: Vec<Sum> = [vec![]]
        .into_iter()
        .chain(order(n).iter().map(|&plane| vec![plane as usize]))
        .collect();
    let rounds: Vec<usize> = long_rounds(start.len()).into_iter().rev().collect();
    let long = cheapest(n, &start, &rounds, false, |values| values[1..].to_vec());
    let short = Rounds::Low {
        len: n as u32,
        back: false,
    };
    Linear::Chain(
        Box::new(Linear::Circuit(long)),
        None,
        Box::new(Linear::Rounds(short)),
    )
}

/// From `len` coefficients, of α² and up, to coordinates.
pub(super) fn from_powers(n: usize, len: usize) -> Linear {
    if Rounds::can_go_back(n, len) {
        return Linear::Rounds(Rounds::Back {
            order: order(n),
            len: len as u32,
        });
    }
    let (period, coordinate) = (2 * n + 1, gaussian_indices(n, 2));
    let start: Vec<Sum> = (0..len + 2)
        .map(|k| k.checked_sub(1).into_iter().collect())
        .collect();
    let long = cheapest(len + 1, &start, &long_rounds(start.len()), true, |values| {
        let mut outputs = vec![Sum::new(); n];
        for (k, value) in values.iter().enumerate().filter(|(k, _)| k % period != 0) {
            let output = &mut outputs[coordinate[k % period]];
            *output = add_sums(output, value);
        }
        outputs
    });
    let short = Rounds::Low {
        len: len as u32 + 1,
        back: true,
    };
    Linear::Chain(
        Box::new(Linear::Rounds(short)),
        Some(len + 1),
        Box::new(Linear::Circuit(long)),
    )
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
            for middle in (k..values.len()).step_by(2 * k) {
                for i in 1..k.min(values.len() - middle) {
                    values[middle - i] = add_sums(&values[middle - i], &values[middle + i]);
                }
            }
        }
        layers.push(finish(&values));
        Circuit { inputs, layers }
    };
    // Long maps are a small share of their product, and get a short search.
    let (spans, thresholds) = if inputs < 600 {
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
