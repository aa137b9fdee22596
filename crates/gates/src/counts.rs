//! The size and the depth of a circuit.

use ext_basis_circuit::{Circuit, Gate};

/// The two-input gates of an operation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    /// The AND gates.
    pub ands: usize,
    /// The XOR gates.
    pub xors: usize,
    /// The most gates on a path from an input to an output.
    pub depth: usize,
}

impl Counts {
    /// The ANDs and the XORs together.
    pub fn gates(self) -> usize {
        self.ands + self.xors
    }

    /// Adds the gates of `circuit`, whose inputs are ready at these depths, and returns the depths of its outputs.
    pub(crate) fn add(&mut self, circuit: &Circuit, ports: [&[usize]; 2]) -> Vec<usize> {
        let mut depths: Vec<usize> = Vec::with_capacity(circuit.gates().len());
        for &gate in circuit.gates() {
            self.ands += usize::from(matches!(gate, Gate::And(..)));
            self.xors += usize::from(matches!(gate, Gate::Xor(..)));
            depths.push(match gate {
                Gate::Zero => 0,
                Gate::Input(port, plane) => ports[port as usize][plane],
                Gate::And(a, b) | Gate::Xor(a, b) => depths[a.index()].max(depths[b.index()]) + 1,
            });
        }
        let outputs = Vec::from_iter(circuit.outputs.iter().map(|output| depths[output.index()]));
        self.depth = outputs.iter().copied().max().unwrap_or(0);
        outputs
    }
}
