//! The shortest circuit found for a product of polynomials of each length.

use crate::network::merged;
use crate::splits::Split;
use crate::walk::shortened;
use ext_basis_circuit::{Circuit, Port, Wire};
use std::collections::BTreeMap;
use std::rc::Rc;

/// Products up to this length are the leaves of all longer ones, so each gate that a walk saves in them counts many times.
const LONGEST_WALKED: usize = 16;

/// Remembers the products that it has found. What it gives depends only on the length.
#[derive(Default)]
pub struct Products(BTreeMap<usize, Rc<Circuit>>);

impl Products {
    /// The product of the polynomials in the ports `A` and `B`, which have `len` coefficients each. It tries every split,
    /// over the shortest products of the parts.
    pub(crate) fn of_length(&mut self, len: usize) -> Rc<Circuit> {
        if let Some(known) = self.0.get(&len) {
            return known.clone();
        }
        let by_split = |split: Split| {
            let part = split.part(len).filter(|&part| part > 0)?;
            Some(binary(len, |circuit, a, b| {
                split.multiply(circuit, [a, b], part, &mut |circuit, a, b| {
                    self.multiply(circuit, a, b)
                })
            }))
        };
        let mut candidates = Vec::from_iter(Split::ALL.into_iter().filter_map(by_split));
        if len <= LONGEST_WALKED {
            let least = candidates.iter().map(Circuit::size).min().unwrap_or(0);
            candidates.retain(|circuit| circuit.size() <= least + least / 12);
            candidates
                .iter_mut()
                .for_each(|circuit| *circuit = shortened(circuit));
        }
        let single = || binary(1, |circuit, a, b| vec![circuit.and(a[0], b[0])]);
        let best = candidates
            .into_iter()
            .min_by_key(Circuit::size)
            .unwrap_or_else(single);
        self.0.entry(len).or_insert(best.into()).clone()
    }

    /// Adds the gates of a product of two polynomials of equal length to `circuit`.
    pub(crate) fn multiply(&mut self, circuit: &mut Circuit, a: &[Wire], b: &[Wire]) -> Vec<Wire> {
        circuit.include(&self.of_length(a.len()), [a, b])
    }
}

/// The circuit that `make` builds on two operands of `len` planes, with equal gates merged.
pub(crate) fn binary(
    len: usize,
    make: impl FnOnce(&mut Circuit, &[Wire], &[Wire]) -> Vec<Wire>,
) -> Circuit {
    let mut circuit = Circuit::default();
    let [a, b] = [Port::A, Port::B].map(|port| circuit.input(port, len));
    circuit.outputs = make(&mut circuit, &a, &b);
    merged(&circuit)
}

#[test]
fn products_are_as_short_as_bernsteins() {
    let mut products = Products::default();
    for (len, published) in [(12, 207), (13, 255), (16, 349), (131, 11_961)] {
        let gates = products.of_length(len).size();
        assert!(gates <= published, "{gates} gates at {len}");
    }
}
