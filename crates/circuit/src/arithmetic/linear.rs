//! Circuits for arbitrary linear maps, which share sums between their outputs.

use crate::{Circuit, Wire};

/// A linear map over GF(2).
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Matrix {
    /// The number of inputs.
    pub inputs: usize,
    /// For each output, the inputs that it sums, in ascending order.
    pub rows: Vec<Vec<usize>>,
}

/// The most ones for which the search for common pairs is quick, even unoptimised.
const MOST_SEARCHED: usize = 1200;

impl Circuit {
    /// The matrix times `inputs`.
    pub fn map(&mut self, matrix: &Matrix, inputs: &[Wire]) -> Vec<Wire> {
        let weight: usize = matrix.rows.iter().map(Vec::len).sum();
        if matrix.rows.len() <= 128 && weight <= MOST_SEARCHED {
            self.map_by_common_pairs(matrix, inputs)
        } else {
            self.map_by_groups(matrix, inputs)
        }
    }

    /// Paar's method: while some pair of terms occurs in two outputs, the commonest becomes a term of its own.
    fn map_by_common_pairs(&mut self, matrix: &Matrix, inputs: &[Wire]) -> Vec<Wire> {
        // For each term: its wire, the set of outputs that sum it, and a bound on those that it shares with another.
        let (mut wires, mut users) = (inputs[..matrix.inputs].to_vec(), vec![0u128; matrix.inputs]);
        for (output, row) in matrix.rows.iter().enumerate() {
            row.iter().for_each(|&input| users[input] |= 1 << output);
        }
        let mut shared = users.iter().map(|set| set.count_ones()).max().unwrap_or(0);
        let mut bounds = vec![shared; users.len()];
        // Counts only fall, so one pass finds all pairs that have the greatest count.
        while shared >= 2 {
            let mut term = 0;
            while term < users.len() {
                if bounds[term] < shared || users[term].count_ones() < shared {
                    term += 1;
                    continue;
                }
                let (partner, count) = best_partner(&users, term);
                bounds[term] = count;
                if count == shared {
                    let both = users[term] & users[partner];
                    users[term] ^= both;
                    users[partner] ^= both;
                    wires.push(self.xor(wires[term], wires[partner]));
                    users.push(both);
                    bounds.push(count);
                }
            }
            shared -= 1;
        }
        let mut outputs = vec![Wire::ZERO; matrix.rows.len()];
        for (&wire, mut set) in wires.iter().zip(users) {
            while set != 0 {
                let output = set.trailing_zeros() as usize;
                outputs[output] = self.xor(outputs[output], wire);
                set &= set - 1;
            }
        }
        outputs
    }

    /// The method of the four Russians: inputs form groups, and each sum within a group is made at most once.
    fn map_by_groups(&mut self, matrix: &Matrix, inputs: &[Wire]) -> Vec<Wire> {
        let group = (matrix.rows.len().max(16).ilog2() as usize - 1).min(6);
        let mut sums = vec![vec![Wire::ZERO; 1 << group]; matrix.inputs.div_ceil(group)];
        let mut outputs = vec![Wire::ZERO; matrix.rows.len()];
        for (output, row) in outputs.iter_mut().zip(&matrix.rows) {
            for terms in row.chunk_by(|a, b| a / group == b / group) {
                let (known, mut set) = (&mut sums[terms[0] / group], 0);
                for &term in terms {
                    let larger = set | 1 << (term % group);
                    if known[larger] == Wire::ZERO {
                        known[larger] = self.xor(known[set], inputs[term]);
                    }
                    set = larger;
                }
                *output = self.xor(*output, known[set]);
            }
        }
        outputs
    }
}

/// The other term that occurs with `term` in most outputs, and in how many.
fn best_partner(users: &[u128], term: usize) -> (usize, u32) {
    let (mut best, mut other) = ((term, 0), 0);
    while other < users.len() {
        let both = users[term] & users[other];
        if both != 0 && other != term && both.count_ones() > best.1 {
            best = (other, both.count_ones());
        }
        other += 1;
    }
    best
}
