//! Products in a tower of one or two steps, with every pass over the factors fused into a product in the base.
//!
//! A pass that only converts or adds is bound by its loads and stores, while a product has loads and stores to spare.
//!
//! ```text
//! for each coefficient i:     slot i = (polynomial of aᵢ, polynomial of bᵢ, their product)
//! for each set of two or four:   product of the sums of those slots' polynomials
//! ```

use super::tower::{Steps, factor_sets};
use super::writer::{A, B, Twins, Writer, after};
use ext_basis_circuit::{Base, Recipe, shared};
use gf2_core::plan::{Place, Region, members};

/// The routines and the layout of scratch for the fused products in the base.
pub(super) struct Fused {
    /// The base's degree.
    n: usize,
    /// For each product in the base, its set of coefficients and its routine.
    products: Vec<(u32, Twins)>,
    /// The plane at which each product starts. The product of a single coefficient lies just after its two factors.
    pub(super) starts: Vec<usize>,
}

impl Fused {
    /// `None` if there is no step or too many, if the base is long, or if a routine is missing.
    pub(super) fn new(writer: &mut Writer, base: &Base, steps: &Steps) -> Option<Self> {
        let n = base.degree();
        let sets = ((1..=2).contains(&steps.len()) && n <= shared::MOST_FUSED_BASE)
            .then(|| factor_sets(steps))?;
        let with_routines = |&set: &u32| {
            let routines = match set.count_ones() as usize {
                1 => writer.find(&[Region::A, Region::B], Region::Scratch, |_| {
                    Recipe::FactorsAndProduct { base: base.clone() }
                }),
                terms => writer.find(&[Region::Scratch; 4][..terms], Region::Scratch, |_| {
                    Recipe::ProductOfSums { len: n, terms }
                }),
            };
            Some((set, routines?))
        };
        let products = sets.iter().map(with_routines).collect::<Option<_>>()?;
        Some(Self {
            n,
            products,
            starts: shared::fused_starts(n, sets.iter().map(|set| set.is_power_of_two())),
        })
    }

    /// Writes all the products, and gives the place that `starts` count from.
    pub(super) fn write(&self, writer: &mut Writer) -> Place {
        let first = writer.reserve(self.starts[self.starts.len() - 1] + 2 * self.n - 1);
        let mut slots = Vec::new();
        // Each set comes after the single coefficients in it.
        for (&(set, routines), &start) in self.products.iter().zip(&self.starts) {
            if set.is_power_of_two() {
                let slot = after(first, start - 2 * self.n);
                writer.call(
                    routines,
                    &[A, B].map(|operand| after(operand, slots.len() * self.n)),
                    slot,
                );
                slots.push(slot);
            } else {
                writer.call(
                    routines,
                    &Vec::from_iter(members(set).map(|index| slots[index])),
                    after(first, start),
                );
            }
        }
        first
    }
}
