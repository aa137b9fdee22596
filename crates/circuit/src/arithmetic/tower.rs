//! Karatsuba's formulas for the steps of a tower, on unreduced products in its base. A step's constant is then a
//! few shifts.
//!
//! A value is a list of polynomials, one for each coefficient over the base.

use crate::{Base, Circuit, Wire};

/// A root y of y² = y + C or of y³ = C.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Step {
    /// Two or three.
    pub degree: usize,
    /// The product by C as a matrix over the base, `[input][output]`. Bit i of an entry stands for the base's
    /// generator to the power i.
    pub constant: Vec<Vec<u32>>,
}

impl Step {
    /// The parts of the operands that each product of the step sums: single ones, and then pairs.
    fn factors(&self) -> &'static [&'static [usize]] {
        match self.degree {
            2 => &[&[0], &[1], &[0, 1]],
            _ => &[&[0], &[1], &[2], &[0, 1], &[0, 2], &[1, 2]],
        }
    }

    /// The number of products in the level below.
    pub(crate) fn products(&self) -> usize {
        self.factors().len()
    }
}

type Value = Vec<Vec<Wire>>;

fn add(circuit: &mut Circuit, a: &[Vec<Wire>], b: &[Vec<Wire>]) -> Value {
    a.iter().zip(b).map(|(a, b)| circuit.add(a, b)).collect()
}

/// `sum + C · value`.
fn add_scaled(circuit: &mut Circuit, sum: &[Vec<Wire>], step: &Step, value: &[Vec<Wire>]) -> Value {
    let mut sum = sum.to_vec();
    for (coefficient, entries) in value.iter().zip(&step.constant) {
        for (sum, entry) in sum.iter_mut().zip(entries) {
            for shift in (0..32).filter(|shift| entry >> shift & 1 == 1) {
                *sum = circuit.add_shifted(sum, coefficient, shift);
            }
        }
    }
    sum
}

/// Multiplies two polynomials of equal length.
pub type Multiply<'a> = &'a mut dyn FnMut(&mut Circuit, &[Wire], &[Wire]) -> Vec<Wire>;

impl Circuit {
    /// The product of two elements of a tower, with one reduction for each of its coefficients over the base.
    pub fn tower_product(
        &mut self,
        base: &Base,
        steps: &[Step],
        factors: [&[Wire]; 2],
        multiply: Multiply,
    ) -> Vec<Wire> {
        let [a, b] = factors.map(|factor| {
            Vec::from_iter(
                factor
                    .chunks(base.degree())
                    .map(|element| base.to_polynomial(self, element)),
            )
        });
        let pairs = factor_pairs(self, steps, [&a, &b]);
        let products = Vec::from_iter(pairs.iter().map(|[a, b]| multiply(self, a, b)));
        self.reduction(base, steps, &products)
    }

    /// The element of a tower that has these products in its base.
    pub(crate) fn reduction(
        &mut self,
        base: &Base,
        steps: &[Step],
        products: &[Vec<Wire>],
    ) -> Vec<Wire> {
        let sums = combine(self, steps, products);
        sums.iter().flat_map(|sum| base.reduce(self, sum)).collect()
    }
}

/// The two factors of each product in the base, in the order in which [`combine`] takes the products.
fn factor_pairs(
    circuit: &mut Circuit,
    steps: &[Step],
    operands: [&[Vec<Wire>]; 2],
) -> Vec<[Vec<Wire>; 2]> {
    let Some((step, below)) = steps.split_last() else {
        return vec![operands.map(|operand| operand[0].clone())];
    };
    let mut pairs = Vec::new();
    for parts in step.factors() {
        let [a, b] = operands.map(|operand| {
            let size = operand.len() / step.degree;
            let part = |index: usize| &operand[index * size..][..size];
            parts[1..]
                .iter()
                .fold(part(parts[0]).to_vec(), |sum, &index| {
                    add(circuit, &sum, part(index))
                })
        });
        pairs.extend(factor_pairs(circuit, below, [&a, &b]));
    }
    pairs
}

/// The unreduced coefficients of the whole product, from the products in the base.
fn combine(circuit: &mut Circuit, steps: &[Step], products: &[Vec<Wire>]) -> Value {
    let Some((step, below)) = steps.split_last() else {
        return products.to_vec();
    };
    let parts = products.chunks(products.len() / step.products());
    let products: Vec<Value> = parts.map(|part| combine(circuit, below, part)).collect();
    match &products[..] {
        // (p₀ + Cp₁, p₀ + p₀₁)
        [p0, p1, p01] => [add_scaled(circuit, p0, step, p1), add(circuit, p0, p01)].concat(),
        // (p₀ + C(p₁ + p₂ + p₁₂), p₀ + p₁ + p₀₁ + Cp₂, p₀ + p₁ + p₂ + p₀₂)
        [p0, p1, p2, p01, p02, p12] => {
            let (low, high) = (add(circuit, p0, p1), add(circuit, p1, p2));
            let (wrapped, middle, top) = (
                add(circuit, &high, p12),
                add_scaled(circuit, &low, step, p2),
                add(circuit, &low, p2),
            );
            [
                add_scaled(circuit, p0, step, &wrapped),
                add(circuit, &middle, p01),
                add(circuit, &top, p02),
            ]
            .concat()
        }
        _ => unreachable!("a step has three products or six"),
    }
}
