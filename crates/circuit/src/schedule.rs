//! Puts operations in an order that keeps few values alive.
//!
//! ```text
//! for each product, in the order made, and then for each output:
//!     compute what it still lacks, depth first         (so a sum of inputs comes as late as it can)
//!     compute each sum of products that is now ready   (so that comes as early as it can)
//!     and each other sum that is ready and frees a register
//! store each output as soon as it is computed, and the input that it may overwrite has been read
//! ```

use crate::fuse::{Graph, Node};

/// One step of a routine.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Action {
    Compute(usize),
    Store { node: usize, plane: usize },
}

pub(crate) fn schedule(graph: &Graph) -> Vec<Action> {
    let mut scheduler = Scheduler::new(&graph.nodes);
    for (index, node) in graph.nodes.iter().enumerate() {
        if is_product(node) {
            scheduler.place_with_operands(index);
        }
    }
    for &output in &graph.outputs {
        scheduler.place_with_operands(output);
    }
    with_stores(graph, &scheduler.order)
}

fn is_product(node: &Node) -> bool {
    matches!(node, Node::Operation(function, _) if function.multiplies())
}

struct Scheduler<'a> {
    nodes: &'a [Node],
    /// The operations that read each node.
    readers: Vec<Vec<usize>>,
    /// How many of those are still to be placed.
    waiting: Vec<usize>,
    /// Whether each node depends on a product.
    follows_product: Vec<bool>,
    /// Inputs count as placed.
    is_placed: Vec<bool>,
    order: Vec<usize>,
    /// Operations that have become ready, and should not wait.
    urgent: Vec<usize>,
}

impl<'a> Scheduler<'a> {
    fn new(nodes: &'a [Node]) -> Self {
        let mut readers = vec![Vec::new(); nodes.len()];
        let mut follows_product = vec![false; nodes.len()];
        for (index, node) in nodes.iter().enumerate() {
            follows_product[index] = is_product(node);
            for &operand in node.operands() {
                readers[operand].push(index);
                follows_product[index] |= follows_product[operand];
            }
        }
        Self {
            nodes,
            waiting: readers.iter().map(Vec::len).collect(),
            readers,
            follows_product,
            is_placed: nodes
                .iter()
                .map(|node| !matches!(node, Node::Operation(..)))
                .collect(),
            order: Vec::with_capacity(nodes.len()),
            urgent: Vec::new(),
        }
    }

    fn missing_operand(&self, node: usize) -> Option<usize> {
        self.nodes[node]
            .operands()
            .iter()
            .copied()
            .find(|&operand| !self.is_placed[operand])
    }

    fn place_with_operands(&mut self, goal: usize) {
        let mut stack = vec![goal];
        while let Some(&node) = stack.last() {
            if self.is_placed[node] {
                stack.pop();
            } else if let Some(operand) = self.missing_operand(node) {
                stack.push(operand);
            } else {
                self.place(node);
                while let Some(next) = self.urgent.pop() {
                    if !self.is_placed[next] {
                        self.place(next);
                    }
                }
            }
        }
    }

    fn place(&mut self, node: usize) {
        self.is_placed[node] = true;
        self.order.push(node);
        let operands = self.nodes[node].operands();
        for &operand in operands {
            self.waiting[operand] -= 1;
        }
        for &operand in operands {
            // Its last reader frees its register. An input has none to free: it stays in memory.
            if self.waiting[operand] == 1 && !matches!(self.nodes[operand], Node::Input(..)) {
                self.hasten_readers(operand);
            }
        }
        if self.follows_product[node] || self.waiting[node] == 1 {
            self.hasten_readers(node);
        }
    }

    /// Marks the readers of `node` that are ready as urgent. Products keep their order.
    fn hasten_readers(&mut self, node: usize) {
        for &reader in self.readers[node].iter().rev() {
            if !self.is_placed[reader]
                && !is_product(&self.nodes[reader])
                && self.missing_operand(reader).is_none()
            {
                self.urgent.push(reader);
            }
        }
    }
}

fn with_stores(graph: &Graph, order: &[usize]) -> Vec<Action> {
    // For each node when it is computed, and for each output plane when an input there is last read.
    let (mut computed, mut last_read) = (vec![0; graph.nodes.len()], vec![0; graph.outputs.len()]);
    for (time, &node) in order.iter().enumerate() {
        computed[node] = time;
        for &operand in graph.nodes[node].operands() {
            if let Node::Input(port, plane) = graph.nodes[operand]
                && plane < last_read.len()
                && graph.in_place.contains(&port)
            {
                last_read[plane] = time;
            }
        }
    }
    let time_of = |plane: usize| computed[graph.outputs[plane]].max(last_read[plane]);
    let mut planes: Vec<usize> = (0..graph.outputs.len()).collect();
    planes.sort_by_key(|&plane| time_of(plane));
    let (mut actions, mut planes) = (
        Vec::with_capacity(order.len() + planes.len()),
        planes.into_iter().peekable(),
    );
    for (time, &node) in order.iter().enumerate() {
        actions.push(Action::Compute(node));
        while let Some(plane) = planes.next_if(|&plane| time_of(plane) == time) {
            actions.push(Action::Store {
                node: graph.outputs[plane],
                plane,
            });
        }
    }
    actions
}
