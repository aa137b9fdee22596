//! Shares the sums of a circuit's linear layers, by a random walk over circuits that compute the same.
//!
//! ```text
//! regroup:  (a + b) + c  becomes  a + (b + c)
//! resum:    a + b        becomes  u + v,  for any two nodes with that sum
//! ```
//!
//! Most moves cost nothing. One saves a gate when it finds a sum that exists already, and leaves another unread. Now and then
//! a move may add a gate, which gets the walk out of dead ends.
//!
//! The seed and the number of moves are fixed, so the result is the same on every machine.

use crate::network::{Id, Network};
use ext_basis_circuit::Circuit;
use rand_core::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

const MOVES_FOR_EACH_GATE: usize = 2000;
/// This keeps a long circuit's walk within a fifth of a second. Five times the moves would save it only 0.5% more.
const MOST_MOVES: usize = 2_000_000;
/// The moves for each gate between two that may add a gate.
const MOVES_TO_SETTLE: usize = 12;
/// The most gates by which the walk may stray from the best circuit so far.
const SLACK: usize = 3;
/// The most nodes that are searched to see whether a move would close a loop. Beyond that, the move is given up.
const MOST_SEARCHED: usize = 256;

/// The circuit with as few sums as the walk finds. No sum may mix products with inputs.
pub(crate) fn shortened(circuit: &Circuit) -> Circuit {
    let mut walk = Walk {
        network: Network::new(circuit),
        rng: Xoshiro256PlusPlus::seed_from_u64(0),
        visited: Vec::new(),
        searches: 0,
        stack: Vec::new(),
    };
    let mut best = walk.network.clone();
    let size = best.gates();
    let rounds = (MOVES_FOR_EACH_GATE.min(MOST_MOVES / size.max(1)) / MOVES_TO_SETTLE).max(1);
    for round in 0..rounds {
        let mut may_grow = round > 0 && walk.network.gates() < best.gates() + SLACK;
        for _ in 0..MOVES_TO_SETTLE * size {
            let before = walk.network.gates();
            let id = walk.below(walk.network.len());
            walk.regroup(id, may_grow);
            walk.resum(id);
            may_grow &= walk.network.gates() <= before;
        }
        if walk.network.gates() < best.gates() {
            best.clone_from(&walk.network);
        }
    }
    best.to_circuit()
}

struct Walk {
    network: Network,
    rng: Xoshiro256PlusPlus,
    /// For each node, the number of the last search that came to it.
    visited: Vec<u32>,
    searches: u32,
    stack: Vec<Id>,
}

impl Walk {
    fn below(&mut self, bound: u32) -> u32 {
        ((u64::from(self.rng.next_u32()) * u64::from(bound)) >> 32) as u32
    }

    /// The operands of a sum, in either order.
    fn shuffled_terms(&mut self, id: Id) -> Option<[Id; 2]> {
        let (terms, first) = (self.network.terms(id)?, self.below(2) as usize);
        Some([terms[first], terms[1 - first]])
    }

    fn regroup(&mut self, id: Id, may_grow: bool) -> Option<()> {
        let [inner, c] = self.shuffled_terms(id)?;
        let [a, b] = self.shuffled_terms(inner)?;
        let is_allowed = match self.network.find_sum([b, c]) {
            Some(known) => self.is_independent(known, id),
            None => may_grow || self.network.readers(inner) == 1,
        };
        is_allowed.then(|| {
            let other = self.network.sum([b, c]);
            self.network.rewire(id, [a, other]);
        })
    }

    fn resum(&mut self, id: Id) -> Option<()> {
        self.network.terms(id)?;
        let u = Some(self.below(self.network.len())).filter(|&u| self.network.is_in_use(u))?;
        let v = self.network.find_sum([id, u])?;
        (self.is_independent(u, id) && self.is_independent(v, id))
            .then(|| self.network.rewire(id, [u, v]))
    }

    /// Whether it is sure that `node` is not made from the sum `id`.
    fn is_independent(&mut self, node: Id, id: Id) -> bool {
        self.searches += 1;
        self.visited.resize(self.network.len() as usize, 0);
        self.stack.clear();
        self.stack.push(node);
        for _ in 0..MOST_SEARCHED {
            let Some(node) = self.stack.pop() else {
                return true;
            };
            if node == id {
                return false;
            }
            if std::mem::replace(&mut self.visited[node as usize], self.searches) != self.searches {
                self.stack
                    .extend(self.network.terms(node).into_iter().flatten());
            }
        }
        false
    }
}
