//! The changes between an optimal normal basis and the powers of its generator α.
//!
//! Of type 1, the basis is α¹ to αⁿ in another order, where αⁿ⁺¹ = 1 and the sum of all n + 1 powers is zero.
//!
//! Of type 2, it is fᵢ = γⁱ + γ⁻ⁱ for 0 < i ≤ n in another order, where γ has order 2n + 1 and α = f₁. For k a power
//! of two, f₍ₖ₊ᵢ₎ = αᵏ·fᵢ + f₍ₖ₋ᵢ₎ (Shokrollahi; Bernstein and Lange). So one *round* of sums for each k converts
//! either way: descending rounds lead to the powers, and ascending ones back.

use crate::{Circuit, Wire};

/// For each exponent from 1 to `n * t`, the coordinate that holds that power of α or γ. Entry 0 is unused.
fn coordinates(n: usize, t: usize) -> Vec<usize> {
    let period = n * t + 1;
    let (mut coordinates, mut exponent) = (vec![0; period], 1);
    for coordinate in 0..n {
        coordinates[exponent] = coordinate;
        if t == 2 {
            coordinates[period - exponent] = coordinate;
        }
        exponent = 2 * exponent % period;
    }
    coordinates
}

impl Circuit {
    /// All rounds on the values with indices from 0 on. Round k adds value c + i to value c - i for 0 < i < k,
    /// around each odd multiple c of k.
    pub(crate) fn rounds(&mut self, values: &mut [Wire], ascending: bool) {
        let mut sizes: Vec<usize> = (1..)
            .map(|exponent| 1 << exponent)
            .take_while(|&k| k < values.len())
            .collect();
        if !ascending {
            sizes.reverse();
        }
        for k in sizes {
            for middle in (k..values.len()).step_by(2 * k) {
                for i in 1..k.min(values.len() - middle) {
                    values[middle - i] = self.xor(values[middle - i], values[middle + i]);
                }
            }
        }
    }

    /// The coefficients of α¹ to αⁿ.
    pub(super) fn optimal_to_powers(&mut self, t: usize, element: &[Wire]) -> Vec<Wire> {
        let n = element.len();
        let mut values: Vec<Wire> = coordinates(n, t)[..=n]
            .iter()
            .map(|&coordinate| element[coordinate])
            .collect();
        if t == 2 {
            self.rounds(&mut values, false);
        }
        values.split_off(1)
    }

    /// The element whose coefficients of α² and up are `product`.
    pub(super) fn optimal_from_powers(
        &mut self,
        n: usize,
        t: usize,
        product: &[Wire],
    ) -> Vec<Wire> {
        let (coordinates, mut values) = (coordinates(n, t), [&[Wire::ZERO; 2], product].concat());
        if t == 2 {
            self.rounds(&mut values, true);
        }
        let (mut element, mut constant) = (vec![Wire::ZERO; n], Wire::ZERO);
        for (exponent, &value) in values.iter().enumerate() {
            let sum = match exponent % coordinates.len() {
                0 => &mut constant,
                exponent => &mut element[coordinates[exponent]],
            };
            *sum = self.xor(*sum, value);
        }
        // Of type 1, α⁰ is the sum of the basis. Of type 2, f₀ is zero.
        if t == 1 {
            self.add(&element, &vec![constant; n])
        } else {
            element
        }
    }
}
