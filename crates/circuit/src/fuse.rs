//! Turns gates into the operations that a target has, each of which becomes one instruction.
//!
//! With three-input logic, an XOR absorbs an operand that nothing else reads:
//!
//! ```text
//! s ^ (a & b)  ──►  VPTERNLOG, or BCAX with b complemented
//! s ^ (a ^ b)  ──►  VPTERNLOG, or EOR3
//! ```

use crate::Target;
use crate::gates::{Circuit, Gate, Port};

/// What an operation computes from its operands x, y and z.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Function {
    Zero,
    /// x, as a value of its own.
    Copy,
    Not,
    And,
    Xor,
    /// `x & !y`.
    AndNot,
    Xor3,
    /// `x ^ (y & z)`.
    XorAnd,
    /// `x ^ (y & !z)`.
    XorAndNot,
}

impl Function {
    pub(crate) fn arity(self) -> usize {
        match self {
            Self::Zero => 0,
            Self::Copy | Self::Not => 1,
            Self::And | Self::Xor | Self::AndNot => 2,
            Self::Xor3 | Self::XorAnd | Self::XorAndNot => 3,
        }
    }

    pub(crate) fn multiplies(self) -> bool {
        matches!(
            self,
            Self::And | Self::AndNot | Self::XorAnd | Self::XorAndNot
        )
    }
}

/// A value, and where it comes from. Operands are indices of earlier nodes.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Node {
    /// A gate that no output needs, or that another has absorbed.
    Unused,
    Input(Port, usize),
    Operation(Function, [usize; 3]),
}

impl Node {
    pub(crate) fn operands(&self) -> &[usize] {
        match self {
            Self::Operation(function, operands) => &operands[..function.arity()],
            _ => &[],
        }
    }
}

/// A circuit in the operations of one target.
pub(crate) struct Graph {
    pub(crate) nodes: Vec<Node>,
    /// The node of each plane of the result. None is an input.
    pub(crate) outputs: Vec<usize>,
    pub(crate) in_place: Vec<Port>,
}

pub(crate) fn fuse(circuit: &Circuit, target: Target) -> Graph {
    let readers = circuit.readers();
    let fuses = matches!(target, Target::Avx512 | Target::NeonSha3);
    let mut nodes = Vec::with_capacity(circuit.gates.len());
    for (index, &gate) in circuit.gates.iter().enumerate() {
        let node = match gate {
            _ if readers[index] == 0 => Node::Unused,
            Gate::Zero => Node::Operation(Function::Zero, [0; 3]),
            Gate::Input(port, plane) => Node::Input(port, plane),
            Gate::And(a, b) => Node::Operation(Function::And, [a.0, b.0, 0]),
            Gate::Xor(a, b) if fuses => absorb(&mut nodes, &readers, a.0, b.0),
            Gate::Xor(a, b) => Node::Operation(Function::Xor, [a.0, b.0, 0]),
        };
        nodes.push(node);
    }
    let mut outputs: Vec<usize> = circuit.outputs.iter().map(|wire| wire.0).collect();
    if target == Target::NeonSha3 {
        nodes = complement_factors(&nodes, &mut outputs);
    }
    // An input that goes straight to an output is loaded by an operation, which can then be scheduled.
    for output in &mut outputs {
        if let Node::Input(..) = nodes[*output] {
            nodes.push(Node::Operation(Function::Copy, [*output, 0, 0]));
            *output = nodes.len() - 1;
        }
    }
    Graph {
        nodes,
        outputs,
        in_place: circuit.in_place.clone(),
    }
}

/// The operation for `a ^ b`, with one of the two absorbed if possible: the later, and a product before a sum.
fn absorb(nodes: &mut [Node], readers: &[u32], a: usize, b: usize) -> Node {
    let (early, late) = (a.min(b), a.max(b));
    for (inner, fused) in [
        (Function::And, Function::XorAnd),
        (Function::Xor, Function::Xor3),
    ] {
        for (kept, absorbed) in [(early, late), (late, early)] {
            if let (Node::Operation(function, [y, z, _]), 1) = (nodes[absorbed], readers[absorbed])
                && function == inner
            {
                nodes[absorbed] = Node::Unused;
                return Node::Operation(fused, [kept, y, z]);
            }
        }
    }
    Node::Operation(Function::Xor, [a, b, 0])
}

/// `BCAX` complements its last operand, so it must be given the complement of a factor. That factor's plain
/// products then take the complement too, so that only one of the two needs a register.
fn complement_factors(old: &[Node], outputs: &mut [usize]) -> Vec<Node> {
    let mut is_complemented = vec![false; old.len()];
    for node in old {
        if let Node::Operation(Function::XorAnd, [_, _, factor]) = *node {
            is_complemented[factor] = true;
        }
    }
    // A complement follows its factor, so its new index is one more.
    let (mut nodes, mut moved) = (Vec::new(), Vec::with_capacity(old.len()));
    for (index, &node) in old.iter().enumerate() {
        moved.push(nodes.len());
        nodes.push(match node {
            Node::Operation(Function::XorAnd, [x, y, z]) => {
                Node::Operation(Function::XorAndNot, [moved[x], moved[y], moved[z] + 1])
            }
            Node::Operation(Function::And, [x, y, _]) if is_complemented[y] => {
                Node::Operation(Function::AndNot, [moved[x], moved[y] + 1, 0])
            }
            Node::Operation(function, [x, y, z]) => {
                Node::Operation(function, [moved[x], moved[y], moved[z]])
            }
            other => other,
        });
        if is_complemented[index] {
            nodes.push(Node::Operation(Function::Not, [moved[index], 0, 0]));
        }
    }
    for output in outputs {
        *output = moved[*output];
    }
    nodes
}
