//! Circuits of two-input AND and XOR gates, whose inputs and outputs are bit planes.

/// A run of planes that a routine reads through one pointer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Port {
    A,
    B,
    C,
    D,
}

impl Port {
    /// All of them, in order.
    pub const ALL: [Self; 4] = [Self::A, Self::B, Self::C, Self::D];
}

/// The value of one gate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Wire(pub(crate) usize);

impl Wire {
    /// The constant zero, which every circuit has.
    pub const ZERO: Self = Self(0);

    /// The place of its gate in [`Circuit::gates`].
    pub fn index(self) -> usize {
        self.0
    }
}

/// What makes a wire. An input is a port and a plane of it.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub enum Gate {
    Zero,
    Input(Port, usize),
    And(Wire, Wire),
    Xor(Wire, Wire),
}

/// Which of a routine's runs of planes are *packed*: they hold only one register of each plane, end to end. The
/// others have a plane every 64 bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Packing {
    /// The result.
    pub output: bool,
    /// Each port.
    pub inputs: [bool; 4],
}

/// Gates in the order in which they were made, which is the order that a routine keeps its ANDs in.
///
/// Equal gates are not merged: what a circuit should share, its maker shares. Gates that no output needs are free.
#[derive(Clone, Debug)]
pub struct Circuit {
    pub(crate) gates: Vec<Gate>,
    /// The planes in each port.
    pub(crate) inputs: [usize; 4],
    /// The wire of each plane of the result.
    pub outputs: Vec<Wire>,
    /// The ports that may start at the same address as the result.
    pub in_place: Vec<Port>,
}

impl Default for Circuit {
    fn default() -> Self {
        Self {
            gates: vec![Gate::Zero],
            inputs: [0; 4],
            outputs: Vec::new(),
            in_place: Vec::new(),
        }
    }
}

impl Circuit {
    fn push(&mut self, gate: Gate) -> Wire {
        self.gates.push(gate);
        Wire(self.gates.len() - 1)
    }

    /// The next `len` planes of a port.
    pub fn input(&mut self, port: Port, len: usize) -> Vec<Wire> {
        let first = self.inputs[port as usize];
        self.inputs[port as usize] += len;
        (first..first + len)
            .map(|plane| self.push(Gate::Input(port, plane)))
            .collect()
    }

    /// The number of planes in each port.
    pub fn inputs(&self) -> [usize; 4] {
        self.inputs
    }

    /// All gates, each after its operands.
    pub fn gates(&self) -> &[Gate] {
        &self.gates
    }

    /// Adds the gates of `other`, with these wires in its first ports, and returns its outputs.
    pub fn include<const N: usize>(&mut self, other: &Self, ports: [&[Wire]; N]) -> Vec<Wire> {
        let mut wires: Vec<Wire> = Vec::with_capacity(other.gates.len());
        for &gate in &other.gates {
            wires.push(match gate {
                Gate::Zero => Wire::ZERO,
                Gate::Input(port, plane) => ports[port as usize][plane],
                Gate::And(a, b) => self.and(wires[a.0], wires[b.0]),
                Gate::Xor(a, b) => self.xor(wires[a.0], wires[b.0]),
            });
        }
        other.outputs.iter().map(|output| wires[output.0]).collect()
    }

    /// `a & b`. Where a target must complement one factor, it takes `b`, once for all its products.
    pub fn and(&mut self, a: Wire, b: Wire) -> Wire {
        match (a.0, b.0) {
            (0, _) | (_, 0) => Wire::ZERO,
            (x, y) if x == y => a,
            _ => self.push(Gate::And(a, b)),
        }
    }

    /// `a ^ b`.
    pub fn xor(&mut self, a: Wire, b: Wire) -> Wire {
        match (a.0, b.0) {
            (0, _) => b,
            (_, 0) => a,
            (x, y) if x == y => Wire::ZERO,
            _ => self.push(Gate::Xor(a, b)),
        }
    }

    /// How many gates and outputs read each wire, not counting the gates that no output needs.
    pub(crate) fn readers(&self) -> Vec<u32> {
        let mut readers = vec![0; self.gates.len()];
        for output in &self.outputs {
            readers[output.0] += 1;
        }
        for index in (0..self.gates.len()).rev() {
            if let (Gate::And(a, b) | Gate::Xor(a, b), 1..) = (self.gates[index], readers[index]) {
                readers[a.0] += 1;
                readers[b.0] += 1;
            }
        }
        readers
    }

    /// The number of ANDs and XORs that the outputs need.
    pub fn size(&self) -> usize {
        let is_needed = |(gate, readers): &(&Gate, u32)| {
            *readers > 0 && matches!(gate, Gate::And(..) | Gate::Xor(..))
        };
        self.gates
            .iter()
            .zip(self.readers())
            .filter(is_needed)
            .count()
    }

    /// The outputs for 64 lanes of inputs, gate by gate.
    pub fn evaluate(&self, ports: [&[u64]; 4]) -> Vec<u64> {
        let mut values: Vec<u64> = Vec::with_capacity(self.gates.len());
        for &gate in &self.gates {
            values.push(match gate {
                Gate::Zero => 0,
                Gate::Input(port, plane) => ports[port as usize][plane],
                Gate::And(a, b) => values[a.0] & values[b.0],
                Gate::Xor(a, b) => values[a.0] ^ values[b.0],
            });
        }
        self.outputs.iter().map(|output| values[output.0]).collect()
    }
}
