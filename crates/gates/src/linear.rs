//! Circuits for linear maps.

use crate::network::merged;
use ext_basis_circuit::{Circuit, Port, Wire};
use ext_basis_model::algebra::Matrix;

/// The matrix as the inputs that each output sums.
pub(crate) fn rows(matrix: &Matrix) -> ext_basis_circuit::Matrix {
    ext_basis_circuit::Matrix {
        inputs: matrix.inputs(),
        rows: matrix.rows(),
    }
}

/// The map, with sums that its outputs share, before any walk.
pub(crate) fn with_shared_sums(matrix: &Matrix) -> Circuit {
    let mut circuit = Circuit::default();
    let inputs = circuit.input(Port::A, matrix.inputs());
    circuit.outputs = circuit.map(&rows(matrix), &inputs);
    merged(&circuit)
}

/// The map with a balanced tree of its own for each output.
pub(crate) fn flat(matrix: &Matrix) -> Circuit {
    let mut circuit = Circuit::default();
    let inputs = circuit.input(Port::A, matrix.inputs());
    let terms = |row: &Vec<usize>| Vec::from_iter(row.iter().map(|&input| inputs[input]));
    circuit.outputs = Vec::from_iter(
        matrix
            .rows()
            .iter()
            .map(|row| balanced_sum(&mut circuit, &terms(row))),
    );
    circuit
}

/// The sum of `terms`, at the least depth.
pub(crate) fn balanced_sum(circuit: &mut Circuit, terms: &[Wire]) -> Wire {
    match terms {
        [] => Wire::ZERO,
        &[term] => term,
        _ => {
            let (low, high) = terms.split_at(terms.len() / 2);
            let [low, high] = [low, high].map(|half| balanced_sum(circuit, half));
            circuit.xor(low, high)
        }
    }
}
