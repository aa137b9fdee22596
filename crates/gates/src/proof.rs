//! Proofs that a circuit computes its operation.
//!
//! A linear map is fixed by the basis, and a bilinear one by the pairs of basis elements. So a proof checks from the gates
//! that the circuit is of that kind, and then tries all of those.

use ext_basis_circuit::{Circuit, Gate, Port};
use ext_basis_model::algebra::{Bits, Matrix};
use ext_basis_model::tower::Level;

/// How a wire depends on the operands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Zero,
    Linear(Port),
    Bilinear,
}

/// Whether all outputs have this form, and every gate has some form.
fn has_form(circuit: &Circuit, wanted: Form) -> bool {
    let mut forms: Vec<Form> = Vec::with_capacity(circuit.gates().len());
    for &gate in circuit.gates() {
        forms.push(match gate {
            Gate::Zero => Form::Zero,
            Gate::Input(port, _) => Form::Linear(port),
            Gate::Xor(a, b) if forms[a.index()] == forms[b.index()] => forms[a.index()],
            Gate::And(a, b) => match [forms[a.index()], forms[b.index()]] {
                [Form::Linear(first), Form::Linear(second)] if first != second => Form::Bilinear,
                _ => return false,
            },
            Gate::Xor(..) => return false,
        });
    }
    circuit
        .outputs
        .iter()
        .all(|output| forms[output.index()] == wanted)
}

/// Runs a circuit on all basis elements at once, one in each lane. Most wires are then zero or equal to an operand, so a wire
/// holds only the number of its value.
struct Lanes {
    /// The words of a value.
    words: usize,
    /// Zero, all ones, each lane alone, and then the sums that gates have made.
    values: Vec<u64>,
    wires: Vec<u32>,
}

const ZERO: u32 = 0;
const ONES: u32 = 1;
const FIRST_LANE: u32 = 2;

impl Lanes {
    fn new(lanes: usize) -> Self {
        let (words, fixed) = (lanes.div_ceil(64), [Bits::default(), Bits::all_ones(lanes)]);
        let values = fixed.into_iter().chain((0..lanes).map(Bits::unit));
        Self {
            words,
            values: values.flat_map(|value| value.to_words(words)).collect(),
            wires: Vec::new(),
        }
    }

    /// Whether output k has the value `rows[k]`, where `input` gives the value of each plane of each port. One factor of each
    /// AND must be zero or all ones.
    fn gives(
        &mut self,
        circuit: &Circuit,
        input: impl Fn(Port, usize) -> u32,
        rows: &[Bits],
    ) -> bool {
        let (words, fixed) = (self.words, self.values.len());
        self.wires.clear();
        for &gate in circuit.gates() {
            let value = match gate {
                Gate::Zero => ZERO,
                Gate::Input(port, plane) => input(port, plane),
                Gate::And(a, b) => match [self.wires[a.index()], self.wires[b.index()]] {
                    [ONES, other] | [other, ONES] => other,
                    _ => ZERO,
                },
                Gate::Xor(a, b) => match [self.wires[a.index()], self.wires[b.index()]] {
                    [ZERO, other] | [other, ZERO] => other,
                    [a, b] if a == b => ZERO,
                    terms => {
                        let ([a, b], sum) =
                            (terms.map(|value| value as usize * words), self.values.len());
                        self.values.extend_from_within(a..a + words);
                        let (earlier, new) = self.values.split_at_mut(sum);
                        new.iter_mut()
                            .zip(&earlier[b..])
                            .for_each(|(sum, term)| *sum ^= term);
                        (sum / words) as u32
                    }
                },
            };
            self.wires.push(value);
        }
        let outputs = circuit
            .outputs
            .iter()
            .map(|output| self.wires[output.index()] as usize * words);
        let is_equal = outputs
            .map(|first| Bits::from_words(&self.values[first..][..words]))
            .eq(rows.iter().cloned());
        self.values.truncate(fixed);
        is_equal
    }
}

/// Whether `circuit` computes `matrix` on its port `A`.
pub(crate) fn is_map(circuit: &Circuit, matrix: &Matrix) -> bool {
    let input = |_, plane: usize| FIRST_LANE + plane as u32;
    has_form(circuit, Form::Linear(Port::A))
        && Lanes::new(matrix.inputs()).gives(circuit, input, matrix.transpose().images())
}

/// Whether `circuit` computes the product in `level` of its ports `A` and `B`.
pub(crate) fn is_product(circuit: &Circuit, level: &Level) -> bool {
    let mut lanes = Lanes::new(level.degree);
    has_form(circuit, Form::Bilinear)
        && (0..level.degree).all(|i| {
            let input = |port, plane: usize| match port {
                Port::A if plane == i => ONES,
                Port::A => ZERO,
                _ => FIRST_LANE + plane as u32,
            };
            lanes.gives(
                circuit,
                input,
                level.mul_matrix(&Bits::unit(i)).transpose().images(),
            )
        })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{linear, product};
    use ext_basis_circuit::Wire;

    /// The circuit with `term` added to one output.
    fn spoiled(
        circuit: &Circuit,
        term: impl FnOnce(&mut Circuit, &[Wire], &[Wire]) -> Wire,
    ) -> Circuit {
        let mut wrong = Circuit::default();
        let [a, b] =
            [Port::A, Port::B].map(|port| wrong.input(port, circuit.inputs()[port as usize]));
        let (mut outputs, term) = (wrong.include(circuit, [&a, &b]), term(&mut wrong, &a, &b));
        outputs[69] = wrong.xor(outputs[69], term);
        wrong.outputs = outputs;
        wrong
    }

    #[test]
    fn one_wrong_term_is_found_even_if_no_basis_element_shows_it() {
        let tower = ext_basis_model::resolve::tower("gnb:35:2/as").unwrap();
        let (level, square) = (tower.top(), tower.top().square_matrix());
        let (product, map) = (product::flat(level), linear::flat(&square));
        assert!(is_product(&product, level) && is_map(&map, &square));
        assert!(!is_product(
            &spoiled(&product, |circuit, a, b| circuit.and(a[68], b[67])),
            level
        ));
        assert!(!is_product(
            &spoiled(&product, |circuit, a, _| circuit.and(a[1], a[2])),
            level
        ));
        assert!(!is_map(&spoiled(&map, |_, a, _| a[66]), &square));
        assert!(!is_map(
            &spoiled(&map, |circuit, a, _| circuit.and(a[1], a[2])),
            &square
        ));
    }
}
