//! A circuit as statements of C or Rust, in *parts* that are each a function.
//!
//! A compiler's time grows far faster than the length of a function. So a long circuit is cut up, and what one part leaves to
//! a later one lies in a slot of the array `t`. A slot is used again once its value is dead.

use ext_basis_circuit::{Circuit, Gate, Wire};

/// The most gates in a part.
const LONGEST_PART: usize = 400;

/// Statements, whose expressions are the same in both languages.
#[derive(Default)]
pub(super) struct Part {
    /// Each variable, with its expression.
    pub(super) variables: Vec<[String; 2]>,
    /// Each slot that is written after all of those, with its variable.
    pub(super) stores: Vec<(usize, String)>,
}

pub(super) struct Parts {
    /// The parts that are functions of their own.
    pub(super) called: Vec<Part>,
    /// The variables of the operation's own function, which follow its calls.
    pub(super) last: Vec<[String; 2]>,
    /// The expression of each output. None reads an operand, so the result may overwrite those.
    pub(super) outputs: Vec<String>,
    pub(super) slots: usize,
}

pub(super) fn cut(circuit: &Circuit) -> Parts {
    let gates = circuit.gates();
    let operands = |index: usize| match gates[index] {
        Gate::And(a, b) => Some((a, '&', b)),
        Gate::Xor(a, b) => Some((a, '^', b)),
        Gate::Zero | Gate::Input(..) => None,
    };
    let all = Vec::from_iter((0..gates.len()).filter(|&index| operands(index).is_some()));
    let last_part = all.len().saturating_sub(1) / LONGEST_PART;
    let mut last_read = vec![0; gates.len()];
    for (place, (a, _, b)) in all.iter().filter_map(|&index| operands(index)).enumerate() {
        (last_read[a.index()], last_read[b.index()]) = (place / LONGEST_PART, place / LONGEST_PART);
    }
    circuit
        .outputs
        .iter()
        .for_each(|output| last_read[output.index()] = last_part);

    let mut slot_of: Vec<Option<usize>> = vec![None; gates.len()];
    let name = |wire: Wire, slot_of: &[Option<usize>]| match (
        gates[wire.index()],
        slot_of[wire.index()],
    ) {
        (Gate::Input(port, plane), _) => format!("{}[{plane}]", ["a", "b"][port as usize]),
        (_, Some(slot)) => format!("t[{slot}]"),
        (_, None) => format!("w{}", wire.index()),
    };
    let (mut called, mut slots) = (Vec::new(), 0);
    let (mut free, mut freed_after) = (Vec::new(), vec![Vec::new(); last_part + 1]);
    for (number, indices) in all.chunks(LONGEST_PART).enumerate() {
        let mut part = Part::default();
        for (&index, (a, operator, b)) in indices
            .iter()
            .filter_map(|index| Some((index, operands(*index)?)))
        {
            let expression = format!("{} {operator} {}", name(a, &slot_of), name(b, &slot_of));
            part.variables.push([format!("w{index}"), expression]);
        }
        free.append(&mut freed_after[number]);
        for &index in indices.iter().filter(|&&index| last_read[index] > number) {
            let slot = free.pop().unwrap_or(slots);
            (slot_of[index], slots) = (Some(slot), slots.max(slot + 1));
            freed_after[last_read[index]].push(slot);
            part.stores.push((slot, format!("w{index}")));
        }
        called.push(part);
    }
    let mut last = called.pop().unwrap_or_default().variables;
    let output = |(plane, &wire): (usize, &Wire)| match gates[wire.index()] {
        Gate::Input(..) => {
            last.push([format!("c{plane}"), name(wire, &slot_of)]);
            format!("c{plane}")
        }
        _ => name(wire, &slot_of),
    };
    let outputs = circuit.outputs.iter().enumerate().map(output).collect();
    Parts {
        called,
        last,
        outputs,
        slots,
    }
}
