//! Linear maps that have no routine, as layers of sums for `gf2-core` to interpret, and the search for cheap layers.
//! The interpreter pays a load or a store for each plane, so sums are wider than a circuit's, and fewer are shared.

use ext_basis_model::algebra::{Bits, Matrix};

/// The indices of the nodes to add. Nodes are numbered with the inputs first, then each inner layer's rows in turn.
pub(super) type Sum = Vec<usize>;

/// A linear map as layers of sums, each over earlier nodes. The last layer's rows are the outputs.
#[derive(Clone, Debug)]
pub(super) struct Layers {
    pub(super) inputs: usize,
    pub(super) layers: Vec<Vec<Sum>>,
}

/// The cost of a row of `width` sources, in half cycles: three for each source and for the target, with its offset.
fn row_cost(width: usize) -> usize {
    3 * (width + 1)
}

/// The cost of starting a group of rows of another width, in half cycles.
const GROUP_COST: usize = 8;

/// The sum of two sums, sorted. A node that is in both cancels.
pub(super) fn add_sums(sum: &Sum, other: &Sum) -> Sum {
    let mut all: Sum = sum.iter().chain(other).copied().collect();
    all.sort_unstable();
    all.chunk_by(|a, b| a == b)
        .filter(|run| run.len() % 2 == 1)
        .map(|run| run[0])
        .collect()
}

impl Layers {
    /// `matrix` as one layer, with nothing shared.
    pub(super) fn direct(matrix: &Matrix) -> Layers {
        Layers {
            inputs: matrix.inputs(),
            layers: vec![matrix.rows()],
        }
    }

    /// The estimated time to interpret the layers, in half cycles.
    pub(super) fn cost(&self) -> usize {
        let layer_cost = |rows: &Vec<Sum>| {
            let mut widths: Vec<usize> = rows.iter().map(Vec::len).collect();
            let total: usize = widths.iter().copied().map(row_cost).sum();
            widths.sort_unstable();
            widths.dedup();
            total + GROUP_COST * widths.len()
        };
        self.layers.iter().map(layer_cost).sum()
    }

    /// The number of inputs and inner rows, which is every node but the outputs.
    pub(super) fn nodes(&self) -> usize {
        self.inputs
            + self.layers[..self.layers.len() - 1]
                .iter()
                .map(Vec::len)
                .sum::<usize>()
    }

    /// The same map with its inputs copied first. A row reads one region only, so a map whose
    /// inputs are outside the scratch must not mix them with its inner nodes.
    fn copying_inputs(self) -> Layers {
        let inputs = self.inputs;
        let moved = |rows: Vec<Sum>| {
            rows.iter()
                .map(|sum| sum.iter().map(|node| node + inputs).collect())
                .collect()
        };
        let copies = (0..inputs).map(|input| vec![input]).collect();
        Layers {
            inputs,
            layers: std::iter::once(copies)
                .chain(self.layers.into_iter().map(moved))
                .collect(),
        }
    }

    /// Paar's greedy sharing of common sub-sums, a layer at a time, for at most 128 outputs.
    fn shared(matrix: &Matrix) -> Layers {
        let rows_of = |image: &Bits| image.ones().fold(0u128, |rows, row| rows | 1 << row);
        let mut users: Vec<u128> = matrix.images().iter().map(rows_of).collect();
        let mut layers = Vec::new();
        loop {
            let (ready, mut layer) = (users.len(), Vec::new());
            while let Some((sum, rows)) = best_sub_sum(&users[..ready]) {
                sum.iter().for_each(|&node| users[node] &= !rows);
                users.push(rows);
                layer.push(sum);
            }
            if layer.is_empty() {
                break;
            }
            layers.push(layer);
        }
        let sum_for = |row: usize| {
            (0..users.len())
                .filter(|&node| users[node] >> row & 1 == 1)
                .collect()
        };
        layers.push((0..matrix.outputs()).map(sum_for).collect());
        Layers {
            inputs: matrix.inputs(),
            layers,
        }
    }
}

/// The sub-sum that saves most, and the rows that use it: the commonest pair, grown while it pays. `users[node]` is
/// the set of output rows that still sum that node.
fn best_sub_sum(users: &[u128]) -> Option<(Sum, u128)> {
    let gain = |rows: u128, width: usize| {
        (3 * rows.count_ones() as usize * (width - 1)).saturating_sub(row_cost(width) + 1)
    };
    let live: Sum = (0..users.len())
        .filter(|&node| users[node].count_ones() > 1)
        .collect();
    let pairs = live
        .iter()
        .enumerate()
        .flat_map(|(i, &a)| live[..i].iter().map(move |&b| (b, a)));
    let (a, b) = pairs.max_by_key(|&(a, b)| (users[a] & users[b]).count_ones())?;
    let (mut sum, mut rows) = (vec![a, b], users[a] & users[b]);
    while let Some(&next) = live
        .iter()
        .filter(|node| !sum.contains(node))
        .max_by_key(|&&node| (users[node] & rows).count_ones())
        && gain(rows & users[next], sum.len() + 1) > gain(rows, sum.len())
    {
        sum.push(next);
        rows &= users[next];
    }
    (gain(rows, sum.len()) > 0).then_some((sum, rows))
}

impl Layers {
    /// The cheapest layers for `matrix`, or `None` if a dense table is cheaper. `in_scratch` says where the inputs are.
    pub(super) fn cheaper_than_table(matrix: &Matrix, in_scratch: bool) -> Option<Layers> {
        let (inputs, outputs, weight) = (matrix.inputs(), matrix.outputs(), matrix.weight());
        let dense_cost =
            inputs.div_ceil(4) * (64 + 3 * outputs) + 4 * outputs * inputs.div_ceil(32);
        let direct = (2 * weight <= dense_cost).then(|| Layers::direct(matrix));
        let shared = (outputs <= 80 && inputs <= 128 && weight > 4 * outputs)
            .then(|| Layers::shared(matrix));
        let shared = shared.map(|layers| {
            if in_scratch {
                layers
            } else {
                layers.copying_inputs()
            }
        });
        let cheapest = direct.into_iter().chain(shared).min_by_key(Layers::cost);
        cheapest.filter(|layers| layers.cost() <= dense_cost + 4 * GROUP_COST)
    }
}
