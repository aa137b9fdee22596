//! The body of a Rust function, for targets that have no printer of assembly.
//!
//! It reads and writes planes by the `load` and `store` of a module `p`, which `gf2-core` provides.

use super::line;
use crate::Packing;
use crate::fuse::{Function, Graph, Node};
use crate::schedule::Action;

pub(crate) fn print(graph: &Graph, actions: &[Action], packing: Packing) -> String {
    let spacing = |is_packed: bool| if is_packed { "p::WIDTH" } else { "64" };
    let (mut text, mut is_loaded) = (String::new(), vec![false; graph.nodes.len()]);
    for &action in actions {
        let node = match action {
            Action::Compute(node) => node,
            Action::Store { node, plane } => {
                line!(
                    text,
                    "p::store(_result,{plane}*{},w{node});",
                    spacing(packing.output)
                );
                continue;
            }
        };
        for &operand in graph.nodes[node].operands() {
            if let (Node::Input(port, plane), false) = (graph.nodes[operand], is_loaded[operand]) {
                line!(
                    text,
                    "let w{operand}=p::load(_{},{plane}*{});",
                    ["a", "b", "c", "d"][port as usize],
                    spacing(packing.inputs[port as usize])
                );
                is_loaded[operand] = true;
            }
        }
        match graph.nodes[node] {
            Node::Operation(Function::Zero, _) => line!(text, "let w{node}=p::ZERO;"),
            Node::Operation(Function::Copy, [x, ..]) => line!(text, "let w{node}=w{x};"),
            Node::Operation(Function::And, [x, y, _]) => line!(text, "let w{node}=w{x}&w{y};"),
            Node::Operation(Function::Xor, [x, y, _]) => line!(text, "let w{node}=w{x}^w{y};"),
            _ => unreachable!("Rust's operations are not fused"),
        }
    }
    text
}
