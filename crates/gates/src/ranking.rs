//! Comparing the bases of one degree by the gates of their products.

use crate::polynomials::Products;
use crate::product::construct;
use crate::walk::shortened;
use ext_basis_circuit::{Circuit, Port};
use ext_basis_model::algebra::Bits;
use ext_basis_model::iso::hub_modulus;
use ext_basis_model::name::Base;
use ext_basis_model::tower::Tower;

/// The most moduli of each form that are compared.
const MODULI: usize = 3;

/// The `keep` of `towers` whose products have the fewest gates, fewest first, with those numbers.
///
/// A walk takes most of the time and seldom saves a tenth, so only towers within that of a place get one.
pub fn fewest_gates(
    products: &mut Products,
    towers: Vec<Tower>,
    keep: usize,
) -> Vec<(Tower, usize)> {
    let mut circuits = Vec::from_iter(
        towers
            .into_iter()
            .map(|tower| (construct(products, &tower), tower)),
    );
    circuits.sort_by_cached_key(|(circuit, _)| circuit.size());
    let mut ranked: Vec<(Tower, usize)> = Vec::new();
    for (circuit, tower) in circuits {
        if ranked
            .get(keep - 1)
            .is_some_and(|&(_, gates)| gates < circuit.size() * 9 / 10)
        {
            break;
        }
        let gates = shortened(&circuit).size();
        ranked.insert(
            ranked.partition_point(|&(_, fewer)| fewer <= gates),
            (tower, gates),
        );
    }
    ranked.truncate(keep);
    ranked
}

/// The polynomial bases of this degree that reduce in the fewest gates: the best trinomials, and the best pentanomials whose
/// lower terms are (1 + xⁱ)(1 + xʲ). The hub is among them too, so there is at least one.
pub fn polynomial_bases(degree: usize) -> Vec<Base> {
    let trinomials = (1..=degree / 2).map(|i| Bits::from_ones([degree, i, 0]));
    let pairs = (3..degree.min(64)).flat_map(|sum| (1..sum.div_ceil(2)).map(move |i| [i, sum - i]));
    let pentanomials = pairs.map(|[i, j]| Bits::from_ones([degree, i + j, j, i, 0]));
    let best = |moduli: &mut dyn Iterator<Item = Bits>| {
        let mut moduli = Vec::from_iter(moduli);
        moduli.sort_by_cached_key(|modulus| reduction_gates(degree, modulus));
        Vec::from_iter(moduli.into_iter().filter(Bits::is_irreducible).take(MODULI))
    };
    let mut moduli = best(&mut { trinomials });
    if moduli.is_empty() {
        moduli = best(&mut { pentanomials });
    }
    moduli.extend(Some(hub_modulus(degree)).filter(|hub| !moduli.contains(hub)));
    moduli.into_iter().map(Base::Polynomial).collect()
}

fn reduction_gates(degree: usize, modulus: &Bits) -> usize {
    let mut circuit = Circuit::default();
    let product = circuit.input(Port::A, 2 * degree - 1);
    circuit.outputs = circuit.remainder(&product, &modulus.exponents());
    crate::network::Network::new(&circuit).gates()
}
