//! A circuit in a form that can be rewired, where equal sums are one node.
//!
//! Each node has a *signature*. Those of inputs and of ANDs look random, and that of a sum is the XOR of its operands'. So
//! two nodes that sum the same terms have the same signature, however they group them. Two others almost never do, and the
//! proof of the finished circuit would notice.

use ext_basis_circuit::{Circuit, Gate, Port, Wire};
use rustc_hash::FxHashMap;

/// The index of a node. Node 0 is the constant zero.
pub(crate) type Id = u32;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    /// Zero, or a place that is free.
    Unused,
    Input(Port, u32),
    And([Id; 2]),
    Sum([Id; 2]),
}

#[derive(Clone, Copy)]
struct Node {
    kind: Kind,
    signature: u64,
    /// The gates and outputs that read it.
    readers: u32,
}

#[derive(Clone)]
pub(crate) struct Network {
    nodes: Vec<Node>,
    by_signature: FxHashMap<u64, Id>,
    free: Vec<Id>,
    inputs: [usize; 4],
    outputs: Vec<Id>,
    /// The number of ANDs and sums.
    gates: usize,
}

/// The finaliser of SplitMix64.
fn scrambled(word: u64) -> u64 {
    let word = (word ^ word >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let word = (word ^ word >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    word ^ word >> 31
}

impl Network {
    /// The circuit, with equal gates merged and those that no output needs dropped.
    pub(crate) fn new(circuit: &Circuit) -> Self {
        let zero = Node {
            kind: Kind::Unused,
            signature: 0,
            readers: 1,
        };
        let mut network = Self {
            nodes: vec![zero],
            by_signature: FxHashMap::from_iter([(0, 0)]),
            free: Vec::new(),
            inputs: circuit.inputs(),
            outputs: Vec::new(),
            gates: 0,
        };
        let mut ids: Vec<Id> = Vec::with_capacity(circuit.gates().len());
        for &gate in circuit.gates() {
            ids.push(match gate {
                Gate::Zero => 0,
                Gate::Input(port, plane) => {
                    let signature = scrambled((4 * plane + port as usize + 1) as u64);
                    network.node(Kind::Input(port, plane as u32), signature)
                }
                Gate::And(a, b) => network.and([a, b].map(|wire| ids[wire.index()])),
                Gate::Xor(a, b) => network.sum([a, b].map(|wire| ids[wire.index()])),
            });
        }
        network.outputs = circuit
            .outputs
            .iter()
            .map(|wire| ids[wire.index()])
            .collect();
        for &output in &network.outputs {
            network.nodes[output as usize].readers += 1;
        }
        (1..network.len())
            .rev()
            .for_each(|id| network.drop_if_unread(id));
        network
    }

    /// One more than the greatest node.
    pub(crate) fn len(&self) -> Id {
        self.nodes.len() as Id
    }

    pub(crate) fn gates(&self) -> usize {
        self.gates
    }

    pub(crate) fn readers(&self, id: Id) -> u32 {
        self.nodes[id as usize].readers
    }

    /// The operands of a node that is a sum.
    pub(crate) fn terms(&self, id: Id) -> Option<[Id; 2]> {
        match self.nodes[id as usize].kind {
            Kind::Sum(terms) => Some(terms),
            _ => None,
        }
    }

    /// The node that equals the sum of two nodes that are in use, if there is one.
    pub(crate) fn find_sum(&self, terms: [Id; 2]) -> Option<Id> {
        self.by_signature
            .get(&self.signature_of_sum(terms))
            .copied()
    }

    pub(crate) fn is_in_use(&self, id: Id) -> bool {
        self.nodes[id as usize].kind != Kind::Unused
    }

    fn signature_of_sum(&self, [a, b]: [Id; 2]) -> u64 {
        self.nodes[a as usize].signature ^ self.nodes[b as usize].signature
    }

    /// The node for a sum, which is made if none equals it.
    pub(crate) fn sum(&mut self, terms: [Id; 2]) -> Id {
        self.node(Kind::Sum(terms), self.signature_of_sum(terms))
    }

    fn and(&mut self, factors: [Id; 2]) -> Id {
        let [a, b] = factors.map(|id| self.nodes[id as usize].signature);
        match a.min(b) {
            0 => 0,
            least => self.node(Kind::And(factors), scrambled(scrambled(least) ^ a.max(b))),
        }
    }

    fn operands(&self, id: Id) -> Option<[Id; 2]> {
        match self.nodes[id as usize].kind {
            Kind::And(operands) | Kind::Sum(operands) => Some(operands),
            Kind::Unused | Kind::Input(..) => None,
        }
    }

    fn node(&mut self, kind: Kind, signature: u64) -> Id {
        if let Some(&id) = self.by_signature.get(&signature) {
            return id;
        }
        let node = Node {
            kind,
            signature,
            readers: 0,
        };
        let id = self.free.pop().unwrap_or(self.len());
        match self.nodes.get_mut(id as usize) {
            Some(place) => *place = node,
            None => self.nodes.push(node),
        }
        self.by_signature.insert(signature, id);
        if let Some(operands) = self.operands(id) {
            self.gates += 1;
            operands
                .into_iter()
                .for_each(|operand| self.nodes[operand as usize].readers += 1);
        }
        id
    }

    /// Drops a gate that nothing reads, and then the gates that only it read.
    fn drop_if_unread(&mut self, id: Id) {
        let mut later = Vec::new();
        let mut next = Some(id);
        while let Some(id) = next.take().or_else(|| later.pop()) {
            let (0, Some(operands)) = (self.readers(id), self.operands(id)) else {
                continue;
            };
            self.by_signature.remove(&self.nodes[id as usize].signature);
            self.nodes[id as usize].kind = Kind::Unused;
            self.free.push(id);
            self.gates -= 1;
            for operand in operands {
                self.nodes[operand as usize].readers -= 1;
                if self.readers(operand) == 0 {
                    later.extend(next.replace(operand));
                }
            }
        }
    }

    /// Makes the sum `id` add `terms`, which have the same sum as its present ones and do not depend on it.
    pub(crate) fn rewire(&mut self, id: Id, terms: [Id; 2]) {
        debug_assert_eq!(self.find_sum(terms), Some(id));
        let old = self.terms(id).expect("the node is a sum");
        self.nodes[id as usize].kind = Kind::Sum(terms);
        terms
            .into_iter()
            .for_each(|term| self.nodes[term as usize].readers += 1);
        for term in old {
            self.nodes[term as usize].readers -= 1;
            self.drop_if_unread(term);
        }
    }

    /// The gates, as nearly in the order of their nodes as their operands allow. That keeps few values alive at once.
    pub(crate) fn to_circuit(&self) -> Circuit {
        let mut circuit = Circuit::default();
        let ports = Port::ALL.map(|port| circuit.input(port, self.inputs[port as usize]));
        let (mut wires, mut stack) = (
            vec![None; self.nodes.len()],
            Vec::from_iter((0..self.len()).rev()),
        );
        while let Some(&id) = stack.last() {
            let operands = self.operands(id).unwrap_or_default();
            let wire = match (
                self.nodes[id as usize].kind,
                operands.map(|id| wires[id as usize]),
            ) {
                _ if let Some(wire) = wires[id as usize] => wire,
                (Kind::Unused, _) => Wire::ZERO,
                (Kind::Input(port, plane), _) => ports[port as usize][plane as usize],
                (Kind::And(_), [Some(a), Some(b)]) => circuit.and(a, b),
                (Kind::Sum(_), [Some(a), Some(b)]) => circuit.xor(a, b),
                _ => {
                    stack.extend(operands);
                    continue;
                }
            };
            wires[id as usize] = Some(wire);
            stack.pop();
        }
        circuit.outputs = self
            .outputs
            .iter()
            .filter_map(|&id| wires[id as usize])
            .collect();
        circuit
    }
}

/// The circuit with equal gates merged, and without those that no output needs.
pub(crate) fn merged(circuit: &Circuit) -> Circuit {
    Network::new(circuit).to_circuit()
}
