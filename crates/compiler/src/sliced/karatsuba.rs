//! Products of polynomials, halved by Karatsuba's method until they are one routine each.

use super::layers::Sum;
use super::writer::{Writer, after};
use crate::heap::interpreted;
use ext_basis_circuit::{Recipe, shared};
use gf2_core::plan::{Karatsuba, Op, Place, Region};

impl Writer<'_> {
    /// Writes the steps that multiply two polynomials of `len` coefficients, into `to` in the scratch.
    pub(super) fn multiply(&mut self, len: usize, from: [Place; 2], to: Place) {
        if self.try_call(Recipe::Product { len }, &from, to) {
            return;
        }
        if self.is_packed {
            self.scope(|writer| writer.halve_by_calls(len, from, to));
        } else {
            self.halve_by_loops(len, from, to);
        }
    }

    /// The least length from `len` on that stays even through all its halvings. Each halving then needs routines for
    /// only one length, which saves more in the instruction caches than a few zero coefficients cost.
    pub(super) fn evenly_halved(&self, len: usize) -> usize {
        let parts = (0..).map(|halvings| 1 << halvings).find(|&parts| {
            self.has(&Recipe::Product {
                len: len.div_ceil(parts),
            })
        });
        len.next_multiple_of(parts.expect("short products are essential"))
    }

    /// One halving in a packed program, where the sums before and after the products are the field's own routines.
    fn halve_by_calls(&mut self, len: usize, from: [Place; 2], to: Place) {
        let (half, middle) = (len.div_ceil(2), self.reserve(2 * len.div_ceil(2) - 1));
        // The middle product goes first, so that its factors can borrow the place of the whole product.
        let sums = [to, after(to, half)];
        let rows = (0..half).map(|plane| Sum::from_iter((plane..len).step_by(half)));
        self.sums(
            len,
            rows.collect(),
            &[[from[0], sums[0]], [from[1], sums[1]]],
        );
        self.multiply(half, sums, middle);
        self.multiply(half, from, to);
        self.multiply(
            len - half,
            from.map(|factor| after(factor, half)),
            after(to, 2 * half),
        );
        let inner = after(to, half);
        let is_called = self.try_call(
            Recipe::Recombination { len },
            &[inner, to, after(to, 3 * half), middle],
            inner,
        );
        assert!(
            is_called,
            "a recombination is shorter than the reduction for which the program was packed"
        );
    }

    /// All halvings as one step, in which `gf2-core` loops over the sums and calls shared routines for the leaves.
    fn halve_by_loops(&mut self, len: usize, from: [Place; 2], to: Place) {
        let depth = len
            .div_ceil(shared::longest_product(self.family()))
            .next_power_of_two()
            .ilog2();
        let leaves = [len >> depth, len.div_ceil(1 << depth)].map(|len| {
            self.find(&[], Region::Scratch, |_| Recipe::Product { len })
                .expect("short products are essential")
                .0
        });
        // Each halving holds its middle product.
        let middles: usize = (1..=depth)
            .map(|halvings| 2 * len.div_ceil(1 << halvings) - 1)
            .sum();
        let spare = self.spare(leaves[0].spills().max(leaves[1].spills()) + middles);
        let step = Karatsuba {
            len: len as u32,
            depth,
            leaves,
            from,
            to: to.1,
            spare,
        };
        self.push(Op::Karatsuba(interpreted(step)));
    }
}
