//! The maps between a Gaussian basis of type 2 and the powers of its generator, where they have no routine.
//!
//! They are rounds of sums, one for each power of two, as the module `optimal` of `ext-basis-circuit` explains. The
//! rounds within 64 planes are the same for every degree, and are shared routines that work in place. The longer
//! rounds and the order of the coordinates are layers of sums.

use super::layers::{Layers, Sum, add_sums};
use super::tower::{length, rows};
use super::writer::{OUTPUT, Writer, after};
use crate::pending::{Pending, Shifted};
use ext_basis_circuit::Recipe;
use ext_basis_circuit::shared::{ROUNDS_SPAN, ROUNDS_UNIT};
use ext_basis_model::tower::gaussian_indices;
use gf2_core::plan::{Place, Region};

/// The planes of margin before a product, for the coefficients of α⁰ and α¹. The product starts at α².
const MARGIN: usize = 2;

/// Reserves `planes`, and with `has_margins` room before and after them for the rounds to work in place.
pub(super) fn with_margins(writer: &mut Writer, has_margins: bool, planes: usize) -> Place {
    if has_margins {
        after(writer.reserve(MARGIN + planes + ROUNDS_UNIT), MARGIN)
    } else {
        writer.reserve(planes)
    }
}

/// Writes the rounds within 64 planes, in place on `len` planes from `first` on: a multiple of [`ROUNDS_UNIT`].
fn short_rounds(writer: &mut Writer, first: Place, len: usize, ascending: bool) {
    for start in (0..len).step_by(ROUNDS_SPAN) {
        let (recipe, planes) = (
            Recipe::Rounds {
                len: ROUNDS_SPAN.min(len - start),
                ascending,
            },
            after(first, start),
        );
        assert!(
            writer.try_call(recipe, &[planes], planes),
            "short rounds are essential"
        );
    }
}

/// Writes the map from coordinates to the coefficients of α¹ to αⁿ, for each `[from, to]` in `places`. The targets must
/// lie end to end in ascending order, reserved by [`with_margins`]: the rounds write zeros after a target, and use the
/// plane before it without changing it.
pub(super) fn to_powers(writer: &mut Writer, n: usize, places: &[[Place; 2]]) {
    let (rounds, padded) = (
        Vec::from_iter(long_rounds(n + 1).into_iter().rev()),
        (n + 1).next_multiple_of(ROUNDS_UNIT),
    );
    let long = cheapest(n, &coordinates(n), &rounds, false, |values| {
        (1..padded)
            .map(|index| values.get(index).cloned().unwrap_or_default())
            .collect()
    });
    for &[from, to] in places {
        long.apply(writer, &[[from, to]]);
        short_rounds(writer, (to.0, to.1 - 1), padded, false);
    }
}

/// Writes the map from `sums`, which hold the coefficients of α² and up, to the output's coordinates. With
/// `has_margins`, `sums` is one product, which is overwritten.
pub(super) fn from_powers(writer: &mut Writer, n: usize, sums: &[Pending], has_margins: bool) {
    let len = MARGIN + sums.iter().map(length).max().unwrap_or(0);
    let (period, coordinate, padded) = (
        2 * n + 1,
        gaussian_indices(n, 2),
        len.next_multiple_of(ROUNDS_UNIT),
    );
    // After the long rounds, fᵢ = f₂ₙ₊₁₋ᵢ folds the values onto the basis.
    let rest = cheapest(
        len,
        &Vec::from_iter((0..len).map(|k| vec![k])),
        &long_rounds(len),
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
    let first = match sums[0].first() {
        Some(product) if has_margins => (Region::Scratch, product.first - MARGIN as u32),
        _ => writer.reserve(padded),
    };
    for (index, sum) in sums.iter().enumerate() {
        let sum = sum
            .iter()
            .map(|term| Shifted {
                shift: term.shift + MARGIN as u32,
                ..*term
            })
            .collect();
        let is_needed = |(target, sources): &(u32, Vec<u32>)| sources[..] != [*target];
        writer.rows(
            Region::Scratch,
            Region::Scratch,
            rows(&sum, first, padded).filter(is_needed).collect(),
        );
        short_rounds(writer, first, padded, true);
        rest.apply(writer, &[[first, after(OUTPUT, index * n)]]);
    }
}

/// For i from 0 to n, the coordinate that holds fᵢ = γⁱ + γ⁻ⁱ, as a sum of one node. f₀ is zero, the empty sum.
fn coordinates(n: usize) -> Vec<Sum> {
    let mut coordinates: Vec<Sum> = gaussian_indices(n, 2)[..=n]
        .iter()
        .map(|&plane| vec![plane])
        .collect();
    coordinates[0].clear();
    coordinates
}

/// Round `k`, on symbolic sums: around each odd multiple c of `k`, adds value c + i to value c - i, for 0 < i < k.
fn round(values: &mut [Sum], k: usize) {
    for middle in (k..values.len()).step_by(2 * k) {
        for i in 1..k.min(values.len() - middle) {
            values[middle - i] = add_sums(&values[middle - i], &values[middle + i]);
        }
    }
}

/// The k of each round on `len` values that is too long for the shared routines, in ascending order.
fn long_rounds(len: usize) -> Vec<usize> {
    (0..)
        .map(|doublings| ROUNDS_SPAN << doublings)
        .take_while(|&k| k + 1 < len)
        .collect()
}

/// The cheapest layers for `rounds` on the values `start`, whose outputs `finish` makes. Several rounds share each
/// layer, since a store costs more than a load.
fn cheapest(
    inputs: usize,
    start: &[Sum],
    rounds: &[usize],
    in_scratch: bool,
    finish: impl Fn(&[Sum]) -> Vec<Sum>,
) -> Layers {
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
            round(&mut values, k);
        }
        layers.push(finish(&values));
        Layers { inputs, layers }
    };
    // Long maps are a small share of their product, and get a short search.
    let (spans, thresholds) = if inputs < 1200 {
        (1..=3, 2..=3)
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
        .min_by_key(Layers::cost)
        .expect("the ranges are not empty")
}
